// What the built-in solver refuses, before it does any work.
import { InputError } from '../../errors.js';
import { count } from '../../text.js';
import { MAX_MODES } from './drift-step.js';
import type { Setting } from '../../setting/setting.js';
import type { Scheme } from './scheme.js';
import type { SolveRequest } from '../solver.js';

const MAX_STEPS = 1e8;
/** A reply is held in memory: at most 800 MB of numbers, and about as much again for the arrays around them. */
const MAX_SAVED_NUMBERS = 1e8;
const MAX_SAVED_STATES = 5e6;

function demand(holds: boolean, name: string, value: unknown, wanted: string): void {
  if (holds) return;
  const shown = typeof value === 'number' ? String(value) : value === undefined ? 'missing' : 'not valid';
  throw new InputError(`The request's ${name} is ${shown}. Give ${wanted}.`);
}

function demandWhole(name: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  demand(false, name, value, `a whole number from ${least} to ${most.toLocaleString('en-US')}`);
}

function isVector(vector: ArrayLike<number> | undefined, n: number): boolean {
  if (vector?.length !== n) return false;
  for (let k = 0; k < n; k++) if (!Number.isFinite(vector[k])) return false;
  return true;
}

function checkNoise(request: SolveRequest, { description, drivenBy }: Scheme, n: number): void {
  const { steps, paths, seed } = request;
  const given = (['ou', 'increments', 'seed'] as const).filter((kind) => request[kind] !== undefined);
  if (given.length !== 1 || !description.noise.includes(given[0])) {
    throw new InputError(
      `The request gives ${given.join(' and ') || 'no noise'}. Give ${description.name} exactly one of ${description.noise.join(' and ')}.`,
    );
  }
  if (seed !== undefined) return demandWhole('seed', seed, 0, Number.MAX_SAFE_INTEGER);
  const noise = request[drivenBy];
  const fits = (path: Float64Array[]): boolean =>
    Array.isArray(path) && path.length === steps && path.every((vector) => isVector(vector, n));
  if (Array.isArray(noise) && noise.length === paths && noise.every(fits)) return;
  demand(false, drivenBy, noise, `${count(paths, 'path')} of ${count(steps, 'step')} of ${count(n, 'finite number')}`);
}

export function checkRequest(request: SolveRequest, scheme: Scheme, { domain }: Setting): void {
  const { steps, paths, time, diffusion, sigma, drift, initial, save } = request;
  demandWhole('n', request.n, 1, Math.min(MAX_MODES, domain.mostPoints));
  const n = request.n ** domain.dimension;
  demandWhole('steps', steps, 1, MAX_STEPS);
  demandWhole('paths', paths, 1, MAX_SAVED_STATES);
  demand(Number.isFinite(time) && time / steps > 0, 'time', time, 'a positive number');
  demand(Number.isFinite(diffusion) && diffusion > 0, 'diffusion', diffusion, 'a positive number');
  demand(Number.isFinite(sigma) && sigma >= 0, 'sigma', sigma, 'a number that is not negative');
  const terms = drift?.coefficients;
  const readable = terms
    ? Array.isArray(terms) && terms.length > 0 && terms.every(Number.isFinite)
    : typeof drift?.expression === 'string';
  demand(readable, 'drift', drift, 'an expression, and for a polynomial its finite coefficients');
  demand(isVector(initial, n), 'initial', initial, count(n, 'finite number'));
  const inOrder = (step: number, i: number): boolean =>
    Number.isInteger(step) && step > (save[i - 1] ?? -1) && step <= steps;
  demand(Array.isArray(save) && save.every(inOrder), 'save', save, `increasing step numbers from 0 to ${steps}`);
  const states = paths * save.length;
  if (states > MAX_SAVED_STATES || states * n > MAX_SAVED_NUMBERS) {
    throw new InputError(
      `The reply would hold ${count(states, 'state')} of ${count(n, 'mode')}; the limits are ${count(MAX_SAVED_STATES, 'state')} and ${count(MAX_SAVED_NUMBERS, 'number')}. Save fewer steps, or ask for fewer paths at a time.`,
    );
  }
  checkNoise(request, scheme, n);
}
