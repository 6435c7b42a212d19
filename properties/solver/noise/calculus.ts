import type { Finding } from '../../../src/harness/check.js';
import { givenKinds, unlessMultiplied } from '../../../src/harness/examination/applicability.js';
import {
  noiseFor,
  type Run,
  showProblem,
  steepness,
  withinDriftTime,
} from '../../../src/harness/examination/equation.js';
import { HEAVY_TAILS } from '../../../src/harness/examination/limit.js';
import { BRIEF } from '../../../src/harness/examination/own-noise.js';
import { noiseless } from '../../../src/harness/examination/reference.js';
import { partsOfMotion, stratonovichTerm } from '../../../src/harness/examination/second-order.js';
import { gridsFrom, withinLongestStep } from '../../../src/harness/examination/step-limit.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import { dot, type Field, squaredNorm } from '../../../src/harness/fields.js';
import { deriveSeed } from '../../../src/harness/runner/run-check.js';
import type { Grid } from '../../../src/setting/grid.js';
import { stateAt } from '../../../src/setting/setting.js';
import type { Paths } from '../../../src/solver/solver.js';
import { estimateMean, hasHeavyTail, type Interval, interval } from '../../../src/stats/estimate.js';
import { decide, sequentially } from '../../../src/stats/sequential.js';
import { count, show, showInterval } from '../../../src/text.js';

const [STEPS, WATCHED] = [2, 4];

/** In Stratonovich terms: what a brief run's higher orders may add, with room to spare; and what must not pass. */
const [SLACK, AIM] = [0.03, 0.3];

interface Plan {
  run: Run;
  /** The term's first modes. */
  term: Field;
  /** What the grid may add or take, in terms. */
  doubt: number;
}

function planOn(subject: Subject, grid: Grid): Plan {
  const [{ domain, noise }, equation] = [subject.setting, subject.equation({ diffusion: 1e-3, sigma: 1.3 })];
  const variance = Math.max(...noise.on(grid).atPoints());
  const time = BRIEF / (domain.eigenvalue(grid.size, equation.diffusion) + equation.sigma ** 2 * variance);
  const wish = { ...equation, grid, steps: STEPS, time, initial: stateAt(domain, noise.multiplier!.variesAt!) };
  const run = withinLongestStep(subject, withinDriftTime(wish, BRIEF));
  const term = [...stratonovichTerm(run).subarray(0, WATCHED)];
  // Where sigma cannot be 0, the true motion without noise stands in for the solver's, which a stencil keeps off it.
  const [start = 0] = run.initial;
  const motion =
    Math.abs(start) *
    (domain.eigenvalue(1, run.diffusion) + steepness({ ...run, sigma: 0 })) *
    (1 - grid.stencilRange(1)[0]);
  const source = domain.conserved ? 0 : Math.abs(run.drift.f(0)) * (1 - grid.stencilRange(WATCHED)[0]);
  const stencil =
    subject.solver.fixed?.sigma === undefined ? 0 : ((motion + source) * run.time) / Math.sqrt(squaredNorm(term));
  // A correction may sum the whole spectrum, and not only the grid's part of it.
  const [onGrid, finer] = [grid, domain.withWaves(4 * grid.along)].map(({ size }) =>
    noise.isDiagonal ? noise.trace(size) : 1,
  );
  return { run, term, doubt: stencil + (noise.isStratonovich ? finer / onGrid - 1 : 0) };
}

/** The motion that grows like t, in terms, on each of these paths. Noise grows like √t, and cancels between two times. */
async function termsSeen(
  subject: Subject,
  { run, term }: Plan,
  isGiven: boolean,
  seed: number,
  paths: number,
): Promise<number[]> {
  const quarter = { ...run, time: run.time / 4 };
  const given = isGiven ? noiseFor(run, { seed, paths, only: 'increments' }).increments : undefined;
  const ask = (each: Run, factor: number): Promise<Paths> =>
    given
      ? subject.driven(
          each,
          'increments',
          given.map((path) => path.map((increment) => increment.map((c) => factor * c))),
        )
      : subject.seeded(each, seed, paths);
  const calm = async (each: Run): Promise<Paths> =>
    subject.solver.fixed?.sigma === undefined ? subject.quiet(each) : [noiseless(each, 1, 8)];
  const inTerms = (whole: Paths, part: Paths): number[] =>
    partsOfMotion(run, whole, part).linear.map(([end]) => dot(term, [...end.subarray(0, WATCHED)]) / squaredNorm(term));
  const [without] = inTerms(await calm(run), await calm(quarter));
  return inTerms(await ask(run, 1), await ask(quarter, 0.5)).map((seen) => seen - without);
}

