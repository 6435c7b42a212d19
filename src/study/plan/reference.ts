// The run against which a study's levels are measured.
import { InputError } from '../../errors.js';
import { settingOf } from '../../setting/setting.js';
import { describeSizes, sizesAround } from '../../setting/sizes.js';
import type { KnownDescription } from '../../solver/solver.js';
import { count } from '../../text.js';
import { type Ensemble, refinementOf, type Resolution, type Study } from '../study.js';
import { farFrom, FINER, mostPoints, requireTaken } from './grids.js';
import { LIMITS } from './limits.js';
import { requireWhole } from './problem.js';
import { isStable, requireStable, stableSteps } from './steps.js';

export interface ReferenceSpec {
  /** Who computes the reference: the solver itself, by default, or a built-in scheme. */
  reference?: 'self' | 'builtin';
  referenceSteps?: number;
  referenceModes?: number;
}

/** The reference's n, in a study whose grids are refined up to `finest` points. */
export function finerSize(spec: ReferenceSpec, problem: Ensemble, solver: KnownDescription, finest: number): number {
  const setting = settingOf(spec.reference === 'builtin' ? problem.setting : solver);
  const [{ domain }, most] = [setting, mostPoints(setting)];
  const n = spec.referenceModes ?? farFrom(domain, finest) ?? sizesAround(domain.sizes, most).below ?? 0;
  if (spec.referenceModes !== undefined) return requireWhole("the reference's modes", n, 1, LIMITS.modes);
  if (n > most) {
    const limit =
      most === LIMITS.modes
        ? count(most, 'mode')
        : `n = ${most} for this ${most < domain.mostPoints ? 'kernel' : 'rectangle'}`;
    const nearer = most < LIMITS.modes && finest < most ? ', or a nearer reference with --reference-modes' : '';
    throw new InputError(
      `A reference ${FINER.modes} times finer than the finest level would exceed the limit of ${limit}. Choose fewer modes${nearer}.`,
    );
  }
  if (n > finest) return n;
  throw new InputError(
    `The solver "${solver.name}" takes only ${describeSizes(domain.sizes!)}, which leaves no size above ${finest} for the reference. Use --reference builtin, or coarser --modes, or declare more sizes.`,
  );
}

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

export function referenceOf(
  spec: ReferenceSpec,
  problem: Ensemble,
  solver: KnownDescription,
  levels: readonly Resolution[],
): Study['reference'] {
  const [refine, finest, by] = [refinementOf(levels), levels[levels.length - 1], spec.reference ?? 'self'];
  const isSameGrid = refine === 'time' && spec.referenceModes === undefined;
  const n = isSameGrid ? finest.n : finerSize(spec, problem, solver, finest.n);
  if (n < finest.n)
    throw new InputError(`The reference has fewer modes than a level. Give --reference-modes ${finest.n} or more.`);
  requireTaken(by === 'self' ? solver : { ...solver, sizes: undefined }, [n], '--reference-modes');

  const unit = levels.reduce((lcm, { steps }) => (lcm > LIMITS.steps ? lcm : (lcm * steps) / gcd(lcm, steps)), 1);
  const usual = refine === 'space' ? unit : unit * Math.ceil((FINER.steps * finest.steps) / unit);
  if (unit > LIMITS.steps || (spec.referenceSteps === undefined && usual > LIMITS.steps)) {
    throw new InputError(
      `The reference's number of steps must be a multiple of every level's, and would exceed the limit of ${count(LIMITS.steps, 'step')}. Choose fewer steps, or steps with more factors in common.`,
    );
  }
  const isEnough = by === 'builtin' || isStable(problem, solver, { n, steps: usual });
  const wanted = isEnough ? usual : stableSteps(problem, solver, n, unit);
  if (spec.referenceSteps === undefined && wanted > LIMITS.steps) {
    throw new InputError(
      `With cfl ${solver.cfl}, a reference of ${count(n, 'point')} would exceed the limit of ${count(LIMITS.steps, 'step')}. Use --reference builtin, or shorten --time.`,
    );
  }
  const steps = requireWhole("the reference's steps", spec.referenceSteps ?? wanted, 1, LIMITS.steps);
  if (steps % unit !== 0) {
    throw new InputError(
      `Levels share the reference's noise, so their steps must divide its ${steps}. Give --reference-steps a multiple of ${unit}, such as ${wanted}.`,
    );
  }
  if (by === 'builtin') return { n, steps, by };
  if (n === finest.n && steps === finest.steps) {
    throw new InputError(
      `The reference is the finest level itself. Raise --reference-${refine === 'space' ? 'modes' : 'steps'}.`,
    );
  }
  requireStable(problem, solver, [{ n, steps }], '--reference-steps', unit);
  return { n, steps, by };
}
