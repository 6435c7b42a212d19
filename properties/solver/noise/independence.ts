import type { Finding } from '../../../src/harness/check.js';
import type { Cause } from '../../../src/harness/diagnosis/causes.js';
import { blame } from '../../../src/harness/diagnosis/clue.js';
import { unlessOwnNoise } from '../../../src/harness/examination/applicability.js';
import { correlation } from '../../../src/harness/examination/dependence.js';
import { vector } from '../../../src/harness/examination/equation.js';
import { aliasedShare, correlationDue, independentModes } from '../../../src/harness/examination/noise-due.js';
import { BRIEF, briefRun, drawnNormals, modesWithNoise } from '../../../src/harness/examination/own-noise.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import type { Grid } from '../../../src/setting/grid.js';
import { gaussianVarianceInterval, mean } from '../../../src/stats/estimate.js';
import { count, show } from '../../../src/text.js';
import { savesOnePath } from '../../../src/harness/examination/own-start/draws.js';
import { unlessReadable } from '../../../src/harness/examination/own-start/start.js';
import { deriveSeed } from '../../../src/harness/runner/run-check.js';
import { judgedModes, numbersIn } from './numbers.js';
import { LONGEST, objectionToBlocks } from './path-blocks.js';
import { type DrawnPath, objectionToRepeats } from './repeats.js';

/** One step then holds enough numbers to tell a repeat from chance, even if each has only two values. */
const MODES = 64;

/** Correlations are taken in this many modes: the work grows with their square. */
const MOST_READ = 32;

interface Draw {
  request: number;
  path: number;
  step: number;
  normals: Float64Array;
}

/** Neighbouring seeds, seeds that differ in a high bit alone, one long path and many short ones; or some of these requests. */
async function collect(subject: Subject, grid: Grid, alongPaths: boolean, only?: number[]): Promise<DrawnPath[]> {
  const base = subject.seed & ~3;
  const requests = [
    ...[base, base + 1, base + 2, base ^ (2 ** 16), base ^ (2 ** 30)].map((seed) => ({ seed, paths: 8, steps: 20 })),
    { seed: base ^ 0x5a5a5a, paths: 1, steps: 300 },
    { seed: base ^ 0x3c3c3c0, paths: 300, steps: 1 },
  ];
  const all: DrawnPath[] = [];
  for (const [request, { seed, paths, steps }] of requests.entries()) {
    if (only && !only.includes(request)) continue;
    const run = briefRun(subject, { sigma: 1 }, { grid, steps });
    const drawn = await drawnNormals(subject, run, seed, paths, alongPaths);
    all.push(...drawn.map((each, path) => ({ request, seed, path, steps: each })));
  }
  return all;
}

/** Those of these modes that do get noise. One with under a hundredth of the others' holds what a brief run passes on to it. */
function withNoise({ setting }: Subject, grid: Grid, draws: Draw[], modes: number[]): number[] {
  const { variances } = setting.noise.on(grid);
  const ratios = modes.map((k) => mean(draws.map(({ normals }) => normals[k - 1] ** 2)) / variances[k - 1]);
  const least = 0.01 * mean(ratios);
  return modes.filter((_, i) => ratios[i] >= least);
}

/** These modes of each draw. Their means and variances are the business of other checks. */
function standardised(draws: Draw[], modes: readonly number[]): Draw[] {
  const centres = modes.map((k) => mean(draws.map(({ normals }) => normals[k - 1])));
  const sizes = modes.map(
    (k, i) => Math.sqrt(mean(draws.map(({ normals }) => (normals[k - 1] - centres[i]) ** 2))) || 1,
  );
  return draws.map((draw) => ({
    ...draw,
    normals: Float64Array.from(modes, (k, i) => (draw.normals[k - 1] - centres[i]) / sizes[i]),
  }));
}

interface Pairs {
  name: string;
  /** What a correlation points to, where that does not depend on the solver. */
  cause?: Cause;
  xs: ArrayLike<number>;
  ys: ArrayLike<number>;
  /** The correlation that is declared, and by how much a sound scheme may miss it. */
  due?: number;
  slack?: number;
}

