// A declared order against the differences between successive levels on the same noise.
//
// If the error is C h^p then so is the difference between h and h/2, up to a factor. No reference is needed, and so none
// can be too close to the finest level and inflate the order.
import { l2Norm } from '../../numerics/norms.js';
import { coarsen } from '../../noise/sample.js';
import type { Paths } from '../../solver/solver.js';
import { type Estimate, hasHeavyTail, mean, showConfidence } from '../../stats/estimate.js';
import { rootMeanSquares } from '../../stats/judge/errors-by-level.js';
import { judgeOrder, type OrderJudgement } from '../../stats/judge/judge.js';
import { estimateOrder, LEAST_ORDER, NEGLIGIBLE } from '../../stats/order.js';
import { type Decision, sequentially } from '../../stats/sequential.js';
import { count, show } from '../../text.js';
import type { Finding } from '../check.js';
import { blame } from '../diagnosis/clue.js';
import { slopeGuide } from '../exhibits.js';
import { givenKinds } from './applicability.js';
import { isTelling, type Shortfall, untested } from './attainable.js';
import { type Level, noiseFor, type Run, showProblem, type TestProblem, vector } from './equation.js';
import { HEAVY_TAILS } from './limit.js';
import type { Subject } from './subject.js';
import { skippedFor } from './own-start/start.js';

/** Levels that share their noise, coarsest first. Each is compared with the next. */
export interface Coupled {
  problem: TestProblem;
  levels: Level[];
}

export interface OrderStudy extends Shortfall {
  groups: Coupled[];
  /** The mesh size of each comparison, group after group, and what it is. */
  h: number[];
  axis: string;
  /** Such as "n = 8 to 64". */
  over: string;
  warnings?: string[];
  /** By default whether noise can be given to the solver. */
  noisy?: boolean;
  /** Whether the solver's limits leave so short a run that any two levels may agree to rounding. */
  isCutShort?: boolean;
  /** The same on finer levels, which decides in its place if this one seems to show an order below both its claim and `below`. */
  sharper?: { study: OrderStudy; below?: number };
}

const BATCH = 16;
const MOST_PATHS = 512;

/**
 * Numbers of noise in a study. Noise with few modes varies more from path to path, and gets as many paths as the first
 * figure pays for; large grids get no more than the second does.
 */
const NUMBERS = { ample: 2 ** 23, most: 2 ** 25 };

/** Errors are averaged over these eighths of the time. */
const EIGHTHS = [4, 5, 6, 7, 8];

export const isNoisy = ({ solver }: Subject): boolean => givenKinds(solver).length > 0 && solver.fixed?.sigma !== 0;

/**
 * The finding where a fixed start shows no order, or would cost one. Additive noise shows its own from any start. Any
 * other study rests on the start, which then has to be smooth, and to move in the way that is being refined.
 */
function unlessStartShowsOrder(
  subject: Subject,
  { problem }: Coupled,
  of: OrderStudy['of'],
  noisy: boolean,
): Finding | undefined {
  const { ownStart: start, setting } = subject;
  if (!start || (noisy && setting.noise.multiplier?.variesAt === undefined)) return undefined;
  if (!start.isSmooth)
    return skippedFor(start, 'which is too rough, or too far from the boundary condition, for an order to show');
  if (noisy) return start.isNoisy ? undefined : skippedFor(start, 'on which the noise has no effect');
  return start.moves(problem) && (of === 'time' || start.diffuses)
    ? undefined
    : skippedFor(start, `which shows no error in ${of} without noise`);
}

function squaredDifference(coarse: Float64Array[], fine: Float64Array[]): number {
  return mean(fine.map((state, m) => l2Norm(state.map((c, i) => c - (coarse[m][i] ?? 0))) ** 2));
}

/** Zero increments will do here even where they leave a correction, since only the differences between levels count. */
function withoutNoise(subject: Subject, run: Run): Promise<Paths> {
  if (!subject.solver.isRestless) return subject.quiet(run);
  const zeros = new Float64Array(run.grid.size);
  return subject.driven(run, 'increments', [vector(run.steps, () => zeros)]);
}

