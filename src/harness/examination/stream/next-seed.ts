// A generator that is seeded anew in each chunk of steps, with seed + chunk, runs into the stream of the next seed.
import { count } from '../../../text.js';
import type { Finding } from '../../check.js';
import { blame } from '../../diagnosis/clue.js';
import { incrementsAt } from '../draws/increments.js';
import { type Run, showProblem, vector } from '../equation.js';
import type { Subject } from '../subject.js';
import { isConfirmed, keptBack } from './confirm.js';
import type { Step, Suspicion } from './search.js';
import type { View } from './views.js';

const nextSeed = ({ seed }: Subject): number => (seed + 1) % 2 ** 31;

/** The steps of the next seed are numbered as if they lay this far before those of the run, so that one search serves both. */
export const nextSeedsLag = ({ steps }: Run): number => 2 * steps;

/** The increments of its first steps. */
export async function openingOfNextSeed(subject: Subject, run: Run, steps: number): Promise<Step[]> {
  const short = { ...run, steps, time: (run.time * steps) / run.steps };
  const [increments] = await incrementsAt(
    subject,
    short,
    vector(steps, (m) => m),
    nextSeed(subject),
  );
  return increments.map((numbers, m) => ({ step: m + 1 - nextSeedsLag(run), numbers }));
}

/** Puts a suspicion to the steps that were kept back. */
export async function objectionToNextSeed(
  subject: Subject,
  run: Run,
  view: View,
  suspect: Suspicion,
  alpha: number,
): Promise<Finding | undefined> {
  const [ahead, late] = [suspect.lag - nextSeedsLag(run), keptBack(run)];
  const [own] = await incrementsAt(subject, run, late, subject.seed);
  const [other] = await incrementsAt(
    subject,
    run,
    late.map((m) => m - ahead),
    nextSeed(subject),
  );
  const at = (step: number): Float64Array =>
    view.read(step > 0 ? own[step - late[0]] : other[step + suspect.lag - late[0]]);
  if (!isConfirmed(run, at, suspect, alpha)) return undefined;
  const measured = `After ${count(ahead, 'step')}, seed ${subject.seed} draws the numbers with which seed ${nextSeed(subject)} begins.`;
  const statement =
    ahead > 0
      ? `The generator is seeded anew during a run, and has reached the next seed after ${count(ahead, 'step')}.`
      : undefined;
  return {
    verdict: 'refuted',
    ...blame('noise-seeds', measured, { statement }),
    counterexample: showProblem(run),
    level: subject.alpha,
  };
}
