// The part of a baseline for a solver's own noise: two independent samples must agree in law, whatever the generator.
import { InputError } from '../../errors.js';
import { recordedSpec, settingOf } from '../../setting/setting.js';
import { rerunsFromStart } from '../../solver/fixed-start.js';
import type { OpenSolver, Paths } from '../../solver/solver.js';
import { normalQuantile } from '../../stats/distributions.bundled.js';
import { decide, decideAll, type Decision, sequentially } from '../../stats/sequential.js';
import { isWhiteOnInterval } from '../../study/setting.js';
import { count, percent, show } from '../../text.js';
import type { Context, Finding } from '../check.js';
import { deriveSeed } from '../runner/run-check.js';
import { answerTo } from './answer.js';
import { problemFor, requestOf, rounded, type Wish } from './problems.js';
import { robustStatisticsOf } from './robust-statistics.js';
import type { Law, StoredProblem } from './schema.js';
import { type Statistic, statisticsOf } from './statistics.js';

/** Few steps and many paths: a change of the scheme shows most at a long step, and precision comes from paths. */
const WISH: Wish = { n: [16, 6], steps: 8, step: 1 / 128, paths: 8192, save: [4, 8] };
/** The first look, at this share of the paths, catches a gross change. */
const FIRST_LOOK = 1 / 4;
/**
 * An unchanged solver's interval has its centre within one half-width of zero, and so lies within two. A tenth more
 * allows for the error of the standard errors.
 */
const HALF_WIDTHS = 2.2;

/** Noise below this share of the strongest mode's counts as none. A factor of a singular covariance leaves up to 1e-7. */
const STILL = 1e-4;

function figuresOf(
  solver: OpenSolver,
  { n, sigma, time }: StoredProblem,
  answer: { u: Paths; ends: Paths },
  tolerance: number,
): Statistic[] {
  const setting = settingOf(solver);
  const [grid, { level, gain }] = [setting.domain.withPoints(n), setting.noise];
  const statistics = isWhiteOnInterval(recordedSpec(setting))
    ? statisticsOf(grid, answer, tolerance)
    : robustStatisticsOf(grid, answer, Math.max(tolerance, STILL * sigma * Math.abs(gain) * Math.sqrt(level * time)));
  // How two runs of different lengths are correlated depends on the order in which a solver draws its numbers.
  return rerunsFromStart(solver) ? statistics.filter(({ name }) => !name.includes('in time')) : statistics;
}

export async function recordLaw(solver: OpenSolver, tolerance: number): Promise<Law> {
  const problem = problemFor(solver, WISH);
  const answer = await answerTo(solver, { ...requestOf(problem), seed: 0 });
  const statistics = figuresOf(solver, problem, answer, tolerance).map(({ name, value, standardError }) => ({
    name,
    value: rounded(value, 10),
    standardError: rounded(standardError, 3),
  }));
  return { ...problem, statistics };
}

interface Comparison {
  name: string;
  was: number;
  now: number;
  isSize: boolean;
  /** The change in standard errors. */
  score: number;
  /** The largest change that can pass; of the logarithm, for a size. */
  margin: number;
  decision: Decision;
}

function compare(was: Law['statistics'][number], now: Statistic, z: number, tolerance: number): Comparison {
  const { name, isSize } = now;
  const [before, after] = [was, now].map(({ value, standardError }) => standardError / (isSize ? value : 1));
  const change = isSize ? Math.log(now.value / was.value) : now.value - was.value;
  // The tolerance stands in for the error of a figure that has no randomness in it.
  const error = Math.hypot(before, after, tolerance);
  const margin = HALF_WIDTHS * z * Math.hypot(before, before, tolerance);
  const decision = decide([change - z * error, change + z * error], { allowed: [0, 0], accepted: [-margin, margin] });
  return { name, was: was.value, now: now.value, isSize, score: Math.abs(change) / error, margin, decision };
}

function changeOf({ was, now, isSize }: Comparison): string {
  if (isSize && now > 100 * was) return 'over 100-fold';
  return `${now > was ? '+' : ''}${isSize ? percent(now / was - 1) : show(now - was, 2)}`;
}

function summarise(decision: Decision, ranked: Comparison[], paths: string): string {
  if (decision === 'passed')
    return `None of ${ranked.length} statistics of the solver's own noise changed beyond sampling error, over ${paths}.`;
  const [first, ...others] = ranked.filter((one) => one.decision === decision);
  const what = `${first.name} was ${show(first.was)} and is ${show(first.now)} (${changeOf(first)}, ${show(first.score, 2)} standard errors)`;
  if (decision === 'inconclusive') return `The ${what}, which ${paths} neither confirm nor rule out. Raise --budget.`;
  const more = others.length > 0 ? `; ${others.length} more of ${ranked.length} statistics changed` : '';
  return `The solver's statistics changed: the ${what}${more}. A new random generator alone would not do this.`;
}

export async function compareLaw(
  { solver, seed, alpha, budget }: Context,
  law: Law,
  tolerance: number,
): Promise<Finding> {
  let [u, ends]: Paths[] = [[], []];
  const schedule = { alpha, first: Math.ceil(FIRST_LOOK * law.paths), most: budget * law.paths };
  const { decision, comparisons, samples } = await sequentially(schedule, async (wanted, level) => {
    const request = { ...requestOf(law), paths: wanted - u.length, seed: deriveSeed(seed, wanted) };
    const more = await answerTo(solver, request);
    [u, ends] = [u.concat(more.u), ends.concat(more.ends)];
    const statistics = figuresOf(solver, law, { u, ends }, tolerance);
    // With thousands of paths the figures are normal: their skewness is about √(2 / paths).
    const z = -normalQuantile(level / statistics.length / 2);
    const comparisons = statistics.map((now) => {
      const was = law.statistics.find(({ name }) => name === now.name);
      if (was && (was.value > 0 || !now.isSize)) return compare(was, now, z, tolerance);
      throw new InputError(
        `The baseline is damaged: it has no valid "${now.name}". Restore it, or record it with --update.`,
      );
    });
    return { decision: decideAll(comparisons.map((one) => one.decision)), comparisons };
  });
  const [level, ...sizes] = comparisons.filter(({ isSize }) => isSize).map(({ margin }) => Math.expm1(margin));
  const ranked = comparisons.toSorted((a, b) => b.score - a.score);
  const paths = count(samples, 'path');
  const rows = ranked
    .filter((one) => one.decision === decision)
    .map((one) => [one.name, one.was, one.now, changeOf(one), one.score]);
  const columns = ['statistic', 'was', 'is', 'change', 'standard errors'];
  return {
    verdict: decision,
    summary: summarise(decision, ranked, paths),
    evidence: {
      paths: samples,
      largestScore: ranked[0].score,
      noiseLevelRatio: comparisons[0].now / comparisons[0].was,
    },
    level: alpha,
    power: `${paths} against ${count(law.paths, 'recorded path')}; a change of ${percent(level)} in the noise level, or of ${percent(Math.max(...sizes))} in one mode, would not have passed`,
    ...(decision !== 'passed' && {
      tables: [{ name: 'baseline-statistical', title: 'Change against the baseline', columns, rows }],
    }),
  };
}
