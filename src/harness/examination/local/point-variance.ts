// A point whose noise has another variance than the rest.
import { gaussianVarianceInterval, type Interval } from '../../../stats/estimate.js';
import { show } from '../../../text.js';
import type { Subject } from '../subject.js';
import { isInClosure, pointName, pointsInWords } from './grids.js';
import { covarianceFromModes, pointVariances } from './point-covariance.js';
import { type Objection, type Sample, type Search, SUSPICION } from './sample.js';

/**
 * The factor by which a point's variance may be off. Inside, it covers the error of the variance that the point is held
 * to, which comes from the same sample. At an end, sound closures differ among themselves.
 */
const ROOM = { inside: 1.1, closure: 4 / 3 };

/** Below this share of its variance, a point holds only what a brief run brings it from its neighbours. */
const SILENT = 0.01;

/** Whether this ratio to a point's variance, known up to these factors, is beyond what a sound scheme gives. */
function isOff(subject: Subject, { grid }: Sample, point: number, ratio: number, [low, high]: Interval): boolean {
  const { noise } = subject.setting;
  const room = isInClosure(subject, grid, point) ? ROOM.closure : ROOM.inside;
  // A half cell may get the noise of a whole one.
  const share = noise.isWhite
    ? 1 / (grid.cellVolume * noise.on(grid).atPoints()[point])
    : grid.volumes[point] / grid.cellVolume;
  return low * ratio > room || high * ratio < share / room;
}

/** Each point's variance over that declared, and over that declared times the level of all. */
function ratiosIn(subject: Subject, sample: Sample): Record<'absolute' | 'relative', number[]> {
  const { declared, least, level } = pointVariances(subject, sample);
  const over = (factor: number): number[] =>
    sample.points.variances.map((seen, j) => (seen / factor + least) / (declared[j] + least));
  return { absolute: over(1), relative: over(level) };
}

function objectionAt(subject: Subject, sample: Sample, suspect: number, chance: Interval): Objection {
  const [{ grid, points }, { isWhite }] = [sample, subject.setting.noise];
  const [{ absolute, relative }, { declared }] = [ratiosIn(subject, sample), pointVariances(subject, sample)];
  const ratioAt = (j: number): number => points.variances[j] / declared[j];
  const isAlike = (j: number): boolean =>
    Math.abs(absolute[j] - absolute[suspect]) < Math.abs(absolute[j] - 1) &&
    isOff(subject, sample, j, relative[j], chance);
  const wrong = grid.free.filter((j) => j === suspect || isAlike(j));
  const [isSilent, ratio] = [ratioAt(suspect) < SILENT, ratioAt(wrong[0])];
  const others = wrong.length > 1 ? `, and ${wrong.length} points are off alike` : '';
  const measured = `The noise at point ${pointName(grid, wrong[0])} of ${grid.n} has ${ratio < SILENT ? 'next to none of' : `${show(ratio, 2)} times`} the expected variance${others}.`;
  // In coloured noise, a variance that changes by degrees from point to point comes from the colouring.
  const isAbrupt = [suspect - 1, suspect + 1].some((j) => grid.free.includes(j) && !wrong.includes(j));
  if (!isWhite && !isSilent && !(isAbrupt && wrong.length <= grid.size / 4))
    return { measured, cause: 'noise-spectrum', fault: "The noise's covariance in space is not the one declared" };
  const cell = `The variance should be σ²τ over the ${grid.axes.length > 1 ? 'area' : 'width'} of the cell.`;
  return {
    measured,
    cause: 'noise-cells',
    fault: `There is ${isSilent ? 'no' : ratio > 1 ? 'too much' : 'too little'} noise at ${pointsInWords(grid, wrong)}`,
    ...(isWhite && !isSilent && { remedy: `Look at how the noise is scaled there. ${cell}` }),
  };
}

/** A point is wrong if it differs both from the other points and from what the modes give it. */
export const pointVariance: Search = (subject, first) => {
  const { grid } = first;
  const { absolute, relative } = ratiosIn(subject, first);
  const [low, high] = gaussianVarianceInterval(1, first.draws, SUSPICION / grid.size);
  const distance = (j: number): number => Math.abs(Math.log(absolute[j] || Number.MIN_VALUE));
  const [suspect] = grid.free
    .filter((j) => (low * relative[j] > 1 || high * relative[j] < 1) && isOff(subject, first, j, relative[j], [1, 1]))
    .sort((a, b) => distance(b) - distance(a));
  if (suspect === undefined) return undefined;
  return (sample, alpha) => {
    const chance = gaussianVarianceInterval(1, sample.draws, alpha);
    if (!isOff(subject, sample, suspect, ratiosIn(subject, sample).relative[suspect], chance)) return undefined;
    const { least, level } = pointVariances(subject, sample);
    const due = covarianceFromModes(subject, sample, suspect)[suspect];
    const ratio = (sample.points.variances[suspect] + level * least) / (due + level * least);
    return isOff(subject, sample, suspect, ratio, chance) ? objectionAt(subject, sample, suspect, chance) : undefined;
  };
};
