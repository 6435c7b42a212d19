// Whole trajectories at several resolutions on one noise path, for claims that are about more than an error.
import type { Drift } from '../drift/drift.js';
import { noisePair } from '../noise/path.js';
import { readLane, zeroPaths } from '../numerics/pair.js';
import type { Resolution } from '../solver/equation.js';
import { schemeNamed } from '../solver/schemes/index.js';

export interface PacedProblem {
  drift: Drift;
  /** The k-th sine coefficient of u₀. */
  initial: (k: number) => number;
  time: number;
  /** ν; the noise is scaled by √ν with it, which gives the equation with drift f/ν on a faster clock. */
  pace?: number;
}

/** A resolution, whose steps have to divide the largest number among the runs, and what is kept of it. */
export interface KeptRun extends Resolution {
  /** How many equally spaced states to keep after the first; all of them by default. It has to divide `steps`. */
  frames?: number;
  /** The paper's by default. */
  scheme?: string;
  /** Multiplies u₀. */
  amplitude?: number;
}

/** The solution u and the convolution W_A in n modes, at equally spaced times from 0 to `time`. */
export interface Trajectory {
  time: number;
  u: Float64Array[];
  w: Float64Array[];
}

type Path = { seed: number; path: number };

/** Sets up the steppers and the stores. The function returned runs two paths, and overwrites what it last gave. */
function lockstep(equation: PacedProblem, resolutions: readonly KeptRun[]): (first: Path) => Trajectory[][] {
  const { drift, initial, time, pace: diffusion = 1 } = equation;
  const finest = {
    n: Math.max(...resolutions.map(({ n }) => n)),
    steps: Math.max(...resolutions.map(({ steps }) => steps)),
  };
  const runs = resolutions.map(({ n, steps, frames = steps, scheme: name, amplitude = 1 }) => {
    const scheme = schemeNamed(name);
    const start = Float64Array.from({ length: n }, (_, i) => amplitude * initial(i + 1));
    const [u, w] = [zeroPaths(2, frames + 1, n), zeroPaths(2, frames + 1, n)];
    for (const lane of u) lane[0].set(start);
    const stepper = scheme.stepper({ n, tau: time / steps, diffusion, drift });
    const sum = scheme.drivenBy === 'increments' ? new Float64Array(2 * n) : undefined;
    return { stepper, start, u, w, sum, stride: finest.steps / steps, spacing: finest.steps / frames };
  });
  const increments = runs.some(({ sum }) => sum);

  return ({ seed, path }) => {
    const noise = noisePair({ ...finest, seed, time, diffusion, sigma: Math.sqrt(diffusion) }, { increments });
    noise.start(path, path + 1);
    for (const { stepper, start } of runs) stepper.start(start);
    for (let step = 1; step <= finest.steps; step++) {
      noise.advance();
      for (const { stepper, u, w, sum, stride, spacing } of runs) {
        if (sum) for (let i = 0; i < sum.length; i++) sum[i] += noise.increment[i];
        if (step % stride !== 0) continue;
        stepper.step(sum ?? noise.ou);
        sum?.fill(0);
        if (step % spacing !== 0) continue;
        for (let lane = 0; lane < 2; lane++) {
          readLane(stepper.u, lane, u[lane][step / spacing]);
          readLane(noise.ou, lane, w[lane][step / spacing]);
        }
      }
    }
    return [0, 1].map((lane) => runs.map(({ u, w }) => ({ time, u: u[lane], w: w[lane] })));
  };
}

/**
 * A claim's `sample`: what `observe` makes of one path's trajectories, one for each resolution. Paths are computed two
 * at a time, and nothing is set up before the first is asked for.
 */
export function simulated<Value>(
  equation: PacedProblem,
  resolutions: readonly KeptRun[],
  observe: (trajectories: Trajectory[]) => Value,
): (draw: Path) => Value {
  let run: ReturnType<typeof lockstep> | undefined;
  let held: (Path & { values: Value[] }) | undefined;
  return ({ seed, path }) => {
    const first = { seed, path: path - (path % 2) };
    run ??= lockstep(equation, resolutions);
    if (held?.seed !== seed || held.path !== first.path) held = { ...first, values: run(first).map(observe) };
    return held.values[path % 2];
  };
}
