// What the schemes ask of the drift: its projection F(u)_k = ⟨f(u), e_k⟩, and the solution of an equation that holds it.
import { narrowestFeature } from '../../drift/abruptness.js';
import { slopeBound } from '../../drift/assumption.js';
import { cornersWithin } from '../../drift/corners.js';
import type { Drift } from '../../drift/drift.js';
import { BlowUpError, InputError } from '../../errors.js';
import { eigenvalue } from '../../numerics/basis.js';
import { fixedPoint } from '../../numerics/fixed-point.js';
import { generalProjection } from '../../numerics/general-projection.js';
import type { Pair } from '../../numerics/kernel.js';
import { type Newton, newton } from '../../numerics/newton.js';
import { BOTH_LANES, pairOf } from '../../numerics/pair.js';
import { polynomialProjection } from '../../numerics/polynomial-projection.js';
import type { Projection } from '../../numerics/projection.js';
import type { Surveyed } from '../../numerics/stand-in.js';
import { standInProjection } from '../../numerics/stand-in-projection.js';
import { allFinite, multiply, multiplyAdd } from '../../numerics/vector.js';
import { count, show } from '../../text.js';
import type { Discretisation } from './scheme.js';

export const MAX_MODES = 2 ** 16;

export function surveyed(drift: Drift): Surveyed {
  return {
    ...drift,
    corners: (radius) => cornersWithin(drift, radius),
    narrowest: (radius) => narrowestFeature(drift, radius),
  };
}

/** `gain` is how much an error in each mode of F moves the state. */
export function projectionOf({ n, drift }: Discretisation, gain: Pair): Projection {
  if (n > MAX_MODES) {
    throw new InputError(
      `${count(n, 'mode')} are more than the built-in solver's limit of ${count(MAX_MODES, 'mode')}. Use fewer.`,
    );
  }
  if (drift.coefficients) return polynomialProjection(drift, drift.coefficients, gain);
  return standInProjection(surveyed(drift), gain, generalProjection(drift, gain, slopeBound(drift)));
}

export function requireFinite(u: Pair): void {
  if (!allFinite(u)) throw new BlowUpError('The solution has become NaN or infinite.');
}

/** sup f', if an implicit step has exactly one solution: that is, if τ (sup f' - λ_1) < 1. */
function slopeIfUnique({ tau, diffusion, drift }: Discretisation): number {
  const slope = slopeBound(drift);
  const excess = slope - eigenvalue(1, diffusion);
  if (tau * excess < 1) return slope;
  if (!(slope < Infinity)) {
    throw new InputError(
      `No upper bound on the slope of ${drift.expression} is known, so an implicit step of any length may have no unique solution. Use a drift whose slope is bounded above, or the scheme tamed-exponential.`,
    );
  }
  // Rounded down, so that the step named is itself accepted.
  const digit = 10 ** (Math.floor(Math.log10(1 / excess)) - 3);
  const longest = (Math.ceil((1 - 1e-12) / excess / digit) - 1) * digit;
  throw new InputError(
    `A step of ${show(tau)} has no unique solution for the drift ${drift.expression}, as τ (sup f' - λ₁) = ${show(tau * excess)} is not below 1. Take steps of at most ${show(longest)}.`,
  );
}

/** The equation u = known + gain·F(u), mode by mode. */
export interface ImplicitEquation {
  /** Call it at the start of each pair of paths. */
  reset(): void;
  /** Writes the solution into u, to 1e-10 of its norm, or throws a BlowUpError. */
  solve(known: Pair, u: Pair): void;
}

/** For f = a + bu the modes are uncoupled: F(u)_k = a ⟨1, e_k⟩ + b u_k. */
function linearEquation([a, b = 0]: number[], gain: Pair): ImplicitEquation {
  const constant = pairOf(gain.length / 2, (k) => (k % 2 ? (2 * Math.SQRT2 * a) / (k * Math.PI) : 0));
  const amplification = pairOf(gain.length / 2, (k) => 1 / (1 - gain[2 * k - 1] * b));
  return {
    reset() {},
    solve(known, u) {
      multiplyAdd(u, gain, constant, known);
      multiply(u, amplification, u);
      requireFinite(u);
    },
  };
}

/** Short steps are solved by fixed-point iteration; long ones, and large data, by Newton's method. */
export function implicitEquation(discretisation: Discretisation, gain: Pair): ImplicitEquation {
  const { tau, drift } = discretisation;
  const slope = slopeIfUnique(discretisation);
  const margin = Math.min(1, 1 - gain[0] * slope);
  const projection = projectionOf(
    discretisation,
    gain.map((value) => value / margin),
  );
  if (drift.coefficients && drift.coefficients.length <= 2) return linearEquation(drift.coefficients, gain);
  const equation = { projection, gain, margin };
  const iteration = fixedPoint(equation, tau);
  let fallBack: Newton | undefined;
  return {
    reset() {
      projection.reset();
      iteration.reset();
    },
    solve(known, u) {
      for (let lanes = BOTH_LANES; lanes; lanes = projection.refine(u, lanes)) {
        const failed = iteration.solve(known, u, lanes);
        for (let lane = 0; lane < 2; lane++) {
          if (failed & (1 << lane) && !(fallBack ??= newton(equation))(known, u, lane)) {
            requireFinite(projection.force);
            throw new BlowUpError("Newton's method did not solve the implicit equation.");
          }
        }
      }
    },
  };
}
