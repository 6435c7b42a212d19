// The quasi-Newton method BFGS on difference quotients, for dozens of variables. With a line search by bisection it
// also makes headway on a function with kinks, such as a maximum norm (Lewis and Overton, 2013).
import type { Effort, Objective } from './nelder-mead.js';

/** The step of the second differences that set each variable's scale, and that of the gradient in those scales. */
const [WIDE, NARROW] = [1e-3, 1e-6];
/** The most pairs of step and change of gradient that are remembered. */
const MEMORY = 300;

const dot = (a: number[], b: number[]): number => a.reduce((sum, ai, i) => sum + ai * b[i], 0);
const plus = (a: number[], t: number, b: number[]): number[] => a.map((ai, i) => ai + t * b[i]);

interface Update {
  s: number[];
  y: number[];
}

/** The inverse Hessian of -f times the gradient, by the two-loop recursion. */
function directionOf(gradient: number[], updates: readonly Update[]): number[] {
  let q = gradient;
  const shares = updates.toReversed().map(({ s, y }) => {
    const share = dot(s, q) / dot(s, y);
    q = plus(q, -share, y);
    return share;
  });
  return updates.reduce((r, { s, y }, i) => plus(r, shares.at(-1 - i)! - dot(y, r) / dot(s, y), s), q);
}

/** A step that gains, and after which the slope has flattened: so it crosses the kink that the next direction must heed. */
async function wolfeStep(
  f: (t: number) => Promise<number>,
  value: number,
  slope: number,
  length: number,
): Promise<{ t: number; reached: number }> {
  let [short, long] = [{ t: 0, reached: value }, Infinity];
  const nudge = NARROW / length;
  for (let t = Math.min(1, 4 / length); long - short.t > nudge && t * length < 64;) {
    const reached = await f(t);
    if (reached > value + 1e-4 * t * slope) {
      short = { t, reached };
      if (!((await f(t + nudge)) - reached > 0.5 * nudge * slope)) break;
    } else long = t;
    t = long < Infinity ? (short.t + long) / 2 : 2 * t;
  }
  return short;
}

/** Climbs from the origin in `n` variables, each of which has a scale of 1 or less. */
export async function bfgs(objective: Objective, n: number, { calls, tolerance }: Effort): Promise<void> {
  let left = calls;
  const scales = Array<number>(n).fill(1);
  const f: Objective = (x) => (left--, objective(x.map((xi, i) => xi * scales[i])));
  let x = Array<number>(n).fill(0);
  let value = await f(x);
  if (!Number.isFinite(value)) return;
  // A Sobolev norm weighs the modes over many decades. Scaling by the curvatures takes that out.
  for (let i = 0; i < n; i++) {
    const curvature = Math.abs((await f(x.with(i, WIDE))) - 2 * value + (await f(x.with(i, -WIDE)))) / WIDE ** 2;
    if (Number.isFinite(curvature)) scales[i] = 1 / Math.sqrt(Math.max(curvature, 1));
  }

  const updates: Update[] = [];
  let last: { s: number[]; gradient: number[] } | undefined;
  const values = [value];
  const gainsIn = (steps: number): number => value - (values.at(-1 - steps) ?? -Infinity);
  // At a smooth top the gains end at once. Along a kink they only dwindle.
  while (left > n && gainsIn(4) > tolerance && gainsIn(40) > 500 * tolerance) {
    const gradient: number[] = [];
    for (let i = 0; i < n; i++) {
      const slope = ((await f(x.with(i, x[i] + NARROW))) - value) / NARROW;
      gradient.push(Number.isFinite(slope) ? slope : 0);
    }
    const y = last && plus(last.gradient, -1, gradient);
    if (last && y && dot(last.s, y) > 0) updates.push({ s: last.s, y });
    const direction = directionOf(gradient, updates.slice(-MEMORY));
    const length = Math.sqrt(dot(direction, direction));
    if (!(length > 0 && length < Infinity)) return;

    const { t, reached } = await wolfeStep((t) => f(plus(x, t, direction)), value, dot(gradient, direction), length);
    if (!(reached > value)) return;
    values.push(reached);
    last = { s: direction.map((d) => t * d), gradient };
    [x, value] = [plus(x, t, direction), reached];
  }
}
