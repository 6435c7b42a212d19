// How linear multistep schemes take up an increment that is treated as one more force.
//
// Without diffusion and drift, the moves d_m = u_m - u_(m-1) of such a scheme obey Σ a_i d_(m-i) = Σ b_i ΔW_(m-i). Since
// Σ a_i = Σ b_i = 1, each increment is taken up in full, but over several steps.
import type { Paths } from '../../solver/solver.js';

export interface Formula {
  a: number[];
  b: number[];
}

/** The formula of each step. The first steps have a lower order, and the last formula holds for all later steps. */
export type Lag = Formula[];

const ONE_STEP: Formula = { a: [1], b: [1] };

const over = (denominator: number, ...numerators: number[]): number[] => numerators.map((c) => c / denominator);

/** Each for the orders 2, 3 and 4. */
const BACKWARD_DIFFERENCES = [over(2, 3, -1), over(6, 11, -7, 2), over(12, 25, -23, 13, -3)];
const EXTRAPOLATIONS = [over(1, 2, -1), over(1, 3, -3, 1), over(1, 4, -6, 4, -1)];
const ADAMS_BASHFORTH = [over(2, 3, -1), over(12, 23, -16, 5), over(24, 55, -59, 37, -9)];

const FORMULAS: Formula[] = [
  ONE_STEP,
  ...BACKWARD_DIFFERENCES.map((a) => ({ a, b: [1] })),
  ...BACKWARD_DIFFERENCES.map((a, i) => ({ a, b: EXTRAPOLATIONS[i] })),
  ...ADAMS_BASHFORTH.map((b) => ({ a: [1], b })),
];

/** By this step each of them has begun, also where it waits for one step more than it has to. */
export const STEADY_FROM = 5;

/** The increment that makes step m move as it does. A force from before the start is taken to be the first one. */
function incrementAt({ a, b }: Formula, m: number, moves: Float64Array[], earlier: Float64Array[]): Float64Array {
  const increment = new Float64Array(moves[m].length);
  const add = (weight: number, term: Float64Array): void => {
    for (let k = 0; k < increment.length; k++) increment[k] += (weight / b[0]) * term[k];
  };
  for (let i = 0; i < a.length; i++) add(a[i], moves[m - i]);
  for (let i = 1; i < b.length; i++) add(-b[i], earlier[Math.max(m - i, 0)]);
  return increment;
}

/** What the scheme has to be given to make these moves; and so the increments that it drew, if it made them. */
export function incrementsBehind(lag: Lag, moves: Paths): Paths {
  return moves.map((path) => {
    const increments: Float64Array[] = [];
    for (let m = 0; m < path.length; m++) increments.push(incrementAt(lag[m] ?? lag.at(-1)!, m, path, increments));
    return increments;
  });
}

/** How far the last of these steps is from what it should be, if they are the true increments. */
export type Misfit = (increments: Float64Array[]) => number;

/** The lag that explains one path's moves best, step by step; nothing if that is none, or leaves a misfit above `most`. */
export function lagBehind(moves: Float64Array[], misfit: Misfit, most: number): Lag | undefined {
  const [lag, increments] = [[ONE_STEP], [moves[0]]];
  for (let m = 1; m < moves.length; m++) {
    const candidates = m < STEADY_FROM ? FORMULAS.filter(({ a }) => a.length <= m + 1) : [lag.at(-1)!];
    const best = candidates
      .map((formula) => ({ formula, increment: incrementAt(formula, m, moves, increments) }))
      .map((each) => ({ ...each, off: misfit([...increments, each.increment]) }))
      .reduce((x, y) => (y.off < x.off ? y : x));
    if (!(best.off <= most)) return undefined;
    lag.push(best.formula);
    increments.push(best.increment);
  }
  return lag.at(-1) === ONE_STEP ? undefined : lag;
}
