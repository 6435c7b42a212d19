import type { Finding } from '../../../src/harness/check.js';
import { blame } from '../../../src/harness/diagnosis/clue.js';
import { aboutRest } from '../../../src/harness/examination/additive.js';
import { givenKinds, LATTICE, tooFewSizes, unlessOwnNoise } from '../../../src/harness/examination/applicability.js';
import { shortfallInTime, untested } from '../../../src/harness/examination/attainable.js';
import { type Run, showProblem, vector, waveRate, withinDriftTime } from '../../../src/harness/examination/equation.js';
import { orFiner } from '../../../src/harness/examination/long-domain.js';
import { powerRange, trueMeanSquares } from '../../../src/harness/examination/noise-due.js';
import { energy } from '../../../src/harness/examination/own-noise.js';
import { hastened, tooShortToOutrun, withinLongestStep } from '../../../src/harness/examination/step-limit.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import { deriveSeed } from '../../../src/harness/runner/run-check.js';
import { l2Norm } from '../../../src/numerics/norms.js';
import { apart, estimateMean, type Interval, interval } from '../../../src/stats/estimate.js';
import { boundsOf } from '../../../src/stats/judge/claim.js';
import { type Decision, sequentially } from '../../../src/stats/sequential.js';
import { count, percent, show } from '../../../src/text.js';
import { belowTheClaim, examineLawAlongCfl } from './law-along-cfl.js';
import { forNoiseAlone } from '../../../src/harness/examination/own-start/draws.js';
import { unlessNoisy } from '../../../src/harness/examination/own-start/start.js';

/** Modes 1, 2 to 3, 4 to 7, and so on. */
const octaves = (n: number): Interval[] =>
  vector(Math.floor(Math.log2(n)) + 1, (j) => [2 ** (j - 1), Math.min(2 ** j - 1, n)]);

const [COARSE, FINE] = [1, 64];
const PATHS = 256;

/**
 * Bounds on the distance between the solver's root mean squares and the true ones, band by band, as a share of the
 * solution's size. The least leaves out what a stencil may cause, which is an error in space. Without `alpha`, the
 * sample's means are taken at their word.
 */
function distance(subject: Subject, run: Run, ends: Float64Array[], alpha?: number): Interval {
  const [bounds, bands] = [trueMeanSquares(run), octaves(run.grid.size)];
  const gaps = bands.map(([first, last]) => {
    const total = (end: 0 | 1, powers?: (k: number) => Interval): number =>
      Math.sqrt(
        vector(last - first + 1, (j) => bounds(first + j - 1, powers?.(first + j - 1))[end]).reduce((a, b) => a + b),
      );
    const estimate = estimateMean(ends.map((end) => energy(end, first, last, run.initial)));
    // The few loud modes of coloured noise would make any law seem off, so they keep three standard errors.
    const level = alpha ? alpha / bands.length : subject.setting.noise.isWhite ? 0 : 0.003;
    const squares = level ? interval(estimate, level) : [estimate.value, estimate.value];
    const seen = squares.map((square) => Math.sqrt(Math.max(square, 0))) as Interval;
    const [low, high] = ([0, 1] as const).map((end) => total(end, (k) => powerRange(subject, run.grid, k)));
    return [apart(seen, [low, high])[0], apart(seen, [total(0), total(1)])[1]];
  });
  const size = Math.sqrt(vector(run.grid.size, (k) => bounds(k)[0]).reduce((a, b) => a + b));
  return [l2Norm(gaps.map(([least]) => least)) / size, l2Norm(gaps.map(([, most]) => most)) / size];
}

const highestOrder = ([coarse, fine]: Interval[]): number => Math.log(coarse[1] / fine[0]) / Math.log(FINE / COARSE);

/** More paths are drawn while the law is surely off at the finer step, and seems to approach too slowly. */
function measure(subject: Subject, run: Run, least: number) {
  const runs = [run, { ...run, steps: FINE }];
  const ends: Float64Array[][] = [[], []];
  const first = Math.ceil((PATHS / subject.domain.dimension ** 2) * Math.min(Math.max(subject.budget, 0.25), 1));
  return sequentially({ alpha: subject.alpha, first, most: 4 * first * subject.budget }, async (paths, alpha) => {
    for (const [i, each] of runs.entries()) {
      const seed = deriveSeed(subject.seed, each.steps, paths);
      const more = await subject.seeded(each, seed, (i === 0 ? 8 : 1) * paths - ends[i].length);
      ends[i] = ends[i].concat(more.map(([end]) => end));
    }
    const [sure, seeming] = [alpha / 2, undefined].map((level) =>
      runs.map((each, i) => distance(subject, each, ends[i], level)),
    );
    const doubtful = sure[1][0] > 0 && highestOrder(seeming) < least;
    const decision: Decision = highestOrder(sure) < least ? 'refuted' : doubtful ? 'inconclusive' : 'passed';
    return { decision, coarse: sure[0], fine: sure[1] };
  });
}

