// Runs whose increments are known: because they were given, or because a brief run on the same seed shows them.
import { sampleNoise } from '../../noise/sample.js';
import { l2Norm } from '../../numerics/norms.js';
import type { Paths } from '../../solver/solver.js';
import { dot, type Field, minus } from '../fields.js';
import { deriveSeed } from '../runner/run-check.js';
import { givenKinds } from './applicability.js';
import { leading, type Run } from './equation.js';
import { briefRun, drawnNormals } from './own-noise.js';
import type { Subject } from './subject.js';
import { rerunsFromStart } from '../../solver/fixed-start.js';

export interface Drive {
  /** Such as "given noise". */
  name: string;
  /** The solver's last states on some paths, and the increments that drove them. */
  solve: (run: Run, paths: number) => Promise<{ ends: Paths; increments: Paths }>;
}

function onGivenNoise(subject: Subject): Drive['solve'] {
  return async (run, paths) => {
    const seed = deriveSeed(subject.seed, run.grid.n, run.steps);
    const { increments } = sampleNoise({ ...run, n: run.grid.size, seed, paths, only: 'increments' });
    return { increments, ends: await subject.driven({ ...run, save: [run.steps] }, 'increments', increments) };
  };
}

/** Both runs save every step, and so are cut into the same batches. */
function onOwnNoise(subject: Subject): Drive['solve'] {
  return async (run, paths) => {
    const { grid, steps, sigma, time } = run;
    const [seed, brief] = [deriveSeed(subject.seed, grid.n, steps), briefRun(subject, run, { grid, steps })];
    const [increments, unit] = [await drawnNormals(subject, brief, seed, paths), sigma * Math.sqrt(time / steps)];
    for (const increment of increments.flat()) for (let i = 0; i < increment.length; i++) increment[i] *= unit;
    const states = await subject.seeded({ ...run, save: brief.save }, seed, paths);
    return { increments, ends: states.map((path) => path.slice(-1)) };
  };
}

/** Whether a seed gives the same numbers from another start and over another time. */
async function drawsAlike(subject: Subject): Promise<boolean> {
  const run = briefRun(subject, { sigma: 1 }, { grid: subject.domain.grid(8), steps: 8 });
  const initial = run.grid.modes.map((_, i) => (run.initial[i] ?? 0) + (i === 0 ? 0.01 : 0));
  const other = briefRun(subject, { sigma: 1 }, run, initial);
  const read = async (each: Run): Promise<Field> =>
    leading((await drawnNormals(subject, each, 1, 8)).flat(), run.grid.size);
  const [a, b] = [await read(run), await read({ ...other, time: other.time / 3 })];
  // Unrelated numbers give 0, give or take 0.13.
  return dot(a, b) >= 0.9 * l2Norm(a) * l2Norm(b);
}

export const givenDrives = (subject: Subject): Drive[] =>
  givenKinds(subject.solver).length > 0 ? [{ name: 'given noise', solve: onGivenNoise(subject) }] : [];

/** The ways of driving this solver in which its increments are known. */
export async function drivesOf(subject: Subject): Promise<Drive[]> {
  const { solver, ownStart } = subject;
  // Every step has to be saved, which is too much where each costs a run.
  const isAffordable = !ownStart || (ownStart.isReadable && !rerunsFromStart(solver));
  const isReadable = solver.noise.includes('seed') && isAffordable && (await drawsAlike(subject));
  return [...givenDrives(subject), ...(isReadable ? [{ name: 'its own noise', solve: onOwnNoise(subject) }] : [])];
}

export const UNREADABLE =
  "The solver's noise for one seed changes with the initial value or the final time, so its random numbers cannot be recovered: see noise.multiplier.";

/** The first modes of one path's states less those of the path before, which leaves only what is due to the noise. */
export const inPairs = (paths: Paths, modes: number): Field[] =>
  paths.flatMap((path, p) => (p % 2 ? [minus(leading(path, modes), leading(paths[p - 1], modes))] : []));
