import { type Finding, gravest } from '../../../src/harness/check.js';
import { givenKinds, unlessMultiplied } from '../../../src/harness/examination/applicability.js';
import {
  noiseFor,
  type Run,
  showProblem,
  steepness,
  vector,
  withinDriftTime,
} from '../../../src/harness/examination/equation.js';
import { HEAVY_TAILS } from '../../../src/harness/examination/limit.js';
import { BRIEF, modesWithNoise, unevenStarts } from '../../../src/harness/examination/own-noise.js';
import { noiseless } from '../../../src/harness/examination/reference.js';
import { partsOfMotion, stratonovichTerm, withoutOwnNoise } from '../../../src/harness/examination/second-order.js';
import { gridsFrom, withinLongestStep } from '../../../src/harness/examination/step-limit.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import { dot, type Field, minus } from '../../../src/harness/fields.js';
import { deriveSeed } from '../../../src/harness/runner/run-check.js';
import { l2Norm } from '../../../src/numerics/norms.js';
import type { Grid } from '../../../src/setting/grid.js';
import { stateAt } from '../../../src/setting/setting.js';
import type { Paths } from '../../../src/solver/solver.js';
import { estimateMean, hasHeavyTail, type Interval, interval, showConfidence } from '../../../src/stats/estimate.js';
import { decide, decideAll, sequentially } from '../../../src/stats/sequential.js';
import { count, show } from '../../../src/text.js';
import { calmOnGrid } from '../../../src/harness/examination/own-start/calm.js';
import { multiplierVaries, unlessNoisy, unseen } from '../../../src/harness/examination/own-start/start.js';
import { rerunsFromStart } from '../../../src/solver/fixed-start.js';
import { blame } from '../../../src/harness/diagnosis/clue.js';
import type { Wording } from '../../../src/harness/diagnosis/causes.js';

const [MODES, STEPS, WATCHED] = [32, 2, 4];

/** In Stratonovich terms: what a brief run's higher orders may add, with room to spare; and what must not pass beyond that. */
const [SLACK, AIM] = [0.02, 0.2];

interface Plan {
  run: Run;
  /** The term's first modes, and their norm. */
  term: Field;
  size: number;
  /** What the grid may add or take, in terms. */
  doubt: number;
}

/** Where sigma cannot be 0, the true motion without noise stands in for the solver's. A stencil keeps them this far apart. */
function stencilError(run: Run): number {
  const { setting, grid, initial, diffusion, drift, time } = run;
  const [share, slope] = [(k: number): number => 1 - grid.stencilRange(k)[0], steepness({ ...run, sigma: 0 })];
  // A fixed start may have every mode, but a stencil's error in one stays in it.
  const byState = l2Norm(
    (run.ownStart ? initial.slice(0, WATCHED) : initial).map(
      (c, i) => c * (setting.domain.eigenvalue(i + 1, diffusion) + slope) * share(i + 1),
    ),
  );
  return time * (byState + (setting.domain.conserved ? 0 : Math.abs(drift.f(0)) * share(WATCHED)));
}

function planOn(subject: Subject, grid: Grid, start: Field): Plan {
  const [initial, steps] = [subject.ownStart?.on(grid) ?? start, rerunsFromStart(subject.solver) ? 1 : STEPS];
  const [{ domain, noise }, equation] = [subject.setting, subject.equation({ diffusion: 1e-3, sigma: 1.3 })];
  const variance = Math.max(...noise.on(grid).atPoints());
  const time = BRIEF / (domain.eigenvalue(grid.size, equation.diffusion) + equation.sigma ** 2 * variance);
  const run = withinLongestStep(subject, withinDriftTime({ ...equation, grid, steps, time, initial }, BRIEF));
  const term = [...stratonovichTerm(run).subarray(0, WATCHED)];
  const size = l2Norm(term);
  // A correction may sum the whole spectrum, and not only the grid's part of it.
  const finer = domain.withWaves(Math.min(4 * grid.along, 128 ** (3 - domain.dimension)));
  const unsummed = noise.isStratonovich && noise.isDiagonal ? noise.trace(finer.size) / noise.trace(grid.size) - 1 : 0;
  const byStencil = subject.solver.fixed?.sigma === undefined ? 0 : stencilError(run) / size;
  return { run, term, size, doubt: unsummed + byStencil + (1 - grid.stencilRange(WATCHED)[0]) / 2 };
}

