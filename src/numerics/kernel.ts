// Loads the WebAssembly kernel, once a thread, and lays out its memory. That memory holds scratch, tables that can be
// made again, and the workspaces in use, so nothing has to be freed.
import { readFileSync } from 'node:fs';
import { InputError } from '../errors.js';
import { addressSpaceCap, capTooLow, NO_GUARD_PAGES } from '../machine/address-space.js';

/**
 * Two vectors of n modes, one for each of two paths: mode k of lane l is at 2(k - 1) + l. So the first modes of a pair
 * are a prefix of it. What is computed for one lane never depends on the other.
 */
export type Pair = Float64Array & {
  /** Where it lies, if that is in the kernel's memory. */
  address?: number;
};

/** Addresses are in bytes. Each routine is described in assembly/. */
interface Kernel {
  memory: WebAssembly.Memory;
  fftToScrambled(data: number, length: number, leaf: number, halve: number, twiddles: number): void;
  fftFromScrambled(data: number, length: number, leaf: number, halve: number, twiddles: number): void;
  synthesise(plan: number, modes: number, n: number, grid: number): void;
  analyse(plan: number, grid: number, modes: number, n: number): void;
  synthesiseAll(plan: number, first: number, stride: number, grid: number): void;
  analyseAll(plan: number, grid: number, first: number, stride: number): void;
  matrixTimes(out: number, stride: number, line: number, matrix: number, inputs: number, outputs: number): void;
  chirpIn(grid: number, length: number, line: number, places: number, chirp: number, count: number, sign: number): void;
  chirpFilter(grid: number, length: number, filter: number, sign: number): void;
  chirpOut(
    out: number,
    stride: number,
    places: number,
    grid: number,
    chirp: number,
    count: number,
    sign: number,
    adds: number,
  ): void;
  rearrange(list: number, array: number, places: number, count: number, toArray: number): void;
  horner(grid: number, scales: number, points: number, coefficients: number, count: number): void;
  tame(values: number, weights: number, points: number, tau: number): void;
  exponentialStep(z: number, decay: number, term: number, gain: number, force: number, n: number): number;
  twoProducts(out: number, a: number, b: number, c: number, d: number, n: number): void;
  halfSeries(
    out: number,
    grid: number,
    points: number,
    scale: number,
    terms: number,
    count: number,
    isOdd: number,
    largest: number,
  ): void;
  inOrder(line: number, grid: number, slots: number, points: number, modes: number, n: number): void;
  intervalsBeyond(
    line: number,
    points: number,
    level: number,
    side: number,
    lanes: number,
    out: number,
    most: number,
  ): number;
  indicator(sines: number, cosines: number, points: number, intervals: number, count: number): void;
  polynomial(grid: number, points: number, wave: number, coefficients: number, pairs: number, out: number): void;
  oddCubic(grid: number, points: number, a: number, b: number, out: number): void;
  quarticQuintic(grid: number, points: number, wave: number, a: number, b: number, out: number): void;
  endSlope(grid: number, slots: number, points: number, count: number, out: number): void;
  weigh(out: number, grid: number, wave: number, points: number): void;
  largestQuotient(u: number, f: number, slots: number, points: number, out: number): void;
  product(out: number, a: number, b: number, n: number): void;
  productPlus(out: number, a: number, b: number, c: number, n: number): void;
  sum(out: number, a: number, sign: number, b: number, n: number): void;
  dot(a: number, b: number, n: number, out: number): void;
  relax(
    u: number,
    move: number,
    known: number,
    gain: number,
    force: number,
    slopes: number,
    n: number,
    lanes: number,
    out: number,
  ): void;
  meanPower(grid: number, points: number, q: number, out: number): void;
  normals(key0: number, key1: number, key2: number, key3: number, block: number, out: number, count: number): void;
}

function instantiate(): WebAssembly.Instance {
  const module = new WebAssembly.Module(readFileSync(new URL('kernel.wasm', import.meta.url)));
  try {
    return new WebAssembly.Instance(module);
  } catch (cause) {
    const cap = addressSpaceCap();
    if (cap === undefined || !(cause instanceof RangeError)) throw cause;
    // The command line sets the flag itself. A program that imports the library has been started already.
    const hasFlag = [...process.execArgv, process.env.NODE_OPTIONS].join(' ').includes(NO_GUARD_PAGES);
    const remedy = `Virtual memory is capped (ulimit -v), and WebAssembly reserves 10 GB of it. Set NODE_OPTIONS=${NO_GUARD_PAGES}.`;
    throw new InputError(hasFlag ? capTooLow(cap) : remedy, { cause });
  }
}

export const kernel = { ...instantiate().exports } as unknown as Kernel;

/** The most points that a grid can have. */
export const MAX_POINTS = 2 ** 21;

// The memory never grows, so views of it stay valid. Pages that are never touched cost nothing.
let used = 2 ** 16;

function region(length: number): Float64Array {
  const view = new Float64Array(kernel.memory.buffer, used, length);
  used += view.byteLength;
  return view;
}

/** Scratch, which any call into the numerics may overwrite. */
export const scratch = {
  /** Results, two numbers each: one for each lane. */
  lanes: region(8),
  modes: region(MAX_POINTS) as Pair,
  grid: region(2 * MAX_POINTS + 8),
  /** Copies of the operands of vector arithmetic, one after the other. */
  operands: region(2 * MAX_POINTS),
};

/** The addresses of the scratch regions. */
export const LANES = scratch.lanes.byteOffset;
export const MODES = scratch.modes.byteOffset;
export const OPERANDS = scratch.operands.byteOffset;
export const GRID = scratch.grid.byteOffset;

scratch.modes.address = MODES;

/** The regions of workspace.ts. The first has room for eighteen pairs of the most modes that a scheme takes, from any berth. */
export const workspaces = { steppers: region(2 ** 21 + 2 ** 19), noise: region(2 ** 20 + 2 ** 18) };

/** The rest of the memory, for the tables of the transforms. */
export const tables = region((kernel.memory.buffer.byteLength - used) / 8);
