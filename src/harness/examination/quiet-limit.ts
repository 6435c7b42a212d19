// The limit of a solver's low modes without noise.
import { polynomialDrift, steepestChord } from '../../drift/drift.js';
import { l2Norm } from '../../numerics/norms.js';
import { type Field, minus } from '../fields.js';
import { alwaysNoisy } from './applicability.js';
import { leading, type Level, NO_DRIFT, spaced, type TestEquation, type TestProblem, waveRate } from './equation.js';
import type { Limit } from './limit.js';
import { noiseless } from './reference.js';
import { type Ladder, readingOf } from './settle.js';
import { refined, type Refinement } from './step-limit.js';
import type { Subject } from './subject.js';

/** The modes that are compared. They are resolved from the coarsest level on. */
export const LOW_MODES = 8;

const NUDGE = 0.01;

/** The drift's effect counts as at least this share of a fixed diffusion's. */
const FAINT = 0.05;

/** How the figures change with the diffusion, and with a polynomial drift. */
function sensitivities(problem: TestProblem, figures: (problem: TestProblem) => Field): Record<string, Field> {
  const base = figures(problem);
  const change = (other: Partial<TestProblem>): Field =>
    minus(figures({ ...problem, ...other }), base).map((c) => c / NUDGE);
  const terms = problem.drift.coefficients;
  const diffusion = change({ diffusion: problem.diffusion * (1 + NUDGE) });
  // The whole effect of a drift stands in for its derivative where it cannot be scaled.
  const drift = terms
    ? change({ drift: polynomialDrift(terms.map((c) => c * (1 + NUDGE))) })
    : minus(base, figures({ ...problem, drift: NO_DRIFT }));
  return { 'the diffusion': diffusion, 'the drift': drift, 'the time step': diffusion.map((c, i) => c + drift[i]) };
}

/**
 * The time for which noise that cannot be switched off stays out of the way. It adds about nσ²t to u², which is below 3e-5
 * at every level by then. That acts through the drift, so it has to be less still where the drift outruns the diffusion.
 */
export function quietTime({ solver }: Subject, { drift, diffusion, sigma }: TestEquation): number {
  if (!alwaysNoisy(solver)) return Infinity;
  return (1e-7 / sigma ** 2) * Math.min(waveRate(1, diffusion) / steepestChord(drift.f, 1), 1);
}

export interface QuietLimit extends Refinement, Pick<Ladder, 'aim' | 'enough'> {
  /** The term whose effect errors are a share of; by default both. */
  term?: 'drift' | 'diffusion';
  /** How many times are compared. */
  parts: number;
}

export function quietLimit(subject: Subject, wish: TestProblem, settings: QuietLimit, attempt = 1): Limit {
  const { term, parts } = settings;
  const paired = alwaysNoisy(subject.solver);
  // A fourth attempt would drown in rounding, as would a third where the first is already cut short by the noise.
  const attempts = parts > 1 ? 1 : paired ? 2 : 3;
  const time = Math.min(wish.time, quietTime(subject, wish));
  const { problem, levels } = refined(subject, { ...wish, time }, { ...settings, mayAddSteps: !paired });
  const from = (given: TestProblem): Field => leading(noiseless(given, parts, 64 * parts), LOW_MODES);
  const figures = (given: TestProblem): Field =>
    paired ? minus(from(given), from({ ...given, initial: [] })) : from(given);
  const values = figures(problem);
  const without = {
    ...problem,
    ...(term !== 'diffusion' && { drift: NO_DRIFT }),
    ...(term !== 'drift' && { diffusion: problem.diffusion * 1e-6 }),
  };
  // A fixed diffusion cannot be turned down, and the stencil's error in it would drown a drift that is faint beside it.
  const drowning = term === 'drift' && subject.solver.fixed?.diffusion !== undefined;
  const still = { ...problem, diffusion: problem.diffusion * 1e-6 };
  const leastScale = drowning ? FAINT * l2Norm(minus(values, figures(still))) : 0;
  const read = async (level: Level, alpha: number) => {
    const paths = await subject.quiet({ ...problem, ...level, save: spaced(level.steps, parts) });
    return readingOf(
      paths.map((path) => leading(path, LOW_MODES)),
      alpha,
    );
  };
  return {
    ...settings,
    problem,
    levels,
    watched: LOW_MODES,
    read,
    truth: { values, radius: 0 },
    scale: Math.max(l2Norm(minus(values, figures(without))), leastScale),
    suspects() {
      const all = Object.entries({ ...sensitivities(problem, figures), 'the output': values });
      return Object.fromEntries([...all.filter(([name]) => name === `the ${term}`), ...all]);
    },
    sooner:
      attempt < attempts
        ? () => quietLimit(subject, { ...problem, time: problem.time / 1024 }, settings, attempt + 1)
        : undefined,
  };
}
