// That the noise is spread over the domain as its declared covariance has it.
import type { Finding } from '../../src/harness/check.js';
import { blame } from '../../src/harness/diagnosis/clue.js';
import { pointSlipOf } from '../../src/recordings/noise/points.js';
import { count, show } from '../../src/text.js';
import {
  around,
  hasPlainNoise,
  inconclusive,
  judgeAll,
  NO_NOISE,
  quoted,
  type RecordingCheck,
  type Subject,
  toSharpen,
  whenNoisy,
  withoutNoise,
} from './check.js';
import { evenness, UNEVEN } from './innovations.js';

/** A pass excludes this much more correlation between two modes than is honest. */
const PAIR_MARGIN = 0.4;

function atOnePoint(subject: Subject, alpha: number): Finding | undefined {
  const [{ film }, whitened] = [subject, hasPlainNoise(subject) && subject.whitened()];
  const slip = whitened && pointSlipOf(film, whitened, alpha);
  if (!slip) return undefined;
  const [one, other] = slip.points.map((point) => film.grid.indicesOf(point).join(', '));
  const words =
    other === undefined
      ? blame(
          'noise-cells',
          `Point ${one}, counted from 0, gets ${show(slip.value, 2)} times the variance of the others.`,
        )
      : blame(
          'noise-shared',
          `The noise at the points ${one} and ${other}, counted from 0, has the correlation ${show(slip.value, 2)}.`,
        );
  return { verdict: 'refuted', ...words };
}

export const inSpace: RecordingCheck = {
  id: 'independence.space',
  claim:
    'The innovations of different modes are correlated as declared, and each part of the domain has its share of the noise.',
  skip: withoutNoise,
  supports: ['equation.sigma', 'innovations.gaussian', 'innovations.multiplier'],
  run: whenNoisy((noise, resolved, subject, alpha): Finding => {
    const single = atOnePoint(subject, alpha / 3);
    if (single) return { ...single, level: alpha };
    const [{ byPlace, byPair }, band] = [noise.patterns(), evenness(subject, resolved)];
    const honest = (band.allowed[1] - 1) / 2;
    const [place] = judgeAll(byPlace, alpha / 3, () => band);
    const [pair] = judgeAll(byPair, alpha / 3, () => ({
      allowed: around(0, honest, 0).allowed,
      accepted: around(0, Math.min(honest, PAIR_MARGIN / 2), PAIR_MARGIN).accepted,
    }));
    if (!place) return inconclusive(NO_NOISE);
    const ofPlace = `The noise's variance differs most from the expected one ${place.item.name}, by the factor ${quoted(place.figure.value, place.range)}.`;
    const ofPair =
      pair &&
      `The correlation of ${pair.item.name} differs most from the declared one, by ${quoted(pair.figure.value, pair.range)}.`;
    const shared = {
      level: alpha,
      evidence: { ratio: place.figure.value },
      power: `Among the ${count(noise.modes.length, 'slowest mode')}: a variance of ${show(band.accepted![1], 2)} times the expected one on one of ${byPlace.length} parts of the domain does not pass, nor does a correlation that is off by ${show(Math.min(honest, PAIR_MARGIN / 2) + PAIR_MARGIN, 2)}.`,
    };
    if (place.decision === 'refuted') return { verdict: 'refuted', ...blame('noise-cells', ofPlace), ...shared };
    if (pair?.decision === 'refuted')
      return {
        verdict: 'refuted',
        ...blame('noise-shared', ofPair, {
          statement: "The noise's correlation in space is not the declared one.",
          remedy: 'Look for random numbers that several points or modes share, or declare the --kernel.',
        }),
        ...shared,
      };
    if (place.decision === 'inconclusive')
      return { ...inconclusive(`${ofPlace} ${toSharpen(subject, place.figure, UNEVEN)}`), ...shared };
    if (pair?.decision === 'inconclusive')
      return {
        ...inconclusive(`${ofPair} ${toSharpen(subject, pair.figure, PAIR_MARGIN)}`),
        ...shared,
      };
    return { verdict: 'passed', summary: [ofPlace, ofPair].join(' ').trim(), ...shared };
  }),
};
