// A function's description: what it declares, flat, and what its arguments say that it can vary.
import { SolverError } from '../../../errors.js';
import { NOISE_FIELDS } from '../../../setting/spec.js';
import { isGiven, nearest } from '../../protocol/fields.js';
import { excerpt } from '../../protocol/wire.js';
import type { Language, Parameter } from './language.js';

export const ARGUMENTS = [
  ...(['u0', 'x', 'y', 'n', 'dx', 'dy', 'dt', 'steps', 'time', 'diffusion', 'sigma'] as const),
  ...(['f', 'df', 'coefficients', 'rng', 'seed', 'dW', 'paths'] as const),
];
export type Argument = (typeof ARGUMENTS)[number];

const BUILT_IN = ['drift', 'diffusion', 'sigma', 'initial'] as const;
const FIELDS = [
  ...['name', 'length', 'boundary', 'points', 'sizes', 'cfl', 'maxStep', ...BUILT_IN, ...NOISE_FIELDS],
  ...['draws', 'orders', 'space', 'noise', 'drifts', 'scheme'],
];

/** The names that people give these things, where spelling alone would not lead to ours. */
const USUAL: Record<string, RegExp> = {
  u0: /^(u|ic|u_?init\w*|initial\w*|phi0)$/i,
  steps: /^(m|nt|n_?steps?|num_?steps)$/i,
  time: /^(t|t_?(end|max|final))$/i,
  n: /^(nx|j|n_?points)$/i,
  dt: /^tau$/,
  dx: /^h$/,
  diffusion: /^(nu|d|kappa)$/i,
  paths: /^(n_?paths|samples|n_?samples)$/i,
  length: /^l$/i,
  boundary: /^bc$/i,
};

const meant = (name: string, known: readonly string[]): string =>
  known.find((each) => USUAL[each]?.test(name)) ?? nearest(name, known).name;

type Fields = Record<string, unknown>;

/** A misspelt field is refused, not ignored: the solver would be judged on another equation than its own. */
function flatFields({ domain, fixed, max_step: maxStep, ...rest }: Fields): Fields {
  const nested = Object.entries({ domain, fixed }).map(([name, value]) =>
    typeof value === 'object' && !Array.isArray(value) ? value : { [name]: value },
  );
  const given = Object.entries(Object.assign({ maxStep }, ...nested, rest) as Fields).filter(([, v]) => isGiven(v));
  for (const [name, value] of given) {
    if (!FIELDS.includes(name)) {
      throw new SolverError(
        `declares ${excerpt(name)}, which is not a known field. Did you mean ${meant(name, FIELDS)}? The fields are ${FIELDS.join(', ')}.`,
      );
    }
    if (typeof value === 'object' && 'type' in value!) {
      throw new SolverError(
        `declares ${name} as an object of the type ${excerpt(value.type)}, which cannot be read. Give a number, or a formula as text, such as "u - u^3".`,
      );
    }
  }
  return Object.fromEntries(given);
}

/** The arguments that it is given, in its own order. One of another name keeps its default. */
function argumentsOf(parameters: readonly Parameter[]): Argument[] {
  const isKnown = (name: string): name is Argument => (ARGUMENTS as string[]).includes(name);
  const unknown = parameters.find(({ name, isOptional }) => !isKnown(name) && !isOptional)?.name;
  if (unknown === undefined) return parameters.map(({ name }) => name).filter(isKnown);
  throw new SolverError(
    `takes the argument ${excerpt(unknown)}, which spde-check cannot supply. Did you mean ${meant(unknown, ARGUMENTS)}? Arguments are matched by name: ${ARGUMENTS.join(', ')}. Set any other value inside the function.`,
  );
}

