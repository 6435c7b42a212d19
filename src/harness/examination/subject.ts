// A solver under examination, and the checks that are put to one.
import type { Domain } from '../../setting/domain.js';
import type { Setting } from '../../setting/setting.js';
import type { Influence } from '../../solver/responsiveness.js';
import type { OpenSolver, Paths } from '../../solver/solver.js';
import type { Check, Context, Finding, Statement } from '../check.js';
import { ifSolverRespondsTo } from '../responsive.js';
import { type Examined, type GivenKind, unlessSizesServe } from './applicability.js';
import { subjectOf } from './asking.js';
import type { Run, TestEquation } from './equation.js';
import { CannotJudge } from './own-start/draws.js';
import { fromStartAlone, type Obstacle, type OwnStart, skippedFor } from './own-start/start.js';
import { withinMeasuredLimits } from './stability/adopt.js';
import type { StepLimit } from './step-limit.js';

/** Its `solver`, `setting` and `domain` are scaled to length 1, and all vectors are coefficients of that domain's modes. */
export interface Subject extends Context, StepLimit {
  solver: OpenSolver & Examined;
  setting: Setting;
  domain: Domain;
  /** The setting at its true length, for what is said to the user. */
  declared: Setting;
  /** The start that it has built in, if any. */
  ownStart?: OwnStart;
  /** Whether each of its noisy paths is the difference of two, to cancel that start: see `forNoiseAlone`. */
  drawsInPairs?: boolean;
  /** The equation wished for, with whatever the solver has built in put in its place. */
  equation: (wish: Partial<TestEquation>) => TestEquation;
  driven: (run: Run, kind: GivenKind, noise: Paths) => Promise<Paths>;
  seeded: (run: Run, seed: number, paths: number) => Promise<Paths>;
  /** Paths on noise of the best kind that it takes; `label` names the draw. */
  noisy: (run: Run, label: string, paths: number) => Promise<Paths>;
  /**
   * One path without noise. Where the noise cannot be switched off it is several paths, each less the path that starts
   * from zero on the same seed: over a short time that cancels the noise. From a fixed start, other times on that seed do.
   */
  quiet: (run: Run) => Promise<Paths>;
  /** The same without that subtraction, so that noise may be left in it which grows like √t on each seed. */
  unpaired: (run: Run) => Promise<Paths>;
  /** The share of the state that a step may lose to rounding, going by its answers so far: 0 in double precision. */
  rounding: () => number;
}

/** How a check works from a fixed start. */
export interface FromOwnStart {
  /** What it needs of that start. */
  unless?: Obstacle;
  /** What it does and claims there, if that differs. */
  examine?: (subject: Subject, start: OwnStart) => Promise<Finding>;
  claim?: string;
}

export interface Examination extends Statement, Pick<Check, 'skip'> {
  /** What the solver has to respond to, for a pass to mean anything. A comparison with true values needs nothing. */
  respondsTo?: readonly Influence[];
  /** Without this, the check needs starts of its own choice, and is skipped for a solver whose start is fixed. */
  fromOwnStart?: FromOwnStart;
  examine: (subject: Subject) => Promise<Finding>;
}

async function examineFrom(
  start: OwnStart,
  subject: Subject,
  { examine, fromOwnStart = {} }: Examination,
): Promise<Finding> {
  const { unless, claim } = fromOwnStart;
  const lack = unless?.(start);
  if (lack !== undefined) return skippedFor(start, lack);
  const isStill =
    !start.isNoisy && !start.diffuses && subject.solver.fixed?.drift && !start.moves(subject.equation({}));
  try {
    const finding = await (fromOwnStart.examine ?? examine)(subject, start);
    if (!isStill || finding.verdict !== 'passed') return { ...(claim && { claim }), ...finding };
    const summary = `Nothing was measured. ${fromStartAlone(start.formula, 'which neither the noise nor its fixed drift changes')}`;
    return { verdict: 'inconclusive', summary };
  } catch (error) {
    if (error instanceof CannotJudge) return error.finding;
    throw error;
  }
}

export function examination(given: Examination): Check {
  const { examine, respondsTo, skip, fromOwnStart, ...statement } = given;
  const unlessStartServes: Check['skip'] = ({ solver: { fixed } }) =>
    fixed?.initial === undefined || fromOwnStart
      ? undefined
      : fromStartAlone(fixed.initial, 'and this check needs to vary it');
  const check: Check = {
    ...statement,
    skip: (asked) => skip?.(asked) ?? unlessSizesServe(asked) ?? unlessStartServes(asked),
    async run(context) {
      const subject = await subjectOf(context);
      return subject.ownStart ? examineFrom(subject.ownStart, subject, given) : examine(subject);
    },
  };
  return withinMeasuredLimits(respondsTo ? ifSolverRespondsTo(respondsTo, check) : check);
}
