// Where the slopes of the experiment come from, and where order 1/4 does show.
import { rate } from '../../../src/harness/claims/rate.js';
import type { Check } from '../../../src/harness/check.js';
import { type Draw, drawOf } from '../../../src/harness/claims/sampling.js';
import { eigenvalue } from '../../../src/numerics/basis.js';
import { powerDistance } from '../../../src/numerics/distance.js';
import { pairOf } from '../../../src/numerics/pair.js';
import { schemeNamed } from '../../../src/solver/schemes/index.js';
import { mean } from '../../../src/stats/estimate.js';
import { errorsOf } from '../../../src/study/functionals.js';
import { type KeptRun, simulated } from '../../../src/study/trajectories.js';
import { EXAMPLE, modes, sumTo } from '../shared-data.js';
import { BOTH, MODES, type Norm, NORMS, REFERENCE_STEP, SHORT_TIME, STEP_SIZES } from './experiment.js';
import type { Sampler } from './samplers.js';

export const firstStep = rate({
  id: 'first-step',
  claim: 'The first step alone, for the heat equation against its exact solution',
  variable: 'τ',
  sizes: STEP_SIZES,
  error: (tau) => {
    const defect = (k: number): number => 1 / (1 + tau * eigenvalue(k)) - Math.exp(-tau * eigenvalue(k));
    return Math.sqrt(sumTo(MODES, (k) => (defect(k) * EXAMPLE.initial(k)) ** 2));
  },
  order: 3 / 4,
  margin: 0.01,
});

/** The printed samplers run over four of the longest steps, also with --full. By then the error has passed its peak. */
const EARLY = 4 * STEP_SIZES[0];
const POWERS = { supL2: 2, lqLq: 6 };

/** Each level's error in both norms on one path, up to the time `EARLY`, on noise from `sampler`. */
function earlyErrors(sampler: Sampler, { seed, path }: Draw): Record<Norm, number[]> {
  const [reference, ...levels] = [REFERENCE_STEP, ...STEP_SIZES].map((tau) => {
    const stepper = schemeNamed().stepper({ n: MODES, tau, diffusion: 1, drift: EXAMPLE.drift });
    stepper.start(modes(MODES, EXAMPLE.initial));
    return stepper;
  });
  // A stream of its own spares the search for rare paths, which is slow here. The scheme is implicit, and has its moments.
  const [noise, distance] = [sampler(drawOf(seed, path).normal), new Float64Array(2)];
  const [largest, sums] = [levels.map(() => 0), levels.map(() => 0)];
  for (let t = REFERENCE_STEP; t <= EARLY; t += REFERENCE_STEP) {
    const w = pairOf(MODES, (k) => noise(k, t));
    reference.step(w);
    for (const [i, level] of levels.entries()) {
      if (t % STEP_SIZES[i] !== 0) continue;
      level.step(w);
      powerDistance(level.u, reference.u, POWERS.supL2, distance);
      largest[i] = Math.max(largest[i], distance[0]);
      powerDistance(level.u, reference.u, POWERS.lqLq, distance);
      sums[i] += STEP_SIZES[i] * distance[0];
    }
  }
  return { supL2: largest.map(Math.sqrt), lqLq: sums.map((sum) => sum ** (1 / POWERS.lqLq)) };
}

/**
 * The claims that the slopes are `orders` on the noise of one reading of Section 4, too. The margin has to hold the rate
 * between the finest two steps, which the finite reference lifts to 0.87.
 */
export function sampledAsPrinted(
  id: string,
  label: string,
  sampler: Sampler,
  orders: Record<Norm, number | null | undefined>,
): Check[] {
  // Both norms are read off the same paths, which the first to ask for draws.
  const drawn: Record<Norm, number[]>[] = [];
  return BOTH.map((norm) =>
    rate({
      id: `${id}-${norm}`,
      claim: `${label}, in ${NORMS[norm]} up to t = 1/${1 / EARLY}`,
      variable: 'τ',
      sizes: STEP_SIZES,
      sample: (draw) => (drawn[draw.path] ??= earlyErrors(sampler, draw))[norm],
      norm: POWERS[norm],
      order: Number(orders[norm]!.toFixed(2)),
      margin: 0.1,
      paths: 512,
    }),
  );
}

/** The claim that the L² error, as a root mean square over 8 times, has order 1/4 in τ along these levels. */
function orderOneQuarter(id: string, claim: string, time: number, reference: KeptRun, levels: KeptRun[]): Check {
  const equation = { ...EXAMPLE, time };
  const runs = [reference, ...levels].map((run) => ({ ...run, frames: 8 }));
  return rate({
    id,
    claim,
    variable: 'τ',
    sizes: levels.map(({ steps }) => time / steps),
    sample: simulated(equation, runs, ([exact, ...others]) =>
      others.map((run) => Math.sqrt(mean(errorsOf(run, exact, equation).squared.slice(1)))),
    ),
    norm: 2,
    order: 1 / 4,
    margin: 0.04,
    paths: 1024,
  });
}

export const alongDiagonal = orderOneQuarter(
  'diagonal',
  'With N² = M, where the modes left out make up nearly all of the error',
  1,
  { n: 64, steps: 4096 },
  [8, 16, 32].map((n) => ({ n, steps: n ** 2 })),
);

/** The reference is the paper's scheme at the finest step, whose own error is under a tenth of these. */
export const onIncrements = orderOneQuarter(
  'increments',
  'Implicit Euler on Wiener increments, at N = 512',
  4 * SHORT_TIME,
  { n: MODES, steps: 256 },
  STEP_SIZES.map((tau) => ({ n: MODES, steps: (4 * SHORT_TIME) / tau, scheme: 'implicit-euler' })),
);
