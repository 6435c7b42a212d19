// The functions that a formula may call, each in terms of the few that the rest of the code knows.
import { InputError } from '../../errors.js';
import {
  apply,
  compared,
  type Formula,
  type FunctionName,
  FUNCTIONS,
  isWrittenWhole,
  literal,
  printedWithin,
} from '../formula.js';
import { cases, type Convention } from './cases.js';
import { both, either, not, where } from './conditions.js';

export interface Callable {
  /** The least and the most arguments. */
  arity: readonly [number, number];
  build: (...args: Formula[]) => Formula;
  /** Whether its arguments may be grouped in lists. */
  takesLists?: boolean;
}

const [ZERO, ONE, TWO] = [0, 1, 2].map(literal);
const unary = (build: (x: Formula) => Formula): Callable => ({ arity: [1, 1], build });
const binary = (build: (x: Formula, y: Formula) => Formula): Callable => ({ arity: [2, 2], build });
const same = (name: FunctionName): Callable => unary((x) => apply(name, x));
const reciprocalOf = (name: FunctionName): Callable => unary((x) => apply('/', ONE, apply(name, x)));
const ofReciprocal = (name: FunctionName): Callable => unary((x) => apply(name, apply('/', ONE, x)));
const square = (x: Formula): Formula => apply('^', x, TWO);
const logarithm = (x: Formula, base?: Formula): Formula =>
  base ? apply('/', apply('log', x), apply('log', base)) : apply('log', x);
const extreme = (op: 'min' | 'max'): Callable => ({
  arity: [2, Infinity],
  build: (...args) => args.reduce((a, b) => apply(op, a, b)),
  takesLists: true,
});
const pieces = (convention: Convention): Callable => ({
  arity: [2, Infinity],
  build: (...args) => cases(args, convention),
  takesLists: true,
});

function logarithmToBase(x: Formula, base?: Formula): Formula {
  if (!base || !x.constant || base.constant) return logarithm(x, base);
  const [a, b] = [x, base].map((part, k) => `log(${printedWithin(part, 60) ?? 'ab'[k]})`);
  throw new InputError(
    `Julia puts the base of a logarithm first, and Python puts it last. Write ${b}/${a}, or ${a}/${b}.`,
  );
}

/** 1/2 at 0, unless another value is given. */
const heaviside = (x: Formula, atZero = literal(0.5)): Formula =>
  apply('where', compared('>=', x, ZERO), apply('where', compared('>', x, ZERO), ONE, atZero), ZERO);

function realRoot(x: Formula, index: Formula): Formula {
  if (index.digits === '3') return apply('cbrt', x);
  if (!isWrittenWhole(index)) throw new InputError('The index of a root is not a whole number. Write a power with ^.');
  const root = (size: Formula): Formula => apply('^', size, apply('/', ONE, index));
  return Number(index.digits) % 2 ? apply('*', apply('sign', x), root(apply('abs', x))) : root(x);
}

/** No parameter may take one of these names. */
const RESERVED = new Map<string, Callable>([
  ...FUNCTIONS.filter((name) => name !== 'erf').map((name): [string, Callable] => [name, same(name)]),
  ...Object.entries<Callable>({
    log: { arity: [1, 2], build: logarithmToBase },
    log2: unary((x) => logarithm(x, TWO)),
    log10: unary((x) => logarithm(x, literal(10))),
    log1p: unary((x) => logarithm(apply('+', ONE, x))),
    expm1: unary((x) => apply('-', apply('exp', x), ONE)),
    pow: binary((x, p) => apply('^', x, p)),
    min: extreme('min'),
    max: extreme('max'),
    sec: reciprocalOf('cos'),
    csc: reciprocalOf('sin'),
    cot: unary((x) => apply('/', apply('cos', x), apply('sin', x))),
    sech: reciprocalOf('cosh'),
    csch: reciprocalOf('sinh'),
    coth: reciprocalOf('tanh'),
    asec: ofReciprocal('acos'),
    acsc: ofReciprocal('asin'),
    acot: ofReciprocal('atan'),
    asech: ofReciprocal('acosh'),
    acsch: ofReciprocal('asinh'),
    acoth: ofReciprocal('atanh'),
  }),
]);

