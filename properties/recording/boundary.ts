// The boundary: against the other two kinds, and for a value or a flux at an end.
import type { Finding } from '../../src/harness/check.js';
import { blame } from '../../src/harness/diagnosis/clue.js';
import type { Pull } from '../../src/recordings/ends/pulls.js';
import type { Ends } from '../../src/recordings/ends/stored.js';
import { rangeOf } from '../../src/recordings/frames/batches.js';
import { settingOf } from '../../src/setting/setting.js';
import { count, percent, show } from '../../src/text.js';
import {
  around,
  hasPlainNoise,
  inconclusive,
  judgeAll,
  quoted,
  type RecordingCheck,
  type Subject,
  SURE,
  whyUnresolved,
} from './check.js';

/** Closures of an end differ, and leave this much correlation there. A pass excludes so much more. */
const [CLOSURE, MARGIN] = [0.05, 0.1];

/** A forecast that misses less than this share of the motion at an end leaves no room for another condition. */
const NEARLY_EXACT = 0.05;

const flagsOf = ({ boundary, points }: Ends): string => `--boundary ${boundary} --points ${points}`;

/** Nothing, if no end pulls on the state. */
function judgePulls(pulls: readonly Pull[], alpha: number): Finding | undefined {
  // What the forecast misses inside the domain, it may miss at an end too.
  const inside = pulls.flatMap(({ isEnd, figures }) =>
    isEnd ? [] : figures.map(({ value, standardError }) => Math.max(Math.abs(value) - 2 * standardError, 0) || 0),
  );
  const band = { ...around(0, CLOSURE, MARGIN), allowed: around(0, CLOSURE + 2 * Math.max(...inside), 0).allowed };
  const atEnds = pulls
    .filter(({ isEnd, share }) => isEnd && share > NEARLY_EXACT && share < Infinity)
    .flatMap(({ name, figures }) => figures.map((figure, kind) => ({ name, kind, figure })));
  const [worst] = judgeAll(atEnds, alpha, () => band);
  if (!worst || worst.decision === 'passed') return undefined;
  const measured = `At ${worst.item.name}, what the forecast misses has the correlation ${quoted(worst.figure.value, worst.range)} with ${['a constant', 'the state'][worst.item.kind]}.`;
  if (worst.decision === 'inconclusive') return inconclusive(`${measured} Record more frames, or closer ones.`);
  const statement = 'A value or a flux at an end is not zero.';
  return {
    verdict: 'refuted',
    ...blame('boundary', measured, { statement, remedy: 'Look at the first and last rows of the Laplacian.' }),
  };
}

function judgeEnds(subject: Subject, alpha: number): Finding {
  const { ends, declared, resolved } = subject;
  const { contest, own, best } = ends;
  const isFitted = contest && !('lack' in resolved);
  const pulls = isFitted ? contest.pullsWith(best) : [];
  const held = pulls.find(({ isEnd, heldAt }) => isEnd && heldAt !== undefined);
  if (held && hasPlainNoise(subject)) {
    const measured = `At ${held.name} the state is always ${show(held.heldAt!)}, which no ${best.boundary} end is under this noise.`;
    return {
      verdict: 'refuted',
      ...blame('boundary', measured, {
        statement: 'An end is held at a value.',
        remedy: 'Only zero values, and one kind of boundary all round, can be declared.',
      }),
    };
  }
  // The spacing at an end pulls too, so it takes every kind of points of that boundary to refute it.
  const kin = contest?.ranking.filter((each) => each.boundary === best.boundary && each !== best) ?? [];
  const pulled = judgePulls(pulls, alpha / 2);
  const excused =
    pulled?.verdict === 'refuted' ? kin.find((each) => !judgePulls(contest!.pullsWith(each), alpha / 2)) : undefined;
  if (pulled?.verdict === 'refuted' && !excused) return pulled;
  if (best !== own) {
    const gain = contest!.excess(own, best);
    const measured = `A forecast with ${best.boundary} ends is better than one with ${own.boundary} ends, by ${quoted(gain.value, rangeOf(gain, alpha / 2))} times a point's variance at each end.`;
    const statement = `The boundary is ${best.boundary}, not ${own.boundary}.`;
    return {
      verdict: 'refuted',
      ...blame('other-domain', measured, { statement, remedy: `Mend the ends, or declare ${flagsOf(best)}.` }),
    };
  }
  if (!ends.holds) {
    const { points, condition } = settingOf(declared.setting).domain;
    const remedy = `Mend the ends. If the boundary's own points are not stored, declare ${flagsOf(own)}.`;
    return {
      verdict: 'refuted',
      ...blame('boundary', `On the points "${points}", ${condition}, and here it does not.`, { remedy }),
    };
  }
  if (excused)
    return inconclusive(
      `The ends fit the points "${excused.points}", and not "${best.points}". Give --points ${excused.points}, if that is where the values lie.`,
    );
  if (!isFitted) return inconclusive(whyUnresolved(subject, 'lack' in resolved ? resolved : { lack: 'frames' }));
  const tied = contest.ranking.find(
    (each) => each.boundary !== own.boundary && !(rangeOf(contest.excess(each, own), SURE)[0] > 0),
  );
  if (tied) {
    return inconclusive(
      `A forecast with ${tied.boundary} ends is about as good as one with ${own.boundary} ends. Record more frames, or start from a state that is neither flat nor zero near the ends.`,
    );
  }
  const summary = `On ${count(contest.frames, 'frame')}, ${own.boundary} ends forecast the next frame better than the other two kinds.`;
  return pulled ?? { verdict: 'passed', summary };
}

export const boundary: RecordingCheck = {
  id: 'equation.boundary',
  claim:
    'The declared boundary forecasts the next frame better than any other, and no value or flux at an end pulls on the state.',
  supports: ['equation', 'innovations', 'independence'],
  run: (subject, alpha) => ({
    ...judgeEnds(subject, alpha),
    level: alpha,
    power: `Another of the three boundaries does not pass, nor does a value or flux at an end that explains ${percent((CLOSURE + MARGIN) ** 2)} of the variance there.`,
  }),
};
