// Noise that is given by its covariance c(r) at the distance r.
import { compile } from '../../drift/evaluation/compile.js';
import { InputError } from '../../errors.js';
import { GAUSS_RULE } from '../../numerics/basis.js';
import { cholesky } from '../../numerics/cholesky.js';
import { percent, show } from '../../text.js';
import { basisOf, type Wave } from '../basis.js';
import type { Domain } from '../domain.js';
import { analysis, factorsOf, type Transform } from '../product.js';
import type { Colour } from './covariance.js';
import type { NoiseFormula } from './formula.js';
import { circulantCovariance, circulantVariances, denseCovariances, type Kernel } from './kernel-on-grid.js';

/** By the dimension. A dense factor for these grids takes some seconds, and some tens of megabytes. */
const MOST_DENSE = [NaN, 1025, 65];

/**
 * A Gaussian kernel, with r the shorter way round, is no covariance on a ring, by a margin that is tiny if it is narrow.
 * Codes set its negative variances to zero, and so do we, while that adds at most this share to the variance.
 */
const NEGATIVE_SHARE = 0.005;

/** Above the rounding of a Cholesky factor, and of a formula that cancels. */
const INDEFINITE = 1e-7;

/** The largest distance along an axis. */
const reachOf = ({ boundary }: Domain, length: number): number => (boundary === 'periodic' ? length / 2 : length);

/** Distances from the domain's diameter down to 2^-40 of it, eight to an octave. */
function distancesIn(domain: Domain): number[] {
  const diameter = Math.hypot(...domain.lengths.map((length) => reachOf(domain, length)));
  const even = Array.from({ length: 256 }, (_, i) => (diameter * (i + 1)) / 256);
  return [...Array.from({ length: 320 }, (_, i) => diameter * 2 ** (-i / 8)), ...even].sort((a, b) => a - b);
}

/** Why the formula is not a covariance on this domain, if it is not; the words go on from "it ...". */
function objectionTo(c: Kernel, domain: Domain): string | undefined {
  const [distances, { dimension }] = [distancesIn(domain), domain];
  if (!(c(0) > 0 && c(0) < Infinity)) return `is ${show(c(0))} at r = 0, where it is the variance at a point`;
  const beyond = distances.find((r) => !(Math.abs(c(r)) <= c(0) * (1 + INDEFINITE)));
  if (beyond !== undefined)
    return `is ${show(c(beyond))} at r = ${show(beyond)}, against a variance of ${show(c(0))} at r = 0`;
  if (domain.boundary === 'periodic') {
    const variances = circulantVariances(c, domain.withWaves([NaN, 1024, 64][dimension]));
    const share = variances.reduce((sum, q) => sum - Math.min(q, 0), 0) / variances.reduce((a, b) => a + b);
    if (share > NEGATIVE_SHARE)
      return `gives some Fourier modes a negative variance, ${percent(share)} of the total, where r is the periodic distance`;
  }
  // Points across the domain, and ever closer ones from the distance at which c has fallen by half.
  const [count, half] = [[NaN, 96, 12][dimension], distances.find((r) => c(r) < c(0) / 2) ?? Infinity];
  for (const most of [Infinity, half / 3, half / 50, half / 1000]) {
    const [dx, dy = 0] = domain.lengths.map((length) => Math.min(reachOf(domain, length) / count, most));
    const places = Array.from({ length: count ** dimension }, (_, at) => [
      dx * (at % count),
      dy * Math.floor(at / count),
    ]);
    const rows = places.map(([x, y]) => Float64Array.from(places, ([s, t]) => c(Math.hypot(x - s, y - t))));
    if (cholesky(rows).lowest < -INDEFINITE) return 'gives some combinations of values a negative variance';
  }
  return undefined;
}

/** Gauss's nodes and weights for distances along a side, with two half waves to a panel and the first panel graded. */
function nodesUpTo(reach: number, along: number, halvings: number): [number, number][] {
  const panels = Math.ceil(along / 2);
  const edges = [
    0,
    ...Array.from({ length: halvings }, (_, i) => 2 ** (i - halvings)),
    ...Array.from({ length: panels }, (_, i) => i + 1),
  ].map((edge) => (edge * reach) / panels);
  return edges.slice(1).flatMap((end, i) => {
    const half = (end - edges[i]) / 2;
    return GAUSS_RULE.map(([node, weight]): [number, number] => [edges[i] + half * (1 + node), half * weight]);
  });
}

/** ∫∫ e(x) e(y) δ(|x - y| - d), for a wave of norm 1. */
function overlap({ boundary }: Domain, length: number, { shape, halfWaves }: Wave, d: number): number {
  const turn = (halfWaves * Math.PI * d) / length;
  if (boundary === 'periodic') return 2 * Math.cos(turn);
  const atEnds = halfWaves === 0 ? 0 : ((shape === 'sine' ? 1 : -1) * Math.sin(turn)) / (halfWaves * Math.PI);
  return 2 * ((1 - d / length) * Math.cos(turn) + atEnds);
}

