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
  const measured = `At the boundary ${worst.item.name}, the error in predicting the next frame has the correlation ${quoted(worst.figure.value, worst.range)} with ${['a constant', 'the state'][worst.item.kind]}, where 0 is expected.`;
  if (worst.decision === 'inconclusive') return inconclusive(`${measured} Record more frames, or closer ones.`);
  const statement = 'A boundary value or a boundary flux is not zero.';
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
    const measured = `At ${held.name} the state is always ${show(held.heldAt!)}, although this noise would move it at a ${best.boundary} boundary.`;
    return {
      verdict: 'refuted',
      ...blame('boundary', measured, {
        statement: 'The solver holds a boundary point at a fixed value.',
        remedy: 'Only homogeneous boundary conditions, of one kind on the whole boundary, can be declared.',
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
    const measured = `A ${best.boundary} boundary predicts the next frame better than a ${own.boundary} one: at each boundary point the squared error is lower by ${quoted(gain.value, rangeOf(gain, alpha / 2))} times the noise's variance at a point.`;
    const statement = `The boundary is ${best.boundary}, not ${own.boundary}.`;
    return {
      verdict: 'refuted',
      ...blame('other-domain', measured, {
        statement,
        remedy: `Correct the solver's boundary condition, or declare ${flagsOf(best)}.`,
      }),
    };
  }
  if (!ends.holds) {
    const { points, condition } = settingOf(declared.setting).domain;
    const remedy = `Correct the solver's boundary condition. If the file leaves out the boundary points, declare ${flagsOf(own)}.`;
    return {
      verdict: 'refuted',
      ...blame('boundary', `With --points ${points}, ${condition}, and in this file it does not.`, { remedy }),
    };
  }
  if (excused)
    return inconclusive(
      `The values near the boundary fit the grid "${excused.points}", and not "${best.points}". If that is the solver's grid, give --points ${excused.points}.`,
    );
  if (!isFitted) return inconclusive(whyUnresolved(subject, 'lack' in resolved ? resolved : { lack: 'frames' }));
  const tied = contest.ranking.find(
    (each) => each.boundary !== own.boundary && !(rangeOf(contest.excess(each, own), SURE)[0] > 0),
  );
  if (tied) {
    return inconclusive(
      `A ${tied.boundary} boundary predicts the next frame about as well as a ${own.boundary} one. Record more frames, or use an initial value that is neither flat nor zero near the boundary.`,
    );
  }
  const summary = `On ${count(contest.frames, 'frame')}, a ${own.boundary} boundary predicts the next frame better than the other two kinds.`;
  return pulled ?? { verdict: 'passed', summary };
}

export const boundary: RecordingCheck = {
  id: 'equation.boundary',
  claim:
    'The declared boundary condition predicts the next frame better than any other, and the boundary values or fluxes are zero.',
  supports: ['equation', 'innovations', 'independence'],
  run: (subject, alpha) => ({
    ...judgeEnds(subject, alpha),
    level: alpha,
    power: `Either of the other two boundary conditions does not pass, nor does a boundary value or flux that explains ${percent((CLOSURE + MARGIN) ** 2)} of the variance there.`,
  }),
};
