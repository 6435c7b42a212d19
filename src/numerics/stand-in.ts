// A piecewise polynomial that stands in for a drift where |u| is at most some radius R. The kernel evaluates it several
// times as fast as the drift's formula, and it can be projected exactly. With x = u/R it is
//
//   base(x) + Σ jump(x) [u is beyond the jump's corner, as seen from 0].
import { chopped, type Halves, halvesAt, halvesOf, interpolate, seriesAt, TERMS } from './chebyshev.js';
import { largestSize } from './norms.js';
import type { Reaction } from './projection.js';

/** Each series is cut where the rest is below this share of max |f|: some thousand times the rounding of f itself. */
const ACCURACY = 1e-12;
/** A stand-in is used if it is within this many such cuts of f, which leaves room for several pieces and their rounding. */
const CUTS = 16;
const MOST_CORNERS = 8;
/** Corners are known to 1e-13 of the radius, or of 1 if that is larger. One at 0 is found from both sides. */
const sameCorner = (radius: number): number => Math.max(1e-10 * radius, 2e-13);
/** It is compared with f at this many values, and at least FEATURE of them must fall on any bump or front. */
const [SCANNED, FEATURE] = [4096, 4];
/** Slopes are kept for this many rings about 0. */
const RINGS = 64;

/** A drift, and what its formula says of it for |u| up to some radius. */
export interface Surveyed extends Reaction {
  /** Where it may have a corner; perhaps also beyond the radius. */
  corners: (radius: number) => number[];
  /** No bump or front is narrower than this. */
  narrowest: (radius: number) => number;
}

export interface Jump {
  corner: number;
  /** 1 if it holds where u > corner, and -1 if where u < corner. So it never holds at u = 0. */
  side: number;
  terms: Halves;
}

export interface StandIn {
  radius: number;
  /** max |f| within it. */
  size: number;
  base: Halves;
  jumps: Jump[];
  /** The largest distance from f that the scan found, with the rounding of the series. */
  error: number;
  /** A bound on |f'| for |u| up to this size; Infinity beyond the radius. */
  steepness: (size: number) => number;
}

function cornersInside({ corners }: Surveyed, radius: number): number[] {
  const near = sameCorner(radius);
  return corners(radius)
    .map((corner) => (Math.abs(corner) < near ? 0 : corner))
    .toSorted((a, b) => a - b)
    .filter((corner, i, all) => Math.abs(corner) < radius - near && !(corner - all[i - 1] < near));
}

/** The polynomial that f is between two values, as a series over the whole range. */
function pieceOf(f: Reaction['f'], from: number, to: number, radius: number, allowed: number): Float64Array {
  const [middle, half] = [(from + to) / 2, (to - from) / 2];
  const own = chopped(
    interpolate((x) => f(middle + half * x)),
    allowed,
  );
  if (half === radius) return own;
  return interpolate((x) => seriesAt(own, (radius * x - middle) / half)).slice(0, own.length);
}

function minus(a: Float64Array, b: Float64Array): Float64Array {
  return new Float64Array(TERMS).map((_, j) => (a[j] ?? 0) - (b[j] ?? 0));
}

/** The largest difference quotient of f up to the outer edge of each ring. */
function ringSlopes(us: Float64Array, values: Float64Array, radius: number): Float64Array {
  const slopes = new Float64Array(RINGS);
  for (let i = 1; i < us.length; i++) {
    const ring = Math.floor((RINGS * Math.min(Math.abs(us[i]), Math.abs(us[i - 1]))) / radius);
    slopes[ring] = Math.max(slopes[ring], Math.abs((values[i] - values[i - 1]) / (us[i] - us[i - 1])));
  }
  for (let ring = 1; ring < RINGS; ring++) slopes[ring] = Math.max(slopes[ring], slopes[ring - 1]);
  return slopes;
}

/** Midpoints of equal cells in each piece, and at least twice as many as it has terms, however narrow it is. */
function scanOf(edges: number[], radius: number): Float64Array {
  const pieces = edges.slice(1).map((to, i) => {
    const width = to - edges[i];
    const count = Math.max(2 * TERMS, Math.ceil((SCANNED * width) / (2 * radius)));
    return Array.from({ length: count }, (_, j) => edges[i] + (width * (j + 0.5)) / count);
  });
  return Float64Array.from(pieces.flat());
}

/** Nothing if f may be too abrupt for the scan, has too many corners, or between them is no polynomial of degree below 64 to that accuracy. */
export function standInFor(reaction: Surveyed, radius: number): StandIn | undefined {
  if (!(reaction.narrowest(radius) >= (FEATURE * 2 * radius) / SCANNED)) return undefined;
  const [{ f }, corners] = [reaction, cornersInside(reaction, radius)];
  if (corners.length > MOST_CORNERS) return undefined;
  const edges = [-radius, ...corners, radius];
  const us = scanOf(edges, radius);
  const values = us.map((u) => f(u));
  const size = largestSize(values);
  if (!(size < Infinity)) return undefined;

  const allowed = ACCURACY * size;
  const pieces = edges.slice(1).map((to, i) => pieceOf(f, edges[i], to, radius, allowed));
  const base = halvesOf(chopped(pieces[corners.filter((corner) => corner <= 0).length], allowed));
  const jumps = corners.flatMap((corner, i) => {
    const [side, outer, inner] = corner > 0 ? [1, pieces[i + 1], pieces[i]] : [-1, pieces[i], pieces[i + 1]];
    const terms = chopped(minus(outer, inner), allowed);
    return terms.length > 0 ? { corner, side, terms: halvesOf(terms) } : [];
  });

  const all = [base, ...jumps.map(({ terms }) => terms)].flatMap(([even, odd]) => [...even, ...odd]);
  const rounding = Number.EPSILON * all.reduce((sum, term) => sum + Math.abs(term), 0);
  let error = rounding;
  for (let i = 0; i < us.length && error <= CUTS * allowed; i++) {
    let value = halvesAt(base, us[i] / radius);
    for (const { corner, side, terms } of jumps)
      if (side * (us[i] - corner) > 0) value += halvesAt(terms, us[i] / radius);
    error = Math.max(error, rounding + Math.abs(value - values[i]));
  }
  if (!(error <= CUTS * allowed)) return undefined;
  const slopes = ringSlopes(us, values, radius);
  // Difference quotients fall a little short of the slope.
  const steepness = (reach: number): number => 1.1 * (slopes[Math.floor((RINGS * reach) / radius)] ?? Infinity);
  return { radius, size, base, jumps, error, steepness };
}
