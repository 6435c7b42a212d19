// Pairs of requests whose answers have to agree, whatever the scheme.
import { type Drift, polynomialDrift } from '../../drift/drift.js';
import { l2Norm } from '../../numerics/norms.js';
import { normalStream } from '../../numerics/random.js';
import type { NoiseKind, Paths } from '../../solver/solver.js';
import { count, percent, show } from '../../text.js';
import type { Finding } from '../check.js';
import { deriveSeed } from '../runner/run-check.js';
import { givenKinds } from './applicability.js';
import { noiseFor, type Run, showProblem, vector, waveRate, withinDriftTime } from './equation.js';
import { modesWithNoise } from './own-noise.js';
import { withinLongestStep } from './step-limit.js';
import type { Subject } from './subject.js';
import { skippedFor } from './own-start/start.js';

/** A share of the state's size that leaves room for single precision, and for iterations that stop at 1e-6. */
export const AGREEMENT = 1e-5;

/** Odd and even sizes, with a power of two and one less among them. */
const LEVELS = [
  { modes: 7, steps: 6 },
  { modes: 16, steps: 5 },
  { modes: 21, steps: 8 },
  { modes: 40, steps: 7 },
];
const [PATHS, DIFFUSION] = [5, 0.3];

export const EVERY_POWER = polynomialDrift([1, 4, 2, -4]);

export interface Case {
  run: Run;
  kind: NoiseKind;
  /** The noise to give; for a seed only its number of paths counts. */
  noise: Paths;
  /** Solves this case, or one that differs from it. Every step is saved, from 0. */
  solve: (change?: Partial<Run> & { noise?: Paths }) => Promise<Paths>;
}

function caseOf(subject: Subject, kind: NoiseKind, index: number, drift: Drift, sigma: number): Case {
  const { modes, steps } = LEVELS[index % LEVELS.length];
  const grid = subject.domain.grid(modesWithNoise(subject, modes));
  const drawn = deriveSeed(subject.seed, kind, index);
  // The two ends of the range of seeds are where slips lie.
  const seed = [0, 2 ** 31 - 1][index] ?? drawn;
  const normal = normalStream(drawn);
  const equation = subject.equation({ drift, diffusion: DIFFUSION, sigma });
  // A Galerkin scheme may have no Nyquist mode to start.
  const initial =
    subject.ownStart?.on(grid) ?? vector(grid.size, (k) => ((grid.isNyquist(k) ? 0 : 0.5) * normal()) / k ** 1.5);
  // A step must not damp the noise away.
  const loudRate = subject.domain.eigenvalue(subject.setting.noise.firstLoud, equation.diffusion);
  const time = Math.min(0.1 / waveRate(1, equation.diffusion), steps / loudRate);
  const wish = { ...equation, grid, steps, initial, time, save: [0, ...vector(steps, (m) => m)] };
  const run = withinLongestStep(subject, withinDriftTime(wish, 1));
  const given = noiseFor(run, { seed: drawn, paths: PATHS })[kind === 'ou' ? 'ou' : 'increments'];
  const solve: Case['solve'] = ({ noise = given, ...change } = {}) =>
    kind === 'seed'
      ? subject.seeded({ ...run, ...change }, seed, noise.length)
      : subject.driven({ ...run, ...change }, kind, noise);
  return { run, kind, noise: given, solve };
}

/** The largest distance between corresponding states, as a share of the largest state, if it is beyond AGREEMENT. */
export function gap(a: Paths, b: Paths): string | undefined {
  const [these, those] = [a.flat(), b.flat()];
  const size = Math.max(...[...these, ...those].map(l2Norm));
  const distance = Math.max(...these.map((state, m) => l2Norm(state.map((c, i) => c - those[m][i]))));
  return distance > AGREEMENT * size ? `${percent(distance / size)} of the state's size` : undefined;
}

export const mapStates = (paths: Paths, change: (state: Float64Array, step: number) => Float64Array): Paths =>
  paths.map((path) => path.map((state, step) => change(state, step)));

/** The noise for a check that has to know it: given noise if the solver takes any, and else none. */
export function knownNoise({ solver }: Subject): Pick<Invariance, 'kinds' | 'sigma'> {
  const kinds = givenKinds(solver);
  return kinds.length > 0 ? { kinds } : { kinds: ['seed'], sigma: 0 };
}

export type Objection = Pick<Finding, 'summary' | 'clue'>;

export interface Invariance {
  kinds: readonly NoiseKind[];
  /** By default one with every power up to the third. */
  drift?: Drift;
  sigma?: number;
  /** What is wrong in this case, if anything. */
  objection: (each: Case) => Promise<Objection | undefined>;
  /** Whether it is about the start itself, and so means something where a fixed start never moves. */
  isOfStart?: boolean;
  /** What held, as the start of a sentence. */
  held: string;
}

export async function examineInvariance(subject: Subject, invariance: Invariance): Promise<Finding> {
  const { kinds, drift = EVERY_POWER, sigma = 0.8, objection, held } = invariance;
  const [rounds, { ownStart }] = [Math.ceil(LEVELS.length * subject.budget), subject];
  for (let index = 0; index < rounds; index++) {
    for (const kind of kinds) {
      const each = caseOf(subject, kind, index, drift, sigma);
      const found = await objection(each);
      if (found === undefined) continue;
      const noise = kind === 'seed' ? 'its own noise' : `given "${kind}"`;
      return {
        verdict: 'refuted',
        ...found,
        counterexample: `${showProblem(each.run)}, on ${noise}`,
      };
    }
  }
  const equation = subject.equation({ drift, diffusion: DIFFUSION, sigma });
  if (ownStart && !invariance.isOfStart && !(ownStart.isNoisy && equation.sigma > 0) && !ownStart.moves(equation))
    return skippedFor(ownStart, 'which stays as it is in the runs that this check can make');
  const cases = rounds * kinds.length;
  return {
    verdict: 'passed',
    summary: `${held} in ${count(cases, 'case')}.`,
    evidence: { cases },
    power: `a difference of ${show(AGREEMENT)} of the state's size would have been detected`,
  };
}
