// The part of a baseline in which nothing is left to chance: the same noise must give the same states.
import { type DriftSpec, polynomialDrift } from '../../drift/drift.js';
import { parseDrift } from '../../drift/parse.js';
import { sampleNoise } from '../../noise/sample.js';
import { l2Norm } from '../../numerics/norms.js';
import { settingOf } from '../../setting/setting.js';
import { AXIS_NAMES } from '../../setting/symmetries.js';
import { speedOfStart } from '../../solver/fixed-start.js';
import type { KnownDescription, OpenSolver, Paths, SolveRequest } from '../../solver/solver.js';
import { count, show } from '../../text.js';
import type { Finding } from '../check.js';
import { answerTo, boundPoints } from './answer.js';
import { problemFor, requestOf, rounded, type Wish } from './problems.js';
import type { StoredProblem, Trajectory } from './schema.js';

/** States are stored to 1e-11 of their size, far below the tolerance, and so without the last digits that vary by machine. */
const STATE_DIGITS = 12;
/** The noise is whatever is stored, so it may be short. Not so a kernel's, whose modes may have to stay in proportion. */
const NOISE_DIGITS = 4;

const WITHOUT_NOISE = 'without noise';
/** Neither n, n + 1 nor the step is a power of two. */
const COARSE: Wish = { n: [12, 6], steps: 10, step: 0.01, paths: 2, save: [1, 5, 10] };
const FINE: Wish = { n: [32, 12], steps: 32, step: 1 / 1024, paths: 1, save: [1, 16, 32], diffusion: 1, sigma: 1 };

type Question = Omit<Trajectory, 'u' | 'ends'>;

export function trajectoryRequest({ noise, given = [], ...problem }: Question): SolveRequest {
  const value = noise === 'seed' ? 0 : given.map((path) => path.map((vector) => Float64Array.from(vector)));
  return { ...requestOf(problem), [noise]: value };
}

/** Why the solver can be asked nothing of interest whose answer does not depend on its random generator, if that is so. */
export function lacksTrajectories(solver: KnownDescription): string | undefined {
  if (solver.noise.some((kind) => kind !== 'seed')) return undefined;
  if (solver.fixed?.sigma) return 'The solver takes only a seed, and its sigma is fixed.';
  if (solver.fixed?.initial === undefined) return undefined;
  const { n, diffusion, drift } = problemFor(solver, COARSE);
  const { f } = drift.coefficients ? polynomialDrift(drift.coefficients) : parseDrift(drift.expression);
  const moves = speedOfStart(solver, n, diffusion, f) > 0;
  return moves ? undefined : 'The solver takes only a seed, and without noise its fixed initial value does not change.';
}

function questions(solver: KnownDescription, drift: DriftSpec): Question[] {
  const kinds = solver.noise.filter((kind) => kind !== 'seed');
  const driven = (name: string, noise: 'ou' | 'increments', problem: StoredProblem, scale = 1): Question => {
    const drawn = sampleNoise({
      ...problem,
      setting: settingOf(solver),
      n: problem.initial.length,
      seed: 0,
      only: noise,
    })[noise];
    const digits = settingOf(solver).noise.isDiagonal ? NOISE_DIGITS : STATE_DIGITS;
    const given = drawn.map((path) => path.map((v) => Array.from(v, (x) => rounded(scale * x, digits))));
    return { name, ...problem, noise, given };
  };
  if (kinds.length > 0) {
    return [
      driven(WITHOUT_NOISE, kinds[0], problemFor(solver, { ...COARSE, paths: 1 }), 0),
      ...kinds.map((kind) => driven(`coarse, given ${kind}`, kind, problemFor(solver, COARSE))),
      driven(`fine, given ${kinds[0]}`, kinds[0], problemFor(solver, { ...FINE, drift })),
    ];
  }
  if (lacksTrajectories(solver)) return [];
  return [
    { name: WITHOUT_NOISE, ...problemFor(solver, { ...COARSE, paths: 1, sigma: 0 }), noise: 'seed' },
    { name: `fine, ${WITHOUT_NOISE}`, ...problemFor(solver, { ...FINE, drift, sigma: 0 }), noise: 'seed' },
  ];
}

const stored = (states: Paths): number[][][] =>
  states.map((path) => path.map((v) => Array.from(v, (x) => rounded(x, STATE_DIGITS))));

