// Whether a wrong limit is due to the ends.
import { l2Norm } from '../../numerics/norms.js';
import { mean } from '../../stats/estimate.js';
import { vector, withinDriftTime } from '../examination/equation.js';
import { LOW_MODES, observer, quietTime, sizeFor } from '../examination/quiet-limit.js';
import { noiseless } from '../examination/reference.js';
import { withinLongestStep } from '../examination/step-limit.js';
import type { Subject } from '../examination/subject.js';
import { dot, type Field, minus, squaredNorm } from '../fields.js';
import { LOW } from './bump.js';
import { traceInside } from './inside.js';
import type { Traced } from './trace.js';

/** At each end it has whichever of a value and a slope the boundary leaves free. */
const START = [0.5, 0.3, 0.2].map((c) => LOW * c);

/** Of the diffusion's effect. A stencil's error in these modes is under half of it. */
const WRONG = 0.03;

/** The odd part of the motion from a small start is free of sources, and of a drift but for one factor of growth. */
async function isWrongAtEnds(subject: Subject): Promise<boolean> {
  const [{ domain }, equation] = [subject, subject.equation({ diffusion: 0.8 })];
  const time = Math.min((0.1 * domain.timeScale) / equation.diffusion, quietTime(subject, equation));
  const wish = { ...equation, grid: domain.gridAlong(31), steps: 128, time, initial: domain.onEachAxis(START) };
  const run = withinLongestStep(subject, withinDriftTime(wish, 0.01));
  const observe = observer(subject, true, sizeFor(subject, [run]), LOW_MODES);
  const oddPart = async (endOf: (initial: Field) => Promise<Field>): Promise<Field> =>
    minus(await endOf(run.initial), await endOf(run.initial.map((c) => -c)));
  const seen = await oddPart(async (initial) => {
    const paths = (await subject.quiet({ ...run, initial })).map(observe);
    return vector(paths[0].length, (k) => mean(paths.map((path) => path[k - 1])));
  });
  const dueWith = (diffusion: number): Promise<Field> =>
    oddPart(async (initial) => observe(noiseless({ ...run, diffusion, initial }, 1, 64)));
  const [due, still] = [await dueWith(run.diffusion), await dueWith(1e-6 * run.diffusion)];
  const growth = dot(seen, due) / squaredNorm(due);
  return l2Norm(seen.map((c, i) => c - growth * due[i])) > WRONG * l2Norm(minus(due, still));
}

/** The fault in the linear part: away from the ends, or else at them. */
export async function traceInsideOrEnds(subject: Subject, remedy?: string): Promise<Traced | undefined> {
  const inside = await traceInside(subject);
  if (inside !== 'sound') return inside;
  if (!(await isWrongAtEnds(subject))) return undefined;
  const measured = 'Away from the boundary the diffusion is right.';
  return subject.solver.space === 'modes' ? { cause: 'modes', measured } : { cause: 'boundary', measured, remedy };
}