/** ∫∫ c(|x - y|) e_k(x) e_k(y), for the modes of this many waves on each axis. */
function powersOf(c: Kernel, domain: Domain, along: number): Float64Array {
  const { wave } = basisOf(domain.boundary, domain.points);
  const rules = domain.lengths.map((length) => nodesUpTo(reachOf(domain, length), along, 30 / domain.dimension));
  const transforms = rules.map((rule, axis): Transform => {
    const [distances, weights] = [0, 1].map((part) => Float64Array.from(rule, (node) => node[part]));
    // Plain loops, as an interval's rows have millions of entries in all.
    const row = (k: number): Float64Array => {
      const [own, length, entries] = [wave(k), domain.lengths[axis], new Float64Array(rule.length)];
      for (let j = 0; j < entries.length; j++) entries[j] = weights[j] * overlap(domain, length, own, distances[j]);
      return entries;
    };
    const kept = domain.dimension > 1 ? Array.from({ length: along }, (_, i) => row(i + 1)) : [];
    return (values) =>
      new Float64Array(along).map((_, i) => {
        const entries = kept[i] ?? row(i + 1);
        let sum = 0;
        for (let j = 0; j < entries.length; j++) sum += entries[j] * values[j];
        return sum;
      });
  });
  const [xs, ys = [[0]]] = rules;
  const values = new Float64Array(xs.length * ys.length).map((_, at) =>
    c(Math.hypot(xs[Math.floor(at / ys.length)][0], ys[at % ys.length][0])),
  );
  return analysis(transforms, xs.length, along)(values).map((q) => Math.max(q, 0));
}

/** The order in space that the cusp c(0) - c(r) ~ r^β allows: 1 + β/2. A kernel without a cusp sets no such limit. */
function ceilingOf(c: Kernel, domain: Domain): number {
  const drop = (r: number): number => 1 - c(r) / c(0);
  const r = distancesIn(domain).find((each) => drop(each) > 1e-6);
  const beta = r === undefined ? 2 : Number(Math.log2(drop(2 * r) / drop(r)).toFixed(2));
  return beta < 2 ? 1 + Math.max(beta, 0) / 2 : Infinity;
}

/** A formula such as sin(r)/r reads 0/0 at r = 0, and cancels near it. There it is continued by a parabola. */
function continuedToZero(c: Kernel, { length }: Domain): Kernel {
  if (!Number.isNaN(c(0))) return c;
  const isFlat = (r: number): boolean => [2, 3, 4].every((times) => Math.abs(c(times * r) / c(r) - 1) < 1e-5);
  const step = Array.from({ length: 80 }, (_, i) => length * 2 ** -i).find(isFlat) ?? 0;
  const [first, second, third] = [1, 2, 3].map((times) => c(times * step));
  return (r) => {
    const s = r / step - 1;
    return r >= step ? c(r) : first + s * (second - first) + ((s * (s - 1)) / 2) * (third - 2 * second + first);
  };
}

/** Throws an InputError for a formula that is no covariance. */
export function kernelColour(domain: Domain, { formula, variable, text }: NoiseFormula): Colour {
  const c = continuedToZero(compile(formula), domain);
  const objection = objectionTo(c, domain);
  if (objection !== undefined) {
    throw new InputError(
      `The kernel ${text} is not a covariance on this domain: it ${objection}. Give a positive definite one, such as exp(-r/a)${domain.boundary === 'periodic' ? ' with a well below the length' : ''}, or a spectrum.`,
    );
  }
  const isRing = domain.boundary === 'periodic';
  const ceiling = ceilingOf(c, domain);
  // Each mode is always read from the same table, so that its last digits do not depend on what was asked before.
  const tables = new Map<number, Float64Array>();
  return {
    power(k) {
      const along = 2 ** Math.ceil(Math.log2(Math.max(...factorsOf(domain.dimension, k), 64)));
      if (!tables.has(along)) tables.set(along, powersOf(c, domain, along));
      return tables.get(along)![k - 1];
    },
    on: isRing ? (grid) => circulantCovariance(c, grid) : denseCovariances(c, domain),
    isDiagonal: false,
    isUniform: variable === undefined,
    // The noise does not meet the condition at the ends, so its coefficients fall no faster than 1/k, or 1/k².
    smoothness: Math.min(
      ceiling,
      { dirichlet: 1.5, neumann: variable ? 2.5 : Infinity, periodic: Infinity }[domain.boundary],
    ),
    ceiling,
    mostPoints: isRing ? Infinity : MOST_DENSE[domain.dimension],
  };
}
