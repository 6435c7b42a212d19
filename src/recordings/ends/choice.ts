// The ends with which a recording is analysed: the declared ones, unless others are clearly better.
import { settingOf } from '../../setting/setting.js';
import type { Points, SettingSpec } from '../../setting/spec.js';
import { rangeOf } from '../frames/batches.js';
import type { Footage } from '../frames/film.js';
import type { Contest } from './contest.js';
import { type Ends, possibleEnds } from './stored.js';

/**
 * The ends that the stored values allow. The declared boundary's come first, and of those the `preferred` points, or else
 * the kind that explains the most values. Periodic points that differ only by a shift count as one.
 */
export function candidatesFor(footage: Footage, spec: SettingSpec, preferred?: Points): Ends[] {
  const { boundary } = settingOf(spec).domain;
  const rank = (ends: Ends): number => 2 * Number(ends.boundary !== boundary) + Number(ends.points !== preferred);
  const possible = possibleEnds(footage, spec).sort((a, b) => rank(a) - rank(b) || a.free - b.free);
  const keys = possible.map(({ boundary: kind, free, cells }) => `${kind} ${free} ${cells}`);
  return possible.filter((_, i) => keys.indexOf(keys[i]) === i);
}

export interface Choice {
  /** Of the declared boundary, the kind of points that fits best; and of any boundary. */
  own: Ends;
  best: Ends;
  /** Whether the forecast singles out the first candidate from the other points of its boundary. */
  isClear: boolean;
}

/** A forecast has to be better by this share of a point's variance at each end, which no closure of an end accounts for. */
const CLEARLY_BETTER = 0.02;

/** A default has less claim than a declaration: it yields to points that are better at this level. */
const LIKELY = 0.05;

/** `isDeclared` tells whether the first candidate's points were asked for. `alpha` is the chance that other ends than the first are taken by mistake. */
export function chooseEnds(
  candidates: readonly Ends[],
  contest: Contest | undefined,
  isDeclared: boolean,
  alpha: number,
): Choice {
  const [first] = candidates;
  const beats = (ends: Ends, other: Ends): boolean =>
    contest !== undefined && rangeOf(contest.excess(other, ends), alpha)[0] > CLEARLY_BETTER;
  const leader = (isKin: boolean, holder: Ends): Ends => {
    const challenger = contest?.ranking.find((ends) => (ends.boundary === first.boundary) === isKin);
    return challenger && beats(challenger, holder) ? challenger : holder;
  };
  const isWorse = (ends: Ends): boolean => rangeOf(contest!.excess(first, ends), LIKELY)[0] > 0;
  const kin = contest?.ranking.find((ends) => ends.boundary === first.boundary);
  const own = !isDeclared && kin && isWorse(kin) ? kin : leader(true, first);
  const rivals = candidates.slice(1).filter(({ boundary }) => boundary === first.boundary);
  return { own, best: leader(false, own), isClear: rivals.every((ends) => beats(first, ends)) };
}
