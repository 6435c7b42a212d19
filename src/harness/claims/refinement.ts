// What `boundedRatio` and `rate` share: a quantity at each of several sizes, computed or sampled.
import { exactMeasurement, type Measurement, sampledMeasurement } from '../../stats/measurement.js';
import { type Decision, sequentially } from '../../stats/sequential.js';
import { show } from '../../text.js';
import type { Context, Statement } from '../check.js';
import type { Series } from '../exhibits.js';
import { type RarePaths, rarePathsOf, remedyForDistrust } from './rare-paths.js';
import { call, demand, demandPaths, demandPositive, type Draw, drawOf, finite, scheduleOf } from './sampling.js';

export interface Refinement extends Statement {
  /** From coarse to fine: counts that grow, such as modes, or lengths that shrink, such as time steps. */
  sizes: readonly number[];
  /** What a size is called in the report; `n` for counts and `h` for lengths by default. */
  variable?: string;
  /** For a random quantity: its value at every size, on one path. The claim is about its mean. */
  sample?: (
    draw: Draw & { sizes: readonly number[] },
    context: Context,
  ) => ArrayLike<number> | Promise<ArrayLike<number>>;
  /** Makes the claim about (E |X|^norm)^(1/norm) instead of the mean: 2 for a root mean square. */
  norm?: number;
  /** The most paths to draw before giving up; 65,536 by default. */
  paths?: number;
}

/** A quantity that can be computed at each size. */
export type Exact = (size: number, context: Context) => number | Promise<number>;

const DEFAULT_PATHS = 65_536;

const shrinks = ({ sizes }: Refinement): boolean => sizes[1] < sizes[0];

export function variableOf(refinement: Refinement): string {
  return refinement.variable ?? (shrinks(refinement) ? 'h' : 'n');
}

/** Such as "N = 64", "h = 0.25" or "h = 2^-20". */
export function levelName(refinement: Refinement, level: number): string {
  const size = refinement.sizes.at(level)!;
  const power = Math.round(Math.log2(size));
  return `${variableOf(refinement)} = ${size < 0.1 && size === 2 ** power ? `2^${power}` : show(size, 6)}`;
}

/** The sizes as numbers that grow under refinement. */
export function fineness(refinement: Refinement): number[] {
  return refinement.sizes.map((size) => (shrinks(refinement) ? 1 / size : size));
}

/** Refuses a description that cannot be run. `exact` is the function called `name` that stands in for `sample`. */
export function demandRefinement(refinement: Refinement, levels: number, name: string, exact: Exact | undefined): void {
  const { sizes, sample, norm, paths = DEFAULT_PATHS } = refinement;
  const positive = Array.isArray(sizes) && sizes.every((size) => Number.isFinite(size) && size > 0);
  demand(positive, refinement, '`sizes` is not a list of numbers above 0. Give one such as [4, 8, 16, 32, 64].');
  demand(sizes.length >= levels, refinement, `\`sizes\` has ${sizes.length} of the ${levels} levels needed. Add more.`);
  const fine = fineness(refinement);
  const [finest, span] = [fine[fine.length - 1], 2 ** (levels - 1)];
  demand(
    fine.every((size, i) => i === 0 || size > fine[i - 1]) && finest > 1,
    refinement,
    '`sizes` does not run from coarse to fine. Give counts that grow past 1, or lengths that shrink below 1.',
  );
  demand(finest >= (span - 1e-9) * fine[0], refinement, `\`sizes\` spans less than a factor of ${span}. Widen it.`);
  const given = [exact, sample].filter((f) => f !== undefined);
  demand(
    given.length === 1 && typeof given[0] === 'function',
    refinement,
    `give one function, \`${name}\` or \`sample\`.`,
  );
  demand(norm === undefined || sample !== undefined, refinement, '`norm` applies only to `sample`. Leave it out.');
  demandPositive(refinement, { norm });
  demandPaths(refinement, paths);
}

/** The function called `name`, at every size. */
export async function atEachSize(refinement: Refinement, name: string, f: Exact, context: Context): Promise<number[]> {
  const values = [];
  for (const [level, size] of refinement.sizes.entries()) {
    const where = `\`${name}\` at ${levelName(refinement, level)}`;
    values.push(finite(refinement, where, await call(refinement, where, () => f(size, context))));
  }
  return values;
}

type Judge<Look> = (measurement: Measurement, isLast: boolean) => Look;

export interface Quantity {
  /** The field that computes it, and that function if it is given. */
  name: string;
  exact?: Exact;
  /** From the values that `sample` gives to those whose means are judged. */
  derive?: (row: number[]) => number[];
}

/** Draws ever more paths of `sample` until `judge` decides or the budget is spent, and returns its last judgement. */
async function sampleUntil<Look extends { decision: Decision }>(
  refinement: Refinement,
  { derive = (row) => row }: Quantity,
  context: Context,
  judge: Judge<Look>,
): Promise<Look & { rare: RarePaths }> {
  const { sizes, sample, norm, paths = DEFAULT_PATHS } = refinement;
  const samples: number[][] = [];
  const names = sizes.map((_, level) => levelName(refinement, level));
  const rowOf = (draw: Draw): ReturnType<NonNullable<typeof sample>> => sample!({ ...draw, sizes }, context);
  let rare: RarePaths | undefined;
  const look = await sequentially(scheduleOf(paths, context), async (wanted, alpha, isLast) => {
    for (let path = samples[0]?.length ?? 0; path < wanted; path++) {
      const where = `\`sample\` on path ${path}`;
      const row = await call(refinement, where, () => rowOf(drawOf(context.seed, path)));
      const complaint = `${where} did not give a list of ${sizes.length} numbers. Return one for each of \`sizes\`.`;
      demand(row?.length === sizes.length, refinement, complaint);
      const values = derive(names.map((name, level) => finite(refinement, `${where} at ${name}`, row[level])));
      values.forEach((value, level) => (samples[level] ??= []).push(value));
    }
    rare ??= await rarePathsOf(rowOf, context.seed, norm);
    const weighted = rare.weighted.map(({ values, weight }) => ({ values: derive(values), weight }));
    return judge(sampledMeasurement(samples, alpha, norm, weighted), isLast);
  });
  return { ...look, rare: rare! };
}

/** Judges the quantity: once if it is computed, sequentially if it is sampled. */
export async function measure<Look extends { decision: Decision }>(
  refinement: Refinement,
  quantity: Quantity,
  context: Context,
  judge: Judge<Look>,
): Promise<Look & { rare?: RarePaths }> {
  const { name, exact } = quantity;
  if (!exact) return sampleUntil(refinement, quantity, context, judge);
  return judge(exactMeasurement(await atEachSize(refinement, name, exact, context)), true);
}

/** The values against the sizes, with their intervals if they are sampled. */
export function pointsOf({ sizes }: Refinement, measurement: Measurement): Series['points'] {
  return sizes.map((x, level) => {
    const [low, high] = measurement.interval((values) => values[level]);
    const y = measurement.values[level];
    return measurement.paths === undefined ? { x, y } : { x, y, low, high };
  });
}

/** What would decide a measurement that was left open. */
export function remedyFor({ paths, distrust }: Measurement): string {
  if (distrust) return remedyForDistrust(distrust);
  return paths === undefined ? 'Finer sizes would decide it.' : 'More `paths` or finer sizes would decide it.';
}
