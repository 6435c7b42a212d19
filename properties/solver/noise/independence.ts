import { unlessOwnNoise } from '../../../src/harness/examination/applicability.js';
import { correlation, sharedStretch, twins } from '../../../src/harness/examination/dependence.js';
import { vector } from '../../../src/harness/examination/equation.js';
import { BRIEF, briefRun, drawnNormals } from '../../../src/harness/examination/own-noise.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import type { Grid } from '../../../src/setting/grid.js';
import { mean } from '../../../src/stats/estimate.js';
import { count, show } from '../../../src/text.js';

const MODES = 32;

/** Of a far finer grid, this many modes and points are read: the work grows with their square. */
const MOST_READ = 48;

interface Draw {
  /** The number of its request, and that request's seed. */
  request: number;
  seed: number;
  path: number;
  step: number;
  normals: Float64Array;
}

/** Neighbouring seeds, seeds that differ in a high bit alone, one long path and many short ones. */
async function collect(subject: Subject, grid: Grid): Promise<Draw[]> {
  const base = subject.seed & ~3;
  const requests = [
    ...[base, base + 1, base + 2, base ^ (2 ** 16), base ^ (2 ** 30)].map((seed) => ({ seed, paths: 8, steps: 20 })),
    { seed: base ^ 0x5a5a5a, paths: 1, steps: 300 },
    { seed: base ^ 0x3c3c3c0, paths: 300, steps: 1 },
  ];
  const draws: Draw[] = [];
  for (const [request, { seed, paths, steps }] of requests.entries()) {
    const drawn = await drawnNormals(subject, briefRun(subject, { sigma: 1 }, { grid, steps }), seed, paths);
    draws.push(
      ...drawn.flatMap((each, path) => each.map((normals, m) => ({ request, seed, path, step: m + 1, normals }))),
    );
  }
  return draws;
}

/** Each mode's variance is another check's business. The Nyquist mode, to which a scheme may give no noise, is left out. */
function standardised(draws: Draw[], { size, isNyquist }: Grid): Draw[] {
  const sizes = vector(
    Math.min(size - Number(isNyquist(size)), MOST_READ),
    (k) => Math.sqrt(mean(draws.map(({ normals }) => normals[k - 1] ** 2))) || 1,
  );
  return draws.map((draw) => ({ ...draw, normals: Float64Array.from(sizes, (each, i) => draw.normals[i] / each) }));
}

type Pairs = [name: string, xs: ArrayLike<number>, ys: ArrayLike<number>];

function pairings(draws: Draw[], { modes }: Grid): { pooled: Pairs[]; single: Pairs[] } {
  const byPlace = new Map(draws.map((draw) => [`${draw.request} ${draw.path} ${draw.step}`, draw]));
  const shifted = (name: string, [requests, paths, steps]: number[]): Pairs => {
    const pairs = draws.flatMap((draw) => {
      const other = byPlace.get(`${draw.request + requests} ${draw.path + paths} ${draw.step + steps}`);
      return other ? [[draw, other]] : [];
    });
    return [name, pairs.flatMap(([a]) => [...a.normals]), pairs.flatMap(([, b]) => [...b.normals])];
  };
  const columns = Array.from(draws[0].normals, (_, i) => draws.map(({ normals }) => normals[i]));
  return {
    pooled: [
      ...[1, 2].flatMap((lag): Pairs[] => [
        shifted(`steps ${lag} apart`, [0, 0, lag]),
        shifted(`paths ${lag} apart`, [0, lag, 0]),
        [`modes ${lag} apart`, columns.slice(lag).flat(), columns.slice(0, -lag).flat()],
      ]),
      shifted('neighbouring seeds', [1, 0, 0]),
    ],
    single: columns.flatMap((xs, i) =>
      columns.slice(0, i).map((ys, j): Pairs => [`modes ${modes[j].name} and ${modes[i].name}`, xs, ys]),
    ),
  };
}

const place = ({ seed, path, step }: Draw): string => `step ${step} of path ${path} for seed ${seed}`;

export const noiseIndependence = examination({
  id: 'noise.independence',
  claim: "The solver's own noise is independent between modes, steps, paths and seeds.",
  skip: unlessOwnNoise,
  async examine(subject) {
    const grid = subject.domain.grid(MODES);
    const drawn = await collect(subject, grid);
    if (drawn.every(({ normals }) => normals.every((c) => c === 0))) {
      return { verdict: 'inconclusive', summary: 'It draws no noise to judge: see noise.scale.' };
    }
    const draws = standardised(drawn, grid);
    const { pooled, single } = pairings(draws, grid);
    // Half cells that get the noise of whole ones tie the modes together, by as much as they take from each.
    const endShare = Math.max(...vector(grid.size, grid.endShare));
    const honest = (name: string): number => 2 * BRIEF + (name.startsWith('modes') ? endShare / (1 - endShare) : 0);
    const level = subject.alpha;
    const advice = 'Seed one generator once a request, and draw every number from it afresh.';
    const chances = [];
    for (const family of [pooled, single]) {
      let largest = 0;
      for (const [name, xs, ys] of family) {
        const { value, chance } = correlation(xs, ys, level / (3 * family.length));
        // Decay and drift tie a step to those before it by at most BRIEF each.
        if (Math.abs(value) > chance + honest(name)) {
          return {
            verdict: 'refuted',
            summary: `The noise of ${name} has correlation ${show(value, 2)}, not 0. ${advice}`,
            level,
          };
        }
        largest = Math.max(largest, chance);
      }
      chances.push(show(1.4 * largest, 2));
    }
    // Numbers that come again at another offset do so in the space where they were drawn.
    const asDrawn = drawn.map(({ normals }) =>
      (subject.solver.space === 'grid' ? grid.toValues(normals) : normals).subarray(0, MOST_READ),
    );
    const units = draws.map(({ normals }) => normals);
    const same = (twins(units, level / 3) ?? sharedStretch(asDrawn))?.map((i) => place(draws[i]));
    if (same)
      return { verdict: 'refuted', summary: `The noise of ${same[0]} comes again at ${same[1]}. ${advice}`, level };
    return {
      verdict: 'passed',
      summary: `No correlation and no repeat in ${count(draws.length, 'step')} of ${units[0].length} modes.`,
      level,
      power: `a correlation of ${chances[0]} between neighbours, of ${chances[1]} between two modes, or a dozen numbers repeated anywhere would have shown`,
    };
  },
});
