// Small recordings of an explicit scheme on 32 cells, with a place for every kind of slip.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInspect } from '../../src/api/inspect/inspect.js';
import { normalStream } from '../../src/numerics/random.js';
import { npyData, npyHeader } from '../../src/report/files/npy.js';
import { scratch } from '../support/cli.js';

export const DECLARED = {
  dt: 0.02,
  length: 6,
  boundary: 'periodic',
  points: 'centres',
  drift: 'u - u^3',
  diffusion: 1,
  sigma: 0.5,
};

const CORRECT = {
  n: 32,
  paths: 8,
  frames: 400,
  steps: 4,
  dt: DECLARED.dt,
  diffusion: 1,
  sigma: 0.5,
  /** `slope` is u_x. */
  f: (u, _slope, _x) => u - u ** 3,
  g: (_u, _x) => 1,
  /** The values beyond the first and the last cell. */
  ghosts: (u) => [u.at(-1), u[0]],
  start: (x, path) => Math.sin((2 * Math.PI * x) / DECLARED.length + path),
  /** Gives the function that draws one step's numbers of a path. */
  draws: (path, n) => {
    const normal = normalStream(1, path);
    return (_step) => Float64Array.from({ length: n }, normal);
  },
  /** What is saved of a frame. */
  saved: (u) => u,
};

/** Writes the recording as [path, t, x], and gives its file. */
export function record(changes = {}) {
  const { n, paths, frames, steps, dt, diffusion, sigma, f, g, ghosts, start, draws, saved } = {
    ...CORRECT,
    ...changes,
  };
  const [h, step, pieces] = [DECLARED.length / n, dt / steps, []];
  for (let path = 0; path < paths; path++) {
    let u = new Float64Array(n).map((_, j) => start((j + 0.5) * h, path));
    const draw = draws(path, n);
    for (let i = 0; i < frames * steps; i++) {
      if (i % steps === 0) pieces.push(saved(u));
      const [[before, after], normals, next] = [ghosts(u), draw(i), new Float64Array(n)];
      for (let j = 0; j < n; j++) {
        const left = j > 0 ? u[j - 1] : before;
        const right = j < n - 1 ? u[j + 1] : after;
        const force =
          (diffusion * (left - 2 * u[j] + right)) / h ** 2 + f(u[j], (right - left) / (2 * h), (j + 0.5) * h);
        next[j] = u[j] + step * force + sigma * g(u[j], (j + 0.5) * h) * Math.sqrt(step / h) * normals[j];
      }
      u = next;
    }
  }
  const file = join(scratch(), 'run.npy');
  writeFileSync(file, Buffer.concat([npyHeader([paths, frames, pieces[0].length]), ...pieces.map(npyData)]));
  return file;
}

/** The correct draws, changed by `change(numbers, step)`. */
export const changed = (change) => (path, n) => {
  const draw = CORRECT.draws(path, n);
  return (step) => change(draw(step), step);
};

/** The same number in every cell, as of one Brownian motion. */
export const oneMotion = (n) => changed((numbers) => numbers.fill(numbers[0] * Math.sqrt(DECLARED.length / n)));

export const correctDraws = CORRECT.draws;

/** The report on a file, with its checks by id. */
export async function inspected(recording, options = DECLARED) {
  const { report } = await runInspect({ seed: 1, ...options, recording }, { launcher: ['spde-check'], oversight: {} });
  const having = (verdict) => report.checks.filter((check) => check.verdict === verdict).map(({ id }) => id);
  return {
    ...report,
    check: (id) => report.checks.find((check) => check.id === id),
    refuted: having('refuted'),
    inconclusive: having('inconclusive'),
  };
}
