// How much of its order a correct scheme shows at given levels, from the noise alone.
//
// Coloured noise looks white on grids that do not resolve its correlation length. An order that is true in the limit
// then shows only in part, whatever the scheme.
import type { Grid } from '../../setting/grid.js';
import { type TestProblem, vector } from './equation.js';
import type { Subject } from './subject.js';

/** Stands in for the order of a solver that declares none: twice the least that passes. */
const UNDECLARED = 0.2;

/** The least slope of the root of these variances against h: over all levels, or over the last two. */
function slopeOf(h: readonly number[], variances: readonly number[]): number {
  const last = h.length - 1;
  const between = (i: number): number => Math.log(variances[i] / variances[last]) / (2 * Math.log(h[i] / h[last]));
  return variances[last] > 0 ? Math.min(between(0), between(last - 1)) : Infinity;
}

/** By how much the modes that each finer grid adds fall off more slowly than the declared order, or than they do in the limit. */
export function shortfallInSpace({ solver }: Subject, problem: TestProblem, grids: readonly Grid[]): number {
  const { noise } = problem.setting;
  if (noise.isWhite) return 0;
  const added = grids
    .slice(1)
    .map(({ size }, i) =>
      vector(size - grids[i].size, (k) => noise.variance(grids[i].size + k, problem.time, problem.diffusion)).reduce(
        (a, b) => a + b,
      ),
    );
  const h = grids.slice(1).map(({ along }, i) => (along * grids[i].along) ** -0.5);
  return Math.max(Math.min(solver.orders?.space ?? UNDECLARED, noise.smoothness) - slopeOf(h, added), 0);
}

export interface Stepping extends TestProblem {
  grid: Grid;
  steps: number;
}

/** The same for runs of ever shorter steps. A step τ misses the share τλ/(2 + τλ) of a mode's noise, or about that. */
export function shortfallInTime({ solver, setting: { noise, domain } }: Subject, runs: readonly Stepping[]): number {
  if (noise.isWhite) return 0;
  const missed = runs.map(({ grid, steps, time, diffusion }) =>
    vector(grid.size, (k) => {
      const stiffness = (domain.eigenvalue(k, diffusion) * time) / steps;
      return noise.variance(k, time, diffusion) * (stiffness / (2 + stiffness)) ** 2;
    }).reduce((a, b) => a + b),
  );
  const h = runs.map(({ time, steps }) => time / steps);
  return Math.max(Math.min(solver.orders?.time ?? UNDECLARED, noise.smoothness / 2, 1) - slopeOf(h, missed), 0);
}

/** The share of their variance by which the values at the points may overstate the first modes, on a grid that resolves a kernel. */
const ALIASED = 0.1;

/** The least of `modes`, or a few doublings of it, whose grid resolves the noise; nothing if none does. */
export function resolving({ domain, setting: { noise } }: Subject, modes: number): number | undefined {
  return [1, 2, 4, 8]
    .map((factor) => factor * modes)
    .find((each) => {
      const variances = noise.on(domain.grid(each)).variances.subarray(0, 4);
      const excess = variances.reduce((sum, variance, i) => sum + variance - noise.power(i + 1), 0);
      return excess <= ALIASED * variances.reduce((a, b) => a + b);
    });
}
