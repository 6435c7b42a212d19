// From a recording and what is declared of it to everything that the checks ask about.
import { isError } from '../errors.js';
import { once } from '../setting/noise/covariance.js';
import { type Setting, settingOf } from '../setting/setting.js';
import type { Declared } from './declared.js';
import { candidatesFor, type Choice, chooseEnds } from './ends/choice.js';
import { type Contest, contestOf } from './ends/contest.js';
import { type Ends, withEnds, withoutGhosts } from './ends/stored.js';
import { type Estimates, estimatesOf } from './estimates.js';
import { type Figure, rangeOf } from './frames/batches.js';
import { type Film, filmOf, type Footage, thinned } from './frames/film.js';
import { type Memory, memoryOf } from './frames/memory.js';
import type { PointFunction } from './motion/columns.js';
import { fitMotion, type Motion } from './motion/motion.js';
import type { Unresolved } from './motion/resolution.js';
import { type Standardised, standardised } from './noise/innovations.js';
import { type Patterns, patternsOf } from './noise/patterns.js';
import { lagCorrelations, type Matcher, matcherOf } from './noise/repeats.js';
import { strengthOf } from './noise/sigma.js';
import { type ModeVariance, varianceByMode } from './noise/spectrum.js';
import { surprisesOf } from './noise/surprises.js';
import { type Surrogate, surrogateOf } from './noise/surrogate.js';
import { type Whitened, whitenedOf } from './noise/whitened.js';

/** What there is to know of the resolved modes. */
export interface Resolved {
  motion: Motion;
  estimates: Estimates;
  /** Nothing if no band is mostly noise. */
  noise?: Standardised & { lags: Figure[]; patterns: () => Patterns; matcher: () => Matcher };
}

export interface Examination {
  declared: Declared;
  /** With the ends that fit best, which need not be those declared. */
  film: Film;
  ends: Choice & {
    /** Whether the stored values meet the condition of the declared points. */
    holds: boolean;
    contest?: Contest;
  };
  surrogate: Surrogate;
  resolved: Resolved | Unresolved;
  whitened: () => Whitened | undefined;
  spectrum: () => ModeVariance[];
  /** What was inferred or left out on the way. */
  notes: string[];
}

interface Attempt {
  film: Film;
  memories: Memory[];
  surrogate: Surrogate;
  motion: Motion | Unresolved;
}

function attempt(footage: Footage, setting: Setting, { drift }: Declared, seed: number): Attempt {
  const film = filmOf(footage, setting);
  const [memories, surrogate] = [film.bands.map((band) => memoryOf(film, band)), surrogateOf(film, seed)];
  const squaredSigma = (motion: Motion): number =>
    Math.max(strengthOf(film, motion, surrogate)?.squaredSigma.value ?? 0, 0);
  return { film, memories, surrogate, motion: fitMotion(film, memories, drift?.terms ?? [], squaredSigma) };
}

/** The frames in which diffusion crosses one cell. */
const framesPerCell = ({ film, motion }: Attempt): number =>
  'lack' in motion ? 1 : film.grid.squaredSpacing / (Math.abs(motion.guess.diffusion) * film.dt);

const driftIn = ({ motion }: Attempt): PointFunction =>
  'lack' in motion ? (): number => 0 : motion.columns.functionOf(motion.guess.force);

function noiseOf({ film, surrogate }: Attempt, motion: Motion): Resolved['noise'] {
  const noise = standardised(film, motion.innovations, surrogate.varianceIn);
  if (noise.modes.length === 0) return undefined;
  const [patterns, matcher] = [once(() => patternsOf(film, noise, surrogate)), once(() => matcherOf(film, noise))];
  return { ...noise, lags: lagCorrelations(film, noise), patterns, matcher };
}

/** Modes that fold in from a finer grid have decayed to e^-6 after this share of the time in which diffusion crosses a cell. */
const FOLDED_DECAY = 0.15;

/** If only some of the solver's points were saved, and frames are very close, the stride at which the rest are forgotten. */
function strideFor(tried: Attempt): number {
  const [{ motion, film }, wanted] = [tried, Math.round(FOLDED_DECAY * framesPerCell(tried))];
  const next = wanted > 1 && !('lack' in motion) && noiseOf(tried, motion)?.lags[1];
  return next && rangeOf(next, 1e-3)[1] < -0.005 ? Math.min(wanted, Math.floor((film.stretches[0].frames - 1) / 2)) : 1;
}

/** Nothing if the declared noise has no meaning with these ends. */
function settingWith({ setting }: Declared, ends: Ends): Setting | undefined {
  try {
    return settingOf(withEnds(setting, ends));
  } catch (error) {
    if (isError(error, 'InputError')) return undefined;
    throw error;
  }
}

/** `alpha` is the chance that other ends than the declared ones are taken by mistake. */
export function examine(given: Footage, asked: Declared, seed: number, alpha: number): Examination {
  const inner = withoutGhosts(given, settingOf(asked.setting).domain.dimension);
  const notes = inner ? ['The outermost points are copies of other points, so they are left out as ghost cells.'] : [];
  const [footage, points] = [inner ?? given, inner ? 'centres' : asked.setting.points];
  const candidates = candidatesFor(footage, asked.setting, points);

  let tried = attempt(footage, settingOf(withEnds(asked.setting, candidates[0])), asked, seed);
  const hasSteps = footage.stretches[0].frames > 2 && tried.film.batches >= 8;
  const contest = hasSteps
    ? contestOf(footage, asked.setting, candidates, driftIn(tried), Math.ceil(framesPerCell(tried)))
    : undefined;
  const choice = chooseEnds(candidates, contest, candidates[0].points === points, alpha);
  const setting = settingWith(asked, choice.best) ?? settingOf(withEnds(asked.setting, choice.own));
  if (setting !== tried.film.setting) tried = attempt(footage, setting, asked, seed);

  for (let stride = strideFor(tried); stride > 1; stride = strideFor(tried))
    tried = attempt(thinned(tried.film, stride), setting, asked, seed);
  const { film, memories, surrogate, motion } = tried;
  if (film.stride > 1) {
    notes.push(
      `The changes between successive frames are negatively correlated, as they are if only some of the solver's points were saved. So one frame in ${film.stride} is used.`,
    );
  }

  // Unless the points are declared or singled out, the length may be divided into one cell more or less.
  const isPlaced = !inner && choice.best === candidates[0] && (candidates[0].points === points || choice.isClear);
  const resolvedBy = (fitted: Motion): Resolved => ({
    motion: fitted,
    estimates: estimatesOf(film, fitted, strengthOf(film, fitted, surrogate), isPlaced ? 0 : 1 / film.grid.cells),
    noise: noiseOf(tried, fitted),
  });
  const forceAt =
    'lack' in motion
      ? (): Float64Array => new Float64Array(film.grid.size)
      : motion.columns.forceOf(motion.guess.force);
  const surprises = once(() => surprisesOf(film, forceAt));
  return {
    declared: asked,
    film,
    ends: { ...choice, holds: points === undefined || candidates[0].points === points, contest },
    surrogate,
    resolved: 'lack' in motion ? motion : resolvedBy(motion),
    whitened: once(() => whitenedOf(film, surprises(), surrogate)),
    spectrum: once(() => varianceByMode(film, memories, surprises(), surrogate)),
    notes,
  };
}
