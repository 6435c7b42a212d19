// Whether a solver reads the drift at all, and whether it moves without one.
import { type Drift, polynomialDrift } from '../../drift/drift.js';
import { l2Norm } from '../../numerics/norms.js';
import { NO_DRIFT, type Run, withinDriftTime } from '../examination/equation.js';
import { quietTime } from '../examination/quiet-limit.js';
import { withinLongestStep } from '../examination/step-limit.js';
import type { Subject } from '../examination/subject.js';
import { minus } from '../fields.js';
import { traceAtOnce } from './at-once.js';
import type { Traced } from './trace.js';

/** Effects below this share of what a drift of size 1 does are none. */
const NONE = 1e-4;

function briefly(subject: Subject, drift: Drift, initial: number[]): Run {
  const equation = subject.equation({ drift, diffusion: 0.5 });
  const time = Math.min(1e-3 / subject.domain.eigenvalue(4, equation.diffusion), quietTime(subject, equation));
  const wish = { ...equation, grid: subject.domain.grid(16), steps: 2, time, initial };
  return withinLongestStep(subject, withinDriftTime(wish, 0.01));
}

const endOf = async (subject: Subject, run: Run): Promise<number[]> => [...(await subject.unpaired(run))[0][0]];

/** For a refuted drift: a fault that needs no time to show, or a drift that is not read. */
export async function traceDrift(subject: Subject): Promise<Traced | undefined> {
  const atOnce = await traceAtOnce(subject);
  if (atOnce || subject.solver.fixed?.drift) return atOnce;
  const run = briefly(subject, polynomialDrift([1, 2, 0, -3]), [0.5, 0.3, 0.2]);
  const apart = l2Norm(minus(await endOf(subject, run), await endOf(subject, { ...run, drift: NO_DRIFT })));
  if (apart > 0) return undefined;
  return {
    cause: 'drift',
    measured: 'With f = 0 the solver gives the same state.',
    statement: 'The solver does not read the drift, which is left out, built in, or kept from an earlier request.',
    remedy: 'Use the drift of the request. Or declare the one that is built in, as in "fixed": { "drift": "u - u^3" }.',
  };
}

/** For a wrong motion from zero: if there is none without a drift, the drift's constant term is at fault. */
export async function traceSource(subject: Subject): Promise<Traced | undefined> {
  if (subject.solver.fixed?.drift) return undefined;
  const run = briefly(subject, NO_DRIFT, []);
  // Noise that cannot be switched off grows like √t on one seed, and cancels here.
  const [late, soon] = [await endOf(subject, run), await endOf(subject, { ...run, time: run.time / 4 })];
  if (l2Norm(late.map((c, i) => c - 2 * soon[i])) > NONE * run.time) return undefined;
  return {
    cause: 'drift',
    measured: 'With f = 0 the state stays at zero.',
    statement: 'The constant term of the drift acts wrongly.',
    remedy: 'Look for a constant that is dropped from the drift, or scaled.',
  };
}
