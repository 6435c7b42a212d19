// The stream of one long path, read in baby steps and giant steps.
//
// Output is what costs. So a window of consecutive steps is read near the end of the run, and before it a few steps in
// each stretch of the window's length. Whatever the lag of a repeat, one of those lies that far before the window.
import { l2Norm } from '../../../numerics/norms.js';
import { mean } from '../../../stats/estimate.js';
import { count } from '../../../text.js';
import type { Finding } from '../../check.js';
import { blame } from '../../diagnosis/clue.js';
import { correlation } from '../dependence.js';
import { incrementsAt } from '../draws/increments.js';
import { NO_NOISE } from '../draws/sample.js';
import { type Run, showProblem, vector } from '../equation.js';
import type { Subject } from '../subject.js';
import { isConfirmed, KEPT_BACK, readBack } from './confirm.js';
import { nextSeedsLag, objectionToNextSeed, openingOfNextSeed } from './next-seed.js';
import { explain } from './period.js';
import { objectionToManySteps } from './resolution.js';
import { suspicionsIn } from './search.js';
import { viewsOf } from './views.js';

/** A giant step is read for this many numbers, which even as signs are enough to know it again. */
const NUMBERS = 64;

/** The suspicions of each view that are put to the test. */
const TRIED = 3;

/** A run that cannot show even this period is worth a warning. */
const SHORT_PERIOD = 1e5;

/** Whether these consecutive steps are correlated, or often silent, so that a closer look at the resolution is worth its cost. */
function mayBeStale({ solver }: Subject, window: Float64Array[]): boolean {
  const centres = window[0].map((_, j) => mean(window.map((step) => step[j])));
  const numbers = window.flatMap((step) => [...step.map((x, j) => x - centres[j])]);
  const { value, chance } = correlation(numbers.slice(centres.length), numbers.slice(0, -centres.length), 1e-4);
  const sizes = window.map((step) => l2Norm(step));
  const typical = l2Norm(sizes) / Math.sqrt(sizes.length);
  // A path that is held between 2¹³ points leaves most steps silent. One normal number is so 4 times in 100.
  const byChance = 0.12 + (solver.draws === 'three-point' ? (2 / 3) ** centres.length : 0);
  return value > chance || mean(sizes.map((size) => Number(size < 0.05 * typical))) > byChance;
}

export async function examinePath(subject: Subject, run: Run, alpha: number): Promise<Finding> {
  const views = viewsOf(subject, run);
  const width = views[0].layouts[0].indices.length;
  const [last, burst] = [run.steps - KEPT_BACK, Math.ceil(NUMBERS / width)];
  const stride = Math.ceil(Math.sqrt(last * (burst + 1)));
  const first = last - stride - burst;
  const giants = vector(Math.ceil((first - burst) / stride), (g) =>
    vector(burst, (m) => 1 + (g - 1) * stride + m),
  ).flat();
  const steps = [...giants, ...vector(last - first, (m) => first + m)];
  const [increments] = await incrementsAt(subject, run, steps, subject.seed);
  if (increments.every((step) => step.every((x) => x === 0))) return NO_NOISE;
  const readings = views.map(({ read }) => steps.map((step, i) => ({ step, numbers: read(increments[i]) })));

  const window = readings[0].slice(giants.length).map(({ numbers }) => numbers);
  const stale = mayBeStale(subject, window) ? await objectionToManySteps(subject, run, alpha / 2) : undefined;
  if (stale) return stale;

  const others = await openingOfNextSeed(subject, run, stride + burst);
  const suspicions = views.map(({ read }, i) =>
    suspicionsIn([...others.map(({ step, numbers }) => ({ step, numbers: read(numbers) })), ...readings[i]]),
  );
  const tried = views
    .map((view, i) => ({ view, suspicions: suspicions[i].filter(({ lag }) => lag < last) }))
    .flatMap((found) => found.suspicions.slice(0, TRIED).map((suspicion) => ({ ...found, ...suspicion })))
    .sort((a, b) => a.lag - b.lag || b.pairs.length - a.pairs.length);
  const back =
    tried.length > 0
      ? await readBack(
          subject,
          run,
          tried.map(({ lag }) => lag),
        )
      : undefined;
  for (const suspect of tried) {
    const { view, lag } = suspect;
    const at = (step: number): Float64Array => view.read(back!(step));
    if (!isConfirmed(run, at, suspect, alpha / 4 / tried.length)) continue;
    const { evidence, ...wording } = await explain(subject, run, { ...suspect, at });
    const measured = `On one path of ${count(run.steps, 'step')} at n = ${run.grid.n}, the random numbers of a step come again ${count(lag, 'step')} later.`;
    const found = { evidence: { lag, ...evidence }, counterexample: showProblem(run), level: subject.alpha };
    return { verdict: 'refuted', ...found, ...blame('noise-reused', measured, wording) };
  }
  for (const [i, view] of views.entries()) {
    const suspect = suspicions[i].find(({ lag }) => lag >= nextSeedsLag(run));
    const shared = suspect && (await objectionToNextSeed(subject, run, view, suspect, alpha / 4 / views.length));
    if (shared) return shared;
  }
  const reach = (figure: number): number => Number((0.95 * figure).toPrecision(2));
  const unseen = `Only ${count(width, 'random number')} per step can be recovered from the solver's noise, so a generator with a period beyond ${count(reach(last * width), 'number')} may go unnoticed. --budget lengthens the run.`;
  return {
    verdict: 'passed',
    ...(last * width < SHORT_PERIOD && { warnings: [unseen] }),
    summary: `No random numbers repeat on a path of ${count(run.steps, 'step')}, with ${count(width, 'number')} compared per step, and each step has new noise.`,
    level: subject.alpha,
    power: `a generator that restarts within ${count(reach(last), 'step')}, or a Brownian path of only ${count(reach(run.steps / 2), 'point')} per run, would have been detected; so would a period of ${count(reach(last * width), 'number')}, unless each value of the noise is a sum of several`,
  };
}
