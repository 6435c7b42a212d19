// The cost of the small solves that the checks make, noise included, for several drifts.
import { parseDrift } from '../../src/drift/parse.js';
import { builtinSolver } from '../../src/solver/schemes/builtin.js';
import { count } from '../../src/text.js';
import { figure, median, printTable } from './measure.js';

const [SIZES, COMPARED, STEPS] = [[8, 32, 128], 32, 512];

/** The first is the yardstick. The last is neither smooth nor piecewise so, and takes the refined midpoint rule. */
const DRIFTS = [
  'u - u^3',
  '20*(u - u^3)',
  'u^4 - u^5',
  'u - u^3 + sin(u)',
  'tanh(u) - u^3',
  'abs(u) - u^3',
  'u - u*abs(u)^1.5',
];

function microseconds(formula: string, n: number): number {
  const { solve } = builtinSolver();
  const initial = Float64Array.from({ length: n }, (_, k) => (k + 1) ** -2);
  const problem = {
    n,
    steps: STEPS,
    time: 1,
    diffusion: 1,
    sigma: 1,
    drift: parseDrift(formula),
    initial,
    save: [STEPS],
  };
  const started = performance.now();
  let paths = 0;
  for (; performance.now() - started < 300; paths += 4) solve({ ...problem, paths: 4, seed: paths });
  return (1000 * (performance.now() - started)) / (paths * STEPS);
}

export function smallSolves(rounds: number): void {
  // One more round comes first, in which the compiler warms up.
  const [, ...results] = Array.from({ length: rounds + 1 }, () =>
    SIZES.map((n) => DRIFTS.map((formula) => microseconds(formula, n))),
  );
  const compared = results.map((round) => round[SIZES.indexOf(COMPARED)]);
  printTable(
    [
      `Microseconds a path and step, τ = 1/${STEPS}`,
      ...SIZES.map((n) => count(n, 'mode')),
      `Over the first, on ${COMPARED}`,
    ],
    DRIFTS.map((formula, i) => [
      `\`${formula}\``,
      ...SIZES.map((_, size) => figure(median(results.map((round) => round[size][i])))),
      figure(median(compared.map((times) => times[i] / times[0])), '×'),
    ]),
  );
}
