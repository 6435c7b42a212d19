// Whether a study shows a solver that converges, at the orders that it declares.
//
// A study is run on the user's problem, at the user's levels, which may be too coarse for any scheme to show its order.
// So errors that fall too slowly leave the question open. Only a solver that ignores its input is refuted.
import { settingOf } from '../../setting/setting.js';
import { describeIgnored, type Influence } from '../../solver/responsiveness.js';
import { interval } from '../../stats/estimate.js';
import { boundsOf } from '../../stats/judge/claim.js';
import { judgeOrder } from '../../stats/judge/judge.js';
import { fitOrder, LEAST_ORDER, NEGLIGIBLE } from '../../stats/order.js';
import type { Decision } from '../../stats/sequential.js';
import { count, show, showInterval } from '../../text.js';
import { FINAL_SIZE, groupSizes } from '../store/layout.js';
import type { StudyRecord } from '../store/record.js';
import { comparesLattices, meshSize, meshSizes } from '../mesh.js';
import { isWhiteOnInterval } from '../setting.js';
import { refinementOf, type Study } from '../study.js';
import { errorsByLevel } from './errors-by-level.js';
import { measureNeighbours, type Measurements, orderOver, reportedInterval, squaredSize } from './summary.js';
import type { Tally } from '../store/tally.js';

type Findings = Pick<StudyRecord, 'study' | 'tallies'> & Partial<Pick<StudyRecord, 'origin'>>;

export interface Judgement {
  verdict: Decision;
  summary: string;
  evidence?: Record<string, number | string | readonly number[]>;
  level?: number;
  power?: string;
}

/** The level of the intervals here, which decide no refutation. It is that of the intervals in the report. */
const LEVEL = 0.05;

/** The differences between neighbours hold back a pass only if they are too slow at this level. */
const SURE = 1e-4;

/** The fall in the error, as a share of the distances between levels, is 1 for parallel errors and less for any others. */
const PARALLEL = 0.9;

const NEXT_STEP = 'Run verify --only rate, which tests the orders on problems chosen to show them.';

/** The slope that an error of C (τ^p + h^r) has at least over these levels, for the spacing h and the declared p and r. */
function declaredSlope(study: Study): number | undefined {
  const { levels, solver } = study;
  if (!solver.orders) return undefined;
  const { time, space } = solver.orders;
  const inSpace =
    space *
    fitOrder(
      meshSizes(study),
      levels.map(({ n }) => settingOf(study.setting).domain.withPoints(n).spacing),
    );
  return { time, space: Math.min(space, inSpace), both: Math.min(time, inSpace) }[refinementOf(levels)];
}

const sizeOf = (study: Study, tally: Tally): number => Math.sqrt(squaredSize(study, tally));

/** Where no `ignores` is stored: whether the solver's reference ends with one norm on all paths, as noise forbids. */
function endsAlike({ paths, sigma, time, diffusion, reference, setting }: Study, { groups }: Tally): boolean {
  const squares = groupSizes(paths).map((size, g) => groups[g][FINAL_SIZE] / size);
  const isAudible = sigma ** 2 * settingOf(setting).noise.tail(0, time, diffusion) > NEGLIGIBLE * squares[0];
  // Groups of unequal size differ by the rounding of their sums.
  const alike = squares.every((square) => Math.abs(square - squares[0]) <= 1e-14 * square);
  return isAudible && alike && paths > 1 && reference.by === 'self';
}

function unresponsive({ study, origin, tallies }: Findings, isExact: boolean): Judgement | undefined {
  const { initial, sigma } = study;
  const found: Influence[] = origin?.ignores ?? (endsAlike(study, tallies[0]) ? ['noise'] : []);
  // A solver that always starts from zero is right for this study, whose errors then measure something.
  const startsRightly = sigma > 0 && !isExact && Array.isArray(initial) && initial.every((c) => c === 0);
  const ignored = found.filter((influence) => influence !== 'initial' || !startsRightly);
  if (ignored.length === 0) return undefined;
  const summary = `The solution ${describeIgnored(ignored)}, so it does not solve the equation, however well its levels agree. Run verify to find the cause.`;
  return { verdict: 'refuted', summary, evidence: { ignores: ignored.join(', ') } };
}

