// The diffusion, σ and the drift of a recording, each with what an honest scheme may have added to it.
import { sumOfPowers } from '../drift/drift.js';
import { combine } from '../stats/bounded-fit.js';
import { type Interval, mean } from '../stats/estimate.js';
import { decide } from '../stats/sequential.js';
import { show } from '../text.js';
import { type Figure, rangeOf, widened, within } from './frames/batches.js';
import type { Film } from './frames/film.js';
import { applied, type Mix, type PointFunction } from './motion/columns.js';
import { type Motion, rootMeanSquare, slopeOf } from './motion/motion.js';
import { type Regression, regress } from './motion/regression.js';
import type { Strength } from './noise/sigma.js';

export interface Estimates {
  diffusion: Figure;
  /** Nothing if the declared noise reaches no resolved mode. */
  squaredSigma?: Figure;
  /** The drift at a value of u. */
  driftAt: (u: number) => Figure;
  /** The polynomial of the lowest degree that the recording does not refute, by rising power. */
  polynomial: Figure[];
  /** A formula with the fewest powers of u that the recording needs. */
  expression: string;
  /** A fit of the diffusion and of `free` terms, where the drift is otherwise `drift`. */
  fit: (drift: Mix, free: readonly Mix[]) => Regression;
  /** The orthonormal polynomials. */
  polynomials: Mix[];
}

/** σ from an interval for its square. */
export const rootOf = (range: Interval): Interval => [
  Math.sqrt(Math.max(range[0], 0)),
  Math.sqrt(Math.max(range[1], 0)),
];

/** The ways in which a step of an honest scheme changes the drift itself. */
function doubtsOf(film: Film, { columns, guess, correction }: Motion, strength?: Strength): Mix[] {
  const { sample, setting, grid, dt } = film;
  const [f, step, g] = [
    columns.functionOf(guess.force),
    dt * film.stepShare,
    setting.noise.multiplier?.g ?? ((): number => 1),
  ];
  const [slope, norm] = [slopeOf(f, sample), rootMeanSquare(applied(f, sample)) * Math.sqrt(setting.domain.volume)];
  const atPoint = (mean(setting.noise.on(grid).variances) * grid.size) / setting.domain.volume;
  const lump = strength ? Math.sqrt(Math.max(strength.squaredSigma.value, 0) * atPoint * dt * strength.lumpShare) : 0;
  const changes: PointFunction[] = [
    // A splitting may show f the state with a step's noise added and not yet diffused, or record it so.
    (u) => (f(u + lump * g(u)) + f(u - lump * g(u))) / 2 - f(u),
    // Taming, point by point or by the norm; and the exact flow of the drift.
    (u) => step * f(u) * Math.abs(f(u)),
    (u) => step * f(u) * norm,
    (u) => (step * f(u) * slope(u)) / 2,
  ];
  // Stratonovich's term rests on the estimate of σ², and on the variance at a point, which depends on the grid.
  return [...changes.map(columns.project), combine([correction], [0.1])].map((mix) => mix.map((entry) => entry || 0));
}

/** A further term is taken if it differs from 0 at this level. */
const HIGHER_DEGREE = 1e-3;

/** A power stays in the formula if its square in standard errors passes this, and it has this share of the largest term's size. */
const [NEEDED, NEGLIGIBLE] = [10, 0.01];

/** `misplaced` is the share by which the spacing of the points may differ from the one that is assumed. */
export function estimatesOf(film: Film, motion: Motion, strength: Strength | undefined, misplaced: number): Estimates {
  const { columns, equations, given, correction } = motion;
  const doubts = doubtsOf(film, motion, strength);
  const fit: Estimates['fit'] = (drift, free) =>
    regress(equations, film.batches, combine([drift, correction], [1, 1]), free, doubts);
  const polynomials = columns.polynomials.map(({ mix }) => mix);
  const isNotZero = (figure: Figure): boolean =>
    decide(rangeOf(figure, HIGHER_DEGREE), { allowed: [0, 0] }) === 'refuted';
  // The declared terms that are no polynomials are taken as they are, unless the recording refutes their factor.
  const freed = given.some(Boolean) ? fit(given, [...polynomials, given]) : undefined;
  const isFreed = freed !== undefined && isNotZero(freed.single(polynomials.length + 1));
  const [full, givenAt] = [isFreed ? freed : fit(given, polynomials), columns.functionOf(given)];
  /** A linear functional of the fitted drift. */
  const ofDrift = (functional: (f: PointFunction) => number): Figure => {
    const figure = full.figure([0, ...columns.polynomials.map(({ f }) => functional(f)), functional(givenAt)]);
    return { ...figure, value: figure.value + functional(givenAt) };
  };

  const nothing = new Float64Array(columns.count);
  const plain = fit(nothing, polynomials);
  const standsOut = (_: Mix, j: number): boolean => isNotZero(plain.single(j + 1));
  const used = polynomials.slice(0, Math.max(polynomials.findLastIndex(standsOut), 3) + 1);
  const lowest = fit(nothing, used);
  // The powers are nearly collinear, so the rest are fitted anew after each one that is dropped.
  const simplest = (length: number): string => {
    const mixes = Array.from({ length }, (_, power) => ({ power, mix: columns.project((u) => u ** power) }));
    while (mixes.length > 0) {
      const { values, gainOf } = fit(
        nothing,
        mixes.map(({ mix }) => mix),
      );
      const gains = mixes.map((_, j) => gainOf(j + 1));
      const sizes = mixes.map(({ mix }, j) => Math.abs(values[j + 1]) * Math.hypot(...mix));
      const needless = gains.map((gain, j) => (sizes[j] < NEGLIGIBLE * Math.max(...sizes) ? 0 : gain));
      if (Math.min(...needless) > NEEDED)
        return sumOfPowers(
          mixes.map(({ power }, j) => [values[j + 1], power]),
          (size) => show(size, 3),
        );
      mixes.splice(needless.indexOf(Math.min(...needless)), 1);
    }
    return '0';
  };
  const loosely = (figure: Figure, share: number): Figure => widened(figure, within(share * Math.abs(figure.value)));

  // An error in the mean of f' shows in the covariance of neighbouring innovations, and so twice in σ². A correlation is at most 1.
  const slope = ofDrift((f) => mean(applied(slopeOf(f, film.sample), film.sample)));
  const slopeError = Math.abs(slope.value - motion.slope.mean) + slope.standardError;
  const sigmaShare = misplaced * film.grid.axes.length + 2 * Math.min(film.dt * slopeError || 1, 1);

  return {
    diffusion: loosely(full.single(0), 2 * misplaced),
    squaredSigma: strength && loosely(strength.squaredSigma, sigmaShare),
    driftAt: (u) => ofDrift((f) => f(u)),
    polynomial: used.map((_, power) =>
      lowest.figure([0, ...used.map((_each, j) => columns.polynomials[j].coefficients[power] ?? 0)]),
    ),
    expression: simplest(used.length),
    fit,
    polynomials,
  };
}
