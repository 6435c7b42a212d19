// The Laurent series of a formula on one side of a point, to many terms. It serves evaluation, and proves nothing: a
// coefficient that cannot be told from 0 is taken for 0.
import { holdsZero, isBounded, signOf } from '../arithmetic/interval.js';
import { calculate, ONE, type Real, real, valueOf, ZERO } from '../arithmetic/real.js';
import { derivative } from '../derivative.js';
import { apply, type Formula, type FunctionName, isComparison, truthOf, VARIABLE } from '../formula.js';

/** h^order (terms[0] + terms[1] h + ...) for small h > 0. The first term is not 0, and those after the last are unknown. */
export interface Laurent {
  order: number;
  terms: Real[];
}

type Maybe = Laurent | undefined;

/** Within a quarter of the radius of convergence, this many terms give double precision. Cancellation takes a few. */
const LENGTH = 30;
const [HALF, MINUS_ONE] = [0.5, -1].map(real);

const plus = (a: Real, b: Real): Real => calculate('+', a, b);
const times = (a: Real, b: Real): Real => (a === ZERO || b === ZERO ? ZERO : calculate('*', a, b));
const over = (a: Real, b: Real): Real => calculate('/', a, b);
/** Σ term(j) for j from 1 to k. */
const total = (k: number, term: (j: number) => Real): Real =>
  Array.from({ length: k }, (_, j) => term(j + 1)).reduce(plus, ZERO);

function seriesOf(order: number, coefficients: readonly Real[]): Laurent {
  const terms = coefficients.map((c) => (holdsZero(c) && isBounded(c) ? ZERO : c));
  const first = terms.findIndex((c) => c !== ZERO);
  return first < 0 ? { order: order + terms.length, terms: [] } : { order: order + first, terms: terms.slice(first) };
}

const polynomial = (...first: Real[]): Laurent =>
  seriesOf(
    0,
    Array.from({ length: LENGTH }, (_, k) => first[k] ?? ZERO),
  );

/** The coefficients of h^from up to the last that is known. */
export function coefficients({ order, terms }: Laurent, from = 0): Real[] {
  return Array.from(
    { length: Math.min(order + terms.length - from, LENGTH) },
    (_, k) => terms[k + from - order] ?? ZERO,
  );
}

function add(a: Laurent, b: Laurent): Laurent {
  const order = Math.min(a.order, b.order);
  const [x, y] = [coefficients(a, order), coefficients(b, order)];
  return seriesOf(
    order,
    x.slice(0, y.length).map((c, k) => plus(c, y[k])),
  );
}

function multiply(a: Laurent, b: Laurent): Laurent {
  const product = (_: Real, k: number): Real => total(k + 1, (j) => times(a.terms[j - 1], b.terms[k + 1 - j]));
  return seriesOf(a.order + b.order, a.terms.slice(0, b.terms.length).map(product));
}

const scaled = (a: Laurent, factor: Real): Laurent => ({ ...a, terms: a.terms.map((c) => times(c, factor)) });
const subtract = (a: Laurent, b: Laurent): Laurent => add(a, scaled(b, MINUS_ONE));
const signOfSeries = ({ terms }: Laurent): number => (terms.length > 0 ? signOf(terms[0]) : 0);

/** By J. C. P. Miller's recurrence. */
function power({ order, terms: x }: Laurent, p: Real): Maybe {
  if (x.length === 0) return p.lo > 0 ? polynomial() : undefined;
  const raised = order === 0 ? 0 : times(real(order), p).exact?.valueOf();
  if (!Number.isInteger(raised)) return undefined;
  const y = [calculate('^', x[0], p)];
  for (let k = 1; k < x.length; k++) {
    const weight = (j: number): Real => plus(times(p, real(j)), real(j - k));
    const sum = total(k, (j) => times(times(x[j], y[k - j]), weight(j)));
    y.push(over(sum, times(real(k), x[0])));
  }
  return seriesOf(raised!, y);
}

function divide(a: Laurent, b: Laurent): Maybe {
  const inverse = power(b, MINUS_ONE);
  return inverse && multiply(a, inverse);
}

