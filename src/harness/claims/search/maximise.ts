// Random cases rarely land where an inequality is tight. This search maximises left over right from the best of them,
// from moderate inputs and from the extremal shapes, and takes no step whose gain may be rounding.
import { spreadOf } from '../rounding.js';
import { natureOf } from './nature.js';
import { ascend, corners, fieldsIn, moderation, NO_GAIN, padding, reshapings, sweeps, type Uniform } from './moves.js';
import { byHeight, byModeration, type Change, fails, isSummit, type Point, type Terrain } from './terrain.js';

/** The starts, by their rank in height. Some are further down, as the highest may all lie by an equality that holds. */
const RANKS = {
  corners: [0, 1, 2],
  cases: [0, 1, 3, 10, 30, 100, 300],
  moderate: [0, 1, 3, 10, 30],
  shapes: [0, 1, 2, 4, 8, 16, 40],
};
/** Where rounding changes the ratio by this share, a case is no start. */
const NOISY = 1e-4;
/** Of two tops this close in height, the one at the more moderate input is told. */
const TIE = 1e-6;
/** The share of the calls that is kept for the highest point. */
const FOR_THE_BEST = 0.3;
/** The search may go on for this many times its calls: while it gains this share a round, or has come this near to failing. */
const OVERTIME = { calls: 4, gain: 1e-3, near: 0.85 };

export interface Ascent<Input> {
  /** The highest point that rounding does not explain. */
  best?: Point<Input>;
  /** The most moderate of the points that failed in floating point. */
  failures: Point<Input>[];
}

const atRanks = <Input>(points: Point<Input>[], ranks: number[]): Point<Input>[] => {
  const ranked = points
    .filter(({ height }) => height > -Infinity)
    .sort(byHeight)
    .filter(({ height }, i, all) => !(all[i - 1]?.height - height < 1e-12));
  return ranks.flatMap((rank) => ranked[rank] ?? []);
};

/** The first of each list, then the second of each, and so on. */
const interleaved = <Item>(lists: Item[][]): Item[] =>
  lists
    .flatMap((list) => list.map((item, rank) => ({ item, rank })))
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);

class Search<Input extends object> {
  failures: Point<Input>[] = [];
  private readonly uniform: Uniform;

  constructor(
    private readonly terrain: Terrain<Input>,
    /** The count of calls at which the search should end. */
    private readonly end: number,
  ) {
    this.uniform = () => terrain.cases.random.nextDouble();
  }

  private async visit(from: Point<Input>, changes: Change[]): Promise<Point<Input>[]> {
    const points = [];
    for (const change of changes) points.push(await this.terrain.moved(from, change, { freely: true }));
    return points.filter((point) => point !== undefined);
  }

  /** Whether a gain of this much in height stands clear of the rounding at the point. */
  private async stands(point: Point<Input>, gain: number): Promise<boolean> {
    const [small, large] = [point.left, point.right].map(Math.abs).sort((a, b) => a - b);
    const difference = Math.min(Math.min(gain, 1) * (small || large), fails(point) ? point.excess : Infinity);
    return (await natureOf(this.terrain, point, difference)) === 'real';
  }

  /** The highest of `points` whose gain over `current` is not rounding. Rounding fades toward moderate inputs. */
  private async better(current: Point<Input>, points: Point<Input>[]): Promise<Point<Input>> {
    this.failures = byModeration([...this.failures, ...points.filter(fails)]).slice(0, 8);
    let [widest, refusals] = [Infinity, 0];
    for (const point of points.filter(({ height }) => height > current.height + NO_GAIN).sort(byHeight)) {
      const spread = spreadOf(point.input);
      if (spread > widest) continue;
      if (await this.stands(point, point.height - current.height)) return this.terrain.pruned(point);
      if (++refusals === 4) break;
      widest = spread ** 0.7;
    }
    return current;
  }

