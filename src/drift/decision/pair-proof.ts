// Branch and bound over pairs x > y in a square, for Φ(x, y) = f(x) - f(y) - b (x - y) + L_f (x - y)^(p+1) ≤ 0.
import { costOf } from '../arithmetic/enclosure.js';
import { add, type Interval, middle, multiply, point, subtract } from '../arithmetic/interval.js';
import { power } from '../arithmetic/operations.js';
import { valueOf } from '../arithmetic/real.js';
import { split } from './boxes.js';
import type { MonotoneClaim } from './conditions.js';
import { rangeOf } from './range.js';
import type { AnalysedDrift } from './analysed-drift.js';

const MAX_PAIRS = 60_000;
/** In interval operations, for the enclosures of f and f'. */
const BUDGET = 1e6;
const COST_OF_PAIR = 15;

/** A side of a box of pairs. Many boxes share it, so it keeps its enclosures. */
interface Cell extends Interval {
  mid: Interval;
  value: Interval;
  slope: Interval;
  halves?: Cell[];
}

/** True if (2.2) holds for all pairs in the range; a pair that seems to break it; or undefined if the budget ran out. */
export function provePairs(
  subject: AnalysedDrift,
  claim: MonotoneClaim,
  range: Interval,
): true | [number, number] | undefined {
  const [p, b, lf] = [claim.p, claim.b, claim.lf].map((each) => valueOf(each));
  const [values, slopes] = [rangeOf(subject.f, subject), rangeOf(subject.slope, subject)];
  const costOfCell = 4 * costOf(subject.slope) + 50;
  let cellsLeft = BUDGET / costOfCell;
  const cellOf = (box: Interval): Cell => {
    cellsLeft--;
    subject.work.spent += costOfCell;
    const mid = point(middle(box));
    return { ...box, mid, value: values(mid, Number.MAX_VALUE), slope: slopes(box) };
  };
  const halvesOf = (cell: Cell): Cell[] =>
    (cell.halves ??= split(cell)
      .map(cellOf)
      .sort((m, n) => m.lo - n.lo));
  const gapOf = (x: Interval, y: Interval): Interval => {
    const { lo, hi } = subtract(x, y);
    return { lo: Math.max(lo, 0), hi };
  };
  const pull = (gap: Interval): Interval => multiply(lf, power(gap, p));

  const whole = cellOf(range);
  const boxes = [[whole, whole]];
  for (let pairs = 0; pairs < MAX_PAIRS && cellsLeft > 0; pairs++) {
    if (boxes.length === 0) return true;
    subject.work.spent += COST_OF_PAIR;
    const [x, y] = boxes.pop()!;
    const pulls = pull(gapOf(x, y));
    // On and beside the diagonal, a difference quotient is a mean of f' over the two cells.
    if (x.lo <= y.hi && add(point(Math.max(x.slope.hi, y.slope.hi)), pulls).hi <= b.lo) continue;
    if (x !== y) {
      const gap = gapOf(x.mid, y.mid);
      const centre = add(subtract(x.value, y.value), multiply(subtract(pull(gap), b), gap));
      if (centre.lo > 0) return [x.mid.lo, y.mid.lo];
      const rest = subtract(multiply(add(p, point(1)), pulls), b);
      const [alongX, alongY] = [x, y].map((cell) => multiply(add(cell.slope, rest), subtract(cell, cell.mid)));
      if (subtract(add(centre, alongX), alongY).hi <= 0) continue;
    }
    const splitsX = x.hi - x.lo >= y.hi - y.lo;
    const [low, high] = halvesOf(splitsX ? x : y);
    if (!low) return undefined;
    if (x === y) boxes.push([low, low], [high, high], [high, low]);
    else boxes.push(splitsX ? [low, y] : [x, low], splitsX ? [high, y] : [x, high]);
  }
  return undefined;
}