/** Functions y and z of x with y' = z and z' = ±y: sine and cosine, their hyperbolic forms, or the exponential twice. */
function pair(x: Real[], names: [FunctionName, FunctionName]): Laurent[] {
  const [y, z] = names.map((name) => [calculate(name, x[0])]);
  const next = (of: Real[], k: number, sign: number): Real =>
    over(
      total(k, (j) => times(times(x[j], of[k - j]), real(j))),
      real(sign * k),
    );
  for (let k = 1; k < x.length; k++) {
    y.push(next(z, k, 1));
    z.push(next(y, k, names[0] === 'sin' ? -1 : 1));
  }
  return [seriesOf(0, y), seriesOf(0, z)];
}

/** A function whose derivative is simpler than itself, as that of atan is: the integral of g'(x) x'. */
function byIntegration(name: FunctionName, x: Real[]): Maybe {
  const outer = evaluate(derivative(apply(name, VARIABLE)), seriesOf(0, x));
  const inner = x.slice(1).map((c, k) => times(c, real(k + 1)));
  const slope = outer && multiply(outer, seriesOf(0, inner));
  if (!slope || slope.order < 0) return undefined;
  return seriesOf(0, [calculate(name, x[0]), ...coefficients(slope).map((c, k) => over(c, real(k + 1)))]);
}

function ofFunction(name: FunctionName, a: Laurent): Maybe {
  const x = coefficients(a);
  if (a.order < 0 || x.length === 0) return undefined;
  if (name === 'exp') return pair(x, [name, name])[0];
  const [, kind, hyperbolic] = /^(sin|cos|tan)(h?)$/.exec(name) ?? [];
  if (!kind) return byIntegration(name, x);
  const [sine, cosine] = pair(x, hyperbolic ? ['sinh', 'cosh'] : ['sin', 'cos']);
  return kind === 'tan' ? divide(sine, cosine) : kind === 'sin' ? sine : cosine;
}

function ofOperation({ op, args }: Formula, a: Laurent, b: Laurent): Maybe {
  const sign = signOfSeries(a);
  if (isComparison(op)) return polynomial(real(truthOf(op, sign)));
  switch (op) {
    case 'neg':
      return scaled(a, MINUS_ONE);
    case '+':
      return add(a, b);
    case '-':
      return subtract(a, b);
    case '*':
    case 'chain':
      return multiply(a, b);
    case '/':
      return divide(a, b);
    case '^': {
      if (args[1].constant) return power(a, valueOf(args[1]));
      const log = ofFunction('log', a);
      return log && ofFunction('exp', multiply(b, log));
    }
    case 'sqrt':
      return power(a, HALF);
    case 'cbrt': {
      const size = power(scaled(a, real(sign)), over(ONE, real(3)));
      return size && scaled(size, real(sign));
    }
    case 'sign':
      return polynomial(real(sign));
    case 'abs':
      return scaled(a, real(sign));
    case 'min':
    case 'max':
      return signOfSeries(subtract(a, b)) > 0 === (op === 'max') ? a : b;
    default:
      return ofFunction(op as FunctionName, a);
  }
}

/** Only the piece that applies is expanded: the others may be the long polynomials that mend other points. */
function evaluate(formula: Formula, variable: Laurent, known = new Map<Formula, Maybe>()): Maybe {
  const of = (node: Formula): Maybe => (known.has(node) ? known : known.set(node, ofNode(node))).get(node);
  function ofNode(node: Formula): Maybe {
    if (node.constant) return polynomial(valueOf(node));
    if (node.op === 'variable') return variable;
    const [a, [, b, c]] = [of(node.args[0]), node.args];
    if (node.op === 'where' || node.op === 'branch') return a && of(signOfSeries(a) > 0 ? b : c);
    const second = a && b ? of(b) : a;
    const series = a && second && ofOperation(node, a, second);
    return series?.terms.every(isBounded) ? series : undefined;
  }
  return of(formula);
}

/** Expands formulas in h, for u = centre + side h. A formula with a root or a logarithm of h has no such series. */
export function expander(centre: Real, side: number): (formula: Formula) => Maybe {
  const [variable, known] = [polynomial(centre, real(side)), new Map<Formula, Maybe>()];
  return (formula) => evaluate(formula, variable, known);
}