/** The parts of the problem that it neither takes nor declares, each with its remedies. */
function lacksOf(names: Argument[], fields: Fields, drawsNoise: boolean, { words }: Language): string[] {
  const takes = (...any: Argument[]): boolean => any.some((name) => names.includes(name));
  const parts = [
    { name: 'initial', argument: 'u0', example: 'sin(pi*x)', isTaken: takes('u0') },
    { name: 'drift', argument: 'f or coefficients', example: 'u - u^3', isTaken: takes('f', 'coefficients') },
    { name: 'diffusion', argument: 'diffusion', example: 1, isTaken: takes('diffusion') },
    // Given increments hold sigma already.
    { name: 'sigma', argument: 'sigma', example: 1, isTaken: takes('sigma') || !drawsNoise },
  ];
  const lacking = parts
    .filter(({ name, isTaken }) => !isTaken && fields[name] === undefined)
    .map(
      ({ name, argument, example }) =>
        `neither takes nor declares ${name === 'initial' ? 'its initial value' : name}. Either take ${argument} as an argument, or declare the value that is built in, as ${words.declare(name, example)}.`,
    );
  if (Number(takes('dt')) + Number(takes('time')) + Number(takes('steps') || !drawsNoise) < 2) {
    lacking.push(
      'has too few arguments to set its time steps. Take two of dt, steps and time as arguments, by exactly those names. docs/functions.md lists all names.',
    );
  }
  return lacking;
}

export interface Signature {
  names: Argument[];
  /** In the form of protocol 2, and not yet checked. */
  description: Fields;
  /** For dW=None beside neither rng nor seed: whether it is told enough to draw noise of its own. A trial shows if it does. */
  optionalNoise?: 'may draw' | 'cannot draw';
}

export function readSignature(name: string, declared: Fields, parameters: Parameter[], language: Language): Signature {
  const [fields, names] = [flatFields(declared), argumentsOf(parameters)];
  const { length, boundary, drift, diffusion, sigma, initial, orders, ...rest } = fields;
  const given = parameters.find((each) => each.name === 'dW');
  const mayDraw = !given || (given.mayBeNone && (names.includes('rng') || names.includes('seed')));
  const noise = [fields.noise ?? [...(given ? ['increments'] : []), ...(mayDraw ? ['seed'] : [])]].flat() as unknown[];
  if (
    noise.some((kind) => kind !== 'seed' && kind !== 'increments') ||
    noise.includes('increments') !== Boolean(given)
  ) {
    throw new SolverError(
      `declares the noise ${excerpt(fields.noise)}, which does not fit its arguments. Remove that field: a function that takes dW is given its noise, and any other draws its own.`,
    );
  }
  const lacking = lacksOf(names, fields, noise.includes('seed'), language);
  if (lacking.length > 0) throw new SolverError(lacking.join('\nIt '));
  if (!Array.isArray(length) && (names.includes('y') || names.includes('dy'))) {
    throw new SolverError('takes y or dy, which belong to a rectangle. Declare its two sides as the length.');
  }
  const formula = typeof drift === 'number' ? String(drift) : Array.isArray(drift) ? { coefficients: drift } : drift;
  const fixed = { drift: formula, diffusion, sigma, initial };
  const description = {
    protocol: 2,
    name,
    space: 'grid',
    drifts: names.includes('coefficients') ? 'polynomial' : 'any',
    ...rest,
    noise,
    orders: Array.isArray(orders) && orders.length === 2 ? { time: orders[0], space: orders[1] } : orders,
    domain: isGiven(length ?? boundary) ? { length, boundary } : undefined,
    fixed: Object.values(fixed).some(isGiven) ? fixed : undefined,
  };
  const isOptional = given?.mayBeNone && fields.noise === undefined && !mayDraw;
  const isToldEnough = lacksOf(names, fields, true, language).length === 0;
  const optionalNoise = isOptional ? (isToldEnough ? 'may draw' : 'cannot draw') : undefined;
  // The round trip drops the fields that are undefined, which a message would show.
  return { names, optionalNoise, description: JSON.parse(JSON.stringify(description)) as Fields };
}
