// One series: which of its levels can be fitted, the order that they give, and what speaks against it.
import { InputError } from '../../errors.js';
import { DEFAULT_MARGINS } from '../../stats/judge/claim.js';
import { LEAST_ORDER } from '../../stats/order.js';
import { count, show } from '../../text.js';
import { type Caveat, driftCaveat, floorCaveat, levelsAboveFloor, orderWithoutReference } from './caveats.js';
import { type Fit, fitErrors, noisyRates, worstCase, Z } from './fit.js';
import { isSquared } from '../column-names.js';
import type { ReadingOptions } from '../options.js';
import { stepOf } from '../roles/steps.js';
import type { Extrapolation } from './richardson.js';
import type { Level, TableSeries } from '../roles/series.js';
import { fitValues, triplesOf } from './order-of-values.js';

export interface Analysis extends Fit {
  series: TableSeries;
  /** The levels that have a usable number, and the local rate that ends at each. */
  levels: Level[];
  rates: (number | null)[];
  /** Those of them that the order rests on. */
  fitted: Level[];
  /** How much of the order may be owed to a reference that is too close. */
  inflation: number;
  extrapolation?: Extrapolation;
  caveats: Caveat[];
  notes: string[];
}

type Findings = Omit<Analysis, 'series' | 'notes'>;
type Place = (level: Level) => string;

function ofErrors(levels: Level[], at: Place, reference: number | undefined): Findings {
  const caveats: Caveat[] = [];
  const above = levelsAboveFloor(levels);
  const turnIn = (some: readonly Level[]): number =>
    some.findLastIndex(({ y }, i) => i > 0 && y.value < 0 !== some[i - 1].y.value < 0);
  // An error that passes through zero dips and recovers, which is no floor.
  const floored = above < levels.length && turnIn(levels.slice(0, above)) < 0;
  let fitted = floored ? levels.slice(0, above) : levels;
  if (floored) caveats.push(floorCaveat(levels, above, at));
  const turn = turnIn(fitted);
  if (turn > 0) {
    const after = fitted.length - turn > 2;
    caveats.push({
      kind: 'sign-change',
      message: `The sign changes at ${at(fitted[turn])}, so error terms cancel nearby; the order is that of ${after ? 'the levels from there on' : 'the absolute values'}.`,
    });
    if (after) fitted = fitted.slice(turn);
  }
  const fit = fitErrors(fitted);
  const drift = driftCaveat(noisyRates(fitted), fit);
  if (drift) caveats.push(drift);
  if (fitted.length < 3)
    caveats.push({ kind: 'few-levels', message: 'Two levels are too few: they always lie on a line. Add a third.' });
  const lost = fitted.find(({ y, standardError = 0 }) => Z * standardError > Math.abs(y.value));
  if (lost)
    caveats.push({
      kind: 'noise',
      message: `At ${at(lost)} the error is within two standard errors of zero. Draw more samples.`,
    });
  const corrected = reference === undefined ? fit.order : orderWithoutReference(fitted, fit.order, reference);
  if (fit.order - corrected > DEFAULT_MARGINS.table(fit.order) / 2) {
    const ratio = show(fitted[fitted.length - 1].step / (reference ?? NaN), 3);
    caveats.push({
      kind: 'reference',
      message: `The reference is too close, only ${ratio} times finer than the last level: a true order of ${corrected.toFixed(2)} could show this slope. Use a finer one.`,
    });
  }
  return {
    ...fit,
    levels,
    rates: [null, ...noisyRates(levels).map(({ rate }) => rate)],
    fitted,
    inflation: fit.order - corrected,
    caveats,
  };
}

function ofValues(all: Level[], at: Place): Findings | string {
  const still = all.findIndex(({ y }, i) => i > 0 && y.value === all[i - 1].y.value);
  const levels = still < 0 ? all : all.slice(0, still);
  if (levels.length < 3)
    return 'has fewer than three different values in a row, which extrapolation needs. Add a level, or print more digits';
  const triples = triplesOf(levels.map((level) => ({ ...level, stepRounding: 0 })));
  const fit = fitValues(triples);
  const { order, limit, gci } = triples[triples.length - 1];
  const drift = driftCaveat(triples.map((each) => ({ rate: each.order, noise: 0 })).slice(-2), {
    ...fit,
    order: (triples.at(-2) ?? fit).order,
  });
  const caveats: (Caveat | false | undefined)[] = [
    still > 0 && {
      kind: 'floor',
      message: `From ${at(all[still])} on the printed values no longer change; those levels were left out.`,
    },
    triples.slice(-2).some(({ oscillates }) => oscillates) && {
      kind: 'sign-change',
      message: 'The differences between levels change sign: the values oscillate, and extrapolation is unsafe.',
    },
    drift,
    triples.length < 2 && {
      kind: 'few-levels',
      message: 'Three values always fit some order: a fourth level would test it.',
    },
  ];
  const rates = [null, null, ...triples.map((each) => each.order)];
  return {
    ...fit,
    levels,
    rates,
    fitted: levels.slice(-3),
    inflation: 0,
    extrapolation: { order, limit, gci },
    caveats: caveats.filter((caveat) => !!caveat),
  };
}

