import type { Answer } from '../../drift/assessment.js';
import type { Drift } from '../../drift/drift.js';
import type { LineFigure, Series } from '../../harness/exhibits.js';

const grid = (from: number, to: number, n: number): number[] =>
  Array.from({ length: n + 1 }, (_, k) => from + ((to - from) * k) / n);

/** f and f' over a range that holds the witness, and the point `steepest` if f' peaks there. */
export function driftFigure(
  { expression, f, df }: Drift,
  { witness = [], counterexample }: Answer,
  steepest = 0,
): LineFigure {
  const marks = [...witness, ...(Math.abs(steepest) < 1e6 && df(steepest) > df(steepest / 2) + 1e-3 ? [steepest] : [])];
  const reach = Math.max(2, ...marks.map((u) => 1.25 * Math.abs(u)));
  // Closer in about a peak, which may be narrower than the grid.
  const places = [
    ...grid(-reach, reach, 160),
    ...(marks.includes(steepest) ? grid(steepest - reach / 2000, steepest + reach / 2000, 20) : []),
  ].sort((a, b) => a - b);
  const points = (g: (u: number) => number, us: readonly number[]): Series['points'] =>
    us
      .map((x) => ({ x: Number(x.toPrecision(9)), y: Number(g(x).toPrecision(6)) }))
      .filter(({ y }) => Math.abs(y) < 1e300);
  // At a pole or in a gap, the mark goes on the axis.
  const height = (u: number): number => (Math.abs(f(u)) < 1e3 * (1 + Math.abs(f(u + reach / 100))) ? f(u) : 0);
  // A counterexample of one point is a value of f'.
  const marked = points(counterexample && witness.length === 1 ? df : height, witness);
  return {
    kind: 'lines',
    name: 'drift',
    title: `f(u) = ${expression}, and its slope`,
    x: { label: 'u' },
    y: { label: "f(u) and f'(u)" },
    series: [
      { label: 'f', style: 'curve', points: points(f, places) },
      { label: "f'", style: 'curve', points: points(df, places) },
      ...(marked.length > 0 ? [{ label: 'witness', style: 'witness' as const, points: marked }] : []),
    ],
  };
}
