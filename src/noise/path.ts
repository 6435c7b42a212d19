// The noise of two paths, one step at a time. Over a step τ and for one mode, the innovation I of the stochastic
// convolution and the Wiener increment D are jointly Gaussian. With y = λτ/2,
//
//   W' = e^(-λτ) W + I,   Var I = (1 - e^(-2λτ))/2λ,   E[D | I] = 2I/(1 + e^(-λτ)),   Var[D | I] = τ (1 - tanh(y)/y).
//
// Step m of a path takes I from block 2m of the path's stream, mode by mode, and the rest of D from block 2m + 1. So the
// first modes do not depend on how many are drawn, nor W on whether D is.
//
// A spectrum scales each mode. A kernel's covariance depends on the grid, so white increments are drawn, and each grid
// colours the first of them; there is then no W.
import { kernel, MODES, type Pair, workspaces } from '../numerics/kernel.js';
import { pairOf, readLane, writeLane } from '../numerics/pair.js';
import { drawNormals, streamKeys } from '../numerics/random.js';
import { requirePlaced, workspace, zeroPair } from '../numerics/workspace.js';
import { type Setting, settingOf } from '../setting/setting.js';
import { ouModeVariance } from './ou.js';

export interface NoiseSpec {
  /** By default the paper's. */
  setting?: Setting;
  seed: number;
  /** The number of modes. */
  n: number;
  steps: number;
  time: number;
  diffusion: number;
  sigma: number;
  /** Leaves the increments in the form that coarser grids can share. Each then applies its own `colouring`. */
  shared?: boolean;
}

/** What turns the first `size` modes of shared increments into those of the grid of so many modes, if they are not already. */
export function colouring(
  { domain, noise }: Setting,
  size: number,
): ((shared: Float64Array) => Float64Array) | undefined {
  return noise.isDiagonal ? undefined : noise.on(domain.withModes(size)).colour;
}

/** The same for a pair, in place. */
export function pairColouring(setting: Setting, size: number): ((pair: Pair) => void) | undefined {
  const [colour, white] = [colouring(setting, size), new Float64Array(size)];
  if (!colour) return undefined;
  return (pair) => {
    for (let lane = 0; lane < 2; lane++) writeLane(pair, lane, colour(readLane(pair, lane, white)));
  };
}

/**
 * Draw it at the finest resolution, and let every coarser one follow in lockstep: fewer modes read a prefix, and a step
 * of r fine steps takes every r-th `ou`, or the sum of r values of `increment`. Both arrays are updated in place.
 */
export interface NoisePair {
  /** σ W_A at the current step; it stays 0 if the convolution was declined. */
  readonly ou: Pair;
  /** σ (W(t_m) - W(t_m-1)) for the step just made; empty unless increments were asked for. */
  readonly increment: Pair;
  /** Goes to time 0 of these two paths. Give a lone path twice. */
  start(firstPath: number, secondPath: number): void;
  advance(): void;
}

/** 1 - tanh(y)/y. Below 1 it comes from Lambert's continued fraction, as the difference would cancel. */
function unexplainedShare(y: number): number {
  if (y >= 1) return 1 - Math.tanh(y) / y;
  let rest = 0;
  for (let odd = 21; odd >= 3; odd -= 2) rest = (y * y) / (odd + rest);
  return rest / (1 + rest);
}

/** The coefficients of a step, mode by mode, and W and D. */
type Arrays = Record<'decay' | 'spread' | 'explained' | 'rest' | 'w' | 'd', Pair>;

function arraysFor(spec: NoiseSpec, increments: boolean): Arrays {
  const { setting = settingOf(), n, steps, time, diffusion, sigma } = spec;
  const { eigenvalue } = setting.domain;
  const tau = time / steps;
  const decay = pairOf(n, (k) => Math.exp(-eigenvalue(k, diffusion) * tau));
  const size = (k: number): number => (setting.noise.isDiagonal ? sigma * Math.sqrt(setting.noise.power(k)) : sigma);
  const spread = pairOf(n, (k) => size(k) * Math.sqrt(ouModeVariance(eigenvalue(k, diffusion), tau)));
  const drawn = increments ? n : 0;
  const explained = pairOf(drawn, (k) => (2 * spread[2 * k - 1]) / (1 + decay[2 * k - 1]));
  const rest = pairOf(drawn, (k) => size(k) * Math.sqrt(tau * unexplainedShare((eigenvalue(k, diffusion) * tau) / 2)));
  return { decay, spread, explained, rest, w: zeroPair(n), d: zeroPair(drawn) };
}

export function noisePair(spec: NoiseSpec, { increments = false, convolution = true } = {}): NoisePair {
  const { setting = settingOf(), n, sigma, shared } = spec;
  const colour = increments && !shared && sigma > 0 ? pairColouring(setting, n) : undefined;
  const space = workspace(workspaces.noise, () => arraysFor(spec, increments));
  const { decay, spread, explained, rest, w, d } = space.value;
  requirePlaced(decay, spread, explained, rest, w, d);
  const ou = new Float64Array(w.length);
  const increment = new Float64Array(d.length);
  const keyOf = streamKeys(spec.seed, 'path');
  const keys = [keyOf(0), keyOf(1)];
  let step = 0;

  function draw(block: number, at: number): void {
    drawNormals(keys[0], block, 0, n, at);
    drawNormals(keys[1], block, 1, n, at);
  }

  return {
    ou,
    increment,
    start(firstPath, secondPath) {
      keys[0] = keyOf(firstPath);
      keys[1] = keyOf(secondPath);
      space.enter();
      for (const state of [w, ou, increment]) state.fill(0);
      step = 0;
    },
    advance() {
      if (sigma === 0) return;
      space.enter();
      draw(2 * step, MODES);
      if (convolution) {
        kernel.twoProducts(w.address!, spread.address!, MODES, decay.address!, w.address!, n);
        ou.set(w);
      }
      if (increments) {
        draw(2 * step + 1, d.address!);
        kernel.twoProducts(d.address!, explained.address!, MODES, rest.address!, d.address!, n);
        increment.set(d);
        colour?.(increment);
      }
      step++;
    },
  };
}

/** The one kind of noise that drives a stepper, for two paths. `start` them, and then take each step's from `next`. */
export function noiseOfKind(spec: NoiseSpec, kind: 'ou' | 'increments'): Pick<NoisePair, 'start'> & { next(): Pair } {
  const noise = noisePair(spec, { increments: kind === 'increments', convolution: kind === 'ou' });
  const drawn = kind === 'ou' ? noise.ou : noise.increment;
  return {
    start: (firstPath, secondPath) => noise.start(firstPath, secondPath),
    next() {
      noise.advance();
      return drawn;
    },
  };
}
