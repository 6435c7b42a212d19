// One piece of a study's work, in whichever thread.
import { parseDrift } from '../../drift/parse.js';
import { BlowUpError, isError } from '../../errors.js';
import { noisePair } from '../../noise/path.js';
import { settingOf } from '../../setting/setting.js';
import { referenceIn } from '../../solver/schemes/collocation.js';
import { schemeNamed } from '../../solver/schemes/index.js';
import type { Scheme } from '../../solver/schemes/scheme.js';
import type { OpenSolver, SolverSource } from '../../solver/solver.js';
import { modeCount, noiseAt } from '../mesh.js';
import { layoutOf } from '../store/layout.js';
import type { Desk } from './desk.js';
import { type Follower, followerAt } from './lockstep.js';
import { type Course, observePair } from './observe.js';
import { powerDistanceOn } from './power-distance.js';
import { askAll, inPairs, pathsPerRequest, player, type Question } from './solver-requests.js';
import { observeUncoupled } from './uncoupled.js';
import { weigherOf } from './weigh.js';
import { type Ensemble, isUncoupled, type Resolution, type Study } from '../study.js';
import { addTally, type Span, type Tally } from '../store/tally.js';

/** Built-in schemes go by name, as they are stepped directly. */
export type Engine = string | OpenSolver;

export interface Job {
  study: Study;
  initial: Float64Array;
  /** A node of the tree of paths. */
  span: Span;
}

export function builtinFollower(scheme: Scheme, problem: Ensemble, { n, steps }: Resolution): Follower {
  const { time, diffusion, sigma } = problem;
  const [setting, size, drift] = [
    settingOf(problem.setting),
    modeCount(problem, n),
    parseDrift(problem.drift.expression),
  ];
  const stepper = scheme.stepper({ setting, n: size, tau: time / steps, diffusion, sigma, drift });
  return followerAt(problem, { n, steps }, scheme.drivenBy, stepper);
}

/** The scheme of `--reference builtin`. It is driven by the exact convolution, where there is one. */
function referenceScheme({ setting }: Study): Scheme {
  return settingOf(setting).isPaper ? schemeNamed('backward-euler') : referenceIn(settingOf(setting));
}

/** The paths that are computed together. No job or shard divides them. */
export function batchSize(study: Study, engine: Engine): number {
  const { levels, reference } = study;
  if (typeof engine === 'string') return 2;
  // No noise is sent, and one state comes back.
  if (isUncoupled(study)) return pathsPerRequest(study, { ...reference, steps: 1 }, 'Use a coarser reference.');
  const briefer = engine.cfl ? ' With cfl, a shorter --time takes fewer steps.' : '';
  return reference.by === 'self'
    ? pathsPerRequest(study, reference, `Use a coarser reference, or --reference builtin.${briefer}`)
    : pathsPerRequest(study, levels[levels.length - 1], `Use coarser levels.${briefer}`);
}

/** Every step of each level, and before them, if the solver is its own reference, the steps that any level meets. */
function questionsOf({ levels, reference }: Study): Question[] {
  const asked = levels.map((level) => ({ ...level, save: Array.from({ length: level.steps }, (_, i) => i + 1) }));
  if (reference.by === 'builtin') return asked;
  const met = new Set(asked.flatMap(({ save, steps }) => save.map((step) => step * (reference.steps / steps))));
  return [{ ...reference, save: [...met].toSorted((a, b) => a - b) }, ...asked];
}

/** Gives the tallies of the paths of one batch. */
function batchRunner(course: Course, engine: Engine): (paths: number[]) => Promise<Tally[]> {
  const { study } = course;
  const { reference, levels } = study;
  const ours = reference.by === 'builtin' ? [builtinFollower(referenceScheme(study), study, reference)] : [];
  if (typeof engine === 'string') {
    const own = [...(ours.length > 0 ? [] : [reference]), ...levels].map((at) =>
      builtinFollower(schemeNamed(engine), study, at),
    );
    return async (paths) => observePair(course, [...ours, ...own], paths);
  }
  if (isUncoupled(study)) return (paths) => observeUncoupled(course, engine, ours.at(0), paths);
  const questions = questionsOf(study);
  return async (paths) => {
    const replies = (await askAll(course, engine, questions, paths)).map(inPairs);
    return inPairs(paths).flatMap((pair, i) => {
      const own = questions.map(({ n, steps, save }, j): Follower => ({
        size: modeCount(study, n),
        steps,
        noise: 'ou',
        stepper: player(replies[j][i], save),
      }));
      return observePair(course, [...ours, ...own], pair);
    });
  };
}

export async function runJob({ study, initial, span }: Job, engine: Engine): Promise<Tally> {
  const kinds = [study.solver.noise, study.reference.by === 'builtin' && referenceScheme(study).drivenBy];
  const noise = noisePair(
    { ...noiseAt(study, study.reference), shared: true },
    { increments: kinds.includes('increments') },
  );
  const powerDistance = powerDistanceOn(settingOf(study.setting).domain, initial.length, study.q);
  const layout = layoutOf(study);
  const weigh = layout.weak && weigherOf(study, layout.weak);
  const run = batchRunner({ study, layout, initial, noise, powerDistance, weigh }, engine);
  const batch = batchSize(study, engine);
  const tallies: Tally[] = [];
  for (let first = span.first; first < span.end; first += batch) {
    const paths = Array.from({ length: Math.min(batch, span.end - first) }, (_, i) => first + i);
    try {
      for (const tally of await run(paths)) addTally(tallies, tally, study.paths);
    } catch (error) {
      if (!isError(error, 'BlowUpError') || study.paths === 1) throw error;
      throw new BlowUpError(`Among paths ${first} to ${paths.at(-1)} of the study: ${error.message}`);
    }
  }
  return tallies[0];
}

export async function threadEngine(source: SolverSource, desk: Desk): Promise<Engine> {
  return source.kind === 'builtin' ? source.scheme : desk.solver(source);
}

export async function runJobInWorker({ source, ...job }: Job & { source: SolverSource }, desk: Desk): Promise<Tally> {
  return runJob(job, await threadEngine(source, desk));
}
