// Weak errors have signs, so a second term can bend their slope either way. These say why a verdict on it cannot stand.
import type { Interval } from '../../../stats/estimate.js';
import { show, showInterval } from '../../../text.js';
import { orderOfGaps, type WeakFit } from './fit.js';

/**
 * Against another scheme every level may be off by one constant, of either sign. That flattens the errors, or steepens them
 * as they near zero. So a verdict stands only if the differences between levels, which lack it, give the same.
 */
export function offsetDoubt(fit: WeakFit, alpha: number, agrees: (order: Interval) => boolean): string | undefined {
  const order = orderOfGaps(fit, alpha);
  if (agrees(order)) return undefined;
  const seen = order.every(Number.isFinite)
    ? `The differences between neighbouring levels, in which that error cancels, give an order in ${showInterval(order, 3)}.`
    : 'The differences between neighbouring levels, in which that error cancels, give no order here: that takes three resolved levels, and more paths.';
  return `Against the built-in reference all levels may share one error, which biases the slope. It may come from the reference, from the direction that is not refined (space or time), or from a solver of another equation. ${seen} Compare with --reference self, or refine the other direction too.`;
}

/** A term of the next order, with a tenth of the error, moves a local rate by about this much. */
const LEAST_RISE = 0.1;

/**
 * Rates that near their limit rise ever less. Where terms of opposite sign are about to cancel they rise ever more, and the
 * slope is then no order: a verdict stands only if the coarsest rate gives the same.
 */
export function steepeningDoubt({ rates }: WeakFit, agrees: (order: Interval) => boolean): string | undefined {
  if (rates.length < 2) return undefined;
  const [before, last] = rates.slice(-2);
  const earlier = rates.length > 2 ? before.value - rates.at(-3)!.value : LEAST_RISE;
  const rise = last.value - before.value;
  const steepens = rise > earlier && rise > LEAST_RISE + 2 * Math.hypot(before.standardError, last.standardError);
  if (!steepens || agrees([rates[0].value, rates[0].value])) return undefined;
  return `The local rates rise ever faster, from ${show(rates[0].value, 3)} to ${show(last.value, 3)}, as they do before an error changes its sign. Add a finer level to decide.`;
}
