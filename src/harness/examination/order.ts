// A declared order against the differences between successive levels on the same noise.
//
// If the error is C h^p then so is the difference between h and h/2, up to a factor. No reference is needed, and so none
// can be too close to the finest level and inflate the order.
import { l2Norm } from '../../numerics/norms.js';
import { coarsen } from '../../noise/sample.js';
import type { Paths } from '../../solver/solver.js';
import { type Estimate, hasHeavyTail, mean } from '../../stats/estimate.js';
import { rootMeanSquares } from '../../stats/judge/errors-by-level.js';
import { judgeOrder, type OrderJudgement } from '../../stats/judge/judge.js';
import { estimateOrder, LEAST_ORDER, NEGLIGIBLE } from '../../stats/order.js';
import { type Decision, sequentially } from '../../stats/sequential.js';
import { count, show, showInterval } from '../../text.js';
import type { Finding } from '../check.js';
import { slopeGuide } from '../exhibits.js';
import { givenKinds } from './applicability.js';
import { type Level, noiseFor, showProblem, type TestProblem } from './equation.js';
import { HEAVY_TAILS } from './limit.js';
import type { Subject } from './subject.js';

/** Levels that share their noise, coarsest first. Each is compared with the next. */
export interface Coupled {
  problem: TestProblem;
  levels: Level[];
}

export interface OrderStudy {
  of: 'time' | 'space';
  groups: Coupled[];
  /** The mesh size of each comparison, group after group, and what it is. */
  h: number[];
  axis: string;
  /** Such as "n = 8 to 64". */
  over: string;
  warnings?: string[];
}

const BATCH = 16;
const MOST_PATHS = 512;

/** Errors are averaged over these eighths of the time. */
const EIGHTHS = [4, 5, 6, 7, 8];

export const isNoisy = ({ solver }: Subject): boolean => givenKinds(solver).length > 0 && solver.fixed?.sigma !== 0;

function squaredDifference(coarse: Float64Array[], fine: Float64Array[]): number {
  return mean(fine.map((state, m) => l2Norm(state.map((c, i) => c - (coarse[m][i] ?? 0))) ** 2));
}

async function solveLevels(subject: Subject, { problem, levels }: Coupled, firstPath: number): Promise<Paths[]> {
  const [kind] = givenKinds(subject.solver);
  const draw = { seed: subject.seed, firstPath, paths: BATCH, only: kind };
  const noise = isNoisy(subject) ? noiseFor({ ...problem, ...levels.at(-1)! }, draw) : undefined;
  const solved = [];
  for (const { grid, steps } of levels) {
    const run = { ...problem, grid, steps, save: EIGHTHS.map((eighth) => (eighth * steps) / 8) };
    solved.push(
      await (noise ? subject.driven(run, kind, coarsen(noise, { n: grid.size, steps })[kind]) : subject.quiet(run)),
    );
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
  const claim = declared === undefined ? 'it declares none' : `it declares ${show(declared)}`;
  const noisy = isNoisy(subject);
  const over = `${study.over}${noisy ? '' : ', without noise'}`;
  if (!slopes) {
    const power = `a difference of ${NEGLIGIBLE} of the state would have shown`;
    return { verdict: decision, summary: `The finest levels agree to rounding (${over}).`, power };
  }
  const { overall, interval, finest, plateau, bounds } = slopes;
  const seen = `The order in ${of} is ${show(overall.value, 2)}${noisy ? ` ${showInterval(interval, 2)}` : ''} (${over})`;
  const unseen =
    noisy || subject.solver.fixed?.sigma === 0
      ? ''
      : ` With noise its order may be lower: on a seed alone, only ${of === 'time' ? 'rate.law' : 'noise.variance'} bears on that.`;
  const stalls = plateau || finest < LEAST_ORDER;
  const points = differences.map((y, i) => ({ x: h[i], y }));
  const guide = declared ?? Number(overall.value.toFixed(2));
  const title = `Differences between successive levels in ${of}`;
  return {
    verdict: decision,
    summary: {
      passed: `${seen}; ${claim}.${unseen}`,
      refuted: `${seen}${declared === undefined ? '' : `, below the ${show(declared)} that it declares`}. ${stalls || declared === undefined ? 'The levels do not approach each other: see limit.* for the cause.' : `Lower orders.${of}, or find what costs the order.`}`,
      inconclusive: `${seen}, and ${show(finest, 2)} at the finest levels; ${claim}. More paths may decide it: raise --budget.`,
    }[decision],
    evidence: { order: overall.value, interval, finestRate: finest, differences, paths: overall.samples },
    counterexample: decision === 'refuted' ? showProblem(study.groups[0].problem) : undefined,
    level: noisy ? subject.alpha : undefined,
    power: `${count(overall.samples, 'path')}; an order below ${show(bounds.accepted[0], 2)} would not have passed`,
    warnings: [
      ...(study.warnings ?? []),
      ...(hasHeavyTail(overall) ? [HEAVY_TAILS] : []),
      ...(plateau ? ['A plateau: the differences stop falling at the finest level, so the order means little.'] : []),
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

/** Tests that the order is at least the one declared, on ever more paths. */
export async function examineOrder(subject: Subject, study: OrderStudy): Promise<Finding> {
  const { h, groups } = study;
  const declared = subject.solver.orders?.[study.of];
  const squares = h.map((): number[] => []);
  let [size, isAlive] = [0, false];
  const [first, most] = isNoisy(subject) ? [2 * BATCH, MOST_PATHS * subject.budget] : [1, 1];
  const look = await sequentially({ alpha: subject.alpha, first, most }, async (paths, alpha) => {
    while (squares[0].length < paths) {
      const pairs: Paths[][] = [];
      for (const group of groups) {
        const solved = await solveLevels(subject, group, squares[0].length);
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
    return lookAt(h, squares, size, declared, alpha);
  });
  if (!isAlive && look.decision === 'passed') {
    const fault = isNoisy(subject) ? 'is the same on every path of the noise' : 'stands still';
    const summary = `Nothing was measured: the levels agree, but the solution ${fault}. Mend that first: see limit.*. The problem: ${showProblem(groups[0].problem)}.`;
    return { verdict: 'inconclusive', summary };
  }
  return describe(subject, study, look);
}
