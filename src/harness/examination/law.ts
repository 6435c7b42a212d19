// The limit of a mean over the solver's own noise.
import type { Paths } from '../../solver/solver.js';
import { deriveSeed } from '../runner/run-check.js';
import { type Run, spaced, type TestProblem, type Level } from './equation.js';
import type { Limit } from './limit.js';
import { reference } from './reference.js';
import { type Reading, readingOf } from './settle.js';
import { refined, type Refinement } from './step-limit.js';
import type { Subject } from './subject.js';

export interface Law {
  problem: TestProblem;
  coarsest: Refinement['coarsest'];
  paths: number;
  /** How many equally spaced states are kept. */
  parts: number;
  /** One figure for each path. */
  figures: (paths: Paths, run: Run) => number[];
  /** Their true mean, if it is known for this problem; else the reference's paths give it. */
  known?: (problem: TestProblem) => number | undefined;
}

export function lawLimit(subject: Subject, law: Law): Limit {
  const { coarsest, parts, figures } = law;
  const { problem, levels } = refined(subject, law.problem, { coarsest, levels: 3 });
  const paths = Math.ceil(law.paths * Math.max(subject.budget, 0.5));
  const runAt = (level: Level): Run => ({ ...problem, ...level, save: spaced(level.steps, parts) });
  const readingAt = (run: Run, states: Paths, alpha: number): Reading =>
    readingOf(
      figures(states, run).map((figure) => [figure]),
      alpha,
    );

  const known = law.known?.(problem);
  // The reference has the exact noise in each of its modes, so it is accurate at a level that is coarse for others.
  const fine = runAt({ grid: subject.domain.withModes(4 * coarsest.modes), steps: 4 * coarsest.steps });
  const truth =
    known === undefined
      ? readingAt(fine, reference(fine, { seed: deriveSeed(subject.seed, 'reference') }, 4 * paths), subject.alpha / 2)
      : { values: [known], radius: 0 };
  const read: Limit['read'] = async (level, alpha) =>
    readingAt(
      runAt(level),
      await subject.seeded(
        runAt(level),
        deriveSeed(subject.seed, coarsest.modes * Math.sqrt(level.steps / coarsest.steps)),
        paths,
      ),
      alpha,
    );
  return {
    problem,
    levels,
    watched: subject.domain.slowest + 1,
    read,
    truth,
    scale: truth.values[0],
    aim: 0.3,
    enough: 0.6,
  };
}