/** The analysis of a series, or the reason why it gives no order. */
/** Few levels always look steadier than many, so a choice of levels must not hide that the rates of all still move. */
function hiddenDrift(series: TableSeries, options: ReadingOptions, { caveats }: Findings): string | false {
  const isDrift = ({ kind }: Caveat): boolean => kind === 'drift';
  if (!options.levels || caveats.some(isDrift)) return false;
  const whole = analyse(series, { ...options, levels: undefined, reference: undefined });
  if (typeof whole === 'string' || !whole.caveats.some(isDrift)) return false;
  const rates = whole.rates.flatMap((rate) => (rate === null ? [] : show(rate, 3)));
  return `The order is that of the chosen levels alone. Over all levels the local rates are ${rates.join(', ')}: it is the asymptotic order only if those settle at it.`;
}

export function analyse(series: TableSeries, options: ReadingOptions): Analysis | string {
  const { name, kind, dimension } = series.x;
  const at: Place = ({ x }) => `${name} = ${show(x, 6)}`;
  const chosen = series.levels.slice((options.levels?.from ?? 1) - 1, options.levels?.to);
  const finite = chosen.filter(({ y }) => Number.isFinite(y.value));
  const zeros = series.values ? [] : finite.filter(({ y }) => y.value === 0);
  const levels = finite.filter((level) => !zeros.includes(level));
  if (levels.length < 2) {
    if (zeros.length > 0)
      return 'is zero at all levels, or all but one, and zero errors give no order. Print more digits, or use a problem that the scheme does not solve exactly';
    return `has a number at ${count(levels.length, 'level')}${options.levels ? ' within --levels' : ''}, and an order needs two. Add a level`;
  }
  const reference =
    options.reference === undefined || series.values ? undefined : stepOf(options.reference, kind, dimension);
  if (reference !== undefined && reference >= levels[levels.length - 1].step) {
    throw new InputError(
      `--reference must be finer than every level, and is not finer than ${at(levels[levels.length - 1])}. Give it in the unit of "${name}".`,
    );
  }
  const findings = series.values ? ofValues(levels, at) : ofErrors(levels, at, reference);
  if (typeof findings === 'string') return findings;
  if (!Number.isFinite(findings.order)) return 'has levels too close together for an order. Refine further';

  const failed = chosen.filter((level) => !finite.includes(level));
  // A run that fails only on the coarsest levels is a stability limit; one that fails on a finer level is not.
  const late = failed.find(({ step }) => step < levels[0].step);
  if (late)
    findings.caveats.push({
      kind: 'failed-run',
      message: `At ${at(late)} there is no finite number, though coarser levels have one: the run may have blown up.`,
    });
  const notes = [
    hiddenDrift(series, options, findings),
    zeros.length > 0 &&
      `The error is zero at ${zeros.map(at).join(', ')}, which was left out; if that is the reference, give --reference.`,
    !late && failed.length > 0 && `There is no finite number at ${failed.map(at).join(', ')}, which was left out.`,
    !series.values &&
      Math.abs(findings.order) < LEAST_ORDER &&
      'The errors hardly change: they lie on a plateau, or they are computed values and not errors. In that case give --values.',
    series.printed.some(({ ratios, column }) => ratios && /rate/i.test(column)) &&
      'The printed rates are ratios of errors, not orders.',
    findings.order <= -LEAST_ORDER &&
      `The ${series.values ? 'differences' : 'errors'} grow under refinement: the order is negative.`,
    worstCase(levels, ({ stepRounding }) => stepRounding) > 0.05 &&
      `"${name}" has few digits, and was taken as exact. If it was rounded, the order may be off by 5% or more.`,
    series.dimensionUnknown &&
      `The order is in "${name}" itself. For a mesh in 2D or 3D, give --dimension to get the order in the mesh size.`,
    series.ratioUnknown &&
      'The order is per level, in powers of 2, like the α and β of multilevel Monte Carlo. If each level divides the step size by 4, the order in the step size is half as large.',
    isSquared(series.name) && 'If these are squared errors, the order of the norm is half of this.',
  ];
  return { ...findings, series, notes: notes.filter((note) => note !== false) };
}
