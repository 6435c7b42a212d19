import { showProblem, vector, withinDriftTime } from '../../../src/harness/examination/equation.js';
import { examineLimits, type Limit } from '../../../src/harness/examination/limit.js';
import { quietTime } from '../../../src/harness/examination/quiet-limit.js';
import { noiseless } from '../../../src/harness/examination/reference.js';
import { readingOf } from '../../../src/harness/examination/settle.js';
import { refined } from '../../../src/harness/examination/step-limit.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import { alwaysNoisy } from '../../../src/harness/examination/applicability.js';
import type { Field } from '../../../src/harness/fields.js';
import { settingOf } from '../../../src/setting/setting.js';
import { show } from '../../../src/text.js';
import { traceInsideOrEnds } from '../../../src/harness/diagnosis/ends.js';
import { blame } from '../../../src/harness/diagnosis/clue.js';
import { type Traced, withTraced } from '../../../src/harness/diagnosis/trace.js';

/** Small, so that a drift that is built in is all but linear. */
const SIZE = 1e-3;

/** Factors within this share of each other are taken for the same. A coarse stencil is out by a few percent. */
const ALIKE = 0.1;

/** The mix-up of the axes that these factors in the diffusion along x and y point to, if any. */
function mixUp({ declared }: Subject, [inX, inY]: Field): Traced | undefined {
  const [width, height] = declared.domain.lengths;
  const ratio = (width / height) ** 2;
  const is = (x: number, y: number): boolean => Math.abs(inX / x - 1) < ALIKE && Math.abs(inY / y - 1) < ALIKE;
  if (is(1, 1)) return undefined;
  if (is(ratio, 1 / ratio)) {
    const remedy = 'A state must list the values as [x][y], with y running fastest.';
    return { cause: 'axes', statement: 'The axes are exchanged.', remedy };
  }
  if (!is(1, 1 / ratio) && !is(ratio, 1)) return undefined;
  return { cause: 'axes', statement: `The spacing along ${is(ratio, 1) ? 'y' : 'x'} is used for both axes.` };
}

/**
 * Along a long side the diffusion is slow, and the other limits hardly see it. Two modes that differ along one axis alone
 * decay at rates that differ by that axis's term, and the other's cancels.
 */
export const limitAxes = examination({
  id: 'limit.axes',
  claim: 'On a rectangle, the solver diffuses along each axis at the rate that the length of that side gives.',
  skip: ({ solver }) => (settingOf(solver).domain.dimension > 1 ? undefined : 'An interval has one axis.'),
  async examine(subject) {
    const { axisWaves, eigenvalue } = subject.domain;
    const equation = subject.equation({ diffusion: 0.9 });
    const rates = axisWaves.map((k) => eigenvalue(k, equation.diffusion) - eigenvalue(1, equation.diffusion));
    const time = Math.min(0.01 / Math.max(...rates), quietTime(subject, equation));
    const wish = withinDriftTime({ ...equation, initial: vector(Math.max(...axisWaves), () => SIZE), time }, 0.01);
    const { problem, levels } = refined(subject, wish, { coarsest: { modes: 16, steps: 2 }, levels: 4 });
    const factors = ([end]: Float64Array[], [fromZero]: Float64Array[]): Field =>
      axisWaves.map(
        (k, axis) => (end[0] - fromZero[0] - end[k - 1] + fromZero[k - 1]) / (SIZE * rates[axis] * problem.time),
      );
    const read: Limit['read'] = async (level, alpha) => {
      const paths = await subject.quiet({ ...problem, ...level });
      const fromZero = alwaysNoisy(subject.solver)
        ? [new Float64Array(level.grid.size)]
        : (await subject.quiet({ ...problem, ...level, initial: [] }))[0];
      return readingOf(
        paths.map((path) => factors(path, fromZero)),
        alpha,
      );
    };
    const values = factors(noiseless(problem, 1, 16), noiseless({ ...problem, initial: [] }, 1, 16));
    const truth = { values, radius: 0 };
    const limit = { problem, levels, watched: Math.max(...axisWaves), read, truth, scale: 1, aim: 0.02, enough: 0.05 };
    const finding = await examineLimits(subject, [limit], {
      name: 'limit.axes',
      scale: 'the diffusion along each axis',
      cause: 'axes',
      advice: '',
    });
    if (finding.verdict !== 'refuted') return finding;
    const seen = (await read(levels[2], subject.alpha)).values.map((factor, axis) => factor / values[axis]);
    const measured = `The solver diffuses ${show(seen[0], 2)} times as fast as it should along x, and ${show(seen[1], 2)} times along y.`;
    const counterexample = showProblem({ ...problem, ...levels[2] });
    const remedy = 'Look at the spacing and the boundary conditions of each axis.';
    const refutation = { ...finding, ...blame('diffusion', measured, { remedy }), counterexample };
    return withTraced(refutation, async () => mixUp(subject, seen) ?? traceInsideOrEnds(subject, remedy));
  },
});
