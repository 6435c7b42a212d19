import { blame } from '../../src/harness/diagnosis/clue.js';
import { type Ends, pullsOf } from '../../src/recordings/ends.js';
import { rangeOf } from '../../src/recordings/frames/batches.js';
import { settingOf } from '../../src/setting/setting.js';
import { count, show } from '../../src/text.js';
import { around, inconclusive, judgeAll, quoted, type RecordingCheck, whyUnresolved } from './check.js';

/** Closures of an end differ, and leave this much correlation there. A pass excludes so much more. */
const [CLOSURE, MARGIN] = [0.1, 0.3];

/** A forecast that misses less than this share of the motion at an end leaves no room for another condition. */
const NEARLY_EXACT = 0.05;

const flagsOf = ({ boundary, points }: Ends): string => `--boundary ${boundary} --points ${points}`;

export const boundary: RecordingCheck = {
  id: 'equation.boundary',
  claim:
    'The declared boundary forecasts the next frame better than any other, and no value or flux at an end pulls on the state.',
  supports: ['equation', 'innovations', 'independence'],
  run(subject, alpha) {
    const { film, ends, declared, resolved } = subject;
    const { contest, own, best } = ends;
    if (best !== own) {
      const gain = contest!.excess(own, best);
      const measured = `A forecast with ${best.boundary} ends is better than one with ${own.boundary} ends, by ${quoted(gain.value, rangeOf(gain, alpha))} times a point's variance at each end.`;
      return {
        verdict: 'refuted',
        level: alpha,
        ...blame('other-domain', measured, {
          statement: `The boundary is ${best.boundary}, not ${own.boundary}.`,
          remedy: `Mend the ends, or declare ${flagsOf(best)}.`,
        }),
      };
    }
    if (!ends.holds) {
      const { points, condition } = settingOf(declared.setting).domain;
      return {
        verdict: 'refuted',
        ...blame('boundary', `On the points "${points}", ${condition}, and here it does not.`, {
          remedy: `Mend the ends. If the boundary's own points are not stored, declare ${flagsOf(own)}.`,
        }),
      };
    }
    if (!contest || 'lack' in resolved)
      return inconclusive(whyUnresolved(subject, 'lack' in resolved ? resolved : { lack: 'frames' }));

    const pulls = pullsOf(film, subject.surprises());
    // What the forecast misses inside the domain, it may miss at an end too.
    const inside = Math.max(
      ...pulls.flatMap(({ isEnd, figures }) => (isEnd ? [] : figures.map(({ value }) => Math.abs(value) || 0))),
    );
    const atEnds = pulls
      .filter(({ isEnd, share }) => isEnd && share > NEARLY_EXACT)
      .flatMap(({ name, figures }) => figures.map((figure, kind) => ({ name, kind, figure })));
    const [worst] = judgeAll(atEnds, alpha / 2, () => ({
      allowed: around(0, CLOSURE + 2 * inside, 0).allowed,
      accepted: around(0, CLOSURE, MARGIN).accepted,
    }));
    const shared = {
      level: alpha,
      power: `Another of the three boundaries cannot pass, nor can a value or flux at an end that explains ${show(100 * (CLOSURE + MARGIN) ** 2)}% of the variance there.`,
    };
    if (worst && worst.decision !== 'passed') {
      const measured = `At ${worst.item.name}, what the forecast misses has the correlation ${quoted(worst.figure.value, worst.range)} with ${['a constant', 'the state'][worst.item.kind]}.`;
      if (worst.decision === 'inconclusive')
        return { ...inconclusive(`${measured} Record more frames, or closer ones.`), ...shared };
      return {
        verdict: 'refuted',
        ...blame('boundary', measured, {
          statement: 'A value or a flux at an end is not zero.',
          remedy: 'Look at the first and last rows of the Laplacian.',
        }),
        ...shared,
      };
    }
    const rivals = contest.ranking.filter((each) => each.boundary !== own.boundary);
    const tied = rivals.find((each) => !(rangeOf(contest.excess(each, own), alpha)[0] > 0));
    if (tied) {
      const advice = 'Record more frames, or start from a state that is neither flat nor zero near the ends.';
      return {
        ...inconclusive(
          `A forecast with ${tied.boundary} ends is about as good as one with ${own.boundary} ends. ${advice}`,
        ),
        ...shared,
      };
    }
    return {
      verdict: 'passed',
      summary: `On ${count(contest.frames, 'frame')}, ${own.boundary} ends forecast the next frame better than the other two kinds.`,
      ...shared,
    };
  },
};
