// Multiplied noise that is faint enough acts as additive noise does, so the same laws hold for it.
import { startForNoise } from '../../setting/setting.js';
import type { TestEquation } from './equation.js';
import type { Subject } from './subject.js';

/** What sigma is multiplied by. The noise then changes its own multiplier by about as much. */
const FAINT = 1e-3;

export interface Additive extends TestEquation {
  /** A start at which the noise acts. */
  initial: number[];
}

/** The equation with noise that hardly changes its own multiplier, or why there is none. */
export function withFaintNoise({ solver }: Subject, equation: TestEquation, share = FAINT): Additive | string {
  const [{ setting, sigma }, initial] = [equation, startForNoise(equation.setting)];
  if (setting.noise.multiplier?.variesAt === undefined) return { ...equation, initial };
  if (solver.fixed?.sigma === undefined) return { ...equation, initial, sigma: share * sigma };
  return 'Its sigma is fixed, so its multiplied noise cannot be made faint enough to act as additive noise: see limit.multiplier.';
}

/** The same from a start that stays as it is without noise, so that the multiplier stays 1. */
export function aboutRest(subject: Subject, equation: TestEquation): Additive | string {
  const [{ domain, noise }, faint] = [equation.setting, withFaintNoise(subject, equation)];
  if (noise.multiplier?.variesAt === undefined) return faint;
  const { actsAt } = noise.multiplier;
  if (equation.drift.f(actsAt) === 0 && (actsAt === 0 || domain.conserved > 0)) return faint;
  return 'The multiplied noise acts at no state that is at rest, so it has no such law: see noise.moments and limit.multiplier.';
}
