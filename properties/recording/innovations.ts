// The law of one frame's noise at the points: its dependence on the state, and that it is Gaussian.
import { blame } from '../../src/harness/diagnosis/clue.js';
import type { Resolved } from '../../src/recordings/examine.js';
import { shapeOf } from '../../src/recordings/noise/normality.js';
import { cutOffOf } from '../../src/recordings/noise/points.js';
import type { Band } from '../../src/stats/sequential.js';
import { percent, show } from '../../src/text.js';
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

/** A pass excludes a part whose variance differs from its due by this share, beyond what is honest. */
export const UNEVEN = 0.35;

/** The shares of the variance that a part may have. The drift damps the noise more in some places, and g moves within a frame. */
export function evenness({ film, surrogate }: Subject, { motion, noise }: Resolved): Band {
  const allowed = 0.05 + 3 * motion.slope.size * film.dt + 4 * surrogate.unrest + 5 * noise!.slack;
  return { allowed: around(1, allowed, 0).allowed, accepted: around(1, Math.min(allowed, UNEVEN), UNEVEN).accepted };
}

export const multiplier: RecordingCheck = {
  id: 'innovations.multiplier',
  claim:
    'The variance of the innovations depends on the state as the declared multiplier does; for additive noise, not at all.',
  skip: withoutNoise,
  supports: ['equation.sigma', 'innovations.gaussian', 'independence.space'],
  run: whenNoisy((noise, resolved, subject, alpha) => {
    const band = evenness(subject, resolved);
    const [worst] = judgeAll(noise.patterns().byValue, alpha, () => band);
    if (!worst) return inconclusive(NO_NOISE);
    const { decision: verdict, item, figure, range } = worst;
    const g = subject.film.setting.noise.multiplier?.expression;
    const measured = `Compared with ${g ? `the multiplier ${g}` : 'additive noise'}, the noise's variance differs most ${item.name}: it is ${quoted(figure.value, range)} times the expected one.`;
    const shared = {
      level: alpha,
      evidence: { ratio: figure.value },
      power: `A variance of ${show(band.accepted![1], 2)} times the expected one, on a sixth of the recorded values, does not pass. It is measured in the slow modes, which blur a g that varies quickly with u.`,
    };
    if (verdict !== 'refuted')
      return {
        verdict,
        summary: verdict === 'passed' ? measured : `${measured} ${toSharpen(subject, figure, UNEVEN)}`,
        ...shared,
      };
    return {
      verdict,
      ...blame('multiplier', measured, {
        statement: g ? undefined : 'The noise depends on the state.',
        remedy: 'Look at what the noise is multiplied by, or declare that as --multiplier.',
      }),
      ...shared,
    };
  }),
};

/** A pass excludes this much more skewness or kurtosis than is honest. Uniform numbers have the excess kurtosis -1.2. */
const MARGIN = 0.4;

export const gaussian: RecordingCheck = {
  id: 'innovations.gaussian',
  claim:
    'The innovations at the points have the skewness and the kurtosis of a Gaussian, and the state is not clipped.',
  skip: withoutNoise,
  run: whenNoisy((_noise, { motion }, subject, alpha) => {
    const { film, surrogate } = subject;
    const cut = hasPlainNoise(subject) ? cutOffOf(film) : undefined;
    if (cut)
      return {
        verdict: 'refuted',
        ...blame(
          'cut-off',
          `${percent(cut.share)} of the values are exactly ${show(cut.bound)}, and none lies beyond.`,
        ),
      };
    if (film.stretches[0].frames < 4)
      return inconclusive('The paths are too short for this check. Record at least 4 frames of each path.');
    const whitened = subject.whitened();
    if (!whitened) return inconclusive(NO_NOISE);
    const shape = shapeOf(film, whitened);
    // Within a frame the drift and the multiplier act on the noise, and what the forecast misses is no noise at all.
    const [bending, missed] = [motion.slope.size * film.dt, Math.max(shape.correlation, 0)];
    const items = [
      {
        name: 'skewness',
        figure: shape.skewness,
        allowed: 0.02 + bending + 3 * Math.sqrt(surrogate.unrest) + 3 * missed,
      },
      {
        name: 'excess kurtosis',
        figure: shape.kurtosis,
        allowed: 0.03 + 12 * bending ** 2 + 12 * surrogate.unrest + 5 * missed + 6 * shape.correlation ** 2,
      },
    ];
    const judged = judgeAll(items, alpha, ({ allowed }) => ({
      allowed: around(0, allowed, 0).allowed,
      accepted: around(0, Math.min(allowed, MARGIN), MARGIN).accepted,
    }));
    const [{ decision: verdict, figure }] = judged;
    const each = items.map(
      (item) => `the ${item.name} ${quoted(item.figure.value, judged.find((one) => one.item === item)!.range)}`,
    );
    const measured = `The innovations have ${each.join(' and ')}.`;
    const power = `An excess kurtosis of ±${show(Math.min(items[1].allowed, MARGIN) + MARGIN, 2)} does not pass. The noise between two frames is a sum over the solver's steps, so with many steps any random numbers look Gaussian.`;
    const words =
      verdict === 'refuted'
        ? blame('other-draws', measured, {
            remedy:
              shape.kurtosis.value < 0
                ? 'Look at the generator: rand in place of randn, random signs, or clipped values.'
                : 'Look at the generator, and for a strength that varies from step to step.',
          })
        : { summary: verdict === 'passed' ? measured : `${measured} ${toSharpen(subject, figure, MARGIN)}` };
    return { verdict, ...words, level: alpha, power };
  }),
};
