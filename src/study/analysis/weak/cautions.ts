// What is left out of a weak order, and what can make it mislead.
import { settingOf } from '../../../setting/setting.js';
import { estimateMean, hasHeavyTail } from '../../../stats/estimate.js';
import { hasPlateau } from '../../../stats/judge/plateau.js';
import { NEGLIGIBLE } from '../../../stats/order.js';
import { count, show } from '../../../text.js';
import { describeLevel } from '../../mesh.js';
import { isUncoupled, refinementOf, type Study } from '../../study.js';
import { dampedModes } from '../cautions.js';
import { changesSign, fallsShort, sizeOf, weakErrorsByLevel } from './fit.js';
import { FEWEST_DIFFERING, type WeakLevel } from './levels.js';
import { remedyFor, roundPaths } from './remedy.js';
import { REPORTED, type WeakMeasurement } from './summary.js';

/** Such as "16 steps and 32 steps". */
export function nameLevels(study: Study, all: readonly WeakLevel[], some: readonly WeakLevel[]): string {
  const names = some.map((level) => describeLevel(study, study.levels[all.indexOf(level)]));
  return names.length > 1 ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)}` : names[0];
}

function lost(study: Study, { levels, fit }: WeakMeasurement, level: WeakLevel): string | undefined {
  const remedy = remedyFor(study, level, fit);
  if (!remedy) return undefined;
  const [{ paths, size, basis }, { differing, difference }] = [remedy, level];
  const seen = `${show(sizeOf(level), 2)} ± ${show(difference.standardError, 2)}`;
  const rare = differing < FEWEST_DIFFERING ? `, from a difference on only ${count(differing, 'path')}` : '';
  const advice = {
    measured: `About --paths ${paths} would resolve it.`,
    fitted: `It is consistent with zero. If it is the ${show(size, 2)} that the other levels suggest, about --paths ${paths} would resolve it.`,
    guess: `It is consistent with zero, and may be zero. If it is as large as ${show(size, 2)}, about --paths ${paths} would resolve it.`,
  }[basis];
  return `The weak error at ${nameLevels(study, levels, [level])} cannot be told from sampling error (${seen}${rare}), and is left out of the fit. ${advice}`;
}

function unseen(study: Study, { levels }: WeakMeasurement): string | undefined {
  const some = levels.filter(({ status, differing }) => status === 'lost' && differing === 0);
  if (some.length === 0) return undefined;
  return `At ${nameLevels(study, levels, some)} the observable equals the reference's on every path, so the weak error is zero or rests on an event too rare for ${count(study.paths, 'path')}. It has no standard error, and is left out of the fit. Try a smooth observable, or at least --paths ${roundPaths(FEWEST_DIFFERING * study.paths)}.`;
}

function vanishing(study: Study, { levels }: WeakMeasurement): string | undefined {
  const some = levels.filter(({ status }) => status === 'zero');
  if (some.length === 0) return undefined;
  return `The weak error at ${nameLevels(study, levels, some)} is zero, up to rounding, and is left out of the fit: the solver agrees with the reference in this observable. Try another, or change --drift or --initial.`;
}

/** Why the errors follow no one power of h, if they do not. No order passes then. */
export function irregularity(study: Study, { levels, fit }: WeakMeasurement): string | undefined {
  const finer = `Use finer ${refinementOf(study.levels) === 'space' ? '--modes' : '--steps'}, or another observable.`;
  if (changesSign(levels))
    return `The weak error changes sign between the levels, so its size follows no power there: terms of opposite sign cancel. ${finer}`;
  const short = levels.filter((level) => fit && fallsShort(level, fit));
  if (short.length === 0) return undefined;
  return `The weak error at ${nameLevels(study, levels, short)} lies far below the line through the resolved levels. It may be changing sign, or falling faster than any power, so the fitted order means little. ${finer}`;
}

/** The weak error in space is the variance of the modes that a level lacks, so the reference has to hold it. */
export function dampedReference(study: Study): string | undefined {
  const { hasConvolution } = settingOf(study.setting).noise;
  const damped = study.reference.by === 'builtin' && hasConvolution ? undefined : dampedModes(study, study.reference);
  return damped && `The reference damps its highest modes, which inflates the weak order. ${damped}`;
}

function plateau({ fit }: WeakMeasurement): string | undefined {
  if (!fit || !hasPlateau(weakErrorsByLevel(fit, REPORTED))) return undefined;
  return 'A plateau in the weak error: it stops falling at the finest resolved level, so the fitted order means little. The levels may be too coarse, or another error may dominate.';
}

export function heavyTails({ levels }: WeakMeasurement): string | undefined {
  const usual = levels.filter(({ status, differing }) => status !== 'zero' && differing >= FEWEST_DIFFERING);
  // Where the difference is the same on every path, its spread is rounding and has no tails.
  const heavy = usual.filter(
    ({ difference: { value, standardError, influences } }) =>
      standardError > NEGLIGIBLE * Math.abs(value) && hasHeavyTail(estimateMean(influences)),
  );
  // One of many levels often has an outlier by chance.
  if (2 * heavy.length < Math.max(usual.length, 1)) return undefined;
  return 'Heavy tails in the observable: a few paths carry most of the variance, so its standard errors may be too small, or it may have no mean. Raise --paths, or use a bounded observable.';
}

/** Half of the paths, as the first of each request has none before it. Discrete draws repeat far more seldom. */
const MOST_REPEATED = 0.4;

export function repeatedPaths({ repeated }: WeakMeasurement): string | undefined {
  if (!(repeated > MOST_REPEATED)) return undefined;
  return "The paths of one request all end in the same state, so they are not independent and the standard errors mean nothing. Seed the solver's generator once for each request, and use an initial value at which the noise does not vanish.";
}

/** In standard errors: an error is then known to 10%, and an order over a factor of 8 to about 0.1. */
const WELL_KNOWN = 10;

function costOfSeeds(study: Study, { levels, fit }: WeakMeasurement): string | undefined {
  if (!isUncoupled(study)) return undefined;
  const finest = levels[levels.length - 1];
  const { standardError } = finest.difference;
  const size = finest.status === 'resolved' ? sizeOf(finest) : remedyFor(study, finest, fit)?.size;
  const paths = size && standardError > 0 && roundPaths(study.paths * ((WELL_KNOWN * standardError) / size) ** 2);
  const cost = paths
    ? ` Here it is ${show(standardError, 2)} at the finest level, so an error of ${show(size, 2)} there takes about ${count(paths, 'path')} to measure to 10%, and half that error four times as many.`
    : '';
  return `The solver takes only a seed, so its levels are compared without coupling, and there are no strong errors. That costs paths: the standard error is that of two independent means, and does not fall as the levels get finer.${cost} On shared noise it falls with the strong error. For that, let the solver accept "increments" or "ou", which a function takes as dW.`;
}

export function weakCautions(study: Study, weak: WeakMeasurement): string[] {
  return [
    costOfSeeds(study, weak),
    repeatedPaths(weak),
    ...weak.levels.map((level) => lost(study, weak, level)),
    unseen(study, weak),
    vanishing(study, weak),
    irregularity(study, weak),
    dampedModes(study) ? undefined : dampedReference(study),
    plateau(weak),
    heavyTails(weak),
  ].filter((warning) => warning !== undefined);
}
