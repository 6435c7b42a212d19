// The midpoint rule for any drift, on a given grid.
import { applyFunction, type Loop } from './apply.js';
import type { Grid } from './grid.js';
import { GRID, kernel, LANES, OPERANDS, type Pair, scratch } from './kernel.js';
import { BOTH_LANES, type Lanes } from './pair.js';
import { mirrorWeights, type Reaction, samplePair, sumSamples } from './projection.js';

/** The weights m alternate in sign, so Euler's summation, a binomial taper, confines them to this many points an end. */
const TAPER = 48;
const tapered = new Map<number, Float64Array>();

export function endWeights(points: number): Float64Array {
  let weights = tapered.get(points);
  if (!weights) {
    weights = mirrorWeights(points, TAPER);
    for (let j = 0, mass = 2 ** -TAPER, beyond = 1; j < TAPER; mass *= (TAPER - j) / (j + 1), j++) {
      beyond -= mass;
      weights[j] *= beyond;
    }
    tapered.set(points, weights);
  }
  return weights;
}

/** What one lane's samples showed: the largest |u|, and the largest difference quotient of f. */
export interface Seen {
  amplitude: number;
  slope: number;
}

/** -u, and then f(-u), at the tapered points. */
const mirrored = new Float64Array(2 * TAPER);

/** Weights one lane's values of f next to the ends. */
function correctEnds(applyDrift: Loop, { slots, points }: Grid, mirror: Float64Array, lane: number): void {
  const { operands: u, grid: values } = scratch;
  for (let j = 0; j < TAPER; j++) {
    mirrored[2 * j] = -u[slots[j] + lane];
    mirrored[2 * j + 1] = -u[slots[points - 1 - j] + lane];
  }
  applyDrift(mirrored, mirrored, 0, mirrored.length, 1);
  for (let i = 0; i < mirrored.length; i++) {
    const slot = slots[i & 1 ? points - 1 - (i >> 1) : i >> 1] + lane;
    const correction = mirror[i >> 1] * (values[slot] + mirrored[i]);
    if (Number.isFinite(correction)) values[slot] -= correction;
  }
}

/** Writes these lanes of F(u) to `out`, and what their samples showed to `seen`. It needs at least 96 points. */
export function project(f: Reaction['f'], u: Pair, points: number, lanes: Lanes, seen: Seen[], out: Pair): void {
  const mirror = endWeights(points);
  const applyDrift = applyFunction(f);
  const grid = samplePair(u, points);
  kernel.weigh(OPERANDS, GRID, grid.signsAddress, points);
  applyDrift(scratch.operands, scratch.grid, lanes === 2 ? 1 : 0, 2 * points, lanes === BOTH_LANES ? 1 : 2);
  kernel.largestQuotient(OPERANDS, GRID, grid.slotsAddress, points, LANES);
  for (let lane = 0; lane < 2; lane++) {
    if (!(lanes & (1 << lane))) continue;
    seen[lane].amplitude = scratch.lanes[lane];
    seen[lane].slope = scratch.lanes[2 + lane];
    correctEnds(applyDrift, grid, mirror, lane);
  }
  kernel.weigh(GRID, GRID, grid.signsAddress, points);
  sumSamples(grid, out, lanes);
}

/** Several times as many as the samples of u on the finest grid, for all but the largest numbers of modes. */
const SCANNED = 2 ** 16;
const scans = new WeakMap<Reaction['f'], Map<number, number>>();

/** The steepest rise of f that a fine scan finds for |u| up to this size, or up to twice that. */
export function steepestRise(f: Reaction['f'], size: number): number {
  const radius = 2 ** Math.max(0, Math.ceil(Math.log2(size)));
  const known = scans.get(f) ?? new Map<number, number>();
  let rise = known.get(radius);
  if (rise === undefined) {
    const width = (2 * radius) / SCANNED;
    const values = new Float64Array(SCANNED + 1).map((_, j) => f(j * width - radius));
    rise = values.reduce((most, value, j) => Math.max(most, (value - values[j - 1]) / width || 0), 0);
    scans.set(f, known.set(radius, rise));
  }
  return rise;
}

export const nothingSeen = (): Seen[] => [0, 1].map(() => ({ amplitude: 0, slope: 0 }));

/** A generous bound on `Projection.noise`: by how much very short differences of f miss f', beyond relative rounding. */
export function noiseOf({ f, df }: Reaction): number {
  let noise = 0;
  for (let j = -8; j < 8; j++) {
    const u = 1e-4 * Math.PI * (j + 0.5);
    const next = u + 1e-10;
    const slope = df((u + next) / 2);
    const miss = Math.abs(f(next) - f(u) - (next - u) * slope);
    if (miss > 16 * Number.EPSILON * (Math.abs(f(u)) + Math.abs(u * slope))) noise = Math.max(noise, miss);
  }
  return 8 * noise;
}