const ALIASES = new Map(
  Object.entries({
    ln: 'log',
    sgn: 'sign',
    fabs: 'abs',
    absolute: 'abs',
    power: 'pow',
    minimum: 'min',
    maximum: 'max',
  }),
);

/** Each of these gives way to a parameter of the same name. Those with a bracket are Mathematica's. */
const FURTHER: [names: string, Callable][] = [
  ['erf', same('erf')],
  ['erfc', unary((x) => apply('-', ONE, apply('erf', x)))],
  ['where ifelse if conditional', { arity: [3, 3], build: where }],
  ['cases', pieces('the only one')],
  ['piecewise which', pieces('first')],
  ['piecewise[ select', pieces('first, else 0')],
  // Its bounds may be named or absent, so it is rewritten before it is built.
  ['clip clamp', { arity: [3, 3], build: (x, low, high) => apply('min', apply('max', x, low), high) }],
  ['heaviside heavisidetheta', { arity: [1, 2], build: heaviside }],
  ['unitstep', unary((x) => compared('>=', x, ZERO))],
  ['logical_and and', { arity: [2, Infinity], build: both }],
  ['logical_or or', { arity: [2, Infinity], build: either }],
  ['logical_not not', unary(not)],
  ['boole float float64 double constant', unary((x) => x)],
  ['relu ramp', unary((x) => apply('max', x, ZERO))],
  ['fmin min_value', extreme('min')],
  ['fmax max_value', extreme('max')],
  // The comparisons of FEniCS.
  ...Object.entries({ lt: '<', le: '<=', gt: '>', ge: '>=', eq: '==', ne: '!=' } as const).map(
    ([name, op]): [string, Callable] => [name, binary((x, y) => compared(op, x, y))],
  ),
  ['signum', same('sign')],
  ['copysign', binary((x, y) => where(compared('<', y, ZERO), apply('neg', apply('abs', x)), apply('abs', x)))],
  ['logaddexp', binary((x, y) => logarithm(apply('+', apply('exp', x), apply('exp', y))))],
  ['realabs', same('abs')],
  ['cuberoot', same('cbrt')],
  ['nthroot surd', binary(realRoot)],
  ['square abs2', unary(square)],
  ['hypot', binary((x, y) => apply('sqrt', apply('+', square(x), square(y))))],
  ['rational', binary((x, y) => apply('/', x, y))],
  ['exp2', unary((x) => apply('^', TWO, x))],
  ['sigmoid expit logisticsigmoid', unary((x) => apply('/', ONE, apply('+', ONE, apply('exp', apply('neg', x)))))],
  ['softplus', unary((x) => logarithm(apply('+', ONE, apply('exp', x))))],
  ['log_e', same('log')],
];
const YIELDING = new Map(FURTHER.flatMap(([names, meaning]) => names.split(' ').map((name) => [name, meaning])));
const BASE_FIRST: Callable = {
  arity: [1, 2],
  build: (base, x?: Formula) => (x ? logarithm(x, base) : logarithm(base)),
};

/** `arcsin`, `arsinh` and `Sin` are understood too. */
function reserved(name: string): Callable | undefined {
  const lower = name.toLowerCase();
  const inverse = lower.replace(/^ar(?:c(?=sin|cos|tan|sec|csc|cot))?/, 'a');
  return RESERVED.get(ALIASES.get(lower) ?? inverse);
}

export const isReserved = (name: string): boolean => reserved(name) !== undefined;

export function callable(name: string): Callable | undefined {
  if (name === 'Log[') return BASE_FIRST;
  const base = /^log_([1-9]\d*)$/.exec(name)?.[1];
  return base ? unary((x) => logarithm(x, literal(base))) : (reserved(name) ?? YIELDING.get(name.toLowerCase()));
}

export const FUNCTION_LIST = `${FUNCTIONS.join(', ')}, min, max, clip, where`;