/** The first plan whose grid leaves little in doubt, or that on the finest grid. */
function planFrom(subject: Subject, initial: Field): Plan {
  let plan: Plan | undefined;
  for (const grid of gridsFrom(subject, modesWithNoise(subject, MODES), subject.domain.dimension > 1 ? 2 : 5)) {
    if (!plan || plan.doubt > AIM / 2) plan = planOn(subject, grid, initial);
  }
  return plan!;
}

/** What each path's first modes gain beyond the drift, the noise, and the term that is declared; in terms. */
async function residuals(
  subject: Subject,
  { run, size }: Plan,
  isGiven: boolean,
  seed: number,
  paths: number,
): Promise<Field[]> {
  const given = isGiven ? noiseFor(run, { seed, paths, only: 'increments' }).increments : undefined;
  const scaled = (factor: number): Paths =>
    given!.map((path) => path.map((increment) => increment.map((c) => factor * c)));
  const ask = (each: Run): Promise<Paths> =>
    given
      ? subject.driven(each, 'increments', scaled(Math.sqrt(each.time / run.time)))
      : subject.seeded(each, seed, paths);
  const calm = async (each: Run): Promise<Paths> =>
    subject.solver.fixed?.sigma === undefined
      ? subject.quiet(each)
      : [(each.ownStart ? calmOnGrid : noiseless)(each, 1, 8)];
  const [[drifted]] = partsOfMotion(run, await calm(run), await calm({ ...run, time: run.time / 4 })).linear;
  const due = vector(WATCHED, (k) => (run.initial[k - 1] ?? 0) + drifted[k - 1]);
  return (await withoutOwnNoise(run, ask)).map(([end]) =>
    minus([...end.subarray(0, WATCHED)], due).map((c) => c / size),
  );
}

/** What a solver integrates, if its mean moves by about so many terms. */
function meaningOf([low, high]: Interval, isStratonovich: boolean): Partial<Wording> {
  const [terms, ...others] = [-2, -1, 0, 1, 2, 3].filter((each) => each > low - SLACK && each < high + SLACK);
  const meanings: Record<number, Partial<Wording> | undefined> = {
    [-1]: {
      statement: 'The solver subtracts the Stratonovich term.',
      remedy: "Look for that sign, or for Milstein's -τ without its ΔW².",
    },
    0: {
      statement: "The solver integrates in Itô's sense.",
      remedy: `Declare "calculus": "ito", or use Heun's method, or add the term to the drift.`,
    },
    1: {
      statement: "The solver integrates in Stratonovich's sense, as Heun's method does, or Milstein's without its -τ.",
      remedy: 'Declare "calculus": "stratonovich", or evaluate g at the start of the step.',
    },
    2: {
      statement: `The solver evaluates g at the end of the step${isStratonovich ? ', or adds the term twice: to a step that has it, or without the half' : ", which is neither Itô's integral nor Stratonovich's"}.`,
    },
  };
  const remedy = 'Look at where in the step g is evaluated, and at the constants and the c(x,x) in any correction.';
  return (others.length === 0 && meanings[terms]) || { remedy };
}