/**
 * Whether errors that all point one way fall too slowly for the order `least`. Such an error is C (h^p - h_ref^p), and
 * hardly random. They point one way if the distances between neighbours add up to the fall in the error.
 */
function isSlowAndParallel(study: Study, errors: number[], distances: number[], least: number): boolean {
  const { reference } = study;
  const h = meshSizes(study);
  const finest = meshSize(study, reference);
  const share = (errors[0] - errors.at(-1)!) / distances.reduce((sum, each) => sum + each);
  if (reference.by !== 'self' || !(share > PARALLEL && finest < h.at(-1)!)) return false;
  return (
    fitOrder(h, errors) <
    fitOrder(
      h,
      h.map((size) => size ** least - finest ** least),
    )
  );
}

/**
 * The slope that distances between neighbours have at least, if the error is C h^order: `order` itself where the levels
 * are evenly spaced. Elsewhere it depends on whether they add up to the error, or add in squares.
 */
function slopeOfDistances(h: number[], order: number): number {
  const distances = (power: number): number[] =>
    h.slice(1).map((next, i) => (h[i] ** (power * order) - next ** (power * order)) ** (1 / power));
  return Math.min(...[1, 2].map((power) => fitOrder(h.slice(0, -1), distances(power))));
}

/**
 * Errors against a finite reference fall as the levels approach it, even if nothing converges: log(steps) shows an order
 * of 0.27 on the default levels. The distances between neighbouring levels know no reference, and tell the two apart.
 */
function slowNeighbours(
  { study, tallies: [tally] }: Findings,
  { finalL2 }: Measurements,
  least: number,
): Judgement | undefined {
  const neighbours = measureNeighbours(study, tally);
  const [errors, distances] = [finalL2, neighbours].map((levels) => levels.map(({ error }) => error));
  if (!(distances.at(-1)! > NEGLIGIBLE * sizeOf(study, tally))) return undefined;
  const estimate = orderOver(study, neighbours);
  const isSurelySlow =
    estimate &&
    Number.isFinite(estimate.standardError) &&
    interval(estimate, SURE)[1] < slopeOfDistances(meshSizes(study), least);
  if (!isSurelySlow && !isSlowAndParallel(study, errors, distances, least)) return undefined;
  return {
    verdict: 'inconclusive',
    summary: `The errors fall mainly because the levels come nearer to the reference: successive levels differ by ${distances.map((size) => show(size, 3)).join(', ')} at the final time, and corrected for the reference's error the order is below ${show(least, 2)}. Either the solver converges too slowly or not at all, or these levels are too coarse. ${NEXT_STEP}`,
    evidence: { distances, leastOrder: least },
  };
}

function withoutLimit({ study }: Findings): Judgement | undefined {
  if (!comparesLattices(study)) return undefined;
  return {
    verdict: 'inconclusive',
    summary: `There is no order in space: with this noise (${settingOf(study.setting).noise.label}) the variance of the solution grows without bound as the grid is refined, so each grid is a lattice model of its own, and errors fall only as the levels near the reference. Use --refine time on one grid, or --sigma 0, or smoother noise.`,
  };
}

/** A state at which the multiplier vanishes stays there, under any scheme. White noise moves every state. */
function nothingMeasured({ study, tallies: [tally] }: Findings, { supL2 }: Measurements): Judgement | undefined {
  const least = NEGLIGIBLE * sizeOf(study, tally);
  if (isWhiteOnInterval(study.setting) || supL2.some(({ error }) => error > least)) return undefined;
  const remedy = settingOf(study.setting).noise.multiplier
    ? 'Give an --initial at which the multiplier does not vanish'
    : 'Choose a harder problem, with --drift or --initial';
  return {
    verdict: 'inconclusive',
    summary: `No level differs from the reference by over ${show(NEGLIGIBLE)} of the solution, so nothing was measured. ${remedy}, or a longer --time.`,
  };
}

