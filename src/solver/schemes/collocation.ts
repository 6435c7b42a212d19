// Exponential Euler with the drift and the multiplier taken at the points. With F_k the modes of f(u) / √(1 + τ²f(u)²), and
// G_k those of g(u) ΔW,
//
//   u'_k = e^(-τλ_k) (u_k + G_k) + (1 - e^(-τλ_k))/λ_k · F_k.
//
// It needs only the grid's transform, so it serves every setting. The taming keeps the drift from moving a value by more
// than 1 in a step, and is of second order in τ.
//
// The reference of the checks, whose steps are short, is the same but untamed. Where there is an exact convolution w, it
// steps u - w. Elsewhere it takes the mean of the convolution given ΔW, and Milstein's term.
import { applyFunction } from '../../numerics/apply.js';
import { kernel, type Pair } from '../../numerics/kernel.js';
import { largestSize } from '../../numerics/norms.js';
import { pairOf, readLane, writeLane } from '../../numerics/pair.js';
import { MAX_DEGREE } from '../../numerics/polynomial-rule.js';
import { add } from '../../numerics/vector.js';
import { zeroPair } from '../../numerics/workspace.js';
import type { Noise } from '../../setting/noise/noise.js';
import { type PairTransform, pairTransform } from '../../setting/pair-transform.js';
import { type Setting, settingOf } from '../../setting/setting.js';
import type { SolverDescription } from '../solver.js';
import { requireFinite } from './drift-step.js';
import { inKernel } from './memory.js';
import { type NoiseTerm, noiseTerm } from './noise-term.js';
import type { Discretisation, Scheme, Stepper } from './scheme.js';

/** Noise that a step leaves at this share of the largest mode's is lost in rounding, 256 times over. */
const LOST = 2 ** -60;

/** The number of modes up to the last whose additive noise outlasts a step. */
function modesFelt({ power }: Noise, decay: Pair): number {
  const left = readLane(decay, 0).map((share, i) => share * Math.sqrt(power(i + 1)));
  const least = LOST * largestSize(left);
  return 1 + left.findLastIndex((size) => size >= least);
}

/** Writes F into `force`, from the samples of u, which it uses up. */
function forceAtPoints(
  discretisation: Discretisation,
  transform: PairTransform,
  isReference: boolean,
): (force: Pair) => void {
  const { setting: { domain } = settingOf(), n, tau, drift } = discretisation;
  const { samples, points, scales, weights } = transform;
  // The points miss the jump of a constant at an end that is held at zero, so the reference projects f(0) exactly.
  const constant = isReference && !domain.conserved ? drift.f(0) : 0;
  const projected = constant === 0 ? undefined : domain.projectProduct([() => constant, () => 1], n);
  const source = projected && pairOf(n, (k) => projected[k - 1]);
  const { coefficients = [] } = drift;
  const terms =
    coefficients.length > 0 && coefficients.length <= MAX_DEGREE + 1 ? zeroPair(coefficients.length) : undefined;
  terms?.set(coefficients.with(0, coefficients[0] - constant));

  return (force: Pair): void => {
    if (terms) kernel.horner(samples.address!, scales.address!, points, terms.address!, terms.length / 2);
    else {
      kernel.weigh(samples.address!, samples.address!, scales.address!, points);
      applyFunction(drift.f)(samples, samples, 0, 2 * transform.places.length, 1);
      if (source) for (let i = 0; i < 2 * points; i++) samples[i] -= constant;
    }
    if (isReference) kernel.weigh(samples.address!, samples.address!, weights.address!, points);
    else kernel.tame(samples.address!, weights.address!, points, tau);
    transform.sum(force);
    if (source) add(force, force, source);
  };
}

