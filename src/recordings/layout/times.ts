// The time between frames, from a vector of times that may have been rounded.
import { InputError } from '../../errors.js';
import { show } from '../../text.js';

const meanGap = (times: Float64Array): number => (times[times.length - 1] - times[0]) / (times.length - 1);

const largestOf = (times: Float64Array): number => Math.max(Math.abs(times[0]), Math.abs(times[times.length - 1]));

/** Whether the gaps are equal but for binary rounding, which builds up in a sum of many steps. */
function isEven(times: Float64Array, epsilon: number): boolean {
  const dt = meanGap(times);
  const slack = Math.min(dt / 2, 1e-6 * dt + 4 * epsilon * largestOf(times));
  return dt > 0 && times.every((time, i) => i === 0 || Math.abs(time - times[i - 1] - dt) <= slack);
}

/** Whether they are even times cut to a few decimal digits, as text has them. */
function isEvenAsPrinted(times: Float64Array): boolean {
  const dt = meanGap(times);
  const digits = times.reduce(
    (most, time) =>
      Math.max(
        most,
        Math.abs(time)
          .toExponential()
          .replace(/\.|e.*/g, '').length,
      ),
    1,
  );
  const unit = 1.001 * 10 ** (Math.floor(Math.log10(largestOf(times) * (1 - 1e-12))) + 1 - digits);
  return unit < dt / 2 && times.every((time, i) => Math.abs(time - times[0] - i * dt) <= unit);
}

/** The time between frames, and the number of frames that keep to it: all, or all but the last. */
export interface Spacing {
  dt: number;
  frames: number;
}

/** `stored` is the spacing at 1 of the type in which the times were stored. */
export function evenSpacing(times: Float64Array, stored = Number.EPSILON): Spacing | undefined {
  if (!times.every((time, i) => Number.isFinite(time) && !(time < times[i - 1]))) return undefined;
  const epsilon = Math.max(stored, times.every((time) => Math.fround(time) === time) ? 2 ** -23 : 0);
  const choices = times.length > 2 ? [times, times.subarray(0, -1)] : [times];
  const even = choices.find((each) => isEven(each, epsilon)) ?? choices.find(isEvenAsPrinted);
  return even && { dt: Number(meanGap(even).toPrecision(15)), frames: even.length };
}

export function spacingOf(name: string, times: Float64Array, stored: number): Spacing {
  const even = evenSpacing(times, stored);
  if (even) return even;
  const wrong = times.findIndex((time, i) => !Number.isFinite(time) || time < times[i - 1]);
  if (wrong >= 0 || times[0] === times.at(-1)) {
    const at = wrong >= 0 ? wrong : 1;
    throw new InputError(
      `The times in ${name} do not increase: frame ${at} has the time ${show(times[at])}. Save the time of each frame, in order.`,
    );
  }

  const gaps = times.subarray(1).map((time, i) => time - times[i]);
  const far = gaps.reduce((best, gap, i) => (Math.abs(gap - gaps[0]) > Math.abs(gaps[best] - gaps[0]) ? i : best), 0);
  throw new InputError(
    `The times in ${name} are not evenly spaced: frames 0 and 1 are ${show(gaps[0], 7)} apart, and frames ${far} and ${far + 1} are ${show(gaps[far], 7)} apart. Save frames at equal intervals, with their times in full precision.`,
  );
}