const columnsOf = (draws: Draw[]): number[][] =>
  Array.from(draws[0].normals, (_, i) => draws.map(({ normals }) => normals[i]));

/** Neighbours in each direction, over modes that are independent. */
function pooledPairs(draws: Draw[], slack: number): Pairs[] {
  const byPlace = new Map(draws.map((draw) => [`${draw.request} ${draw.path} ${draw.step}`, draw]));
  const shifted = (name: string, cause: Cause, [requests, paths, steps]: number[]): Pairs => {
    const pairs = draws.flatMap((draw) => {
      const other = byPlace.get(`${draw.request + requests} ${draw.path + paths} ${draw.step + steps}`);
      return other ? [[draw, other]] : [];
    });
    return { name, cause, xs: pairs.flatMap(([a]) => [...a.normals]), ys: pairs.flatMap(([, b]) => [...b.normals]) };
  };
  const columns = columnsOf(draws);
  return [
    ...[1, 2].flatMap((lag) => [
      shifted(`steps ${lag} apart`, 'noise-reused', [0, 0, lag]),
      shifted(`paths ${lag} apart`, 'noise-seeds', [0, lag, 0]),
    ]),
    shifted('neighbouring seeds', 'noise-seeds', [1, 0, 0]),
    // These come last, as draws that repeat one another make any two modes look tied.
    ...[1, 2].map((lag) => ({
      name: `modes ${lag} apart`,
      xs: columns.slice(lag).flat(),
      ys: columns.slice(0, -lag).flat(),
      slack,
    })),
  ];
}

function singlePairs(subject: Subject, grid: Grid, draws: Draw[], modes: readonly number[], slack: number): Pairs[] {
  const columns = columnsOf(standardised(draws, modes));
  return modes.flatMap((k, i) =>
    modes.slice(0, i).map((j, other) => ({
      name: `modes ${grid.modes[j - 1].name} and ${grid.modes[k - 1].name}`,
      xs: columns[i],
      ys: columns[other],
      due: correlationDue(subject, grid, k, j),
      slack: slack + aliasedShare(subject, grid, k) + aliasedShare(subject, grid, j),
    })),
  );
}

type Objection = Pick<Finding, 'summary' | 'clue'>;

function objectionToPairs({ solver, setting }: Subject, { name, cause, due = 0 }: Pairs, value: number): Objection {
  const measured = `The noise of ${name} has correlation ${show(value, 2)}, not ${show(Number(due.toFixed(3)), 2)}.`;
  if (name === 'steps 1 apart' && Math.abs(value + 0.5) < 0.05)
    return blame('noise-decay', measured, { statement: 'Each step takes back the noise of the one before.' });
  if (cause) return blame(cause, measured);
  if (solver.space === 'modes' && setting.noise.isDiagonal) {
    const statement = 'Different modes share random numbers.';
    return blame('noise-shared', measured, { statement, remedy: 'Give each mode its own random number.' });
  }
  if (!setting.noise.isWhite)
    return blame('noise-spectrum', measured, {
      remedy: 'Look at how the spectrum or the covariance is applied to the random numbers.',
    });
  // On a grid, points with the wrong variance tie the modes together just as shared numbers do.
  return { summary: `${measured} See noise.points.` };
}

const SUMS = { steps: 8, paths: 2048 };

/** Where the steps of a path cannot be read: independent ones add up to the variance of one, times their number. */
async function objectionToSums(subject: Subject, grid: Grid, k: number, alpha: number): Promise<Objection | undefined> {
  const ranges = [];
  for (const steps of [1, SUMS.steps]) {
    const run = { ...briefRun(subject, { sigma: 1 }, { grid, steps }), save: [steps] };
    const sums = await drawnNormals(subject, run, deriveSeed(subject.seed, steps), SUMS.paths, true);
    ranges.push(gaussianVarianceInterval(mean(sums.map(([sum]) => sum[k - 1] ** 2)), SUMS.paths, alpha / 2));
  }
  const [one, many] = ranges;
  if (many[0] <= one[1] && one[0] <= many[1]) return undefined;
  const ratio = (SUMS.steps * many[0]) / one[0];
  const measured = `The noise of ${SUMS.steps} steps has ${show(ratio, 2)} times the variance of one, not ${SUMS.steps} times.`;
  // Too little is also what noise adds up to that is scaled by the step, not by its root.
  return ratio > SUMS.steps ? blame('noise-reused', measured) : { summary: `${measured} See noise.scale.` };
}