  /** Sweeps and ascents in turn, until they gain nothing or `calls` are spent. */
  async climb(start: Point<Input>, calls: number, { reshape = false, isLast = false }): Promise<Point<Input>> {
    const { terrain, uniform } = this;
    const end = terrain.calls + calls;
    let at = start;
    for (let round = 0; round < (isLast ? 8 : 2) && terrain.calls < end && !isSummit(at); round++) {
      const before = at;
      for (const sweep of sweeps(at, uniform)) at = await this.better(at, await this.visit(at, sweep(at)));
      if (reshape && round === 0) at = await this.better(at, await this.visit(at, reshapings(at)));
      // A short field climbs fast in its own modes. Then it gets the others, unless the claim counts them against it.
      const [padded] = round > 0 || isLast ? await this.visit(at, [padding]) : [];
      const [from, records] = [padded?.height > at.height - NO_GAIN ? padded : at, [at]];
      const heightAt = async (change: Change): Promise<number> => {
        const point = await terrain.moved(from, change);
        if (point && point.height > records.at(-1)!.height) records.push(point);
        return point?.height ?? -Infinity;
      };
      await ascend(from, heightAt, end - terrain.calls, uniform);
      at = await this.better(at, records.slice(1));
      if (at.height - before.height < (terrain.calls > this.end ? OVERTIME.gain : 10 * NO_GAIN)) break;
    }
    return at;
  }

  private async moderatePoints(count: number): Promise<Point<Input>[]> {
    const points = [];
    for (let i = 0; i < count; i++) {
      const drawn = this.terrain.cases.fresh();
      if (!drawn) break;
      points.push(await this.terrain.moved(drawn, moderation([0.3, 1, 3][i % 3], this.uniform)));
    }
    return points.filter((point) => point !== undefined);
  }

  /** Where to climb from, the most promising first. A shape is kept as it is, and any other field may be given one. */
  async starts(cases: Point<Input>[], calls: number): Promise<{ point: Point<Input>; reshape: boolean }[]> {
    const moderate = await this.moderatePoints(Math.min(calls / 100, 300));
    const [drawn, mild] = [atRanks(cases, RANKS.cases), atRanks(moderate, RANKS.moderate)];
    const bases = [...mild, ...drawn].map((point) => this.terrain.pruned(point));
    const base = bases.find((point) => fieldsIn(point).length > 0);
    const shaped = base ? await this.visit(base, reshapings(base)) : [];
    const shapes = atRanks(shaped, RANKS.shapes);
    const [inner] = [...shapes, ...bases];
    const outer = inner ? await this.visit(inner, corners(inner, this.uniform)) : [];
    const ends = atRanks(outer, RANKS.corners);
    const lists = base ? [shapes, drawn.slice(0, 2), mild.slice(0, 1), ends.slice(0, 1)] : [drawn, mild, ends];
    this.failures = byModeration([...moderate, ...shaped, ...outer].filter(fails)).slice(0, 8);
    const starts = [];
    for (const point of new Set(interleaved(lists))) {
      const pruned = this.terrain.pruned(point);
      if (await this.stands(pruned, NOISY)) starts.push({ point: pruned, reshape: !shapes.includes(point) });
    }
    return starts;
  }
}

function highest<Input extends object>(points: Point<Input>[]): Point<Input> {
  const [first] = points.toSorted(byHeight);
  return byModeration(points.filter((point) => first.height - point.height < TIE && fails(point) === fails(first)))[0];
}

/** Searches from `cases` in about `calls` calls. `known` is a failure that has been confirmed already. */
export async function maximise<Input extends object>(
  terrain: Terrain<Input>,
  cases: Point<Input>[],
  calls: number,
  known?: Point<Input>,
): Promise<Ascent<Input>> {
  const end = terrain.calls + calls;
  const search = new Search(terrain, end);
  const starts = [...(known ? [{ point: known, reshape: true }] : []), ...(await search.starts(cases, calls))];
  const tops: Point<Input>[] = [];
  for (const [i, { point, reshape }] of starts.entries()) {
    const share = (end - FOR_THE_BEST * calls - terrain.calls) / (starts.length - i);
    tops.push(await search.climb(point, share, { reshape }));
    if (isSummit(tops.at(-1)!)) break;
  }
  let best: Point<Input> | undefined;
  for (const top of tops.length > 0 ? new Set([highest(tops), ...tops.sort(byHeight)]) : []) {
    const before = terrain.calls;
    const finished = await search.climb(top, end + OVERTIME.calls * calls - before, { reshape: true, isLast: true });
    best = highest([finished, best ?? finished]);
    // Where one climb takes this long, the others were cut off too early to be ranked.
    const wasSlow = terrain.calls - before > (FOR_THE_BEST * calls) / 2;
    if (!wasSlow || fails(best) || best.height < Math.log(OVERTIME.near)) break;
  }
  return { best, failures: search.failures };
}