async function examineLaw(subject: Subject): Promise<Finding> {
  const { domain, noise } = subject.setting;
  const equation = noise.hasLimit ? aboutRest(subject, subject.equation({ diffusion: 0.4, sigma: 1.3 })) : LATTICE;
  if (typeof equation === 'string') return { verdict: 'skipped', summary: equation };
  const { orders, scheme, space } = subject.solver;
  const [least] = boundsOf({ about: 'slope', order: orders?.time }).allowed;
  const claim = orders ? `the declared ${show(orders.time)}` : `the ${show(least)} that counts as converging`;
  if (subject.solver.cfl !== undefined) return examineLawAlongCfl(subject, equation, least, claim);
  const wishes = [equation, hastened(subject, equation, 1 / waveRate(1, equation.diffusion))].map((each) => ({
    ...each,
    steps: COARSE,
    time: 1 / waveRate(1, each.diffusion),
  }));
  // To tell more than the 1/4 of Euler's method, the modes that the finer step misses must be free of the stencil.
  const grids = (
    !orders || orders.time <= 0.25 ? orFiner(subject, [48], [192]) : space === 'grid' ? [192] : [48, 192]
  ).map((modes) => domain.gridAlong(Math.max(domain.wavesFor(modes), 3 * Math.sqrt(FINE))));
  const run = wishes
    .flatMap((wish) => grids.map((grid) => withinLongestStep(subject, withinDriftTime({ ...wish, grid }, 0.5))))
    .find(({ grid, diffusion, time }) => waveRate(grid.along / 3, diffusion) * time >= FINE * (1 - 1e-9));
  if (!run) {
    const finest = grids.at(-1)!;
    const isCoarse = finest.along < 3 * Math.sqrt(FINE);
    const summary = isCoarse
      ? tooFewSizes(subject.declared, `this check needs a grid whose highest modes decay within one of ${FINE} steps`)
      : tooShortToOutrun(subject, finest);
    return { verdict: 'skipped', summary };
  }
  const shortfall = shortfallInTime(subject, [run, { ...run, steps: FINE }]);
  const { decision, coarse, fine, samples } = await measure(subject, run, least - shortfall);
  const found = { level: subject.alpha, evidence: { coarseInterval: coarse, fineInterval: fine } };
  const counterexample = showProblem(run);
  if (scheme === 'backward-euler-galerkin' && coarse[0] > 0 && !subject.solver.fixed?.drift) {
    const measured = `With f = 0 the paper's scheme has the exact distribution at any step size, but the root mean squares of the solver's modes are off by ${percent(coarse[0])} or more.`;
    const words = blame('noise-decay', measured, { remedy: 'Draw exact Ornstein-Uhlenbeck steps.' });
    return { verdict: 'refuted', ...words, counterexample, ...found };
  }
  if (decision === 'refuted' && fine[0] > coarse[1]) {
    const summary = `The error in the root mean squares of the solver's modes grows as the step shrinks, from ${percent(coarse[1])} with one step to ${percent(fine[0])} with ${FINE}. The solver may be unstable (see structure.stability), or scale its noise wrongly with the step (see noise.scale).`;
    return { verdict: decision, summary, counterexample, ...found };
  }
  const slow = `The root mean squares of the solver's modes are off by at most ${percent(coarse[1])} with one step, and still by ${percent(fine[0])} or more with ${FINE}: an order in time of at most ${show(highestOrder([coarse, fine]), 2)}`;
  if (decision === 'refuted') {
    const words = belowTheClaim(subject, `${slow}, below ${claim}.`, highestOrder([coarse, fine]));
    return { verdict: decision, ...words, counterexample, ...found };
  }
  if (decision === 'inconclusive') {
    const summary = `${slow}. It seems to fall short of ${claim}, but sampling error leaves that open. Raise --budget${orders ? ', or lower orders.time' : ''}.`;
    return { verdict: decision, summary, ...found };
  }
  const seen = coarse[1] * (COARSE / FINE) ** least + fine[1] - fine[0];
  return {
    verdict: 'passed',
    summary: `The root mean squares of the solver's modes are off by at most ${percent(coarse[1])} with one step and ${percent(fine[1])} with ${FINE}, which is consistent with ${orders ? 'the declared order' : 'convergence'}.`,
    power: `${count(9 * samples, 'path')}; an error of ${percent(seen)} at ${FINE} steps would have been detected. This bounds the strong order from above only`,
    ...found,
  };
}

/**
 * By the triangle inequality, the strong error is at least the difference of the root mean squares in any set of modes.
 * So a declared order binds the solver's law too, which can be seen without knowing its noise.
 */
export const rateLaw = examination({
  id: 'rate.law',
  claim:
    "On its own noise, the solver's distribution approaches the true one with at least the order declared in time.",
  skip: unlessOwnNoise,
  fromOwnStart: { unless: unlessNoisy },
  async examine(subject) {
    const finding = await examineLaw(forNoiseAlone(subject));
    // On a seed alone, no other check sees the order with noise.
    const isLost = finding.verdict === 'skipped' && givenKinds(subject.solver).length === 0;
    return isLost ? { ...finding, warnings: untested(subject, 'time', ' with noise') } : finding;
  },
});
