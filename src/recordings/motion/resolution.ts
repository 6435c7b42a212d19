// Which bands a recording resolves, before anything is fitted; or why it resolves none.
import type { Band } from '../frames/bands.js';
import type { Film } from '../frames/film.js';
import type { Memory } from '../frames/memory.js';

/** Why a recording shows no motion that could be fitted. */
export type Unresolved =
  { lack: 'motion' | 'waves' | 'frames' | 'digits' | 'memory' } | { lack: 'drift'; slope: number };

/** A band has to keep this share of itself between frames, and to show by this many standard errors that it keeps any. */
const [LEAST_KEPT, SURE] = [0.08, 4];

/** Its changes have to be this much more than rounding, which is all that a mode holds that a symmetry keeps at 0. */
const ABOVE_ROUNDING = 30;

/** A solver's own rounding adds up over its steps, and may grow. Below this share of the largest variance, a band may be just that. */
const FAINTEST = 1e-16;

/** The constant alone says nothing of the diffusion. */
export const hasWaves = (bands: readonly Band[]): boolean => bands.some(({ eigenvalue }) => eigenvalue > 0);

function isFrozen({ age, valuesAt }: Film): boolean {
  const repeats = (frame: number): boolean => valuesAt(frame).every((u, j) => u === valuesAt(frame - 1)[j]);
  return age.some((each) => each > 0) && age.every((each, frame) => each === 0 || repeats(frame));
}

export function resolvedBands(film: Film, memories: readonly Memory[]): Band[] | Unresolved {
  if (isFrozen(film)) return { lack: 'motion' };
  const least = Math.max(
    ABOVE_ROUNDING * film.rounding,
    FAINTEST * Math.max(...memories.map(({ meanSquare }) => meanSquare)),
  );
  const conditions: [lack: Exclude<Unresolved['lack'], 'drift'>, holds: (memory: Memory, band: Band) => boolean][] = [
    ['waves', (_, band) => band.isSmooth],
    ['digits', ({ meanSquare }) => !(meanSquare < least)],
    ['frames', ({ standardError }) => SURE * standardError < 1],
    ['memory', ({ kept, standardError }) => kept >= LEAST_KEPT && kept > SURE * standardError],
  ];
  let left = [...film.bands.keys()];
  for (const [lack, holds] of conditions) {
    left = left.filter((b) => holds(memories[b], film.bands[b]));
    if (!hasWaves(left.map((b) => film.bands[b]))) return { lack };
  }
  return left.map((b) => film.bands[b]);
}
