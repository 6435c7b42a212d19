// What a solver's description lets the checks ask, and the reasons for which one is skipped.
import { type Setting, settingOf } from '../../setting/setting.js';
import { describeSizes } from '../../setting/sizes.js';
import type { KnownDescription } from '../../solver/solver.js';
import type { Check } from '../check.js';

export type GivenKind = 'ou' | 'increments';

export const givenKinds = ({ noise }: KnownDescription): GivenKind[] =>
  (['ou', 'increments'] as const).filter((kind) => noise.includes(kind));

export const alwaysNoisy = (solver: KnownDescription): boolean =>
  givenKinds(solver).length === 0 && Boolean(solver.fixed?.sigma);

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
  alwaysNoisy(solver) ? 'The solver takes only a seed and its sigma is fixed, so its noise is not known.' : undefined;

/** The checks watch eight modes, which a coarser grid aliases. On a finer one their thousands of paths take many minutes. */
const MODES = { least: 14, most: 1025 };

export const unlessSizesServe: Skip = ({ solver }) => {
  const { grid, withModes } = settingOf(solver).domain;
  const { size } = grid(MODES.least);
  if (size >= MODES.least && size <= MODES.most) return undefined;
  const [least, most] = [MODES.least, MODES.most].map((modes) => withModes(modes).n);
  return `The solver takes only ${describeSizes(solver.sizes!)}, and the checks need an n from ${least} to ${most}. Add one to "sizes".`;
};

/** The solver without the listed sizes that are too large to be asked for. */
export function onServedSizes<Solver extends KnownDescription>(solver: Solver): Solver {
  const { sizes } = solver;
  const most = settingOf(solver).domain.withModes(MODES.most).n;
  return typeof sizes === 'object' ? { ...solver, sizes: sizes.filter((n) => n <= most) } : solver;
}

/** Why a check that `needs` more grids than the solver has is skipped. */
export const tooFewSizes = ({ domain: { sizes } }: Setting, needs: string): string =>
  `The solver takes only ${describeSizes(sizes!)}, and ${needs}. Add to "sizes".`;
