// What the fitted motion leaves of each step in the resolved modes, beside noise that has the declared law.
import { mean } from '../../stats/estimate.js';
import type { Band } from '../frames/bands.js';
import type { Film } from '../frames/film.js';
import { type Guess, stencilFactor } from '../motion/equations.js';
import { propagatorOf } from '../motion/propagator.js';

export interface BandInnovations {
  band: Band;
  /** Its modes' places in a row of `values`. */
  from: number;
  to: number;
  /** Its ν λ Δ, with the stencil's λ; and it decays by e^-rate between frames. */
  x: number;
  rate: number;
  /** The mean square of an innovation. */
  variance: number;
  /** The most of that which may be the scheme's error, or the fit's, in place of noise. */
  slack: number;
  /** The covariance two frames apart, where the stretches are long enough, with its standard error for pure noise. */
  lasting?: { value: number; standardError: number };
  /** The mean square of what the diffusion does to a mode in a frame. */
  decay: number;
  /** What a rough start adds to the squares of the first steps, beyond chance; divided by the count of the later steps. */
  startError: number;
}

export interface Innovations {
  /** The resolved modes, counted from 0, band by band. */
  members: number[];
  bands: BandInnovations[];
  /** As [frame][member], for the step to that frame, times its weight, in the film's unit. Exact dynamics give them about the variance of σ g ΔW. */
  values: Float32Array;
}

/** The share of the force that the fit may miss. */
const MISFIT = 0.1;

/** `slope` is the root mean square of f'. */
export function innovationsOf(
  film: Film,
  bands: readonly Band[],
  guess: Guess,
  forceAt: (frame: number) => Float64Array,
  slope: number,
): Innovations {
  const { grid, modes, dt, age, weights, stepShare, unit } = film;
  const members = bands.flatMap((band) => band.members);
  const decayOf = (band: Band, eigenvalue: number): number =>
    guess.diffusion *
    eigenvalue *
    dt *
    stencilFactor(guess, eigenvalue && (band.phaseSquared * eigenvalue) / band.eigenvalue);
  const xs = bands.flatMap((band) => band.members.map((k) => decayOf(band, grid.modes[k].eigenvalue)));
  const steps = xs.map((x) => propagatorOf(x, guess.kappa));
  const [gains, omegas, rates] = (['gain', 'omega', 'rate'] as const).map((name) =>
    Float64Array.from(steps, (step) => step[name]),
  );
  const stencils = bands.flatMap((band) => band.members.map(() => band.phaseSquared / 12 + MISFIT / 2));
  const values = new Float32Array(film.frames * members.length);
  const [squares, slacks, lagged, firsts, decays] = Array.from({ length: 5 }, () => new Float64Array(members.length));
  function addStep(frame: number, now: Float64Array, next: Float64Array): void {
    const counts = Number(age[frame] > 1);
    const weight = counts * weights[frame] ** 2;
    for (let m = 0; m < members.length; m++) {
      const k = members[m];
      const mode = modes[(frame - 1) * grid.size + k];
      const decay = xs[m] * mode;
      const left =
        weights[frame] *
        (gains[m] * (modes[frame * grid.size + k] - mode) + decay - dt * (now[k] + omegas[m] * (next[k] - now[k])));
      values[frame * members.length + m] = left / unit;
      const timing = ((dt * now[k] - decay) * stepShare * (rates[m] + slope * dt)) / 2;
      (counts ? squares : firsts)[m] += left * left;
      const spatial = decay * stencils[m];
      const missed = MISFIT * dt * now[k];
      slacks[m] += weight * (timing * timing + spatial * spatial + missed * missed);
      decays[m] += weight * decay * decay;
      if (age[frame] > 3) lagged[m] += left * unit * values[(frame - 2) * members.length + m];
    }
  }
  let [now, next]: Float64Array[] = [];
  for (let frame = 0; frame < film.frames; frame++) {
    [now, next] = [next, forceAt(frame)];
    if (age[frame] > 0) addStep(frame, now, next);
  }
  const [count, pairs] = [1, 3].map((older) => age.filter((each) => each > older).length);
  let to = 0;
  const described = bands.map((band) => {
    const from = to;
    to += band.members.length;
    const meanOf = (sums: Float64Array): number =>
      sums.subarray(from, to).reduce((a, b) => a + b) / (count * (to - from));
    const x = decayOf(band, band.eigenvalue);
    const { rate } = propagatorOf(x, guess.kappa);
    const [variance, slack, first, decay] = [squares, slacks, firsts, decays].map(meanOf);
    const starts = film.stretches.length * (to - from);
    const startError = Math.max(first - (variance * (starts + 5 * Math.sqrt(2 * starts))) / (count * (to - from)), 0);
    const lasting = {
      value: (meanOf(lagged) * count) / pairs,
      standardError: variance / Math.sqrt(pairs * (to - from)),
    };
    return { band, from, to, x, rate, variance, slack, decay, startError, ...(pairs > 0 && { lasting }) };
  });
  return { members, bands: described, values };
}

/** A band serves the tests of the noise if no more than this share of it may be something else. */
const CLEAN = 0.03;

/** More would add time and little power. */
const MOST_MODES = 256;

/** The modes that are noise and little else, each scaled to variance 1. */
export interface Standardised {
  /** Counted from 0, the slowest first. */
  modes: number[];
  /** As [frame][mode]. */
  values: Float32Array;
  /** The share of their variance that may be no noise, and the share that is rounding. */
  slack: number;
  rounding: number;
  /** The age of the first step that is mostly noise: 2 after a rough start, and else 1. */
  firstAge: number;
}

/** `expected` is the declared noise's variance in a band, up to a common factor. */
export function standardised(
  film: Film,
  { members, bands, values }: Innovations,
  expected: (band: Band) => number,
): Standardised {
  const largest = (size: (each: BandInnovations) => number): number => Math.max(...bands.map(size));
  const [loudest, due] = [largest(({ variance }) => variance), largest(({ band }) => expected(band))];
  const audible = bands.filter(({ band, variance }) => expected(band) > 1e-3 * due && variance > 1e-6 * loudest);
  const shareOf = ({ slack, variance }: BandInnovations): number => slack / variance;
  const most = Math.max(CLEAN, 2 * Math.min(...audible.map(shareOf)));
  const chosen = audible
    .filter((each) => shareOf(each) <= most)
    .flatMap((each) => each.band.members.map((_, i) => ({ place: each.from + i, each })))
    .slice(0, MOST_MODES);
  const [places, scaled] = [chosen.map(({ place }) => place), new Float32Array(film.frames * chosen.length)];
  for (const [i, place] of places.entries()) {
    let [sum, count] = [0, 0];
    for (let frame = 0; frame < film.frames; frame++) {
      if (film.age[frame] < 2) continue;
      sum += values[frame * members.length + place] ** 2;
      count++;
    }
    // A mode far fainter than its band holds no noise, and stays faint.
    const scale = Math.max(sum / count, (0.01 * chosen[i].each.variance) / film.unit ** 2) ** -0.5;
    for (let frame = 0; frame < film.frames; frame++)
      scaled[frame * places.length + i] = scale * values[frame * members.length + place];
  }
  return {
    modes: places.map((place) => members[place]),
    values: scaled,
    firstAge: chosen.some(({ each }) => each.startError > 0) ? 2 : 1,
    slack: mean(chosen.map(({ each }) => shareOf(each))),
    rounding: mean(chosen.map(({ each }) => film.rounding / each.variance)),
  };
}
