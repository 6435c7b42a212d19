// A drift and its slope in the form in which doubles evaluate them best.
import { coefficientsOf } from '../arithmetic/polynomial.js';
import { exactly, type Real, real, valueOf } from '../arithmetic/real.js';
import type { Site } from '../asymptotics/expansion.js';
import { analysedDrift } from '../decision/analysed-drift.js';
import { MAX_SITES, survey } from '../decision/survey.js';
import { derivative, withoutJumps } from '../derivative.js';
import { fold, type Formula, isPartial, print, rational, stepsOf, withArguments } from '../formula.js';
import { remembered } from '../remembered.js';
import { withoutOverflow } from './overflow.js';
import { mendedAt } from './removable.js';

export interface Evaluable {
  f: Formula;
  slope: Formula;
  /** A removable singularity near which f loses its digits all the same. */
  unusableAt?: number;
}

/** A constant that is a whole number becomes that number, as sin(pi) is not 0 in doubles. */
function withWholeNumbers(formula: Formula): Formula {
  return fold<Formula>(formula, (node, args) => {
    const exact = node.constant && args.length > 0 ? valueOf(node).exact : undefined;
    return exact?.d === 1n ? rational(exact) : withArguments(node, args);
  });
}

const MAX_LIKELY = 24;

/** The values at which paths start, and the zeros of the formula's linear parts. */
function likelyPoints(formula: Formula): Real[] {
  const zeros = stepsOf(formula).flatMap(({ node }) => {
    const [offset, slope, ...higher] = coefficientsOf(node) ?? [];
    return slope?.exact && offset.exact && higher.length === 0 ? exactly(offset.exact.div(slope.exact).neg()) : [];
  });
  return [...[0, 1, -1].map(real), ...zeros].slice(0, MAX_LIKELY);
}

/** Paths stay near 0, and each site that is mended takes a quarter of a second and lengthens every evaluation. */
const NEAREST_DISTANCES = 3;

/**
 * A formula with more sites than the survey covers is periodic, as a rule, so no list of them is complete. Only those at
 * the least distances from 0 are mended: for sqrt(1 - cos(u)), at 0, ±2π and ±4π.
 */
function withinBudget(sites: Site[]): Site[] {
  if (sites.length <= MAX_SITES) return sites;
  // Rounding makes the survey meet one singular point several times, some 1e-7 apart.
  const distanceOf = ({ centre }: Site): number => Number(Math.abs(centre!.lo).toFixed(4));
  const nearest = [...new Set(sites.map(distanceOf))].sort((a, b) => a - b).slice(0, NEAREST_DISTANCES);
  return sites.filter((site) => nearest.includes(distanceOf(site)));
}

function singularSites(formula: Formula): Site[] {
  if (!isPartial(formula)) return [];
  const met: Site[] = [];
  const { defect, doubt } = survey(analysedDrift(formula), met);
  // The survey may end early, and a solver may still be given such a drift.
  const usual = defect || doubt ? likelyPoints(formula).map((centre) => ({ centre })) : [];
  const all = [...usual, ...withinBudget(met)];
  return all.filter(({ centre }, k) => all.findIndex((other) => other.centre!.lo === centre!.lo) === k);
}

function evaluableOf(typed: Formula): Evaluable {
  const found: Evaluable = { f: withWholeNumbers(typed), slope: withWholeNumbers(withoutJumps(derivative(typed))) };
  for (const site of singularSites(typed)) {
    const { formula, unusableAt } = mendedAt(found.f, site);
    Object.assign(found, { f: formula, slope: mendedAt(found.slope, site).formula });
    found.unusableAt ??= unusableAt;
  }
  return { ...found, f: withoutOverflow(found.f), slope: withoutOverflow(found.slope) };
}

export const evaluable: (formula: Formula) => Evaluable = remembered(print, evaluableOf);