/** What a solver integrates, if its mean moves by about so many terms. */
function meaningOf([low, high]: Interval, isStratonovich: boolean): string {
  const [terms, ...others] = [-2, -1, 0, 1, 2, 3].filter((each) => each > low - SLACK && each < high + SLACK);
  const meanings: Record<number, string> = {
    [-1]: "It subtracts the Stratonovich term: look for that sign, or for Milstein's -τ without its ΔW².",
    0: `It integrates in Itô's sense. Declare "calculus": "ito", or use Heun's method, or add the term to the drift.`,
    1: `It integrates in Stratonovich's sense, as Heun's method does, or Milstein's without its -τ. Declare "calculus": "stratonovich", or take g at the start of the step.`,
    2: `It takes g at the end of the step${isStratonovich ? ', or adds the term twice: to a step that has it, or without the half' : ", which is neither Itô's integral nor Stratonovich's"}.`,
  };
  return (
    (others.length === 0 && meanings[terms]) ||
    'If limit.* pass, look at where g is taken, and at the constants and the c(x,x) in any correction.'
  );
}

async function examineOn(subject: Subject, plan: Plan, isGiven: boolean): Promise<Finding> {
  const { isStratonovich } = subject.setting.noise;
  const around = (width: number): Interval => [Number(isStratonovich) - width, Number(isStratonovich) + width];
  const band = { allowed: around(SLACK + plan.doubt), accepted: around(AIM + Math.min(plan.doubt, AIM / 2)) };
  const seen: number[] = [];
  const schedule = { alpha: subject.alpha, first: 1024, most: 2 ** 14 * subject.budget };
  const { decision, estimate, range } = await sequentially(schedule, async (paths, alpha) => {
    for (const each of await termsSeen(subject, plan, isGiven, deriveSeed(subject.seed, paths), paths - seen.length))
      seen.push(each);
    const look = estimateMean(seen);
    const ends = interval(look, alpha);
    const found = decide(ends, band);
    // A refutation waits until the interval is short enough to name the integral.
    const isVague = found === 'refuted' && ends[1] - ends[0] > 0.8 && paths < schedule.most;
    return { decision: isVague ? 'inconclusive' : found, estimate: look, range: ends } as const;
  });
  const measured = `On ${isGiven ? 'given' : 'its own'} noise its mean moves by ${show(estimate.value, 2)} ${showInterval(range, 2)} times the Stratonovich term σ² g g' c(x,x)/2`;
  const calculus = isStratonovich ? "Stratonovich's" : "Itô's";
  return {
    verdict: decision,
    summary: {
      passed: `${measured}: it integrates in ${calculus} sense.`,
      refuted: `${measured}, not by ${Number(isStratonovich)}. ${meaningOf(range, isStratonovich)}`,
      inconclusive: `${measured}, which may or may not be ${calculus} integral. ${plan.doubt > AIM / 2 ? 'Let it take sigma 0, or finer grids.' : 'Raise --budget.'}`,
    }[decision],
    counterexample: decision === 'refuted' ? showProblem(plan.run) : undefined,
    evidence: { terms: estimate.value, interval: range, paths: seen.length },
    level: subject.alpha,
    power: `${count(seen.length, 'path')}; a mean that is off by ${show(band.accepted[1] - Number(isStratonovich), 2)} of the term would not have passed`,
    warnings: hasHeavyTail(estimate) ? [HEAVY_TAILS] : [],
  };
}

/** Over a short time τ the mean moves by τ (diffusion Δu + f(u)), and by τ σ² g g' c(x,x)/2 more for Stratonovich. */
export const noiseCalculus = examination({
  id: 'noise.calculus',
  claim: "The mean of a brief run is that of the calculus declared, Itô's or Stratonovich's.",
  skip: unlessMultiplied,
  respondsTo: ['noise'],
  async examine(subject) {
    let plan: Plan | undefined;
    for (const grid of gridsFrom(subject, 8, 7 - 2 * subject.domain.dimension)) {
      if (!plan || plan.doubt > SLACK) plan = planOn(subject, grid);
    }
    const kinds = [
      ...(givenKinds(subject.solver).length > 0 ? [true] : []),
      ...(subject.solver.noise.includes('seed') ? [false] : []),
    ];
    const found: Finding[] = [];
    for (const isGiven of kinds) {
      found.push(await examineOn({ ...subject, alpha: subject.alpha / kinds.length }, plan!, isGiven));
      if (found.at(-1)!.verdict === 'refuted') return found.at(-1)!;
    }
    return found.find(({ verdict }) => verdict === 'inconclusive') ?? found.at(-1)!;
  },
});
