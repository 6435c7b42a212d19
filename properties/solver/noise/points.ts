import { unlessOwnNoise } from '../../../src/harness/examination/applicability.js';
import { correlation } from '../../../src/harness/examination/dependence.js';
import { inMode, showProblem, vector } from '../../../src/harness/examination/equation.js';
import { briefRun, drawnNormals } from '../../../src/harness/examination/own-noise.js';
import { examination } from '../../../src/harness/examination/subject.js';
import { deriveSeed } from '../../../src/harness/runner/run-check.js';
import type { Grid } from '../../../src/setting/grid.js';
import { gaussianVarianceInterval, mean } from '../../../src/stats/estimate.js';
import { show } from '../../../src/text.js';

/** An even and an odd grid, if the solver takes both. */
const GRIDS = [24, 25];
const [PATHS, STEPS] = [512, 8];

/** How far a point's variance may be from what the modes give it, as a factor, and a correlation as a difference. */
const ROOM = { variance: 4 / 3, correlation: 0.25 };

/** What is wrong at some point of this grid, if anything. */
function objectionToPoints(grid: Grid, draws: Float64Array[], alpha: number): string | undefined {
  const { size, free, volumes, spacing, toValues } = grid;
  const fields = draws.map((draw) => toValues(draw));
  // Each mode at its own variance. Independent modes would give the points the sum of their products.
  const shapes = vector(size, (k) => toValues(inMode(k, Math.sqrt(mean(draws.map((draw) => draw[k - 1] ** 2))))));
  const [low, high] = gaussianVarianceInterval(1, draws.length, alpha / (2 * size));
  const due = (i: number, j: number): number => shapes.reduce((sum, shape) => sum + shape[i] * shape[j], 0);
  const at = (j: number): number[] => fields.map((field) => field[j]);
  for (const j of free) {
    const ratio = mean(at(j).map((value) => value ** 2)) / due(j, j);
    // A half cell may get the noise of a whole one.
    if (low * ratio > ROOM.variance || high * ratio < volumes[j] / spacing / ROOM.variance) {
      return `The noise at point ${j} of ${grid.n} has ${show(ratio, 2)} times the variance due. Its variance is σ²τ over the width of the cell.`;
    }
  }
  for (const [index, i] of free.entries()) {
    const j = free[(index + 1) % size];
    const { value, chance } = correlation(at(i), at(j), alpha / (2 * size));
    if (Math.abs(value - due(i, j) / Math.sqrt(due(i, i) * due(j, j))) > chance + ROOM.correlation) {
      return `The noise at points ${i} and ${j} of ${grid.n} has correlation ${show(value, 2)}. Each cell gets a number of its own.`;
    }
  }
  return undefined;
}

/** One point weighs only 1/n in each mode, so noise.variance misses it on a fine grid. */
export const noisePoints = examination({
  id: 'noise.points',
  claim: "No point stands out in the solver's own noise, at an end, at a seam or between them.",
  skip: (subject) =>
    subject.solver.space === 'modes' ? 'The solver works in modes, and has no points.' : unlessOwnNoise(subject),
  respondsTo: ['noise'],
  async examine(subject) {
    const { alpha, seed } = subject;
    const grids = [...new Set(GRIDS.map(subject.domain.grid))];
    for (const grid of grids) {
      const run = briefRun(subject, { sigma: 1 }, { grid, steps: STEPS });
      const draws = (await drawnNormals(subject, run, deriveSeed(seed, grid.n), PATHS)).flat();
      const summary = objectionToPoints(grid, draws, alpha / grids.length);
      if (summary) return { verdict: 'refuted', summary, counterexample: showProblem(run), level: alpha };
    }
    return {
      verdict: 'passed',
      summary: `Each point has its variance, and its correlation with the next, at n = ${grids.map(({ n }) => n).join(' and ')}.`,
      level: alpha,
      power:
        'one whole cell with 0.6 or 1.7 times its variance, or a correlation of 0.45 with its neighbour, would have shown',
    };
  },
});
