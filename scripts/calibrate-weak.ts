// How often the weak order's interval holds the truth, for implicit Euler on the heat equation, whose law is known.
// Usage: npm run calibrate:weak -- [SEEDS]
import { normalStream } from '../src/numerics/random.js';
import type { Solver } from '../src/solver/solver.js';
import { normalCdf } from '../src/stats/distributions.bundled.js';
import { fitOrder } from '../src/stats/order.js';
import { measureWeak, REPORTED } from '../src/study/analysis/weak/summary.js';
import { withStudy } from '../src/study/converge.js';
import { gather } from '../src/study/run/gather.js';
import type { Work } from '../src/study/store/record.js';

const [MODES, STEPS, REFERENCE] = [4, [8, 16, 32, 64], 512];
const RATES = Array.from({ length: MODES }, (_, i) => ((i + 1) * Math.PI) ** 2);

/** Of each mode at time 1, after steps of this length; 0 stands for the equation itself. */
const variances = (tau: number): number[] =>
  RATES.map((rate) => (1 - (tau ? (1 + tau * rate) ** (-2 / tau) : Math.exp(-2 * rate))) / (rate * (2 + tau * rate)));
const inTheMiddle = (each: number[]): number => each.reduce((sum, v, i) => sum + (i % 2 ? 0 : 2 * v), 0);

const MEANS: Record<string, (each: number[]) => number> = {
  'norm^2': (each) => each.reduce((a, b) => a + b),
  'u(0.5)^4': (each) => 3 * inTheMiddle(each) ** 2,
  'u(0.5) > 0.5': (each) => normalCdf(-0.5 / Math.sqrt(inTheMiddle(each))),
  integral: () => 0,
};

const seeded: Solver = {
  name: 'seeded',
  space: 'modes',
  noise: ['seed'],
  solve({ steps, time, paths, seed }) {
    const draw = normalStream(seed!);
    return Array.from({ length: paths }, () => [variances(time / steps).map((v) => Math.sqrt(v) * draw())]);
  },
};

const CASES: [observable: string, paths: number, isCoupled: boolean][] = [
  ['norm^2', 32, true],
  ['norm^2', 128, true],
  ['norm^2', 1000, true],
  ['u(0.5)^4', 128, true],
  ['u(0.5) > 0.5', 1000, true],
  ['integral', 128, true],
  ['norm^2', 500, false],
  ['norm^2', 4000, false],
];

/** An observable without a weak error has no run with an order, and so no share of them. */
const shareOf = (part: number, whole: number): string => (whole > 0 ? `${((100 * part) / whole).toFixed(1)}%` : '-');

const seeds = Number(process.argv[2] ?? 400);
console.log('observable | paths | coupled | with an order | slope, by chance alone | slope | true order | errors');
for (const [observable, paths, isCoupled] of CASES) {
  const error = (tau: number, against: number): number =>
    MEANS[observable](variances(tau)) - MEANS[observable](variances(against));
  const solver = isCoupled ? ({ kind: 'builtin', scheme: 'implicit-euler' } as const) : seeded;
  const spec = { solver, drift: '0', modes: [MODES], steps: STEPS, referenceSteps: REFERENCE, paths, observable };
  const held = { orders: 0, sampling: 0, slope: 0, truth: 0, errors: 0 };
  for (let seed = 1; seed <= seeds; seed++) {
    const { levels, fit } = await withStudy({ ...spec, seed }, async (open) => {
      const work: Work = { tallies: [] };
      await gather(open, work, { workers: 1, compareNoiseless: false });
      return measureWeak(open.study, work.tallies[0]);
    });
    for (const { h, difference } of levels)
      held.errors += Number(Math.abs(difference.value - error(h, 1 / REFERENCE)) <= 2 * difference.standardError);
    if (!fit) continue;
    const h = fit.levels.map((level) => level.h);
    const holds = ([low, high]: [number, number], against: number): number => {
      const order = fitOrder(
        h,
        h.map((tau) => Math.abs(error(tau, against))),
      );
      return Number(low <= order && order <= high);
    };
    held.orders++;
    held.sampling += holds(fit.sampling(REPORTED), 1 / REFERENCE);
    held.slope += holds(fit.interval(REPORTED), 1 / REFERENCE);
    held.truth += holds(fit.interval(REPORTED), 0);
  }
  const percents = [
    ...[held.sampling, held.slope, held.truth].map((each) => shareOf(each, held.orders)),
    shareOf(held.errors, seeds * STEPS.length),
  ];
  console.log([observable, paths, isCoupled ? 'yes' : 'no', held.orders, ...percents].join(' | '));
}
