// The noise's variance mode by mode, as the σ² that each mode would need.
import { ouModeVariance } from '../../noise/ou.js';
import { type Interval, mean } from '../../stats/estimate.js';
import { type Figure, ratioOf, total } from '../frames/batches.js';
import { byBatch, type Film } from '../frames/film.js';
import type { Memory } from '../frames/memory.js';
import type { Surprises } from './surprises.js';
import type { Surrogate } from './surrogate.js';

export interface ModeVariance {
  /** Such as `mode 3`, or `the 12 modes from 40 on`. */
  name: string;
  members: number[];
  /** Whether they are a whole band, and not one mode of it. */
  isBand: boolean;
  eigenvalue: number;
  /** The variance of a step's surprise, and what the declared noise would give it at σ = 1 if nothing decayed. */
  seen: Figure;
  due: number;
  /** What a stencil may multiply the variance by, and the eigenvalues that it may give these modes. */
  factors: Interval;
  eigenvalues: Interval;
  /** The least share of themselves that they keep between frames. */
  kept: number;
  /** The most of `seen` that may be something else than noise. */
  floor: number;
  /** Whether there is nothing but rounding. */
  isEmpty: boolean;
}

/** So many slow modes are looked at one by one, besides their bands. */
const SINGLY = 16;

/** A drift, or a multiplier, leaks this share of the loudest mode's variance into any other. */
const LEAK = 3e-4;

/**
 * The share of `due` that a scheme may leave in a surprise, if ν Δ lies in `decay`. However it works, a frame's noise
 * enters between its start and its end, which leaves between kept² and all of it. With short steps, each step's noise
 * is damped by one step more or less than in the exact solution.
 */
export function survivingShare(
  { factors, eigenvalues, kept }: ModeVariance,
  decay: Interval,
  stepShare: number,
): Interval {
  const [slowest, fastest] = decay.map((each, end) => each * eigenvalues[end] || 0);
  const least = ouModeVariance(fastest, 1) * Math.exp(-2 * fastest * stepShare) || 0;
  // An explicit scheme near its limit hardly damps the fastest modes.
  const most = fastest * stepShare < 0.5 ? ouModeVariance(slowest, 1) * Math.exp(2 * slowest * stepShare) : 1;
  return [factors[0] * Math.max(Math.min(kept, Math.exp(-fastest)) ** 2, least), factors[1] * Math.min(most, 1)];
}

/** Linear elements have up to this many times the true eigenvalue. */
const STIFFEST = 1.45;

export function varianceByMode(
  film: Film,
  memories: readonly Memory[],
  surprises: Surprises,
  surrogate: Surrogate,
): ModeVariance[] {
  const { grid, dt, frames, age, batch } = film;
  const loudest = Math.max(...surprises.bands.map(({ variance }) => variance));
  const { rounding } = film;
  const slowest = new Set(film.bands.flatMap(({ members }) => members).slice(0, SINGLY));

  return film.bands.flatMap((band, b) => {
    const { covariance, forceChange } = surprises.bands[b];
    const singles = band.members.length > 1 ? band.members.filter((k) => slowest.has(k)).map((k) => [k]) : [];
    return [band.members, ...singles].map((members): ModeVariance => {
      const [seen, due, counts] = [byBatch(film), byBatch(film), byBatch(film)];
      for (let frame = 2; frame < frames; frame++) {
        if (age[frame] < 2) continue;
        for (const k of members) {
          seen[batch[frame]] += surprises.values[frame * grid.size + k] ** 2;
          due[batch[frame]] += surrogate.values[frame * grid.size + k] ** 2;
        }
        counts[batch[frame]] += members.length;
      }
      const [meanDue, count] = [total(due) / total(counts), total(counts)];
      const against = meanDue > 0 ? due.map((sum) => sum / meanDue) : counts;
      const figure = ratioOf(
        seen.map((sum) => sum * film.unit ** 2),
        against,
      );
      const kept = Math.min(Math.max(memories[b].kept - 3 * memories[b].standardError, 0), 1);
      const stencils = members.map((k) => grid.stencilRange(k + 1));
      const lost = Math.max(...members.map((k) => (grid.isNyquist(k + 1) ? 1 : grid.endShare(k + 1))));
      const eigenvalues = members.map((k) => grid.modes[k].eigenvalue);
      const first = grid.modes[members[0]].name;
      return {
        name: members.length === 1 ? `mode ${first}` : `the ${members.length} modes from ${first} on`,
        members,
        isBand: members === band.members,
        eigenvalue: mean(eigenvalues),
        seen: { ...figure, standardError: Math.max(figure.standardError, figure.value / Math.sqrt(count)) },
        due: dt * meanDue,
        isEmpty: figure.value < 10 * rounding,
        kept,
        eigenvalues: [
          Math.min(...eigenvalues) / (1 + band.phaseSquared / 6),
          Math.max(...eigenvalues) * Math.min(1 + band.phaseSquared / 6, STIFFEST),
        ],
        factors: [
          Math.min(...stencils.map(([low]) => low)) * (1 - lost) * Math.max(1 - 3 / count, 0),
          Math.max(...stencils.map(([, high]) => high)) * (members.some((k) => grid.isNyquist(k + 1)) ? 2 : 1),
        ],
        // An error that is smooth in time shows as a positive covariance, and one that the next frame forgets as a negative one.
        floor:
          2 * (rounding + forceChange + Math.abs(covariance)) * (band.members.length / members.length) + LEAK * loudest,
      };
    });
  });
}
