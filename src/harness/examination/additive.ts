// Multiplied noise that is faint enough acts as additive noise does, so the same laws hold for it.
import { startForNoise } from '../../setting/setting.js';
import type { TestEquation } from './equation.js';
import type { Subject } from './subject.js';
import { fromStartAlone } from './own-start/start.js';

/** What sigma is multiplied by. The noise then changes its own multiplier by about as much. */
const FAINT = 1e-3;

export interface Additive extends TestEquation {
  /** A start at which the noise acts. */
  initial: number[];
}

/** The equation with noise that hardly changes its own multiplier, or why there is none. */
export function withFaintNoise({ solver }: Subject, equation: TestEquation, share = FAINT): Additive | string {
  const { setting, sigma, ownStart } = equation;
  const initial = ownStart ? [...ownStart.modes] : startForNoise(setting);
  if (setting.noise.multiplier?.variesAt === undefined) return { ...equation, initial };
  if (solver.fixed?.sigma === undefined) return { ...equation, initial, sigma: share * sigma };
  return "The solver's sigma is fixed, so its multiplicative noise cannot be made weak enough to act as additive noise: see limit.multiplier.";
}

/** The same from a start that stays as it is without noise, so that the multiplier stays 1. */
export function aboutRest(subject: Subject, equation: TestEquation): Additive | string {
  const [{ domain, noise }, faint] = [equation.setting, withFaintNoise(subject, equation)];
  // A fixed start is cancelled by drawing paths in pairs, which leaves the noise's effect about zero.
  const rest = equation.ownStart && typeof faint !== 'string' ? { ...faint, initial: [] } : faint;
  if (noise.multiplier?.variesAt === undefined) return rest;
  const [{ actsAt }, { ownStart }] = [noise.multiplier, equation];
  // The values have passed through two transforms.
  if (ownStart?.values.some((u) => Math.abs(u - actsAt) > 1e-9))
    return fromStartAlone(
      ownStart.formula,
      `and multiplicative noise acts like additive noise only near the constant state ${actsAt}`,
    );
  if (equation.drift.f(actsAt) === 0 && (actsAt === 0 || domain.conserved > 0)) return rest;
  return 'This check needs a steady state near which the multiplicative noise acts like additive noise, and has none: see noise.moments and limit.multiplier.';
}
