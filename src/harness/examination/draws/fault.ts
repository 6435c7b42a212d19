// What is wrong with draws that are not normal, as far as a sample shows it.
import type { Draws } from '../../../solver/solver.js';
import { normalCdf, normalQuantile } from '../../../stats/distributions.bundled.js';
import { count, show } from '../../../text.js';
import type { Finding } from '../../check.js';
import { blame } from '../../diagnosis/clue.js';
import type { Subject } from '../subject.js';
import { distanceFromNormal, weakLawOf } from './laws.js';
import { type Sample, STEPS_A_PATH } from './sample.js';
import type { TailCount } from './tails.js';

export type Blame = Pick<Finding, 'summary' | 'clue'>;

/** The numbers have this law, and another is declared. */
export function blameLaw({ solver }: Subject, law: Draws, measured: string): Blame {
  const { protocol, draws: declared = 'normal' } = solver;
  const line = `"draws": "${law}"${protocol === 2 ? ` (in a Python function's decorator, draws="${law}")` : ', with "protocol": 2'}`;
  return blame('other-draws', measured, {
    statement: `The solver's random numbers are ${law}, not ${declared}${declared === 'normal' ? ': it is a weak scheme' : ''}.`,
    remedy: `If that is meant, ${law === 'normal' ? 'leave "draws" out of its description' : `declare ${line}`}. Otherwise draw ${declared} numbers.`,
  });
}

/** The blame for a sample that has one of the laws that can be declared. `before` leads up to what is said of it. */
export function blameWeakLaw(subject: Subject, { readings }: Sample, before = ''): Blame | undefined {
  const found = weakLawOf(readings, subject.alpha);
  return found && blameLaw(subject, found.law, `${before}${found.seen}.`);
}

/** Whether some steps are unlike the others: many get no noise, or one step of a run has a quarter of the outliers. */
function hasUnevenSteps({ reading: { numbers, width }, threshold, seen }: TailCount): boolean {
  const [byStep, sample] = [new Float64Array(STEPS_A_PATH), numbers.length];
  let silent = 0;
  for (const [i, x] of numbers.entries()) {
    if (Math.abs(x) > threshold) byStep[Math.floor(i / width) % STEPS_A_PATH]++;
    // Normal numbers have a share of 0.016 here.
    if (Math.abs(x) < 0.02) silent++;
  }
  return silent > 0.1 * sample || Math.max(...byStep) > Math.max(seen / 4, 6);
}

/** The errors in the scales of the entries spread one value over this share of it. */
const SPREAD = 0.04;

/** A body that is further than this from the normal law is no matter of tails. Uniform numbers have 0.057. */
const BODY = 0.05;

/** The lower quartile of the sizes of normal numbers over their median, and how far a cut-off at 1.5 leaves it. */
const QUARTILE = { share: 0.472, within: 0.03 };

/** How the tails are too light; nothing if the body is not normal either. */
function tooLight({ reading, threshold, seen, expected }: TailCount): string | undefined {
  const sizes = reading.numbers.map(Math.abs).sort();
  if (!(Math.abs(sizes[sizes.length >> 2] / sizes[sizes.length >> 1] - QUARTILE.share) < QUARTILE.within))
    return undefined;
  // Clipping leaves the median as it is, and not the variance.
  const deviation = sizes[sizes.length >> 1] / normalQuantile(0.75);
  const outermost = sizes.filter((x) => x > (1 - SPREAD) * sizes.at(-1)!);
  const dueBeyond = (size: number): number => 2 * normalCdf(-size / deviation) * sizes.length;
  const [due, missing] = [dueBeyond(outermost[0]), dueBeyond(sizes.at(-1)!)];
  const at = (size: number): string => `${show(size / deviation, 2)} standard deviations`;
  // What lacks beyond the largest draw has to be ten numbers at least, and to explain most of the shortfall.
  const isCut = missing >= 10 && expected - seen <= 2 * missing;
  // Then all of it lies at the edge, or the density is nearly normal up to there.
  if (isCut && outermost.length > due - missing / 2)
    return `The solver's normal random numbers are clipped at ${at(outermost[outermost.length >> 1])}.`;
  if (isCut && outermost.length > (due - missing) / 3)
    return `The solver's normal random numbers are cut off at about ${at(sizes.at(-1)!)}.`;
  if (distanceFromNormal(reading) > BODY) return undefined;
  return `The solver's random numbers have too light tails, beyond about ${show(threshold, 2)} standard deviations.`;
}

export function blameTails(objection: TailCount, before = ''): Blame {
  const { reading, threshold, seen, expected } = objection;
  const measured = `${before}Of ${count(reading.numbers.length, 'random number')} ${reading.place}, ${count(seen, 'lies', 'lie')} beyond ${show(threshold, 3)} standard deviations, where a normal distribution gives ${show(expected, 3)}.`;
  if (seen < expected) {
    const statement = tooLight(objection);
    const remedy = 'Look for a cut-off, and for normal numbers made from a sum of uniform ones or from too few bits.';
    if (statement) return blame('noise-tails', measured, { statement, remedy });
    return blame('other-draws', `${measured} Nor are the smaller ones spread as normal numbers are.`);
  }
  if (hasUnevenSteps(objection)) return { summary: `${measured} Some steps get more noise than others.` };
  return blame('noise-tails', measured, {
    statement: `The solver's random numbers have too heavy tails, beyond about ${show(threshold, 2)} standard deviations.`,
    remedy: 'Look at the generator of normal numbers, above all at how it draws large ones.',
  });
}
