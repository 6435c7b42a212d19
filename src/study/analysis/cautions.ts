// What can make a study's orders mislead.
import { settingOf, startForNoise } from '../../setting/setting.js';
import { estimateMean, hasHeavyTail } from '../../stats/estimate.js';
import { hasPlateau } from '../../stats/judge/plateau.js';
import { percent, show } from '../../text.js';
import { comparesLattices, countsTail, referenceFarFrom } from '../mesh.js';
import { FINER, mostPoints } from '../plan/grids.js';
import { halfOrderShows, volatilityOf } from '../plan/horizon.js';
import { type Norm, NORMS, refinementOf, type Study } from '../study.js';
import { errorsByLevel } from './errors-by-level.js';
import { type Measurement, type Measurements, orderOver } from './summary.js';

/** With fewer paths the spread is itself uncertain, and one of them often rules it by chance alone. */
const FEW_PATHS = 32;

/** Errors this close to those without noise hold no evidence about the noise. */
const BLIND = 0.05;

function list(norms: readonly Norm[]): string {
  return norms.length > 1 ? `${norms.slice(0, -1).join(', ')} and ${norms.at(-1)}` : norms[0];
}

function vanishing(measurements: Measurements): string | undefined {
  const norms = NORMS.filter((norm) => measurements[norm].some(({ vanishes }) => vanishes));
  if (norms.length === 0) return undefined;
  const where = norms.every((norm) => measurements[norm].every(({ vanishes }) => vanishes)) ? 'every' : 'some';
  return `The error in ${list(norms)} is zero, up to rounding, at ${where} level, so there is no order to fit: the solver agrees with the reference on this problem. Choose a harder problem, with --drift or --initial.`;
}

function fewPaths({ sigma, paths }: Study): string | undefined {
  if (sigma === 0 || paths >= FEW_PATHS) return undefined;
  return paths === 1
    ? 'One path gives no standard errors and no intervals. Raise --paths.'
    : `Standard errors and intervals from ${paths} paths are rough. Raise --paths to ${FEW_PATHS} or more.`;
}

/** One of many levels often has an outlier by chance. It counts if it also rules the order, or if all have one. */
function isHeavyTailed(study: Study, levels: readonly Measurement[]): boolean {
  const order = orderOver(study, levels);
  const heavy = levels.filter(({ influences }) => hasHeavyTail(estimateMean(influences))).length;
  return order !== null && heavy > 0 && (hasHeavyTail(order) || heavy === levels.length);
}

function heavyTails(study: Study, measurements: Measurements): string | undefined {
  const norms = NORMS.filter((norm) => isHeavyTailed(study, measurements[norm]));
  if (norms.length === 0 || study.paths < FEW_PATHS) return undefined;
  return `Heavy tails in ${list(norms)}: a few paths carry most of the variance, so the intervals may be too short. Raise --paths.`;
}

function plateau(study: Study, measurements: Measurements): string | undefined {
  const norms = NORMS.filter((norm) => {
    const errors = errorsByLevel(study, measurements[norm]);
    return errors && hasPlateau(errors);
  });
  if (norms.length === 0) return undefined;
  const cause =
    study.reference.by === 'builtin'
      ? 'The solver may solve another equation, or the error in the direction that is not refined (space or time) may dominate.'
      : 'The levels may be too coarse for this problem, or another error may dominate.';
  return `A plateau in ${list(norms)}: the error stops falling at the finest level, so the fitted order means little. ${cause}`;
}

/** Whether the reference is the Ornstein-Uhlenbeck process itself, whatever its step. */
export function isExactInTime({ reference, setting, drift, initial }: Study): boolean {
  const isZero = (values: unknown): boolean => Array.isArray(values) && values.every((value) => value === 0);
  const { hasConvolution } = settingOf(setting).noise;
  return reference.by === 'builtin' && hasConvolution && isZero(drift.coefficients) && isZero(initial);
}

/**
 * The options that would move a reference far enough from the finest level, if it is not. Errors against one that is
 * r times finer are short by about r^-p of themselves there.
 */
export function furtherReference(study: Study): string | undefined {
  const [{ levels, reference }, setting] = [study, settingOf(study.setting)];
  const [finest, refine] = [levels[levels.length - 1], refinementOf(levels)];
  const far = referenceFarFrom(study);
  const [wanted, most] = [far ?? referenceFarFrom(study, 'builtin')!, mostPoints(setting)];
  const finer =
    wanted > most
      ? `${FINER.modes} times the finest --modes (which needs coarser levels, as n is at most ${most})`
      : `${far ? '' : '--reference builtin '}--reference-modes ${wanted}`;
  const flags = [
    ...(refine !== 'space' && !isExactInTime(study) && reference.steps < 8 * finest.steps
      ? [`--reference-steps ${8 * finest.steps}`]
      : []),
    ...(refine !== 'time' && reference.n < (far ?? Infinity) ? [finer] : []),
  ];
  return flags.length === 0 ? undefined : flags.join(' ');
}