/** Why no error of this study, strong or weak, says anything of convergence. */
export function objectionToAnyError(record: Findings): Judgement | undefined {
  return unresponsive(record, false) ?? withoutLimit(record);
}

/** Why no order may pass in this study, whatever slope its errors have. */
export function objectionToAnyOrder(record: Findings, measurements: Measurements): Judgement | undefined {
  return (
    objectionToAnyError(record) ??
    nothingMeasured(record, measurements) ??
    slowNeighbours(record, measurements, LEAST_ORDER)
  );
}

/** The verdict on a study for which the user has claimed no order. */
export function judgeConvergence(record: Findings, measurements: Measurements): Judgement {
  const [{ study }, [tally], levels] = [record, record.tallies, measurements.supL2];
  const size = sizeOf(study, tally);
  const isExact = levels.at(-1)!.error <= NEGLIGIBLE * size;
  const objection = unresponsive(record, isExact);
  if (objection) return objection;
  if (size === 0) {
    const summary = 'The solution is zero, so nothing was measured. Give an --initial or a --sigma that is not zero.';
    return { verdict: 'inconclusive', summary };
  }
  const obstacle = withoutLimit(record) ?? nothingMeasured(record, measurements);
  if (obstacle) return obstacle;
  if (isExact) {
    const summary = `The finest level agrees with the reference to ${show(NEGLIGIBLE)} of the solution, which leaves no order to judge.`;
    return { verdict: 'passed', summary };
  }

  const declared = declaredSlope(study);
  const claim = { about: 'estimate', order: declared } as const;
  const [least] = boundsOf(claim).allowed;
  const errors = errorsByLevel(study, levels, LEVEL);
  const causes = `Either the solver is at fault, or the levels are too coarse, the data too rough or another error too large for this study to show it. ${NEXT_STEP}`;
  if (!errors) {
    const summary = `The supL2 order is undefined: the errors do not fall. ${causes}`;
    return { verdict: 'inconclusive', summary, evidence: { leastOrder: least } };
  }
  const { verdict, ground, order, interval: ofSlope } = judgeOrder(errors, claim);
  const range = reportedInterval(study, orderOver(study, levels)) ?? ofSlope;
  const bounds = range.every(Number.isFinite) ? range : undefined;
  const seen = `The supL2 order is ${show(order, 3)}${bounds && study.sigma > 0 ? ` ${showInterval(bounds, 2)}` : ''}`;
  const evidence = { order, ...(bounds && { interval: bounds }), leastOrder: least };
  const open = (summary: string): Judgement => ({ verdict, summary, evidence });

  if (ground === 'plateau')
    return open(
      `${seen}, but the errors stop falling at the finest level. Find the error that dominates there, or add a finer level.`,
    );
  if (verdict !== 'passed') {
    const fault =
      order >= LEAST_ORDER
        ? `${seen}, below the ${show(declared!, 2)} that the declared orders give over these levels`
        : `${seen}: the errors do not fall`;
    return open(range[1] < least ? `${fault}. ${causes}` : `${fault}, though that may be chance. Raise --paths.`);
  }
  const against =
    declared === undefined
      ? `the errors fall, and ${study.solver.orders === null ? 'the solver declares no order' : 'the shards hold no declared order'}`
      : `the declared orders give ${show(declared, 2)} over these levels`;
  const doubt = range[0] >= least ? '' : ' These paths do not rule out a lower order.';
  return (
    slowNeighbours(record, measurements, least) ?? {
      verdict,
      summary: `${seen}; ${against}.${doubt} To test an order at a stated level, add --expect P.`,
      evidence,
      power: `${count(study.paths, 'path')}; a measured order below ${show(least, 2)} would not have passed`,
    }
  );
}
