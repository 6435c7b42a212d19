// The problem on which statements about the solution are tried, fitted to the drift at hand.
import type { AdmissibleDrift } from '../../src/drift/drift.js';
import type { PacedProblem } from '../../src/study/trajectories.js';
import { show } from '../../src/text.js';

/** The drift's constant b, and its size and slope where the solution lives, are held to this: about λ₁. */
const MILD = 10;

/**
 * An order shows only once τ and 1/λ_N are below the drift's own time scale, which for a stiff drift is out of reach.
 * So diffusion and noise are sped up until the drift is mild beside them. That is the paper's equation for f / pace.
 */
function paceFor({ f, df, constants }: AdmissibleDrift): number {
  const range = Array.from({ length: 201 }, (_, i) => i / 100 - 1);
  const sizes = range.flatMap((u) => [f(u), df(u)]).filter(Number.isFinite);
  return Math.max(1, constants.b / MILD, ...sizes.map((size) => Math.abs(size) / MILD));
}

/** u₀ = Σ e_k / 2k³ is in Ḣ^(3/2). */
export const smooth = (k: number): number => 0.5 * k ** -3;

/** u₀ = Σ e_k / 2k^(β + 0.05) over k = 1, 2, 4, 8, ... It is bounded, and in Ḣ^β but not in Ḣ^(β + 0.05). */
export const justIn =
  (beta: number) =>
  (k: number): number =>
    (k & (k - 1)) === 0 ? k ** -(beta + 0.05) / 2 : 0;

/** With 4 steps or more, τ ≤ 1/(64 pace) < 1/(4b), as Theorem 3.1 asks. */
export function equationFor(drift: AdmissibleDrift, initial = smooth): Required<PacedProblem> {
  const pace = paceFor(drift);
  return { drift, initial, time: 1 / (16 * pace), pace };
}

export function ifStiff({ drift }: { drift: AdmissibleDrift }): string[] | undefined {
  const pace = paceFor(drift);
  return pace > 1
    ? [`The drift is stiff, so it is in effect divided by ${show(pace, 3)}, to bring the limit within reach.`]
    : undefined;
}