export const noiseIndependence = examination({
  id: 'noise.independence',
  claim:
    "The solver's own noise is independent between steps, paths and seeds, and its modes are correlated as declared.",
  skip: unlessOwnNoise,
  fromOwnStart: { unless: unlessReadable },
  async examine(subject) {
    const grid = subject.domain.grid(modesWithNoise(subject, MODES / subject.domain.dimension));
    const alongPaths = await savesOnePath(subject, briefRun(subject, { sigma: 1 }, { grid, steps: 1 }));
    // Two families of correlations, the sums, the blocks and the repeats have an equal share each.
    const [level, alpha] = [subject.alpha, subject.alpha / 5];
    const paths = await collect(subject, grid, alongPaths);
    const drawn = paths.flatMap(({ request, path, steps }) =>
      steps.map((normals, step) => ({ request, path, step, normals })),
    );
    if (drawn.every(({ normals }) => normals.every((c) => c === 0))) {
      return { verdict: 'inconclusive', summary: 'The solver produces no noise to test: see noise.scale.' };
    }
    const modes = withNoise(subject, grid, drawn, judgedModes(subject, grid)).slice(0, MOST_READ);
    const draws = standardised(drawn, independentModes(subject, grid, modes, MOST_READ));
    // Half cells that get the noise of whole ones tie the modes together, by as much as they take from each.
    const endShare = Math.max(...vector(grid.size, grid.endShare));
    const tied = endShare / (1 - endShare);
    const aliased = Math.max(...modes.map((k) => aliasedShare(subject, grid, k)));
    const families = [pooledPairs(draws, tied + aliased), singlePairs(subject, grid, drawn, modes, tied)];
    const numbers = numbersIn(
      subject,
      grid,
      drawn.map(({ normals }) => normals),
    );
    const drawAgain = (seed: number, only: number[]) => collect({ ...subject, seed }, grid, alongPaths, only);
    const repeated = () => objectionToRepeats(subject, numbers, paths, drawAgain, alpha);
    const chances = [];
    for (const family of families) {
      let largest = 0;
      for (const pairs of family) {
        const { xs, ys, cause, due = 0, slack = 0 } = pairs;
        const { value, chance } = correlation(xs, ys, alpha / family.length);
        // Decay and drift tie a step to those before it by at most BRIEF each, and centring by far less.
        if (Math.abs(value - due) > chance + 2 * BRIEF + slack) {
          // A repeat says more than the correlation that it causes.
          const objection = (cause && (await repeated())) ?? objectionToPairs(subject, pairs, value);
          return { verdict: 'refuted', ...objection, level };
        }
        largest = Math.max(largest, chance);
      }
      chances.push(show(1.4 * largest, 2));
    }
    const objection =
      (alongPaths ? undefined : await objectionToSums(subject, grid, modes[0], alpha)) ??
      (await repeated()) ??
      (await objectionToBlocks(subject, alpha));
    if (objection) return { verdict: 'refuted', ...objection, level };
    return {
      verdict: 'passed',
      summary: `No ${subject.setting.noise.isDiagonal ? '' : 'undeclared '}correlation and no repeated random numbers in ${count(draws.length, 'step')} of ${count(modes.length, 'mode')}.`,
      level,
      power: `a correlation of ${chances[0]} between neighbours, ${modes.length > 1 ? `of ${chances[1]} between two modes, ` : ''}blocks of up to ${count(LONGEST, 'path')} that begin alike, or a dozen numbers that every seed repeats would have been detected${alongPaths ? '' : '. The noise of single steps cannot be recovered, so between steps only a correlation of 0.2 would'}`,
    };
  },
});
