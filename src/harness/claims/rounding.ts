// Rounding inside a side cannot be seen from its value. These tests say whether it could explain a failure.

/** Each term may be off by this share of its size: 128 roundings, ample for powers, library functions and short sums. */
export const ROUNDING = 64 * Number.EPSILON;

/** The variables that are numbers other than 0, or lists of them: their sizes, and the extremes of those and 1. */
function scalesOf(values: unknown): { sizes: number[]; least: number; most: number } {
  const sizes = Object.values(values ?? {})
    .flat()
    .flatMap((x) => (typeof x === 'number' && x ? Math.abs(x) : []));
  const [least, most] = [Math.min, Math.max].map((pick) => sizes.reduce((a, b) => pick(a, b), 1));
  return { sizes, least, most };
}

/**
 * Whether terms that cancel unseen could explain this excess: terms as large as the inputs, divided by the least of
 * them, as in (e^h - 1)/h; or their powers up to the 8th, as in (x + y)² - x², if a side shows the mark of that. The
 * difference of two large numbers is a multiple of their last bit, which is then not much smaller than the excess.
 */
export function mayBeCancellation(excess: number, sides: number[], values: unknown): boolean {
  const { sizes, least, most } = scalesOf(values);
  if (excess <= (ROUNDING * most) / least) return true;
  // Small whole numbers are multiples of a large bit by nature, and their powers up to the 5th are exact.
  if (most <= 1000 && sizes.every(Number.isInteger)) return false;
  const lastBit = 2 ** Math.floor(Math.log2(excess / 64));
  return excess <= (ROUNDING * most ** 8) / least ** 2 && sides.some((side) => side % lastBit === 0);
}

/** Whether an excess of this share of the terms could have built up, as over a sum of n terms or in (1 + h)^(t/h). */
export function mayHaveBuiltUp(share: number, input: object): boolean {
  const { least, most } = scalesOf(input);
  return share <= (4 * Number.EPSILON * most) / least;
}

/**
 * Whether a side moves by about this excess when one of the variables `names` moves in its last bits, as sin(x + y)
 * does for a large x. Rounding such an argument then moves it as much.
 */
export function isIllConditioned<Input extends object>(
  excess: number,
  input: Input,
  names: (keyof Input)[],
  sidesAt: (input: Input) => number[],
): boolean {
  const sides = sidesAt(input);
  return names.some((name) => {
    try {
      const moved = sidesAt({ ...input, [name]: (input[name] as number) * (1 - 16 * Number.EPSILON) });
      return moved.some((side, i) => Math.abs(side - sides[i]) >= excess);
    } catch {
      // The move left the claim's domain.
      return false;
    }
  });
}
