// How far single steps are from (u' - u - g(u) ΔW)/τ = diffusion Δu + f(u), in the low modes.
//
// Sound schemes differ by terms in the step's own noise, as where the diffusion is taken at u'. Those have nothing to do
// with u, so a multiple of each is fitted and removed. Means over the paths are removed too, which leaves only what the
// noise has made, however faint that is beside the start.
import { l2Norm } from '../../../numerics/norms.js';
import { mean } from '../../../stats/estimate.js';
import { dot, type Field, minus, squaredNorm } from '../../fields.js';
import type { Run } from '../equation.js';
import type { Step, Steps } from './steps.js';
import type { Traced } from '../../diagnosis/trace.js';

/** Rates of change, of every watched mode in every step. */
export interface Balance {
  /** What the solver does beyond what is due. */
  excess: Field;
  diffusion: Field;
  drift: Field;
  /** What the noise itself adds. */
  noise: Field;
  /** The part of the drift that is not one multiple of u. */
  curved: Field;
  /** The most by which a stencil may change the diffusion, and a taming by √τ the drift. */
  byStencil: Field;
  byTaming: Field;
  /** The least and the largest value that the steps start from. */
  range: [number, number];
}

type Terms = Record<
  Exclude<keyof Balance, 'range'> | 'implicitDiffusion' | 'diffusedNoise' | 'implicitDrift' | 'milstein',
  Field
>;

function termsOf(run: Run, watched: number, { before, after, increment }: Step): Terms {
  const { setting, grid, drift, diffusion, sigma, time, steps, ownStart } = run;
  const [{ multiplier, isStratonovich, on }, tau] = [setting.noise, time / steps];
  const [u, start] = [before, ownStart!.on(grid)].map((state) => grid.toValues(state));
  const low = (at: (value: number, j: number) => number): Field => [...grid.toModes(u.map(at)).subarray(0, watched)];
  const diffused = (state: ArrayLike<number>): Field =>
    grid.modes.slice(0, watched).map(({ eigenvalue }, i) => -diffusion * eigenvalue * state[i]);
  const kick = (value: number, j: number): number => (multiplier?.g(value) ?? 1) * increment[j];
  // The slope of a root is infinite where it vanishes.
  const slope = (value: number): number => (Number.isFinite(drift.df(value)) ? drift.df(value) : 0);
  const usualSlope = mean(start.map(slope));
  const feedback = (value: number): number => (multiplier ? (multiplier.g(value) * multiplier.dg(value)) / 2 : 0);
  const variances = multiplier
    ? on(grid)
        .atPoints()
        .map((c) => sigma ** 2 * c)
    : u.map(() => 0);
  const [noise, force] = [low((value, j) => kick(value, j) / tau), low(drift.f)];
  const stratonovich = low((value, j) => (isStratonovich ? feedback(value) * variances[j] : 0));
  return {
    excess: diffused(before).map((c, i) => (after[i] - before[i]) / tau - noise[i] - c - force[i] - stratonovich[i]),
    diffusion: diffused(before),
    drift: force,
    noise,
    curved: low((value) => drift.f(value) - usualSlope * value),
    byTaming: low((value) => Math.sqrt(tau) * drift.f(value) * Math.abs(drift.f(value))),
    byStencil: diffused(before).map((c, i) => c * (1 - grid.stencilRange(i + 1)[0])),
    implicitDiffusion: minus(diffused(after), diffused(before)),
    diffusedNoise: diffused(noise).map((c) => c * tau),
    implicitDrift: low((value, j) => slope(value) * kick(value, j)),
    milstein: low((value, j) => feedback(value) * (increment[j] ** 2 / tau - variances[j])),
  };
}

/** A direction that others explain but for this share is left out, as its multiple would be ill determined. */
const DEPENDENT = 0.05;

/** A term whose multiple is free. That is fitted by the term's noise alone, lest it take up a fault in what acts on u. */
type Free = Record<'term' | 'noise', Field>;

/** The vector less the multiple of `term` that leaves it orthogonal to `noise`. */
function lessFit(vector: Field, { term, noise }: Free): Field {
  const factor = dot(vector, noise) / dot(term, noise);
  return vector.map((c, i) => c - factor * term[i]);
}

/** The excess less its fit by all these terms, by Gram and Schmidt's method. */
function without(free: readonly Free[], excess: Field): Field {
  const kept: Free[] = [];
  for (const given of free) {
    const noise = kept.reduce((rest, other) => lessFit(rest, { term: other.noise, noise: other.noise }), given.noise);
    if (l2Norm(noise) > DEPENDENT * l2Norm(given.noise)) kept.push({ term: kept.reduce(lessFit, given.term), noise });
  }
  return kept.reduce(lessFit, excess);
}

export function balanceOf(run: Run, steps: Steps, watched: number): Balance {
  const terms = steps.map((paths) => paths.map((step) => termsOf(run, watched, step)));
  const centred = (name: keyof Terms): Field =>
    terms.flatMap((paths) => {
      const means = paths[0][name].map((_, i) => mean(paths.map((path) => path[name][i])));
      return paths.flatMap((path) => minus(path[name], means));
    });
  const free = [
    { term: centred('implicitDiffusion'), noise: centred('diffusedNoise') },
    // The size of the noise is the business of other checks.
    ...(['noise', 'implicitDrift', 'milstein'] as const).map(centred).map((noise) => ({ term: noise, noise })),
  ];
  const values = steps.flat().map(({ before }) => run.grid.toValues(before));
  return {
    excess: without(free, centred('excess')),
    diffusion: centred('diffusion'),
    drift: centred('drift'),
    noise: centred('noise'),
    curved: centred('curved'),
    byStencil: centred('byStencil'),
    byTaming: centred('byTaming'),
    range: [Math.min, Math.max].map((most) => most(...values.map((each) => most(...each)))) as [number, number],
  };
}

/** The one term, if any, whose factor would account for the excess, but for what the fit of the free terms takes from it. */
export function wrongFactor(balance: Balance, first: 'diffusion' | 'drift'): Traced | undefined {
  for (const name of new Set([first, 'diffusion', 'drift'] as const)) {
    const factor = dot(balance.excess, balance[name]) / squaredNorm(balance[name]);
    if (factor * dot(balance.excess, balance[name]) > 0.85 * squaredNorm(balance.excess))
      return {
        cause: name,
        factor: 1 + factor,
        statement: `The solver behaves as if the ${name} were ${Number((1 + factor).toFixed(2))} times what was asked.`,
      };
  }
  return undefined;
}
