// The modes of one wave number, whose noise has the wrong variance while that of all others is right.
//
// A stencil's error grows smoothly with the wave number, and never does that. So this holds up to the highest mode, where
// a stencil could account for any variance. Sound schemes treat the Nyquist mode in many ways.
import { gaussianVarianceInterval, type Interval } from '../../../stats/estimate.js';
import { show } from '../../../text.js';
import { loudModes, endShareOf } from '../noise-due.js';
import { BRIEF, faintest } from '../own-noise.js';
import { type Sample, type Search, SUSPICION } from './sample.js';

/** A stencil may put the highest of a few loud modes off by up to this factor before the next one shows it. */
const ROOM = 1.2;

/** Decay and drift change a variance by this factor in a brief run. */
const RIGHT = 1 + 4 * BRIEF;

export const loneMode: Search = (subject, first) => {
  const [{ grid }, { noise }] = [first, subject.setting];
  if (!noise.isDiagonal) return undefined;
  const modes = loudModes(subject, grid, 100 * faintest(subject)).filter((k) => !grid.isNyquist(k));
  const { variances } = noise.on(grid);
  const ratio = (sample: Sample, k: number): number => sample.modes.variances[k - 1] / variances[k - 1];
  const isOff = (sample: Sample, k: number, [low, high]: Interval, room: number): boolean =>
    low * ratio(sample, k) > room || high * ratio(sample, k) < (1 - endShareOf(subject, grid, k)) / room;
  const offIn = (sample: Sample): number[] => {
    const chance = gaussianVarianceInterval(1, sample.draws, SUSPICION / modes.length);
    return modes.filter((k) => isOff(sample, k, chance, RIGHT));
  };
  const distance = (k: number): number => Math.abs(Math.log(ratio(first, k) || Number.MIN_VALUE));
  const [suspect] = offIn(first).sort((a, b) => distance(b) - distance(a));
  if (suspect === undefined) return undefined;
  const { name, waves } = grid.modes[suspect - 1];
  const isKin = (k: number): boolean =>
    grid.modes[k - 1].waves.some(({ halfWaves }) => waves.some((wave) => wave.halfWaves === halfWaves));
  return (sample, alpha) => {
    if (!isOff(sample, suspect, gaussianVarianceInterval(1, sample.draws, alpha), ROOM)) return undefined;
    const wrong = offIn(sample);
    if (!wrong.every(isKin) || 3 * wrong.length > modes.length) return undefined;
    const value = ratio(sample, suspect);
    return {
      measured: `The noise in mode ${name} of ${grid.size} has ${show(Number(value.toFixed(3)), 2)} times the expected variance, while the modes of other wave numbers are right.`,
      cause: 'noise-spectrum',
      fault: `Mode ${name} of ${grid.size} gets ${value < 0.01 ? 'no' : value > 1 ? 'too much' : 'too little'} noise`,
      remedy:
        'Look at the range of the loop over modes, and at any mode that is scaled separately. A periodic grid with odd n has no Nyquist mode.',
    };
  };
};