async function solveLevels(
  subject: Subject,
  { problem, levels }: Coupled,
  noisy: boolean,
  firstPath: number,
): Promise<Paths[]> {
  const [kind] = givenKinds(subject.solver);
  const draw = { seed: subject.seed, firstPath, paths: BATCH / subject.domain.dimension, only: kind, shared: true };
  const noise = noisy ? noiseFor({ ...problem, ...levels.at(-1)! }, draw) : undefined;
  const solved = [];
  for (const { grid, steps } of levels) {
    const run = { ...problem, grid, steps, save: EIGHTHS.map((eighth) => (eighth * steps) / 8) };
    const given = noise && coarsen(noise, { n: grid.size, steps, setting: problem.setting })[kind];
    // The error of a smooth decay would hide that of the noise.
    const [calm] =
      (!given || problem.initial.length > 0 || problem.ownStart?.moves(problem)
        ? await withoutNoise(subject, run)
        : undefined) ?? [];
    const paths = given && (await subject.driven(run, kind, given));
    solved.push(paths?.map((path) => path.map((state, m) => state.map((c, i) => c - (calm?.[m][i] ?? 0)))) ?? [calm]);
  }
  return solved;
}

interface Look {
  decision: Decision;
  differences: readonly number[];
  /** Absent when the levels agree to rounding. */
  slopes?: OrderJudgement & { overall: Estimate };
}

function lookAt(h: number[], squares: number[][], size: number, order: number | undefined, alpha: number): Look {
  // Two intervals share alpha: that of all levels, and that of the finest two.
  const levels = rootMeanSquares(h, squares, alpha / 2);
  const differences = levels.errors;
  if (differences.at(-1)! <= NEGLIGIBLE * size) return { decision: 'passed', differences };
  const judgement = judgeOrder(levels, { about: 'finest', order });
  return { decision: judgement.verdict, differences, slopes: { ...judgement, overall: estimateOrder(h, squares, 2) } };
}

function describe(subject: Subject, study: OrderStudy, look: Look): Finding {
  const { of, h } = study;
  const { decision, differences, slopes } = look;
  const declared = subject.solver.orders?.[of];
  const { shortfall = 0 } = study;
  const part =
    declared && shortfall >= 0.01
      ? `, though with this noise only ${show(declared - shortfall, 2)} is expected at these resolutions`
      : '';
  const claim = declared === undefined ? 'the solver declares none' : `the solver declares ${show(declared)}${part}`;
  const { noisy = isNoisy(subject) } = study;
  const over = `${study.over}${noisy ? '' : ', without noise'}`;
  if (!slopes) {
    const power = `a difference of ${NEGLIGIBLE} of the state would have been detected`;
    const warnings = study.isCutShort
      ? untested(subject, of, ': the step sizes that the solver allows are too small to show it')
      : [];
    return {
      verdict: decision,
      summary: `The solutions at the finest resolutions agree to rounding error (${over}).`,
      power,
      warnings,
    };
  }
  const { overall, interval, finest, plateau, bounds } = slopes;
  const seen = `The order in ${of} is ${show(overall.value, 2)} (${noisy ? `${showConfidence(interval, 2)}, ` : ''}${over})`;
  const unseen =
    isNoisy(subject) || subject.solver.fixed?.sigma === 0
      ? ''
      : ` With noise the order may be lower. As the solver takes only a seed, only ${of === 'time' ? 'rate.law' : 'noise.variance'} tests that.`;
  const stalls = plateau || finest < LEAST_ORDER;
  const points = differences.map((y, i) => ({ x: h[i], y }));
  const guide = declared ?? Number(overall.value.toFixed(2));
  const title = `Differences between successive levels in ${of}`;
  const short = `${seen}${declared === undefined ? '' : `, below the declared ${show(declared)}`}.`;
  return {
    verdict: decision,
    ...{
      passed: { summary: `${seen}; ${claim}.${unseen}` },
      refuted:
        stalls || declared === undefined
          ? { summary: `${short} The solutions do not converge under refinement: see limit.* for the cause.` }
          : blame('order-claim', short, { remedy: `Lower orders.${of}, or find what reduces the order.` }),
      inconclusive: {
        summary: `${seen}, and ${show(finest, 2)} at the finest resolutions; ${claim}. More paths may decide it: raise --budget.`,
      },
    }[decision],
    evidence: { order: overall.value, interval, finestRate: finest, differences, paths: overall.samples },
    counterexample: decision === 'refuted' ? showProblem(study.groups[0].problem) : undefined,
    level: noisy ? subject.alpha : undefined,
    power: `${count(overall.samples, 'path')}; an order below ${show(bounds.accepted[0], 2)} would not have passed`,
    warnings: [
      ...(study.warnings ?? []),
      ...(hasHeavyTail(overall) ? [HEAVY_TAILS] : []),
      ...(plateau
        ? ['The differences between successive resolutions stop falling at the finest one, so the order means little.']
        : []),
    ],
    figures: [
      {
        kind: 'lines',
        name: `rate-${of}`,
        title,
        x: { label: study.axis, log: true },
        y: { label: 'root mean square difference', log: true },
        series: [{ label: 'observed', style: 'data', points }, slopeGuide(`order ${show(guide)}`, guide, points)],
      },
    ],
  };
}

