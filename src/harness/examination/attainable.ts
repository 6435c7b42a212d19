// How much of its order a correct scheme shows at given levels, from the noise alone.
//
// Coloured noise looks white on grids that do not resolve its correlation length. An order that is true in the limit
// then shows only in part, whatever the scheme.
import type { Grid } from '../../setting/grid.js';
import { DEFAULT_MARGINS } from '../../stats/judge/claim.js';
import { show } from '../../text.js';
import type { Finding } from '../check.js';
import { blame } from '../diagnosis/clue.js';
import { givenKinds, LATTICE } from './applicability.js';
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

/**
 * The share of a mode's variance by which a step with τλ = x differs from two of half the length: about this for a
 * rational step, and exactly this for an exponential one, which forgets the noise of the fastest modes altogether.
 */
const MISSED = [
  (x: number): number => (x / (2 + x)) ** 2,
  (x: number): number => x && (x * Math.exp(-x) * Math.expm1(-x / 2) ** 2) / -Math.expm1(-2 * x),
];

/** The same for runs of ever shorter steps. */
export function shortfallInTime({ solver, setting: { noise, domain } }: Subject, runs: readonly Stepping[]): number {
  if (noise.isWhite) return 0;
  const h = runs.map(({ time, steps }) => time / steps);
  const slopes = MISSED.map((share) => {
    const missed = runs.map(({ grid, time, diffusion }, i) =>
      vector(
        grid.size,
        (k) => noise.variance(k, time, diffusion) * share(domain.eigenvalue(k, diffusion) * h[i]),
      ).reduce((a, b) => a + b),
    );
    return slopeOf(h, missed);
  });
  return Math.max(Math.min(solver.orders?.time ?? UNDECLARED, noise.smoothness / 2, 1) - Math.min(...slopes), 0);
}

export interface Shortfall {
  of: 'time' | 'space';
  /** By how much the noise keeps any scheme below the declared order at a study's levels. */
  shortfall?: number;
}

/** Whether the levels can show the declared order, to within its margin. */
export function isTelling({ solver }: Subject, { of, shortfall = 0 }: Shortfall): boolean {
  return shortfall <= DEFAULT_MARGINS.declared(solver.orders?.[of] ?? 0);
}

/** Of studies that come in order of cost: the first that shows the order all but in full, or else the one that comes nearest. */
export function mostTelling<Study extends Shortfall>(subject: Subject, studies: readonly Study[]): Study {
  const isClose = (study: Shortfall): boolean =>
    isTelling(subject, { ...study, shortfall: 2 * (study.shortfall ?? 0) });
  return (
    studies.find(isClose) ??
    studies.find((study) => isTelling(subject, study)) ??
    studies.reduce((a, b) => (b.shortfall! < a.shortfall! ? b : a))
  );
}

/** The finding on a declared order that the noise's roughness rules out, or on noise that allows none. */
export function beyondTheNoise({ solver, setting: { noise } }: Subject, of: Shortfall['of']): Finding | undefined {
  const declared = solver.orders?.[of] ?? 0;
  if (solver.fixed?.sigma === 0) return undefined;
  if (!noise.hasLimit) {
    if (declared === 0) return { verdict: 'skipped', summary: LATTICE };
    const measured = `The solver declares order ${show(declared)} in ${of}. ${LATTICE}`;
    return { verdict: 'refuted', ...blame('order-claim', measured, { remedy: 'Leave "orders" out.' }) };
  }
  // Given the exact convolution of white noise, a scheme can do better in time.
  const most = of === 'space' ? noise.ceiling : noise.isWhite ? Infinity : noise.ceiling / 2;
  // The ceiling is read off a formula to two decimals, and an order may be typed as 0.67.
  if (declared <= most + (noise.isWhite ? 0 : 0.01)) return undefined;
  const cause = noise.isWhite
    ? 'with white noise the modes beyond n alone leave an error of order 1/2, by (3.8) of the paper'
    : `with this noise the modes ${of === 'space' ? 'beyond n' : 'that decay within one step'} alone leave an error of order ${show(most)}`;
  return ruledOut(of, declared, cause, most);
}

function ruledOut(of: Shortfall['of'], declared: number, cause: string, most: number): Finding {
  const measured = `The solver declares order ${show(declared)} in ${of}, but ${cause}.`;
  return { verdict: 'refuted', ...blame('order-claim', measured, { remedy: `Lower orders.${of} to ${show(most)}.` }) };
}

/**
 * For steps too short to measure it: the finding on an order in time that no scheme has on the increments of white noise
 * (Davie and Gaines, 2001). The bound needs ever finer grids, and leaves a declared order the margin of a measured one.
 */
export function beyondTheIncrements({ solver, setting: { noise } }: Subject): Finding | undefined {
  const [declared, most] = [solver.orders?.time ?? 0, 1 / 4];
  const applies = noise.isWhite && givenKinds(solver)[0] === 'increments' && typeof solver.sizes !== 'object';
  if (!applies || declared - DEFAULT_MARGINS.declared(declared) <= most) return undefined;
  const cause =
    'the increments of white noise do not determine the modes that decay within one step, which leaves an error of order 1/4 on fine grids';
  return ruledOut('time', declared, cause, most);
}

/** The warning, if there is a declared order to warn of. */
export function untested({ solver }: Subject, of: Shortfall['of'], how = ''): string[] {
  const declared = solver.orders?.[of];
  return declared ? [`The declared order ${show(declared)} in ${of} is not tested${how}.`] : [];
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
