// The command line reads this too, so it imports nothing.

export const DEFAULTS = { drift: 'u - u^3', studyPaths: 128, rectanglePaths: 32 };

export const LIMITS = {
  modes: 2 ** 16,
  steps: 2 ** 24,
  levels: 16,
  paths: 10 ** 9,
  shards: 10 ** 5,
  /** Of time, diffusion and sigma; its inverse bounds the first two from below. */
  largest: 1e30,
  /** Of the q-th power of the data's size, which leaves room for the solution to grow before a double overflows. */
  power: 1e200,
  /** Values times steps for a user's solver, to which one path goes in one request: 32 MB, or some 90 MB as JSON. */
  numbersAPath: 2 ** 22,
};
