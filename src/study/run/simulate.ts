// Paths of one solver at one resolution, as a stream of states.
import { threadsThatFit } from '../../machine/address-space.js';
import { noiseOfKind } from '../../noise/path.js';
import { sampleNoise } from '../../noise/sample.js';
import { readLane, zeroPaths } from '../../numerics/pair.js';
import { streamKeys } from '../../numerics/random.js';
import { settingOf } from '../../setting/setting.js';
import { schemeNamed } from '../../solver/schemes/index.js';
import type { Stepper } from '../../solver/schemes/scheme.js';
import type { KnownDescription, NoiseKind, OpenSolver, Paths, SolverSource } from '../../solver/solver.js';
import type { Oversight } from '../../solver/oversight.js';
import { solveWithValues } from '../../solver/with-values.js';
import { noiseAt, valueCount } from '../mesh.js';
import { requireTaken, sizeNear } from '../plan/grids.js';
import { enoughSteps, requireStable, stableSteps } from '../plan/steps.js';
import type { Desk } from './desk.js';
import { builtinFollower, type Engine, threadEngine } from './job.js';
import { LIMITS } from '../plan/limits.js';
import { noiseFor } from '../plan/levels.js';
import { openPool } from './pool.js';
import { initialModes, type ProblemSpec, readProblem, requireWhole } from '../plan/problem.js';
import { pathsPerRequest, requestFor } from './solver-requests.js';
import type { Ensemble, Resolution } from '../study.js';
import type { Span } from '../store/tally.js';

export interface SimulationSpec extends ProblemSpec {
  modes?: number;
  steps?: number;
  every?: number;
}

export interface Simulation extends Ensemble, Resolution {
  solver: { name: string; noise: NoiseKind };
  /** States are kept at steps 0, every, 2 every, ..., and at the last. */
  every: number;
  /** The initial value, in the grid's modes. */
  start: Float64Array;
}

export interface State {
  path: number;
  /** Which of the path's kept states it is. */
  index: number;
  modes: Float64Array;
  /** The solver's own values, on a grid that has points whose values the modes do not hold. */
  values?: Float64Array;
}

interface Batch {
  u: Paths;
  values?: Paths;
}

/** States of a built-in scheme that are held at once, in numbers; a longer path is streamed. */
const HELD_NUMBERS = 2 ** 18;

/** Values times steps of one job: about a tenth of a second. */
const JOB_WORK = 2 ** 22;

/** 64 on an interval. On a rectangle 32, or fewer if `cfl` then asks for more steps than a request holds. */
function defaultSize(problem: Ensemble, solver: KnownDescription): number {
  const { domain } = settingOf(solver);
  if (domain.dimension === 1) return sizeNear(domain, 64);
  const sizes = [32, 16, 8].map((n) => sizeNear(domain, n));
  const fits = (n: number): boolean =>
    n <= domain.mostPoints && valueCount(problem, n) * stableSteps(problem, solver, n) <= LIMITS.numbersAPath;
  return sizes.find(fits) ?? sizes[0];
}

export function planSimulation(spec: SimulationSpec, solver: KnownDescription): Simulation {
  const problem = readProblem(spec, solver, 1);
  const n = requireWhole('the number of modes', spec.modes ?? defaultSize(problem, solver), 1, LIMITS.modes);
  requireTaken(solver, [n], '--modes');
  const steps = requireWhole(
    'the number of steps',
    spec.steps ?? enoughSteps(problem, solver, 256, n),
    1,
    LIMITS.steps,
  );
  requireStable(problem, solver, [{ n, steps }], '--steps');
  return {
    ...problem,
    n,
    steps,
    every: spec.every ?? 1,
    solver: { name: solver.name, noise: noiseFor(solver) },
    start: initialModes(problem, n),
  };
}

export function keptCount({ steps, every }: Simulation): number {
  return 1 + Math.ceil(steps / every);
}

export function keptStep({ steps, every }: Simulation, index: number): number {
  return Math.min(index * every, steps);
}

type Apparatus = { stepper: Stepper; noise: ReturnType<typeof noiseOfKind> };

/** A job may be of two short paths, and setting up can cost more than they do. */
const apparatus = new WeakMap<Simulation, Apparatus>();

function apparatusFor(simulation: Simulation, name: string): Apparatus {
  if (!apparatus.has(simulation)) {
    const scheme = schemeNamed(name);
    const { stepper, size } = builtinFollower(scheme, simulation, simulation);
    const noise = noiseOfKind({ ...noiseAt(simulation, simulation), n: stepper.felt ?? size }, scheme.drivenBy);
    apparatus.set(simulation, { stepper, noise });
  }
  return apparatus.get(simulation)!;
}

