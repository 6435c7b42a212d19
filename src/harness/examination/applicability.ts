// What a solver's description lets the checks ask, and the reasons for which one is skipped.
import { type ScalableSpec, type Setting, settingOf } from '../../setting/setting.js';
import { describeSizes, sizesAround } from '../../setting/sizes.js';
import type { KnownDescription } from '../../solver/solver.js';
import type { Check } from '../check.js';

export type GivenKind = 'ou' | 'increments';

export const givenKinds = ({ noise }: KnownDescription): GivenKind[] =>
  (['ou', 'increments'] as const).filter((kind) => noise.includes(kind));

/** A description as the checks hold it. */
export interface Examined extends KnownDescription, ScalableSpec {
  /** Whether its fixed sigma moves it even on increments that are all zero, as Milstein's term does. */
  isRestless?: boolean;
}

const hidesNoise = (solver: KnownDescription): boolean =>
  givenKinds(solver).length === 0 && Boolean(solver.fixed?.sigma);

/** Whether its noise cannot be switched off. */
export const alwaysNoisy = (solver: Examined): boolean => hidesNoise(solver) || Boolean(solver.isRestless);

type Skip = NonNullable<Check['skip']>;

export const unlessNoise: Skip = ({ solver }) =>
  solver.fixed?.sigma === 0 ? 'The solver has sigma fixed at 0, so it has no noise.' : undefined;

export const unlessOwnNoise: Skip = (subject) =>
  subject.solver.noise.includes('seed') ? unlessNoise(subject) : 'The solver takes no seed: it draws no noise itself.';

export const unlessGivenNoise: Skip = (subject) =>
  givenKinds(subject.solver).length > 0
    ? unlessNoise(subject)
    : 'The solver takes only a seed, so its noise is not known.';

export const unlessNoiseKnown: Skip = ({ solver }) =>
  hidesNoise(solver) ? 'The solver takes only a seed and its sigma is fixed, so its noise is not known.' : undefined;

export const RESTLESS =
  "The solver's sigma is fixed, and its step has a term in sigma even when the given noise is zero, so the noise cannot be switched off.";

export const unlessMultiplied: Skip = (subject) =>
  settingOf(subject.solver).noise.multiplier?.variesAt === undefined
    ? 'The noise is additive, and this check is for multiplicative noise.'
    : unlessNoise(subject);

export const LATTICE =
  'This noise is too rough for the solution to be a function: its variance grows without bound with n. So the solver is judged as a lattice model, which has no strong order.';

/** The checks watch eight modes, which a grid for fewer than this many aliases. */
const LEAST_MODES = 14;

/** By the dimension: on a grid of more waves a side, their thousands of paths take many minutes. */
const MOST_WAVES = [NaN, 1025, 64];

function servedRange(solver: KnownDescription): [number, number] {
  const { domain, noise } = settingOf(solver);
  const [least, most] = [domain.wavesFor(LEAST_MODES), MOST_WAVES[domain.dimension]].map(
    (along) => domain.withWaves(along).n,
  );
  return [least, Math.min(domain.dimension > 1 ? Math.max(most, 65) : most, noise.mostPoints)];
}

export const unlessSizesServe: Skip = ({ solver }) => {
  const [least, most] = servedRange(solver);
  if ((sizesAround(solver.sizes, least).above ?? Infinity) <= most) return undefined;
  return `The solver takes only ${describeSizes(solver.sizes!)}, and the checks need an n from ${least} to ${most}. Add one to "sizes".`;
};

/** The solver without the sizes that are too large to be asked for. On an interval, single paths may go beyond them. */
export function onServedSizes<Solver extends KnownDescription>(solver: Solver): Solver & Examined {
  const [{ domain, noise }, [, most]] = [settingOf(solver), servedRange(solver)];
  const isOpen = domain.dimension === 1 && noise.isDiagonal && typeof solver.sizes !== 'object';
  return isOpen ? solver : { ...solver, mostPoints: most };
}

/** Why a check that `needs` more grids than the solver has is skipped. */
export function tooFewSizes({ domain: { sizes } }: Setting, needs: string): string {
  if (typeof sizes !== 'object') return `The checks ask for no finer grid in this setting, and ${needs}.`;
  return `The solver takes only ${describeSizes(sizes)}, and ${needs}. Add to "sizes".`;
}
