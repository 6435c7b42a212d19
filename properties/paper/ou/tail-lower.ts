import { modeCount, time } from '../../../src/harness/claims/arbitraries.js';
import type { Figure, Series } from '../../../src/harness/exhibits.js';
import { inequality } from '../../../src/harness/claims/inequality.js';
import { ouTail } from '../../../src/noise/ou.js';
import { ouTailUpper } from './tail-upper.js';

const lowerBound = (n: number, t: number): number => t / (2 * (1 + 2 * Math.PI ** 2 * t) * n);

export const ouTailLower = inequality({
  id: 'ou.tail-lower',
  claim: 'The modes beyond N hold at least a multiple of 1/N of the mean square, so the upper bound is sharp.',
  source: 'Remark 3.1, (3.8)',
  tex: String.raw`\frac{t}{2(1+2\pi^2 t)\,N} \le \mathbb E\,\|W_A(t)-W_A^N(t)\|^2`,
  forAll: { n: modeCount(), t: time() },
  left: ({ n, t }) => lowerBound(n, t),
  right: ({ n, t }) => ouTail(n, t),
  figures: () => [betweenBounds(0.01)],
});

function betweenBounds(t: number): Figure {
  const over = (label: string, style: Series['style'], y: (n: number) => number): Series => ({
    label,
    style,
    points: Array.from({ length: 11 }, (_, i) => ({ x: 2 ** i, y: y(2 ** i) })),
  });
  return {
    kind: 'lines',
    name: 'ou-tail',
    title: `The tail of the noise between its two bounds, at t = ${t}`,
    x: { label: 'modes N', log: true },
    y: { label: 'mean square beyond N', log: true },
    series: [
      over('tail', 'data', (n) => ouTail(n, t)),
      over('upper bound (3.7)', 'guide', (n) => Number(ouTailUpper.right({ n, t }))),
      over('lower bound (3.8)', 'guide', (n) => lowerBound(n, t)),
    ],
  };
}