function closeReference(study: Study): string | undefined {
  const flags = furtherReference(study);
  return (
    flags &&
    `The reference is too close to the finest level and shares its error, which inflates the orders. Use at least ${flags}.`
  );
}

/** An implicit step damps the noise in mode k once τ λ_k > 1, so such modes hold less than they should. */
export function dampedModes(study: Study, { n, steps } = study.levels.at(-1)!): string | undefined {
  const { levels, solver, sigma, time, diffusion, setting } = study;
  const { domain, noise } = settingOf(setting);
  // Such noise leaves less in the highest modes than a stencil's error.
  if (noise.smoothness > 2 || !noise.hasLimit) return undefined;
  const highest = domain.withPoints(n).modes.at(-1)!;
  const needed = time * diffusion * highest.eigenvalue;
  if (refinementOf(levels) !== 'space' || solver.noise === 'ou' || sigma === 0 || steps >= needed) return undefined;
  return `On Wiener increments, ${steps} steps do not resolve the noise in mode ${highest.name}, so the order in space may be far from its limit. That takes about ${show(needed, 2)} steps; or use --refine both.`;
}

/** The noise in the modes beyond n alone limits the order, to 1/2 if it is white, unless the reference has damped it away. */
export function tooGoodForNoise(study: Study, levels: readonly Measurement[]): string | undefined {
  const { ceiling, hasConvolution, hasLimit, isWhite } = settingOf(study.setting).noise;
  if (refinementOf(study.levels) !== 'space' || study.sigma === 0 || countsTail(study) || !hasLimit) return undefined;
  const order = orderOver(study, levels);
  // Three standard errors, beyond the 0.2 that a reference four times as fine adds.
  if (!order || !(order.value - 3 * order.standardError > ceiling + 0.2)) return undefined;
  const limit = isWhite ? 'White noise allows no order above 1/2' : `This noise allows no order above ${show(ceiling)}`;
  return `${limit} in space. The ${show(order.value, 2)} here holds only at this step size, which damps the noise in the reference's highest modes. Use ${hasConvolution ? '--reference builtin' : '--refine both'}.`;
}

function lattice(study: Study): string | undefined {
  const { noise } = settingOf(study.setting);
  if (noise.hasLimit || study.sigma === 0 || comparesLattices(study)) return undefined;
  return `With this noise the solution has no limit as the grid is refined. So this order in time is that of the lattice model with n = ${study.reference.n}, and is not uniform in n.`;
}

/** With a multiplier, the error without noise has order 1, and may hide Euler's error of order 1/2. */
function hiddenHalfOrder(study: Study, { supL2 }: Measurements, noiseless: Record<Norm, number[]>): string | undefined {
  const share = noiseless.supL2[0] / supL2[0].error;
  if (!(share > 1 / 2) || halfOrderShows(study, study.levels[0])(study.time)) return undefined;
  return `With --sigma 0 the coarsest supL2 error is ${percent(share)} of this one. That part has order 1 or more, and hides the order 1/2 that a multiplier leaves to Euler's method. Shorten --time, or raise --sigma or --steps.`;
}

function blindness(study: Study, measurements: Measurements, noiseless?: Record<Norm, number[]>): string | undefined {
  if (!noiseless) return undefined;
  if (refinementOf(study.levels) === 'time' && volatilityOf(study))
    return hiddenHalfOrder(study, measurements, noiseless);
  const gap = (norm: Norm): number =>
    Math.max(
      ...measurements[norm].map(({ error, vanishes }, i) =>
        vanishes ? Infinity : Math.abs(1 - noiseless[norm][i] / error),
      ),
    );
  const norms = NORMS.filter((norm) => gap(norm) <= BLIND);
  if (norms.length === 0) return undefined;
  const fromZero = norms.includes('finalL2') ? 'Start from --initial 0.' : 'Read finalL2, or start from --initial 0.';
  const remedy = startForNoise(settingOf(study.setting)).length > 0 ? 'Raise --sigma.' : fromZero;
  return `The errors in ${list(norms)} hardly depend on the noise: with --sigma 0 they are the same to within ${percent(Math.max(...norms.map(gap), 1e-4))}. ${remedy}`;
}

/** Those that need no strong errors, for a study that has none. */
export function cautionsOfPlan(study: Study): string[] {
  return [fewPaths(study), closeReference(study), dampedModes(study), lattice(study)].filter(
    (each) => each !== undefined,
  );
}

/** `noiseless` holds the errors of the same study with sigma = 0, where they are known. */
export function cautions(study: Study, measurements: Measurements, noiseless?: Record<Norm, number[]>): string[] {
  return [
    study.admissible
      ? undefined
      : 'The drift is not known to satisfy Assumption 2.1, so lqLq uses q = 2. "spde-check drift" says why.',
    vanishing(measurements),
    fewPaths(study),
    heavyTails(study, measurements),
    plateau(study, measurements),
    closeReference(study),
    dampedModes(study) ?? tooGoodForNoise(study, measurements.finalL2),
    lattice(study),
    blindness(study, measurements, noiseless),
  ].filter((warning) => warning !== undefined);
}
