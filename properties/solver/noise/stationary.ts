import { specOf } from '../../../src/drift/drift.js';
import { parseDrift } from '../../../src/drift/parse.js';
import { aboutRest } from '../../../src/harness/examination/additive.js';
import { unlessOwnNoise } from '../../../src/harness/examination/applicability.js';
import { resolving } from '../../../src/harness/examination/attainable.js';
import {
  linearSlope,
  spaced,
  steepness,
  type TestProblem,
  vector,
  waveRate,
  withinDriftTime,
} from '../../../src/harness/examination/equation.js';
import { lawLimit } from '../../../src/harness/examination/law.js';
import { examineLimits } from '../../../src/harness/examination/limit.js';
import { atPace } from '../../../src/harness/examination/long-domain.js';
import { energy } from '../../../src/harness/examination/own-noise.js';
import { examination } from '../../../src/harness/examination/subject.js';
import { readGolden } from '../../../src/harness/golden.js';
import { ouModeVariance } from '../../../src/noise/ou.js';
import { sameDrift } from '../../../src/solver/protocol/request.js';
import { mean } from '../../../src/stats/estimate.js';
import { forNoiseAlone } from '../../../src/harness/examination/own-start/draws.js';
import { unlessNoisy } from '../../../src/harness/examination/own-start/start.js';
import { rerunsFromStart } from '../../../src/solver/fixed-start.js';

/** In the time of the slowest wave. The first third is left out, while the start is forgotten. */
const DURATION = 6;
const PARTS = 24;

/** The states that are saved and left out, and the paths that this takes. The last alone serves where each costs a run. */
const MANY = { parts: PARTS, forgotten: 8, paths: 96 };
const LAST = { parts: 1, forgotten: 0, paths: 4 * MANY.paths };
const MOST_STEPS = 6 * PARTS;

/** E‖u‖² under the Gibbs measure, where it is tabulated and the run is long enough to reach it. */
function gibbsMeanSquare({ setting, drift, diffusion, sigma, time, ownStart }: TestProblem): number | undefined {
  // From another start than zero, the variance is measured.
  if (ownStart?.reach) return undefined;
  if (!setting.isPaper || diffusion !== 1 || sigma !== 1 || time * waveRate(1, 1) < 0.99 * DURATION) return undefined;
  return readGolden('stationary').find((known) => sameDrift(specOf(parseDrift(known.drift)), drift))?.meanSquare;
}

/** The mean square of the first `counted` modes for a drift of this slope, averaged over the states that count. */
function linearMeanSquare(
  { setting, diffusion, sigma, time }: TestProblem,
  slope: number,
  counted: number,
  kept: typeof MANY,
): number {
  const { domain, noise } = setting;
  const at = (t: number): number =>
    vector(counted, (k) => noise.power(k) * ouModeVariance(domain.eigenvalue(k, diffusion) - slope, t)).reduce(
      (a, b) => a + b,
    );
  return sigma ** 2 * mean(spaced(time, kept.parts).slice(kept.forgotten).map(at));
}

/**
 * With the drift -10u all of the mean square is due to the noise, and without the drift it would be half as large again.
 * A deep double well would hide the noise, and Allen-Cahn's own drift adds only a twentieth. A slowest wave of
 * more half waves gets a drift that is stronger in step. The constant mode is counted or left out, whichever is steadier:
 * it may wander freely, but in a double well the rest is ruled by the few paths that hold a kink.
 */
export const noiseStationary = examination({
  id: 'noise.stationary',
  claim: 'On its own noise, the long-run mean square of the solver converges to that of the equation.',
  source: 'golden/stationary.json',
  skip: unlessOwnNoise,
  fromOwnStart: { unless: unlessNoisy },
  async examine(given) {
    const subject = forNoiseAlone(given);
    const kept = rerunsFromStart(subject.solver) ? LAST : MANY;
    const { firstWave, conserved, mode, eigenvalue } = subject.domain;
    const { halfWaves } = mode(firstWave);
    const equation = aboutRest(subject, atPace(subject, [0, -10 * halfWaves ** 2], 1, 1));
    if (typeof equation === 'string') return { verdict: 'skipped', summary: equation };
    const { noise } = subject.setting;
    const [modes, slope] = [
      resolving(subject, 8 * halfWaves),
      noise.multiplier?.variesAt === undefined
        ? linearSlope(equation.drift)
        : equation.drift.df(noise.multiplier.actsAt),
    ];
    const isKnown = slope !== undefined && slope <= 0;
    if (modes === undefined || noise.firstLoud > 4)
      return {
        verdict: 'skipped',
        summary: 'The noise varies on scales that are too fine for the grids of a long run.',
      };
    if (!isKnown && !(noise.hasLimit && (noise.hasConvolution || noise.isTraceClass))) {
      return {
        verdict: 'skipped',
        summary:
          "With the solver's fixed drift and this noise, the mean square depends on the grid too much to compare.",
      };
    }
    // Only for additive white noise on an interval is the mean square beyond the grid known well. Elsewhere the lowest modes count.
    const isWhole = noise.isWhite && noise.hasConvolution && noise.hasLimit;
    const counted = isWhole ? undefined : subject.domain.withWaves(Math.ceil(subject.domain.wavesFor(modes) / 2)).size;
    const time = DURATION / eigenvalue(firstWave, equation.diffusion);
    const wish = { ...equation, time };
    const problem = withinDriftTime(wish, 120);
    // Steps that an explicit drift bears. What a mild drift saves in steps is spent on paths.
    const [stable, allowed] = [
      1.5 * steepness(problem),
      1 / subject.longestStep(subject.domain.grid(modes), problem.diffusion),
    ];
    const needed = problem.time * Math.max(stable, allowed);
    // A run that the longest step cuts short in any case has no use for more steps.
    const steps =
      problem.time * allowed > MOST_STEPS
        ? 2 * PARTS
        : Math.min(PARTS * Math.max(Math.ceil(needed / PARTS), 2), MOST_STEPS);
    const limit = lawLimit(subject, {
      problem,
      coarsest: { modes, steps },
      // A ring holds two independent modes for each wave.
      paths: (kept.paths * MOST_STEPS) / steps / halfWaves,
      parts: kept.parts,
      known: (posed) => (isKnown && counted ? linearMeanSquare(posed, slope, counted, kept) : gibbsMeanSquare(posed)),
      // The noise in the modes beyond the grid is added from its closed form.
      figures: vector(1 + conserved, (first) => (paths, run) => {
        const tail = counted ? 0 : run.sigma ** 2 * noise.tail(run.grid.size, (2 * run.time) / 3, run.diffusion);
        return paths.map(
          (path) => tail + mean(path.slice(kept.forgotten).map((state) => energy(state, first, counted, run.initial))),
        );
      }),
    });
    const finding = await examineLimits(subject, [limit], {
      name: 'noise.stationary',
      scale: 'the true mean square',
      cause: 'drift-argument',
      advice: "If noise.scale and limit.* pass, look at how the solver's own noise enters the drift.",
    });
    const cut = limit.problem.time < 0.99 * time;
    return {
      ...finding,
      reduced: cut
        ? 'a run too short to be stationary, as the stability limit or the built-in drift keeps the steps short; compared with the reference solver'
        : undefined,
    };
  },
});
