// The final time of a study whose levels are left to us. Off white noise on an interval, time 1 is often too long for a
// few hundred steps to show an order, and a shorter time costs nothing.
import { steepestChord } from '../../drift/drift.js';
import { parseDrift } from '../../drift/parse.js';
import { ouModeVariance } from '../../noise/ou.js';
import { l2Norm } from '../../numerics/norms.js';
import { settingOf, startForNoise, stateAt } from '../../setting/setting.js';
import { fitOrder } from '../../stats/order.js';
import { noiseOrders } from '../mesh.js';
import type { Ensemble, Resolution } from '../study.js';
import { initialModes } from './problem.js';

/** Times are powers of two, so that steps stay exact. */
const TIMES = Array.from({ length: 41 }, (_, i) => 2 ** -i);

/** The slowest decay or growth has to move the solution by this share, lest errors sink into rounding. */
const LEAST_ACTION = 1 / 32;

/** How far below its order the slope of the linear equation may be. */
const SHORTFALL = 0.04;

/** The most variance of log u that the multiplier may build up. Beyond it, a few paths carry the mean square. */
const MOST_SPREAD = 1 / 16;

/** The most e-folds by which the first mode may decay, if the noise fades with it. */
const MOST_DECAY = 4;

/** Below this share of the largest, a kernel's variance in a mode is the error of its quadrature. */
const ROUNDING = 1e-12;

/** The mean square error of u' = e^(-λτ) (u + ΔW) at the final time, in a mode of unit noise. */
function stepError(rate: number, time: number, steps: number): number {
  const [tau, y] = [time / steps, (rate * time) / steps];
  if (y < 1e-3) return ((y * y) / 3) * ouModeVariance(rate, time);
  const inStep = ouModeVariance(rate, tau) - tau * Math.exp(-y) * ((-2 * Math.expm1(-y)) / y - Math.exp(-y));
  return (inStep * ouModeVariance(rate, time)) / ouModeVariance(rate, tau);
}

/** Whether these steps show the order that the noise allows, on the equation without drift and multiplier. */
function showsNoiseOrder({ setting, time, diffusion }: Ensemble, n: number, steps: readonly number[]): boolean {
  const { domain, noise } = settingOf(setting);
  const { modes } = domain.withPoints(n);
  const powers = modes.map((_, i) => noise.power(i + 1)).map((q) => (q > ROUNDING * noise.level ? q : 0));
  const errors = steps.map((each) =>
    Math.sqrt(modes.reduce((sum, mode, i) => sum + powers[i] * stepError(diffusion * mode.eigenvalue, time, each), 0)),
  );
  const lengths = steps.map((each) => time / each);
  return !(fitOrder(lengths, errors) < (noiseOrders(setting)?.time ?? 1) - SHORTFALL);
}

/** sigma |g'| √c(x,x): the volatility that a multiplier gives to u. Nothing, unless Euler's method then has order 1/2. */
export function volatilityOf({ setting, sigma }: Ensemble): number | undefined {
  const { domain, noise } = settingOf(setting);
  const at = noise.multiplier?.variesAt;
  if (at === undefined || !noise.isTraceClass || sigma === 0) return undefined;
  const variance = noise.on(domain.grid(32)).variances.reduce((a, b) => a + b) / domain.volume;
  return sigma * Math.abs(noise.multiplier!.dg(at)) * Math.sqrt(variance);
}

/** The modes of the start, or of a state at which the multiplier varies, and the rate at which each of them moves. */
function motionOf(problem: Ensemble, n: number): { start: Float64Array; rates: number[] } {
  const { domain, noise } = settingOf(problem.setting);
  const given = initialModes(problem, n);
  const start = l2Norm(given) > 0 ? given : Float64Array.from(stateAt(domain, noise.multiplier?.variesAt || 1));
  const slope = steepestChord(parseDrift(problem.drift.expression).f, l2Norm(start) / Math.sqrt(domain.volume));
  const rateOf = (k: number): number => domain.eigenvalue(k, problem.diffusion) + (Number.isFinite(slope) ? slope : 0);
  return { start, rates: Array.from(start, (_, i) => rateOf(i + 1)) };
}

/**
 * For a final time: whether Euler's error of order 1/2, v² √(τ T/2) for the volatility v, would be at least twice that of
 * order 1, which is r τ (r T/2 + v √T) in a mode of rate r.
 */
export function halfOrderShows(problem: Ensemble, { n, steps }: Resolution): (time: number) => boolean {
  const volatility = volatilityOf(problem);
  if (volatility === undefined) return () => true;
  const { start, rates } = motionOf(problem, n);
  return (time) => {
    const tau = time / steps;
    const ofFirstOrder = start.map(
      (c, i) => c * Math.min(rates[i] * tau, 1) * (Math.min(rates[i] * time, 1) / 2 + volatility * Math.sqrt(time)),
    );
    return 2 * l2Norm(ofFirstOrder) <= l2Norm(start) * volatility ** 2 * Math.sqrt((tau * time) / 2);
  };
}

/** For levels of these steps on n points: the longest time up to 1 at which the order in time shows. */
export function timeForSteps(problem: Ensemble, n: number, steps: readonly number[]): number {
  const { domain } = settingOf(problem.setting);
  const volatility = volatilityOf(problem) ?? 0;
  const showsHalf = halfOrderShows(problem, { n, steps: steps[0] });
  const slowest = Math.max(domain.eigenvalue(domain.firstWave, problem.diffusion), motionOf(problem, n).rates[0]);
  const fading = startForNoise(settingOf(problem.setting)).length > 0 ? domain.eigenvalue(1, problem.diffusion) : 0;
  const isTelling = (time: number): boolean =>
    fading * time <= MOST_DECAY &&
    volatility ** 2 * time <= MOST_SPREAD &&
    showsNoiseOrder({ ...problem, time }, n, steps) &&
    (showsHalf(time) || (slowest * time) / 2 < LEAST_ACTION);
  return TIMES.find(isTelling) ?? 1;
}

/** The longest time up to 1 at which this level's step resolves the noise in its highest mode. */
export function timeForGrid(problem: Ensemble, { n, steps }: Resolution): number {
  const { eigenvalue } = settingOf(problem.setting).domain.withPoints(n).modes.at(-1)!;
  const volatility = volatilityOf(problem) ?? 0;
  return (
    TIMES.find((time) => time * problem.diffusion * eigenvalue <= steps && volatility ** 2 * time <= MOST_SPREAD) ?? 1
  );
}
