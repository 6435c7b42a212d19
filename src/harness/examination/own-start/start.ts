// The start of a solver that takes no other, and what can be seen from it.
//
// A subject's equations carry that start, and every run of them begins there, for the solver and for the reference alike.
// A check is put to such a solver only if it says how it works from there: see `Examination.fromOwnStart`.
import { l2Norm } from '../../../numerics/norms.js';
import type { Grid } from '../../../setting/grid.js';
import { settingOf } from '../../../setting/setting.js';
import {
  fixedStartInModes,
  forcesOnStart,
  multiplierOnStart,
  noiseActsOnStart,
  speedOfStart,
} from '../../../solver/fixed-start.js';
import type { Finding } from '../../check.js';
import type { Field } from '../../fields.js';
import type { Examined } from '../applicability.js';
import type { TestEquation } from '../equation.js';

export interface OwnStart {
  formula: string;
  /** Its modes on a grid; none if it is zero. */
  on: (grid: Grid) => number[];
  /** Its modes, and its values at the free points, on the grid on which the traits below are judged. */
  modes: Field;
  values: Field;
  /** Its largest size. */
  reach: number;
  /** Whether a coarse grid resolves it, and it meets the boundary condition. */
  isSmooth: boolean;
  /** Whether the noise moves it. */
  isNoisy: boolean;
  /** The root mean square of the multiplier on it. */
  gain: number;
  /** Whether the multiplier is so even on it that the solver's draws are found by dividing by it. */
  isReadable: boolean;
  /** Without noise: whether it moves, and whether it diffuses. */
  moves: (equation: Pick<TestEquation, 'drift' | 'diffusion'>) => boolean;
  diffuses: boolean;
}

const MODES = 64;

/** The share of a smooth start beyond the grid for eight modes. x(1 - x) has 0.0015 there, and a jump at an end 0.2. */
const SMOOTH = 0.005;

/** A scheme may smooth g ΔW. Dividing by a g that varies by more than this factor would distort that beyond a stencil's error. */
const EVEN = 4;

export function ownStartOf(solver: Examined): OwnStart | undefined {
  const formula = solver.fixed?.initial;
  if (formula === undefined) return undefined;
  const { withWaves, wavesFor } = settingOf(solver).domain;
  const [grid, coarse] = [MODES, 8].map((modes) => withWaves(wavesFor(modes)));
  const on = ({ n }: Grid): number[] => {
    const modes = [...fixedStartInModes(solver, n)!];
    return modes.some((c) => c !== 0) ? modes : [];
  };
  const [modes, gains] = [on(grid), multiplierOnStart(solver, grid.n)];
  const [all, isNoisy] = [grid.toValues(modes), noiseActsOnStart(solver, grid.n)];
  const values = grid.free.map((j) => all[j]);
  const sizes = gains.map((g) => g * Math.sign(gains[0]));
  return {
    formula,
    on,
    modes,
    values,
    reach: Math.max(...values.map(Math.abs)),
    isSmooth: l2Norm(modes.slice(coarse.size)) <= SMOOTH * l2Norm(modes),
    isNoisy,
    gain: l2Norm(gains) / Math.sqrt(gains.length),
    isReadable: isNoisy && EVEN * Math.min(...sizes) >= Math.max(...sizes),
    moves: ({ drift, diffusion }) => speedOfStart(solver, grid.n, diffusion, drift.f) > 0,
    diffuses: l2Norm(forcesOnStart(solver, grid.n, 1, () => 0).diffusion) > 0,
  };
}

const REMEDY = 'Make the initial value an input of the solver.';

/** Why a check cannot work from this start. `lack` goes on from "The solver's initial value is fixed at ...,". */
export const fromStartAlone = (formula: string, lack: string): string =>
  `The solver's initial value is fixed at ${formula}, ${lack}. ${REMEDY}`;

export const skippedFor = ({ formula }: OwnStart, lack: string): Finding => ({
  verdict: 'skipped',
  summary: fromStartAlone(formula, lack),
});

/** A skip that leaves part of the equation unjudged, and so must not go unnoticed. */
export const unseen = (start: OwnStart, what: string, lack: string): Finding => ({
  ...skippedFor(start, lack),
  warnings: [`${what} is not tested, so a wrong one may go unnoticed.`],
});

/** What keeps a check from working from a start, if anything; as `lack` above. */
export type Obstacle = (start: OwnStart) => string | undefined;

export const unlessNoisy: Obstacle = ({ isNoisy }) => (isNoisy ? undefined : 'on which the noise has no effect');

export const unlessReadable: Obstacle = (start) =>
  unlessNoisy(start) ??
  (start.isReadable
    ? undefined
    : 'on which the multiplier varies too much for the random numbers to be recovered (see noise.multiplier)');

/** Below this share of its size where it is plain to see, the multiplier's change with u is lost among other errors. */
const VARIES = 0.1;

/** Whether g g' is far from zero on this start. */
export function multiplierVaries({ values }: OwnStart, { setting }: Pick<TestEquation, 'setting'>): boolean {
  const { g, dg, variesAt } = setting.noise.multiplier!;
  const terms = values.map((u) => g(u) * dg(u));
  return l2Norm(terms) / Math.sqrt(terms.length) >= VARIES * Math.abs(g(variesAt!) * dg(variesAt!));
}