/** Levels that do not approach each other would not be mended by finer ones. */
function isWorthSharpening({ sharper }: OrderStudy, { decision, slopes }: Look): boolean {
  if (!sharper || !slopes || decision === 'passed') return false;
  const least = Math.min(slopes.bounds.allowed[0], sharper.below ?? Infinity);
  return (
    slopes.order > LEAST_ORDER && Math.min(slopes.order, decision === 'refuted' ? slopes.finest : Infinity) < least
  );
}

function mostPaths({ setting }: Subject, { groups }: OrderStudy): number {
  const numbers = groups.flatMap(({ levels }) => levels).reduce((sum, { grid, steps }) => sum + grid.values * steps, 0);
  const wanted = setting.noise.isWhite ? MOST_PATHS : Math.max(MOST_PATHS, NUMBERS.ample / numbers);
  return Math.max(Math.min(wanted, NUMBERS.most / numbers), 4 * BATCH);
}

/** Tests that the order is at least the one declared, on ever more paths. */
async function examineStudy(subject: Subject, study: OrderStudy): Promise<Finding> {
  const { h, groups, noisy = isNoisy(subject), shortfall = 0 } = study;
  const declared = subject.solver.orders?.[study.of];
  const squares = h.map((): number[] => []);
  let [size, isAlive] = [0, false];
  const [first, most] = noisy ? [2 * BATCH, mostPaths(subject, study) * subject.budget] : [1, 1];
  // A sharper study shares the chance of a false alarm.
  const share = study.sharper ? subject.alpha / 2 : subject.alpha;
  const look = await sequentially({ alpha: share, first, most }, async (paths, alpha) => {
    while (squares[0].length < paths) {
      const pairs: Paths[][] = [];
      for (const group of groups) {
        const solved = await solveLevels(subject, group, noisy, squares[0].length);
        pairs.push(...solved.slice(1).map((fine, i) => [solved[i], fine]));
      }
      const [one, other] = pairs.at(-1)![1];
      size ||= l2Norm(one[0]);
      // Paths on different noise have to differ, and a path without noise has to move.
      isAlive ||= squaredDifference(one, other ?? one.toReversed()) > 0;
      pairs.forEach(([coarse, fine], i) =>
        squares[i].push(...coarse.map((path, p) => squaredDifference(path, fine[p]))),
      );
    }
    const seen = lookAt(h, squares, size, declared && declared - shortfall, alpha);
    return isWorthSharpening(study, seen) ? { ...seen, decision: 'refuted' as const } : seen;
  });
  if (!isAlive && look.decision === 'passed') {
    const fault = noisy ? 'is the same on every path of the noise' : 'does not change in time';
    const summary = `Nothing was measured: all resolutions agree, but the solution ${fault}. Fix that first: see limit.*. The problem: ${showProblem(groups[0].problem)}.`;
    return { verdict: 'inconclusive', summary };
  }
  if (isWorthSharpening(study, look)) return examineStudy({ ...subject, alpha: share }, study.sharper!.study);
  const finding = describe(subject, study, look);
  if (isTelling(subject, study) || (finding.verdict === 'refuted' && declared !== undefined)) return finding;
  const summary = `The noise varies on finer scales than these grids and steps resolve, so no scheme shows its order there. ${finding.summary.split(/[.;] /)[0]}.`;
  return { verdict: 'skipped', summary, warnings: untested(subject, study.of) };
}

/** Each study sees another source of error. The finding is the gravest, or else that of the lowest order. */
export async function examineOrder(subject: Subject, ...all: OrderStudy[]): Promise<Finding> {
  const obstacles = all.map((study) =>
    unlessStartShowsOrder(subject, study.groups[0], study.of, study.noisy ?? isNoisy(subject)),
  );
  const [studies, found] = [all.filter((_, i) => !obstacles[i]), [] as Finding[]];
  if (studies.length === 0) return { ...obstacles[0]!, warnings: untested(subject, all[0].of) };
  for (const study of studies) {
    found.push(await examineStudy({ ...subject, alpha: subject.alpha / studies.length }, study));
    if (found.at(-1)!.verdict === 'refuted') break;
  }
  const rank = ({ verdict }: Finding): number => ['refuted', 'inconclusive', 'skipped', 'passed'].indexOf(verdict);
  const order = ({ evidence }: Finding): number => Number(evidence?.order ?? Number.MAX_VALUE);
  return found.toSorted((a, b) => rank(a) - rank(b) || order(a) - order(b))[0];
}