async function examineOn(subject: Subject, plan: Plan, isGiven: boolean, isFirst: boolean): Promise<Finding> {
  const [{ isStratonovich }, { run, term, size, doubt }] = [subject.setting.noise, plan];
  const within = (width: number): Interval => [-width, width];
  const band = { allowed: within(SLACK + doubt), accepted: within(SLACK + AIM + Math.min(doubt, AIM)) };
  const seen: Field[] = [];
  // Three ways of removing the noise share alpha, as do the term's own direction and each mode.
  const schedule = { alpha: subject.alpha / (3 * (WATCHED + 1)), first: 256, most: 2 ** 13 * subject.budget };
  const { decision, estimates, ranges, decisions } = await sequentially(schedule, async (paths, alpha) => {
    seen.push(...(await residuals(subject, plan, isGiven, deriveSeed(subject.seed, paths), paths - seen.length)));
    const columns = [seen.map((each) => dot(each, term) / size), ...term.map((_, i) => seen.map((each) => each[i]))];
    const look = {
      estimates: columns.map(estimateMean),
      ranges: columns.map((column) => interval(estimateMean(column), alpha)),
    };
    const each = look.ranges.map((range) => decide(range, band));
    // A refutation waits until the interval is short enough to name the integral.
    const isVague = each[0] === 'refuted' && look.ranges[0][1] - look.ranges[0][0] > 0.8 && paths < schedule.most;
    return { ...look, decisions: each, decision: isVague ? ('inconclusive' as const) : decideAll(each) };
  });
  const declared = Number(isStratonovich);
  const [terms, range] = [estimates[0].value + declared, ranges[0].map((end) => end + declared) as Interval];
  const measured = `On ${isGiven ? 'given' : 'its own'} noise, the solver's mean has an extra drift of ${show(Number(terms.toFixed(3)), 2)} (${showConfidence(range, 2)}) times the Stratonovich term σ² g g' c(x,x)/2`;
  const calculus = isStratonovich ? "Stratonovich's" : "Itô's";
  const mode = decisions.indexOf('refuted');
  const shape = "Look at the g, the g' and the c(x,x) in the correction term, at each point.";
  const fault =
    mode > 0
      ? `, but in another shape: mode ${run.grid.modes[mode - 1].name} is off by ${show(Math.abs(estimates[mode].value), 2)} of the term.`
      : `, where ${calculus} integral has ${declared}.${isFirst ? '' : ' From another initial value the mean is right.'}`;
  const remedy = doubt > AIM ? 'Let the solver accept sigma = 0, or finer grids.' : 'Raise --budget.';
  return {
    verdict: decision,
    ...{
      passed: { summary: `${measured}: it integrates in ${calculus} sense.` },
      refuted: blame(
        'calculus',
        measured + fault,
        mode === 0 && isFirst ? meaningOf(range, isStratonovich) : { remedy: shape },
      ),
      inconclusive: { summary: `${measured}, which may or may not be ${calculus} integral. ${remedy}` },
    }[decision],
    counterexample: decision === 'refuted' ? showProblem(run) : undefined,
    evidence: { terms, interval: range, paths: seen.length },
    power: `${count(seen.length, 'path')}; a mean that is off by ${show(band.accepted[1], 2)} of the term, in one of ${WATCHED} modes, would not have passed`,
    warnings: decision !== 'passed' && hasHeavyTail(estimates[0]) ? [HEAVY_TAILS] : [],
  };
}

/**
 * Over a short time τ the mean moves by τ (diffusion Δu + f(u)), and by τ σ² g g' c(x,x)/2 more for Stratonovich. An even
 * start names the integral. Uneven ones see whether the term has its shape in u and in x.
 */
export const noiseCalculus = examination({
  id: 'noise.calculus',
  claim: "The mean over a short run is that of the calculus declared, Itô's or Stratonovich's.",
  skip: unlessMultiplied,
  respondsTo: ['noise'],
  fromOwnStart: { unless: unlessNoisy },
  async examine(subject) {
    const { ownStart } = subject;
    if (ownStart && !multiplierVaries(ownStart, subject))
      return unseen(ownStart, 'The calculus', "on which g g' is next to zero");
    const first = planFrom(subject, stateAt(subject.domain, subject.setting.noise.multiplier!.variesAt!));
    if (ownStart && !(first.doubt <= AIM))
      return unseen(ownStart, 'The calculus', 'on which the discretisation error in space hides the Stratonovich term');
    // A start at which the term is small, or is hidden by the stencil, shows nothing.
    const others = (ownStart ? [] : unevenStarts(subject))
      .map((start) => planOn(subject, first.run.grid, start))
      .filter(({ run, size, doubt }) => doubt <= AIM && size / run.time >= (0.1 * first.size) / first.run.time);
    const kinds = [
      ...(givenKinds(subject.solver).length > 0 ? [true] : []),
      ...(subject.solver.noise.includes('seed') ? [false] : []),
    ];
    const share = { ...subject, alpha: subject.alpha / (kinds.length * (1 + others.length)) };
    const found: Finding[] = [];
    for (const plan of [first, ...others]) {
      for (const isGiven of kinds) {
        if (found.at(-1)?.verdict !== 'refuted') found.push(await examineOn(share, plan, isGiven, plan === first));
      }
    }
    const verdict = gravest(found.map((each) => each.verdict));
    return { ...found.find((each) => each.verdict === verdict)!, level: subject.alpha };
  },
});
