// The limits of a solver with a fixed start. A term is judged on that start if it shows there, and on the states that the noise makes.
import { type Drift, polynomialDrift, steepestChord } from '../../../src/drift/drift.js';
import { type Finding, gravest } from '../../../src/harness/check.js';
import { withFaintNoise } from '../../../src/harness/examination/additive.js';
import { alwaysNoisy } from '../../../src/harness/examination/applicability.js';
import {
  linearSlope,
  type TestEquation,
  type TestProblem,
  vector,
  waveRate,
  withinDriftTime,
} from '../../../src/harness/examination/equation.js';
import { examineLimits, type Limit } from '../../../src/harness/examination/limit.js';
import { CannotJudge, roundingOf, TOO_BRIEF } from '../../../src/harness/examination/own-start/draws.js';
import { type Motion, motionLimit } from '../../../src/harness/examination/own-start/motion.js';
import { examineResponse, type Response, watchedFor } from '../../../src/harness/examination/own-start/response.js';
import { type OwnStart, skippedFor, unseen } from '../../../src/harness/examination/own-start/start.js';
import { unlessStepsKnown } from '../../../src/harness/examination/own-start/steps.js';
import { LOW_MODES } from '../../../src/harness/examination/quiet-limit.js';
import type { Subject } from '../../../src/harness/examination/subject.js';
import { rerunsFromStart } from '../../../src/solver/fixed-start.js';

/** The share of the largest variance that a mode has to get, for the noise to show how it decays. */
const LOUD = 1e-3;

/** What sigma is multiplied by where there is a multiplier. Less would let single precision show in a step. */
const FAINT = 0.02;

/** The root mean square to which noise of a free sigma is to bring the state, and the values that it then reaches. */
const [SPREAD, REACH] = [0.5, 2.5];

const ADVICE = {
  diffusion:
    'Look at the eigenvalues or the stencil, and at the boundary values. A wrong drift or initial value would show here too.',
  drift: 'Look at how f is evaluated, and at any cut-off. A wrong diffusion or initial value would show here too.',
};

/** The last aim is for the coarser grids of a rectangle, and for what a multiplier leaves of the noise. */
const BRIEFLY = { coarsest: { modes: 16, steps: 2 }, levels: 5, aim: 0.01, enough: 0.05 };

async function briefMotion(
  subject: Subject,
  equation: TestEquation,
  of: Motion['of'],
  aim = BRIEFLY.aim,
): Promise<Limit | undefined> {
  const time = Math.min(0.1 / subject.domain.eigenvalue(LOW_MODES, equation.diffusion), 0.01);
  const problem = withinDriftTime({ ...equation, initial: [], time }, 0.01);
  const limit = motionLimit(subject, problem, { ...BRIEFLY, aim, of, parts: 1, referenceSteps: 8, isBrief: true });
  const isFaint = limit && alwaysNoisy(subject.solver) && equation.ownStart!.reach > 0;
  if (isFaint && (await roundingOf(subject, { ...limit.problem, ...limit.levels[0] })) > 0)
    throw new CannotJudge(TOO_BRIEF);
  return limit;
}

/** Nothing if the start does not show the term. */
async function onStart(
  subject: Subject,
  term: Response['term'],
  equations: TestEquation[],
): Promise<Finding | undefined> {
  const limits = (await Promise.all(equations.map((each) => briefMotion(subject, each, term)))).flatMap(
    (limit) => limit ?? [],
  );
  if (limits.length === 0) return undefined;
  return examineLimits(subject, limits, {
    name: `limit.${term}`,
    scale: `the ${term}'s effect`,
    cause: term,
    advice: ADVICE[term],
  });
}

/** Multiplied noise is made faint where it can be, so that no scheme's treatment of it counts. */
function noisy(subject: Subject, wish: Partial<TestEquation>): TestEquation {
  const equation = subject.equation({ sigma: 1, ...wish });
  const faint = withFaintNoise(subject, equation, FAINT);
  return typeof faint === 'string' ? equation : faint;
}

async function onNoise(subject: Subject, response: Response): Promise<Finding | string> {
  return (await unlessStepsKnown(subject)) ?? examineResponse(subject, response);
}

/** `needs` says whether enough of the two slowest modes that decay get noise. */
async function diffusionOnNoise(
  subject: Subject,
  diffusion: number,
  needs: 'some' | 'every',
  advice: string,
): Promise<Finding | string> {
  const { domain, noise } = subject.setting;
  if (!vector(2, (k) => noise.power(k + domain.conserved))[needs]((power) => power >= LOUD))
    return 'and the noise leaves out the slowest modes';
  const equation = noisy(subject, { diffusion });
  const rate = domain.eigenvalue(watchedFor(subject, 'diffusion'), equation.diffusion);
  // Where a fixed drift outruns the diffusion, the noise has to stay so small that the drift is all but linear in it.
  const time = Math.min(1 / rate, (0.1 * rate) / steepestChord(equation.drift.f, REACH) ** 2);
  return onNoise(subject, {
    term: 'diffusion',
    problem: withinDriftTime({ ...equation, initial: [], time }, 0.1),
    advice,
  });
}