export async function recordTrajectories(solver: OpenSolver, drift: DriftSpec): Promise<Trajectory[]> {
  const recorded: Trajectory[] = [];
  for (const question of questions(solver, drift)) {
    const { u, ends } = await answerTo(solver, trajectoryRequest(question));
    recorded.push({ ...question, u: stored(u), ...(ends[0][0].length > 0 && { ends: stored(ends) }) });
  }
  return recorded;
}

interface Move {
  /** In L², relative to the recorded state. */
  size: number;
  path: number;
  step: number;
  /** What moved most: a mode, by its name or number, or the value at an end. */
  part: string;
  mode: string | number;
  was: number;
  now: number;
}

async function movesOf(solver: OpenSolver, trajectory: Trajectory): Promise<Move[]> {
  const { domain } = settingOf(solver);
  const grid = domain.withPoints(trajectory.n);
  const parts = [
    ...grid.modes.map(({ name, waves: [{ number }] }) => ({
      part: `mode ${name}`,
      mode: name === `${number}` ? number : name,
    })),
    ...boundPoints(grid)
      .map((j) =>
        grid
          .indicesOf(j)
          .map((i, axis) => `${AXIS_NAMES[axis]} = ${show(grid.axes[axis].points[i])}`)
          .join(', '),
      )
      .map((at) => ({ part: `the value at ${at}`, mode: at })),
  ];
  const { u, ends } = await answerTo(solver, trajectoryRequest(trajectory));
  return trajectory.u.flatMap((states, path) =>
    states.map((state, i) => {
      const [was, now] = [
        [...state, ...(trajectory.ends?.[path][i] ?? [])],
        [...u[path][i], ...ends[path][i]],
      ];
      // A value at an end counts as much as a constant of that size.
      const change = now.map((x, k) => Math.abs(x - was[k]) * (k < grid.size ? 1 : Math.sqrt(domain.volume)));
      const k = change.indexOf(Math.max(...change));
      const size = l2Norm(change) / (l2Norm(state) || 1);
      return { size, path, step: trajectory.save[i], ...parts[k], was: was[k], now: now[k] };
    }),
  );
}

export async function compareTrajectories(
  solver: OpenSolver,
  recorded: Trajectory[],
  tolerance: number,
): Promise<Finding> {
  const cases = [];
  for (const trajectory of recorded) {
    const moves = await movesOf(solver, trajectory);
    const largest = moves.reduce((a, b) => (b.size > a.size ? b : a));
    const movedAt = moves.filter(({ size }) => size > tolerance).map(({ step }) => step);
    cases.push({ name: trajectory.name, drift: trajectory.drift.expression, ...largest, movedAt });
  }
  const worst = cases.reduce((a, b) => (b.size > a.size ? b : a));
  const moved = cases.filter(({ movedAt }) => movedAt.length > 0);
  const common = {
    evidence: { largestChange: worst.size, tolerance, casesMoved: moved.length },
    power: `${count(cases.length, 'case')}; a relative change above ${show(tolerance)} in any saved state would have been detected`,
  };
  if (moved.length === 0) {
    return {
      verdict: 'passed',
      summary: `No state changed by more than ${show(tolerance)} in ${count(cases.length, 'recorded case')}.`,
      ...common,
    };
  }
  const cause = moved.some(({ name }) => name.endsWith(WITHOUT_NOISE))
    ? 'The result changes without noise too: look at the time step, the drift and the Laplacian.'
    : moved.some(({ name }) => name.startsWith('coarse'))
      ? 'Without noise the result is unchanged: look at how the noise enters.'
      : 'The coarse cases are unchanged: look at what depends on n, the step or the drift.';
  // Enough digits to tell the two values apart.
  const digits = Math.min(Math.max(4, 2 - Math.floor(Math.log10(worst.size))), STATE_DIGITS);
  return {
    verdict: 'refuted',
    summary:
      `${moved.length} of ${count(cases.length, 'recorded case')} changed, by up to ${show(worst.size, 2)} of the state's norm: ` +
      `in "${worst.name}", ${worst.part} of path ${worst.path} at step ${worst.step} was ${show(worst.was, digits)} ` +
      `and is ${show(worst.now, digits)}. ${cause}`,
    ...common,
    tables: [
      {
        name: 'baseline-pathwise',
        title: 'Change against the baseline',
        columns: ['case', 'drift', 'relative change', 'first seen at step', 'largest in mode'],
        rows: cases.map(({ name, drift, size, movedAt, mode }) =>
          movedAt.length > 0 ? [name, drift, size, Math.min(...movedAt), mode] : [name, drift, size, null, null],
        ),
      },
    ],
  };
}
