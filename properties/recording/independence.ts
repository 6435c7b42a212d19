// That the noise is independent in time, and between paths.
import { blame } from '../../src/harness/diagnosis/clue.js';
import { foldedShare, SPREAD } from '../../src/recordings/motion/equations.js';
import type { Search } from '../../src/recordings/noise/repeats.js';
import { count, show } from '../../src/text.js';
import {
  around,
  inconclusive,
  judgeAll,
  quoted,
  type RecordingCheck,
  toSharpen,
  whenNoisy,
  withoutNoise,
} from './check.js';

/** A pass excludes so much more correlation than is honest. */
const MARGIN = 0.15;

/** What an error of the fit may add to any correlation. */
const MISFIT = 0.01;

/** Runs of frames count as the same beyond this cosine and what chance gives; one below `SURELY_SEEN` could be a repeat that was missed. */
const [ALIKE, SURELY_SEEN] = [0.05, 0.85];

const isRepeat = <Found extends Search>(search: Found | undefined, alpha: number, slack: number): search is Found =>
  search !== undefined && Math.abs(search.closest.cosine) > search.limit(alpha) + ALIKE + 2 * slack;

export const inTime: RecordingCheck = {
  id: 'independence.time',
  claim: 'The innovations of different frames are uncorrelated, and no long sequence of them repeats.',
  skip: withoutNoise,
  supports: ['equation', 'innovations', 'independence'],
  run: whenNoisy((noise, { estimates }, subject, alpha) => {
    if (noise.lags.length === 0)
      return inconclusive('Without the initial transient, each path has only two frames. Record more frames of each.');
    const later = noise.matcher().acrossTime();
    const [forgotten, honest] = [
      foldedShare(subject.film, estimates.diffusion.value) + noise.rounding,
      MISFIT + noise.slack,
    ];
    const items = noise.lags.map((figure, i) => ({ lag: i + 1, figure }));
    const judged = judgeAll(items, alpha / 2, ({ lag }) => {
      const [low, high] =
        lag > 1 ? [-honest, honest] : [-honest - SPREAD - forgotten / (1 + 2 * forgotten), honest + SPREAD];
      return { allowed: [low, high], accepted: [low - MARGIN, high + MARGIN] };
    });
    const {
      item,
      figure,
      range,
      decision: verdict,
    } = judged.find(({ decision, item: { lag } }) => decision === 'refuted' && lag === 1) ?? judged[0];
    const measured = `The innovations of frames ${item.lag * subject.film.stride} apart have the correlation ${quoted(figure.value, range)}.`;
    const isSearched = later && later.limit(alpha / 2) + ALIKE + 2 * noise.slack <= SURELY_SEEN;
    const repeats = isSearched
      ? `Noise that repeats over ${count(later.reach, 'frame')} in all would be detected.`
      : 'The paths are too short to search for noise that repeats later.';
    const shared = {
      level: alpha,
      power: `A positive correlation of ${show(honest + SPREAD + MARGIN, 2)} at any of ${count(items.length, 'lag')} does not pass. ${repeats}`,
    };
    if (verdict === 'refuted') {
      const isTwice =
        item.lag === 1 &&
        Math.abs(figure.value - 0.5) < 0.1 &&
        judged.filter(({ decision }) => decision === 'refuted').length === 1;
      const remedy =
        'Draw new random numbers in every step. If the scheme is a multistep formula, record every tenth step or fewer.';
      return {
        verdict,
        ...blame('noise-reused', measured, {
          statement: isTwice ? 'Each increment is used in two steps.' : 'The noise is not white in time.',
          remedy,
        }),
        ...shared,
      };
    }
    if (isRepeat(later, alpha / 2, noise.slack)) {
      const { places, frames, cosine } = later.closest;
      const [one, other] = places.map(
        ({ path, frame }) => `from frame ${frame}${subject.recording.paths > 1 ? ` of path ${path}` : ''}`,
      );
      return {
        verdict: 'refuted',
        ...blame(
          'noise-reused',
          `For ${count(frames, 'frame')}, the noise ${one} and the noise ${other} have the correlation ${show(cosine, 2)}.`,
          {
            statement: 'The random numbers repeat.',
            remedy: 'Seed the generator once, not in a loop or at each restart.',
          },
        ),
        ...shared,
      };
    }
    return {
      verdict,
      summary:
        verdict === 'passed'
          ? `${measured} No other lag up to ${items.length * subject.film.stride} has a more significant one.`
          : `${measured} ${toSharpen(subject, figure, MARGIN)}`,
      ...shared,
    };
  }),
};

const OWN_SEEDS = 'Seed one generator once for all paths, or give each path and each worker a seed of its own.';

const sameNoise = whenNoisy((noise, _resolved, subject, alpha) => {
  const search = noise.matcher().acrossPaths();
  if (!search)
    return inconclusive('The frames that were analysed include no two paths at the same times. Raise --budget.');
  const { places, cosine } = search.closest;
  const closest = `paths ${places[0].path} and ${places[1].path}`;
  const [{ decision, figure, range }] = judgeAll([{ figure: search.neighbours }], alpha / 2, () =>
    around(0, MISFIT + noise.slack, MARGIN),
  );
  const limit = search.limit(alpha / 2) + ALIKE + 2 * noise.slack;
  const shared = {
    level: alpha,
    power: `Among ${count(search.paths, 'path')}, two whose innovations have the correlation ${show(Math.min(limit, 1), 2)} would be detected. Equal paths are looked for in the whole file.`,
  };
  if (Math.abs(cosine) > limit) {
    const statement =
      cosine < 0
        ? 'Paths come in antithetic pairs, which are not independent.'
        : 'Different paths share their random numbers.';
    return {
      verdict: 'refuted',
      ...blame('noise-seeds', `The noise of ${closest} has the correlation ${show(cosine, 2)}.`, {
        statement,
        remedy: OWN_SEEDS,
      }),
      ...shared,
    };
  }
  const measured = `The noise of neighbouring paths has the correlation ${quoted(figure.value, range)}.`;
  if (decision === 'refuted')
    return { verdict: decision, ...blame('noise-seeds', measured, { remedy: OWN_SEEDS }), ...shared };
  if (decision === 'inconclusive')
    return { ...inconclusive(`${measured} ${toSharpen(subject, figure, MARGIN)}`), ...shared };
  return limit > SURELY_SEEN
    ? {
        ...inconclusive('The paths are too short to detect two that share their noise. Record more frames of each.'),
        ...shared,
      }
    : {
        verdict: 'passed',
        summary: `${measured} Of ${count(search.paths, 'path')}${search.paths < subject.recording.paths ? ' that were compared' : ''}, the most correlated are ${closest}, with ${show(cosine, 2)}, which chance explains.`,
        ...shared,
      };
});

export const betweenPaths: RecordingCheck = {
  id: 'independence.paths',
  claim: 'No two paths share their noise.',
  skip: (subject) => (subject.recording.paths === 1 ? 'There is one path.' : withoutNoise(subject)),
  supports: ['equation.diffusion', 'equation.sigma', 'equation.drift'],
  run(subject, alpha) {
    const { twins } = subject.recording;
    if (!twins) return sameNoise(subject, alpha);
    return {
      verdict: 'refuted',
      ...blame('noise-seeds', `Paths ${twins[0]} and ${twins[1]} are equal in every value.`, {
        statement: 'Paths are repeated.',
        remedy: OWN_SEEDS,
      }),
    };
  },
};