/** A run in which the noise takes the state to values of about 1, if sigma is free to be chosen. */
function spreading(subject: Subject, drift: Drift): TestProblem {
  const [{ noise }, equation] = [subject.setting, noisy(subject, { drift, diffusion: 0.1 })];
  const time = Math.min(1 / waveRate(1, equation.diffusion), 2 / steepestChord(equation.drift.f, REACH));
  const isFree = subject.solver.fixed?.sigma === undefined && noise.multiplier?.variesAt === undefined;
  const sigma = isFree ? SPREAD / Math.sqrt(noise.tail(0, time, equation.diffusion)) : equation.sigma;
  return withinDriftTime({ ...equation, sigma, initial: [], time }, 2);
}

/** The gravest of the findings, or the reason why there is none. */
function gravestOf(start: OwnStart, what: string, found: (Finding | string | undefined)[]): Finding {
  const findings = found.filter((each) => typeof each === 'object');
  const verdict = gravest(findings.map((each) => each.verdict));
  const lack = found.find((each) => typeof each === 'string') ?? 'on which this term has no measurable effect';
  return verdict === 'skipped' ? unseen(start, what, lack) : findings.find((each) => each.verdict === verdict)!;
}

const isRefuted = (finding?: Finding | string): boolean => typeof finding === 'object' && finding.verdict === 'refuted';

export async function diffusionFromOwnStart(subject: Subject, start: OwnStart): Promise<Finding> {
  const diffusions = subject.solver.fixed?.diffusion ? [1] : [1, 0.07];
  const equations = diffusions.map((diffusion) => subject.equation({ diffusion }));
  const found: (Finding | string | undefined)[] = [await onStart(subject, 'diffusion', equations)];
  // A start may be even along one axis, and has few modes. The noise has them all.
  for (const diffusion of diffusions)
    if (!found.some(isRefuted)) found.push(await diffusionOnNoise(subject, diffusion, 'some', ADVICE.diffusion));
  return gravestOf(start, 'The diffusion', found);
}

/** One start may suit several boundaries, as a cosine suits both a ring and Neumann's. What the noise adds suits only one. */
export async function boundaryFromOwnStart(subject: Subject, start: OwnStart): Promise<Finding> {
  const advice = `Look at the first and last rows of the Laplacian, or at the wave numbers. The declared domain is ${subject.declared.label}.`;
  return gravestOf(start, 'The boundary', [await diffusionOnNoise(subject, 0.8, 'every', advice)]);
}

/** From a start of this size, higher terms of the drift show without any noise. */
const AMPLE = 0.5;

export async function driftFromOwnStart(subject: Subject, start: OwnStart, drifts: Drift[]): Promise<Finding> {
  const equations = drifts.map((drift) => subject.equation({ drift, diffusion: 0.004 }));
  const moved = await onStart(subject, 'drift', equations);
  const found: (Finding | string | undefined)[] = [];
  for (const drift of drifts) {
    if (![moved, ...found].some(isRefuted))
      found.push(await onNoise(subject, { term: 'drift', problem: spreading(subject, drift), advice: ADVICE.drift }));
  }
  const finding = gravestOf(start, 'The drift', [...found, moved]);
  // The evidence `curved` is the drift's curved part, as a multiple of the least fault that would not have passed.
  const isCurveSeen =
    (moved?.verdict === 'passed' && start.reach >= AMPLE) ||
    found.some((each) => typeof each === 'object' && Number(each.evidence?.curved) > 1);
  if (finding.verdict !== 'passed' || isCurveSeen || drifts.every((drift) => linearSlope(drift) !== undefined))
    return finding;
  const warning = `From the fixed initial value ${start.formula}, the state covers too small a range to test the higher terms of the drift, so wrong ones may go unnoticed. Make the initial value an input of the solver.`;
  return { ...finding, warnings: [...(finding.warnings ?? []), warning] };
}

export async function sourceFromOwnStart(subject: Subject, start: OwnStart): Promise<Finding> {
  const equation = subject.equation({ drift: polynomialDrift([2, 1, 0, -1]), diffusion: 0.5 });
  const limit = await briefMotion(subject, equation, 'source', 0.004);
  if (!limit) return skippedFor(start, 'which is too fine for the grids of this check');
  return examineLimits(subject, [limit], {
    name: 'limit.source',
    cause: 'source',
    scale: 'the change that drift and diffusion make to the initial value and to a state of size 1',
    advice:
      'Look for a constant that is added to the drift or dropped from it, and for a value or flux at the boundary that is not zero. A wrong drift, diffusion or initial value would show here too.',
  });
}

export async function trajectoryFromOwnStart(subject: Subject, start: OwnStart): Promise<Finding> {
  // The constant term moves a start of zero too.
  const equation = subject.equation({ drift: polynomialDrift([0.5, 4, 1, -4]), diffusion: 0.1 });
  const time = Math.min(1.3, 2 / waveRate(1, equation.diffusion));
  const problem = withinDriftTime({ ...equation, sigma: 0, initial: [], time }, 8);
  const ladder = { coarsest: { modes: 12, steps: 32 }, levels: 4, aim: 0.02, enough: 0.25 };
  const motion = { ...ladder, parts: rerunsFromStart(subject.solver) ? 1 : 4, referenceSteps: 256, isBrief: false };
  const limit = start.moves(equation) && motionLimit(subject, problem, { ...motion, of: 'change' });
  if (!limit) return skippedFor(start, 'whose low modes hardly change without noise');
  return examineLimits(subject, [limit], {
    name: 'limit.trajectory',
    cause: 'drift-argument',
    scale: 'the change in the state',
    advice:
      'If limit.diffusion and limit.drift pass, look at the boundary, and at what is carried from one step to the next.',
  });
}