/** The kept states of two paths, in one array that is updated in place. */
function* pairStates(simulation: Simulation, scheme: string, first: number, second: number): Generator<Float64Array> {
  const { stepper, noise } = apparatusFor(simulation, scheme);
  noise.start(first, second);
  stepper.start(simulation.start);
  for (let index = 0, step = 0; index < keptCount(simulation); index++) {
    for (const due = keptStep(simulation, index); step < due; step++) stepper.step(noise.next(), step + 1 < due);
    yield stepper.u;
  }
}

async function askSolver(simulation: Simulation, solver: OpenSolver, { first, end }: Span): Promise<Batch> {
  const [paths, kind] = [end - first, simulation.solver.noise];
  const noise =
    kind === 'seed'
      ? { seed: streamKeys(simulation.seed, 'solver')(first)[0] >>> 1 }
      : { [kind]: sampleNoise({ ...noiseAt(simulation, simulation), firstPath: first, paths, only: kind })[kind] };
  const save = Array.from({ length: keptCount(simulation) }, (_, index) => keptStep(simulation, index));
  const request = { ...requestFor(simulation, simulation, simulation.start), paths, save, ...noise };
  const { u, values } = await solveWithValues(solver, request);
  return simulation.start.length < valueCount(simulation, simulation.n) ? { u, values } : { u };
}

async function solveSpan(simulation: Simulation, engine: Engine, span: Span): Promise<Batch> {
  if (typeof engine !== 'string') return askSolver(simulation, engine, span);
  const paths = zeroPaths(span.end - span.first, keptCount(simulation), simulation.start.length);
  for (let i = 0; i < paths.length; i += 2) {
    const lanes = paths.slice(i, i + 2);
    let index = 0;
    for (const pair of pairStates(simulation, engine, span.first + i, span.first + i + lanes.length - 1)) {
      for (const [lane, path] of lanes.entries()) readLane(pair, lane, path[index]);
      index++;
    }
  }
  return { u: paths };
}

export async function solveSpanInWorker(
  job: {
    simulation: Simulation;
    source: SolverSource;
    span: Span;
  },
  desk: Desk,
): Promise<Batch> {
  return solveSpan(job.simulation, await threadEngine(job.source, desk), job.span);
}

/** Paths a job; 0 if even two are too long to hold. */
function jobSize(simulation: Simulation, engine: Engine): number {
  const { n, steps, solver } = simulation;
  const values = valueCount(simulation, n);
  if (typeof engine === 'string') {
    return (
      2 *
      Math.min(
        Math.floor(HELD_NUMBERS / (2 * values * keptCount(simulation))),
        Math.ceil(JOB_WORK / (2 * (values + 16) * steps)),
      )
    );
  }
  return solver.noise === 'seed'
    ? pathsPerRequest(simulation, { n, steps: keptCount(simulation) }, 'Keep fewer states, with --every.')
    : pathsPerRequest(simulation, simulation, 'Use fewer steps or modes.');
}

/** Every kept state, by path and then by time. No digit depends on `workers`. */
export async function* simulate(
  simulation: Simulation,
  { engine, source, oversight }: { engine: Engine; source?: SolverSource; oversight?: Oversight },
  workers: number,
): AsyncGenerator<State> {
  const { paths } = simulation;
  const size = jobSize(simulation, engine);
  if (size === 0) {
    for (let path = 0; path < paths; path++) {
      let index = 0;
      for (const pair of pairStates(simulation, engine as string, path, path))
        yield { path, index: index++, modes: readLane(pair, 0) };
    }
    return;
  }
  const threads = source ? Math.min(threadsThatFit(workers), Math.ceil(paths / size)) : 1;
  const pool = threads > 1 ? openPool(threads, oversight) : undefined;
  const start = (first: number): Promise<Batch> => {
    const span = { first, end: Math.min(first + size, paths) };
    const job = pool
      ? pool.run<Batch>(new URL(import.meta.url), 'solveSpanInWorker', { simulation, source, span })
      : solveSpan(simulation, engine, span);
    // A job that is run ahead may fail before its turn; the failure is thrown when that comes.
    job.catch(() => {});
    return job;
  };
  try {
    const ahead: Promise<Batch>[] = [];
    for (let first = 0, next = 0; first < paths; first += size) {
      for (; next < paths && ahead.length < (pool ? threads + 1 : 1); next += size) ahead.push(start(next));
      const { u, values } = await ahead.shift()!;
      for (const [i, states] of u.entries()) {
        for (const [index, modes] of states.entries())
          yield { path: first + i, index, modes, values: values?.[i][index] };
      }
    }
  } finally {
    await pool?.close();
  }
}
