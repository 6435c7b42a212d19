// How narrow a bump or a front of a drift can be. Samples that are closer together than that cannot step over one.
import { enclose } from './arithmetic/enclosure.js';
import { magnitude } from './arithmetic/interval.js';
import { derivative, withoutJumps } from './derivative.js';
import type { DriftSpec } from './drift.js';
import { type Formula, stepsOf } from './formula.js';
import { readFormula } from './reading/read.js';

/** Sums and products have no feature that their terms lack. The other operations here make corners, which are found apart. */
const HARMLESS = /^(?:variable|neg|abs|sign|min|max|where|[-+*<>=!]=?)$/;

/** Interval arithmetic overestimates on a long box, as it does 1 + u*u. */
const BOXES = 16;

/**
 * For |u| up to `radius`: the shortest stretch over which any part of the formula may change by as much as its largest
 * size. It is 0 or NaN if a part has no bound there.
 */
export function narrowestFeature({ expression }: DriftSpec, radius: number): number {
  const edge = (i: number): number => radius * ((2 * i) / BOXES - 1);
  const largest = (part: Formula): number =>
    Math.max(...Array.from({ length: BOXES }, (_, i) => magnitude(enclose(part, { lo: edge(i), hi: edge(i + 1) }))));
  const widths = stepsOf(readFormula(expression, {}).formula)
    .filter(({ node }) => !node.constant && !HARMLESS.test(node.op))
    .map(({ node }) => {
      const slope = largest(withoutJumps(derivative(node)));
      return slope === 0 ? Infinity : largest(node) / slope;
    });
  return Math.min(...widths);
}
