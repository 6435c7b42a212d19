import { InputError } from '../../errors.js';
import { backwardEuler } from './backward-euler.js';
import { collocation } from './collocation.js';
import { implicitEuler } from './implicit-euler.js';
import { inKernel } from './memory.js';
import type { Scheme } from './scheme.js';
import { tamedExponential } from './tamed-exponential.js';

/** The built-in schemes. The first is the default. */
export const SCHEMES: readonly Scheme[] = [
  ...[backwardEuler, implicitEuler, tamedExponential].map(inKernel),
  collocation,
];

export function schemeNamed(name: string = SCHEMES[0].description.name): Scheme {
  const scheme = SCHEMES.find(({ description }) => description.name === name);
  if (scheme) return scheme;
  const names = SCHEMES.map(({ description }) => description.name).join(', ');
  throw new InputError(`There is no scheme called ${JSON.stringify(name)}. Choose one of ${names}.`);
}
