// Pairs of requests that differ in one thing, or in two that a key may join.
import { polynomialDrift } from '../../../src/drift/drift.js';
import { parseDrift } from '../../../src/drift/parse.js';
import { type Run, vector, waveRate, withinDriftTime } from '../../../src/harness/examination/equation.js';
import { modesWithNoise } from '../../../src/harness/examination/own-noise.js';
import { hastened, withinLongestStep } from '../../../src/harness/examination/step-limit.js';
import type { Subject } from '../../../src/harness/examination/subject.js';
import { deriveSeed } from '../../../src/harness/runner/run-check.js';
import type { NoiseKind } from '../../../src/solver/solver.js';

/** A run, and the noise that it is asked on. */
export interface Question extends Run {
  kind: NoiseKind;
  seed: number;
  paths: number;
}

interface Change {
  /** What differs, and under which circumstances if those are unusual. */
  changed: string;
  where?: string;
  /** The constants that have to be free for it. */
  needs?: ('diffusion' | 'sigma' | 'drift' | 'initial')[];
  /** What the first question has in place of the usual. Its step may only be shortened. */
  first?: Partial<Pick<Run, 'diffusion' | 'sigma' | 'drift'>> & { step?: number; along?: number };
  second: (first: Question) => Partial<Question>;
}

export interface Pair extends Pick<Change, 'changed' | 'where'> {
  questions: Question[];
}

const LESS = 0.4;

const scaled =
  (factors: Partial<Record<'diffusion' | 'sigma' | 'time' | 'steps', number>>): Change['second'] =>
  (first) =>
    Object.fromEntries(Object.entries(factors).map(([name, by]) => [name, by * first[name as keyof typeof factors]]));

/** A key that is rounded, or compared within a tolerance, misses a slight change, or any change of a small number. */
const SLIGHT = 0.99;
const SMALL = { constant: 4e-4, toSixDecimals: 4e-7, withinNumPysTolerance: 8e-9 };

/** By the dimension: the waves on a side of a grid for which code may begin to cache. */
const FINE = [NaN, 290, 33];

/** No second question has a longer step than the first, or a grid of more than twice as many points. */
function changesFor({ solver, domain, setting: { units, noise } }: Subject): Change[] {
  const small = { diffusion: SMALL.constant / units.diffusion, sigma: SMALL.constant / units.sigma };
  // A kernel's covariance is dense, and costly on a fine grid.
  const along = noise.isDiagonal ? FINE[domain.dimension] : undefined;
  const ofConstants = (['diffusion', 'sigma'] as const).flatMap((name): Change[] => {
    const change = {
      changed: name === 'sigma' ? name : `the ${name}`,
      needs: [name],
      second: scaled({ [name]: LESS }),
    };
    return [
      change,
      { ...change, where: 'by a hundredth', second: scaled({ [name]: SLIGHT }) },
      { ...change, where: `where it is ${SMALL.constant}`, first: { [name]: small[name] } },
      ...(along ? [{ ...change, where: 'on a fine grid', first: { along } }] : []),
    ];
  });
  const ofTime = { changed: 'the time', second: scaled({ time: LESS }) };
  const withTerms =
    (change: (c: number, power: number) => number): Change['second'] =>
    ({ drift }) => ({
      drift: polynomialDrift(drift.coefficients!.map(change)),
    });
  const formula: Change = {
    changed: "the drift's formula",
    needs: ['drift'],
    first: { drift: parseDrift('2*cos(u) - u^3') },
    second: () => ({ drift: parseDrift('3*cos(u) - u^3') }),
  };
  return [
    ...ofConstants,
    { changed: 'the drift', needs: ['drift'], second: withTerms((c, power) => (power === 3 ? LESS * c : c)) },
    {
      changed: 'the drift',
      where: 'in its lower terms',
      needs: ['drift'],
      second: withTerms((c, power) => (power < 3 ? -c : c)),
    },
    ...(solver.drifts === 'any' ? [formula] : []),
    ofTime,
    { ...ofTime, where: 'by a hundredth', second: scaled({ time: SLIGHT }) },
    { ...ofTime, where: 'on short steps', first: { step: SMALL.toSixDecimals } },
    { ...ofTime, where: 'on very short steps', first: { step: SMALL.withinNumPysTolerance } },
    ...(along ? [{ ...ofTime, where: 'on a fine grid', first: { along } }] : []),
    {
      changed: 'the time',
      where: 'with diffusion·τ the same',
      needs: ['diffusion'],
      second: scaled({ time: LESS, diffusion: 1 / LESS }),
    },
    { changed: 'the time', where: 'with σ²τ the same', needs: ['sigma'], second: scaled({ time: 0.25, sigma: 2 }) },
    { changed: 'the number of steps', second: scaled({ steps: 2 }) },
    { changed: 'the number of steps', where: 'at the same length of step', second: scaled({ steps: 2, time: 2 }) },
    { changed: 'n', second: ({ grid }) => ({ grid: domain.gridAlong(grid.along + 1) }) },
    {
      changed: 'the initial value',
      needs: ['initial'],
      second: ({ initial }) => ({ initial: initial.map((c) => -LESS * c) }),
    },
    { changed: 'the noise or its seed', second: ({ seed }) => ({ seed: deriveSeed(seed) }) },
    { changed: 'the number of paths', second: ({ paths }) => ({ paths: paths + 1 }) },
    { changed: 'the steps that are saved', second: ({ steps }) => ({ save: [1, steps] }) },
    ...(solver.noise.length > 1
      ? [
          {
            changed: 'the kind of noise',
            second: ({ kind }: Question) => ({ kind: solver.noise.find((other) => other !== kind) }),
          },
        ]
      : []),
  ];
}

/** The i-th pair differs from every other in all its numbers, so that a cache with many entries meets it afresh. */
function firstOf(subject: Subject, { first = {} }: Change, kind: NoiseKind, i: number): Question {
  const [{ domain }, own] = [subject, 1 + i / 251];
  // On a rectangle, a grid for each pair would grow too large.
  const along =
    (first.along ?? domain.wavesFor(modesWithNoise(subject, 9))) +
    (domain.dimension > 1 || first.along ? i % 8 : 2 * i);
  const [grid, steps] = [domain.gridAlong(along), 3 + (i % 5)];
  const { drift = polynomialDrift([1, 4, 2, -4 * own]), diffusion = 0.3, sigma = 0.8, step = Infinity } = first;
  const asked = subject.equation({ drift, diffusion: own * diffusion, sigma: own * sigma });
  const time = Math.min(0.05 / waveRate(1, asked.diffusion), steps * step);
  const equation = first.diffusion || first.sigma ? asked : hastened(subject, asked, time / steps);
  const wish = { ...equation, grid, steps, time, initial: vector(grid.size - 1, (k) => (0.3 * own) / k) };
  const longest = withinLongestStep(subject, { ...withinDriftTime(wish, 0.5), grid: domain.refine(grid) ?? grid }).time;
  return { ...wish, time: longest / own, kind, seed: deriveSeed(subject.seed, i), paths: 2 };
}

export function pairsFor(subject: Subject): Pair[] {
  const { noise, fixed = {} } = subject.solver;
  const changes = changesFor(subject).filter(({ needs = [] }) => needs.every((name) => fixed[name] === undefined));
  return noise
    .flatMap((kind) => changes.map((change) => ({ kind, change })))
    .map(({ kind, change }, i) => {
      const first = firstOf(subject, change, kind, i);
      return {
        changed: change.changed,
        where: change.where,
        questions: [first, { ...first, ...change.second(first) }],
      };
    });
}
