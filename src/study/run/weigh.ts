// Adds a path's weak errors to its tally: how the observable of each level differs from the reference's.
import { InputError } from '../../errors.js';
import { l2Norm } from '../../numerics/norms.js';
import { settingOf } from '../../setting/setting.js';
import { count, show } from '../../text.js';
import { describeGrid } from '../mesh.js';
import { type Observer, observersOn } from '../observable/evaluate.js';
import { readObservable } from '../observable/read.js';
import type { WeakLayout } from '../store/layout.js';
import type { Tally } from '../store/tally.js';
import type { Study } from '../study.js';

/** Takes the tally of one path, and the final states of the reference and then of the levels. */
export type Weigher = (tally: Tally, states: readonly Float64Array[]) => void;

/** The squares of differences of such values can be summed over any number of paths. */
const LARGEST = 1e140;

/** A job may be of two paths, and setting up the quadrature can cost more than they do. */
let last: { key: string; observers: Observer[] } | undefined;

function observersOf({ observable, parameters, setting, reference, levels }: Study): Observer[] {
  const sizes = [reference, ...levels].map(({ n }) => n);
  const [key, { domain }] = [JSON.stringify([observable, parameters, setting, sizes]), settingOf(setting)];
  if (last?.key !== key) {
    const grids = sizes.map((n) => domain.withPoints(n));
    last = { key, observers: observersOn(readObservable(observable!, parameters, domain), domain, grids) };
  }
  return last.observers;
}

function unusable(study: Study, value: number, path: number, run: number, state: Float64Array): InputError {
  const { n, steps } = [study.reference, ...study.levels][run];
  const remedy = Number.isFinite(value)
    ? `Scale it down to under ${show(LARGEST)}.`
    : 'Give a formula that is finite for every state: look for a division by zero, a root or logarithm of a negative number, or an overflow.';
  return new InputError(
    `The observable ${JSON.stringify(study.observable!.slice(0, 60))} is ${show(value)} on path ${path}, with ${count(steps, 'step')} and ${describeGrid(study, n)}, where the final state has norm ${show(l2Norm(state))}. ${remedy}`,
  );
}

export function weigherOf(study: Study, at: WeakLayout): Weigher {
  const observers = observersOf(study);
  return ({ first, groups: [sums] }, states) => {
    const [reference, ...levels] = states.map((state, run) => {
      const seen = observers[run](state);
      if (!(Math.abs(seen.value) < LARGEST)) throw unusable(study, seen.value, first, run, state);
      return seen;
    });
    sums[at.value] = reference.value;
    for (const [i, { value, rounding }] of levels.entries()) {
      const [difference, floor, place] = [value - reference.value, rounding + reference.rounding, at.levels[i]];
      sums[place.difference] = difference;
      sums[place.square] = difference ** 2;
      sums[place.rounding] = Math.min(floor, LARGEST);
      sums[place.differs] = Number(Math.abs(difference) > floor);
    }
  };
}
