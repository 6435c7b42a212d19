// A few brief calls before any request. They show how the function returns its states and takes its noise, and turn a slip
// that would fail every check into one message. Whatever they let through, the checks still examine.
import { isError, messageOf, SolverError } from '../../../errors.js';
import { l2Norm } from '../../../numerics/norms.js';
import { noiseActsOnStart } from '../../fixed-start.js';
import { describeRequest } from '../../protocol/request.js';
import type { KnownDescription, NoiseKind, SolveRequest } from '../../solver.js';
import type { Callee } from './calls.js';
import { appliesSigma } from './given-noise.js';
import { isNested, requireResumable } from './own-draws.js';
import type { Signature } from './signature.js';
import { type Habits, statesFor } from './states.js';
import { type Ask, gentleRequest, kicked, minus } from './trial.js';

/** Beyond the rounding of single precision, which threads that add in another order may change. */
const differ = (a: Float64Array, b: Float64Array): boolean => l2Norm(minus(a, b)) > 1e-5 * l2Norm(a);

const areEqual = ([one, other]: Float64Array[]): boolean => l2Norm(minus(one, other)) === 0;

async function refuseSlips(callee: Callee, ask: Ask, request: SolveRequest): Promise<void> {
  const { words } = callee.language;
  const [[end]] = await ask(request);
  if (!end.every(Number.isFinite)) {
    throw new SolverError(
      'returned NaN or infinite values after a few steps that are far too short to be unstable. Look for a division by 0, as by the eigenvalue of the constant mode, and for a root or a logarithm of a negative number.',
    );
  }
  const hasSteps = callee.layout!.axes.includes('step');
  const [again] = await ask({ ...request, save: hasSteps ? [0, 1, request.steps] : request.save });
  if (differ(end, again.at(-1)!)) {
    throw new SolverError(
      `gave two different results for the same arguments and the same seed, so no check could be repeated. ${words.ownNoise}. Keep no state between calls.`,
    );
  }
  if (!hasSteps || !again.every((state) => areEqual([state, end]))) return;
  // A state that rests, as one that is started from zero in place of u0 does, is the same after any number of steps.
  const increments = request.increments?.map((path) => path.slice(0, 1));
  const [[sooner]] = await ask({ ...request, steps: 1, save: [1], time: request.time / request.steps, increments });
  if (!areEqual([sooner, end])) {
    throw new SolverError(
      `returned its last state at every step. Is one array changed in place, and stored again and again? Store ${words.copy}.`,
    );
  }
}

const WARNINGS = {
  withoutSigma: 'The function multiplies dW by sigma, so it is given the increments of W without sigma.',
  sameForTwoSeeds:
    'The function gives the same result for two seeds. Either it adds no noise, or it seeds its generator with a constant: leave that line out.',
  neverDraws:
    'The function is always given dW, so any noise that it draws for dW=None is not examined. To have it examined, take rng, sigma and steps.',
  single:
    'The function returns single precision, whose rounding, with its built-in initial value and sigma, can hide the drift and the diffusion. Return double precision, or take sigma or u0.',
};

/** The last state on each of two seeds. */
async function onTwoSeeds(ask: Ask, request: SolveRequest): Promise<Float64Array[]> {
  return [(await ask({ ...request, seed: 1 }))[0][0], (await ask({ ...request, seed: 2 }))[0][0]];
}

/** For dW=None it may draw from a global generator, or add no noise, or fail. */
async function drawsItsOwn(ask: Ask, request: SolveRequest): Promise<boolean> {
  try {
    return !areEqual(await onTwoSeeds(ask, request));
  } catch (error) {
    if (isError(error, 'SolverError')) return false;
    throw error;
  }
}

async function warningsOnOwnNoise(solver: KnownDescription, ask: Ask, request: SolveRequest): Promise<string[]> {
  const [ends, { initial, sigma }] = [await onTwoSeeds(ask, request), solver.fixed ?? {}];
  const isNoisy = request.sigma > 0 && (initial === undefined || noiseActsOnStart(solver, request.n));
  const isBuiltIn = initial !== undefined && sigma !== undefined && l2Norm(request.initial) > 0;
  return [
    ...(isNoisy && areEqual(ends) ? [WARNINGS.sameForTwoSeeds] : []),
    ...(isNoisy && isBuiltIn && ends[0].every((value) => value === Math.fround(value)) ? [WARNINGS.single] : []),
  ];
}

/** Its habits, and what they add to its description. */
export async function probe(
  callee: Callee,
  solver: KnownDescription,
  optionalNoise: Signature['optionalNoise'],
): Promise<{ habits: Habits; found: Partial<KnownDescription> }> {
  const takesStart = callee.names.includes('u0') && solver.fixed?.initial === undefined;
  const habits = { appliesSigma: false, isNested: true, takesStart };
  const request = gentleRequest(solver, callee.names.includes('paths'));
  const ask: Ask = (each) => statesFor(callee, each, habits);
  const attempt = (trial: SolveRequest): Promise<void> =>
    refuseSlips(callee, ask, trial).catch((error: Error) => {
      error.message = `${messageOf(error)}\nThis happened in the first trial call: ${describeRequest(trial)}.`;
      throw error;
    });
  const [noise, warnings]: [NoiseKind[], string[]] = [[...solver.noise], []];

  if (noise.includes('increments')) {
    await attempt(kicked(request, new Float64Array(request.initial.length)));
    const knowsSigma = callee.names.includes('sigma') || solver.fixed?.sigma !== undefined;
    habits.appliesSigma = knowsSigma && (await appliesSigma(solver, ask, request));
    if (habits.appliesSigma) warnings.push(WARNINGS.withoutSigma);
  }
  if (optionalNoise === 'may draw' && (await drawsItsOwn(ask, request))) noise.push('seed');
  else if (optionalNoise) warnings.push(WARNINGS.neverDraws);
  if (noise.includes('seed')) {
    await attempt({ ...request, seed: 1 });
    warnings.push(...(await warningsOnOwnNoise(solver, ask, request)));
  }
  const lastStateOnly = !callee.layout!.axes.includes('step');
  if (lastStateOnly && noise.includes('seed')) habits.isNested = await isNested(solver, ask, request);
  if (!habits.isNested) await requireResumable(solver, ask, request);
  return {
    habits,
    found: { noise, ...(lastStateOnly && { lastStateOnly }), ...(warnings.length > 0 && { warnings }) },
  };
}