/** Turns the modes of ΔW into those of g(u) ΔW, in place, from the samples of u. */
function multiplied({ samples, places, scales }: PairTransform, termOf: NoiseTerm, n: number): (given: Pair) => void {
  const [values, increment] = [new Float64Array(places.length), new Float64Array(n)];
  return (given: Pair): void => {
    for (let lane = 0; lane < 2; lane++) {
      for (let j = 0; j < values.length; j++) values[j] = samples[2 * places[j] + lane] * scales[places[j]];
      writeLane(given, lane, termOf(values, readLane(given, lane, increment)));
    }
  };
}

function stepperOf(discretisation: Discretisation, drivenBy: Scheme['drivenBy'], isReference: boolean): Stepper {
  const { setting = settingOf(), n, tau, diffusion, sigma = 1, drift } = discretisation;
  const [{ domain, noise }, { coefficients }, isConvolution] = [setting, drift, drivenBy === 'ou'];
  const [grid, transform] = [domain.withModes(n), pairTransform(domain, n)];
  const rate = (k: number): number => diffusion * grid.modes[k - 1].eigenvalue;
  const decay = pairOf(n, (k) => Math.exp(-tau * rate(k)));
  const gain = pairOf(n, (k) => (tau * rate(k) < Number.EPSILON ? tau : -Math.expm1(-tau * rate(k)) / rate(k)));
  const [z, force, nothing] = [0, 1, 2].map(() => zeroPair(n));
  const u = isConvolution ? zeroPair(n) : z;
  const hasIncrements = sigma !== 0 && !isConvolution;
  const variance = isReference ? sigma ** 2 * tau : undefined;
  const multiply = hasIncrements && noise.multiplier && multiplied(transform, noiseTerm(noise, grid, variance), n);
  const slope = isReference && coefficients?.[0] === 0 && coefficients.length <= 2 ? (coefficients[1] ?? 0) : undefined;
  const findForce = forceAtPoints(discretisation, transform, isReference);
  const isDamped = !isReference && !noise.multiplier && noise.isDiagonal;

  return {
    u,
    felt: isDamped ? modesFelt(noise, decay) : n,
    start(initial) {
      for (let i = 0; i < u.length; i++) u[i] = z[i] = initial[i >> 1];
    },
    step(given) {
      if (slope === undefined || multiply) transform.sample(u);
      if (multiply) multiply(given);
      if (slope === undefined) findForce(force);
      else kernel.sum(force.address!, nothing.address!, slope, u.address!, n);
      if (hasIncrements && isReference) kernel.sum(force.address!, force.address!, 1 / tau, given.address!, n);
      const term = hasIncrements && !isReference ? given : nothing;
      const isFinite = kernel.exponentialStep(
        z.address!,
        decay.address!,
        term.address!,
        gain.address!,
        force.address!,
        n,
      );
      if (isConvolution) add(u, z, given);
      if (isConvolution || !isFinite) requireFinite(u);
    },
  };
}

/** What the noise's smoothness allows. Taking the drift at the points has second order, and Euler's g ΔW order 1/2. */
function ordersIn({ noise: { smoothness, hasLimit, multiplier } }: Setting): SolverDescription['orders'] {
  const time = Math.min(smoothness / 2, multiplier?.variesAt === undefined ? 1 : 0.5);
  return hasLimit ? { time, space: Math.min(smoothness, 2) } : undefined;
}

function schemeOf(drivenBy: Scheme['drivenBy'], isReference: boolean): Scheme {
  return inKernel({
    description: { name: 'collocation', space: 'grid', noise: [drivenBy, 'seed'], orders: { time: 0.25, space: 0.5 } },
    drivenBy,
    ordersIn,
    stepper: (discretisation) => stepperOf(discretisation, drivenBy, isReference),
  });
}

export const collocation = schemeOf('increments', false);

export const referenceOn = (drivenBy: Scheme['drivenBy']): Scheme => schemeOf(drivenBy, true);

export const referenceIn = ({ noise }: Setting): Scheme => referenceOn(noise.hasConvolution ? 'ou' : 'increments');
