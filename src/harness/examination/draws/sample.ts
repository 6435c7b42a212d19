// Many of a solver's draws, read in each place where it may have drawn them. Anywhere else they are sums, which look normal.
//
// Each entry is centred and scaled by its own sample, and made uncorrelated with the others. For normal noise of any mean
// and covariance, the entries then lie uniformly on spheres, so no wrong scale, spectrum or cell changes their law.
import type { Finding } from '../../check.js';
import { deriveSeed } from '../../runner/run-check.js';
import { type Run, vector } from '../equation.js';
import { drawsBehind, modesWithNoise } from '../own-noise.js';
import type { Subject } from '../subject.js';
import { coordinatesOn, incrementsAt, quietest, readableRun } from './increments.js';
import { gramOf, times, whitening } from './whiten.js';

const MODES = 32;

/** Each request has a seed of its own and few draws, so that a generator with a short period repeats none of them. */
export const STEPS = 256;
const REQUESTS = 64;

/** A request's steps lie on paths of this many, as array code takes several paths in the time of one. */
export const STEPS_A_PATH = 64;

/** On a far finer grid, this many entries are read, and this many numbers are asked for. */
const MOST = { entries: 64, numbers: 2 ** 21 };

/** Correlations within this many standard errors of 0 are left alone, as removing them would blur the draws. */
const BY_CHANCE = 5;

export interface Reading {
  /** Such as "at the points". */
  place: string;
  /** As [step][entry], in one list, with `width` entries a step. */
  numbers: Float64Array;
  width: number;
  /** Whether its entries were correlated. */
  isMixed: boolean;
}

export interface Sample {
  run: Run;
  /** The first is in the solver's own space. There are none if it draws no noise. */
  readings: Reading[];
  /** Whether some entry had a mean beyond chance. A start that moves may give it one too. */
  hasMean: boolean;
}

export const NO_NOISE: Finding = {
  verdict: 'inconclusive',
  summary: "The solver's paths are all the same, so there is no noise to test: see noise.scale and noise.independence.",
};

export const NOT_INDEPENDENT: Finding = {
  verdict: 'inconclusive',
  summary:
    "The solver's steps, paths or seeds share random numbers, so their distribution cannot be tested: see noise.independence.",
};

/** The rows under a linear map. On a small grid its matrix is quicker than a fast transform. */
function mapped(rows: Float64Array[], map: (row: Float64Array) => Float64Array): Float64Array[] {
  const size = rows[0].length;
  if (size > MOST.entries) return rows.map((row) => map(row));
  const columns = vector(size, (j) => map(new Float64Array(size).fill(1, j - 1, j)));
  const matrix = Array.from(columns[0], (_, i) => Float64Array.from(columns, (column) => column[i]));
  return rows.map((row) => times(matrix, row));
}

/** Takes each entry's mean from it, and returns the means. */
function centre(rows: Float64Array[]): Float64Array {
  const [origin, sums] = [rows[0].slice(), new Float64Array(rows[0].length)];
  // Measured from the first row, an entry that never changes comes out as exactly 0.
  for (const row of rows) for (let j = 0; j < row.length; j++) sums[j] += row[j] -= origin[j];
  for (const row of rows) for (let j = 0; j < row.length; j++) row[j] -= sums[j] / rows.length;
  return origin.map((first, j) => first + sums[j] / rows.length);
}

function readingOf(place: string, rows: Float64Array[], share: number): Reading {
  const covariance = gramOf(rows, Math.min(rows[0].length, MOST.entries)).map((row) => row.map((c) => c / rows.length));
  const { kept, apply } = whitening(covariance, share);
  const deviations = covariance.map((row, i) => Math.sqrt(row[i]));
  const chance = BY_CHANCE / Math.sqrt(rows.length);
  const isMixed = kept.some((i) =>
    kept.some((j) => j < i && Math.abs(covariance[i][j]) > chance * deviations[i] * deviations[j]),
  );
  const [numbers, width] = [new Float64Array(rows.length * kept.length), kept.length];
  for (const [m, row] of rows.entries()) {
    if (isMixed) numbers.set(apply(row), m * width);
    else for (let i = 0; i < width; i++) numbers[m * width + i] = row[kept[i]] / deviations[kept[i]];
  }
  return { place, numbers, width, isMixed };
}

/** With every mode brought to one variance, which undoes a filter or a mass matrix. */
function evened(modes: Float64Array[], share: number): Float64Array[] {
  const squares = new Float64Array(modes[0].length);
  for (const row of modes) for (let k = 0; k < row.length; k++) squares[k] += row[k] ** 2;
  const least = share * Math.max(...squares);
  const factors = squares.map((square) => (square > least ? square ** -0.5 : 0));
  for (const row of modes) for (let k = 0; k < row.length; k++) row[k] *= factors[k];
  return modes;
}

/** Nothing if the steps cannot be read. */
export async function sampleDraws(subject: Subject): Promise<Sample | undefined> {
  const { domain, solver, budget, seed } = subject;
  const grid = domain.gridAlong(Math.ceil(modesWithNoise(subject, MODES) ** (1 / domain.dimension)));
  // Where each saved state costs a call of its own, every step is a path.
  const steps = solver.lastStateOnly ? 1 : STEPS_A_PATH;
  const run = await readableRun(subject, grid, steps);
  if (!run) return undefined;
  const affordable = Math.min(
    Math.max(MOST.numbers / (STEPS * grid.values), 4),
    (REQUESTS * MODES) / Math.min(Math.max(grid.size, MODES), MOST.entries),
  );
  const [rows, all]: [Float64Array[], number[]] = [[], vector(steps, (m) => m)];
  for (let request = 0; request < affordable * Math.max(budget, 1); request++) {
    const moves = await incrementsAt(subject, run, all, deriveSeed(seed, request), STEPS / steps);
    rows.push(...(steps > 1 ? await drawsBehind(subject, moves) : moves).flat());
  }
  const hasMean = centre(rows).some(
    (mean, j) =>
      Math.abs(mean) * rows.length > BY_CHANCE * Math.sqrt(rows.reduce((sum, row) => sum + row[j] * row[j], 0)),
  );
  const [{ inModes, atPoints, modesAtPoints }, share] = [coordinatesOn(subject, grid), quietest(run)];
  const [points, modes] = [atPoints, inModes].map((map, i) =>
    i === Number(solver.space === 'modes') ? rows.map((row) => map(row)) : mapped(rows, map),
  );
  const readings = [readingOf('at the points', points, share), readingOf('in the modes', modes, share)];
  if (readings[0].isMixed) {
    const unfiltered = mapped(evened(modes, share), modesAtPoints);
    readings.push(readingOf('at the points, once the spatial correlation is removed', unfiltered, share));
  }
  if (solver.space === 'modes') readings.unshift(...readings.splice(1, 1));
  return { run, hasMean, readings: readings.filter(({ width }) => width > 0) };
}
