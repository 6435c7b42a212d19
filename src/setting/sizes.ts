// Which numbers of points a solver takes.
import type { Sizes } from './spec.js';

/** The least size from n up, and the largest from n down; either may not exist. */
export function sizesAround(sizes: Sizes | undefined, n: number): { above?: number; below?: number } {
  if (sizes === undefined) return { above: n, below: n };
  if (sizes === 'powers-of-two') return { above: 2 ** Math.ceil(Math.log2(n)), below: 2 ** Math.floor(Math.log2(n)) };
  if (typeof sizes === 'string') {
    const off = (n + Number(sizes === 'odd')) % 2;
    return { above: n + off, below: n - off };
  }
  const sorted = sizes.toSorted((a, b) => a - b);
  return { above: sorted.find((size) => size >= n), below: sorted.findLast((size) => size <= n) };
}

/** The size nearest to n in ratio, among those of at least `least`; or the largest, if there are none. */
export function nearestSize(sizes: Sizes | undefined, n: number, least = 1): number {
  const { above, below = 0 } = sizesAround(sizes, Math.max(n, least));
  return above === undefined || (below >= least && above * below > n * n) ? below : above;
}

/** Such as "even n" or "n = 9, 17, 33". */
export function describeSizes(sizes: Sizes): string {
  if (typeof sizes !== 'string')
    return `n = ${sizes.length > 12 ? `${sizes.slice(0, 12).join(', ')}, ...` : sizes.join(', ')}`;
  return sizes === 'powers-of-two' ? 'n a power of two' : `${sizes} n`;
}
