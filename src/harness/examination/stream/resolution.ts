// A Brownian path that runs out of resolution. Below it, a step repeats the noise of the last one, or gets none.
import { l2Norm } from '../../../numerics/norms.js';
import { mean } from '../../../stats/estimate.js';
import { count, percent, show } from '../../../text.js';
import type { Finding } from '../../check.js';
import { blame } from '../../diagnosis/clue.js';
import { deriveSeed } from '../../runner/run-check.js';
import { coordinatesOn, incrementsAt } from '../draws/increments.js';
import { NO_NOISE } from '../draws/sample.js';
import { type Run, showProblem, vector, waveRate, withinDriftTime } from '../equation.js';
import { loudModes } from '../noise-due.js';
import { modesWithNoise } from '../own-noise.js';
import { lessStart } from '../own-start/draws.js';
import { withinLongestStep } from '../step-limit.js';
import type { Subject } from '../subject.js';

/** Increments within this share of their deviation count as the same. */
const SAME = 0.05;

/** No law that can be declared makes a step stale more often by chance: differences of two-point numbers do so 5 times in 8. */
const BY_CHANCE = 0.7;

/** Over two steps of this share of their time, diffusion and drift leave equal increments the same. */
const CALM = 0.02;

/** Pairs of steps: for a first look, and for a verdict. */
const PAIRS = { few: 24, many: 1024 };

/** A run of so many steps has sixteen in each of 2¹³ intervals. This many of them are read. */
const LONG = { steps: 2 ** 17, read: 4096 };

/** The running sum of increments is about 25 times as large as they are due to be, and as its own changes. No coarse path is. */
const SUMMED = 4;

interface Staleness {
  /** The share of the pairs in which the second step repeats the first, or is zero. */
  share: number;
  /** Of an increment, over the one that is due. */
  size: number;
}

function stalenessOf(pairs: Float64Array[]): Staleness {
  const all = pairs.flatMap((pair) => [...pair]);
  const centre = mean(all);
  const size = l2Norm(all.map((x) => x - centre)) / Math.sqrt(all.length);
  return { size, share: mean(pairs.map(([a, b]) => Number(Math.min(Math.abs(b - a), Math.abs(b)) <= SAME * size))) };
}

/** By Hoeffding's bound. */
const isBeyondChance = ({ share }: Staleness, pairs: number, alpha: number): boolean =>
  share > BY_CHANCE + Math.sqrt(Math.log(1 / alpha) / (2 * pairs));

/** The run's step, on a coarse grid. */
function coarse(subject: Subject, run: Run, steps: number): Run {
  const grid = subject.domain.gridAlong(Math.ceil(modesWithNoise(subject, 8) ** (1 / subject.domain.dimension)));
  const actsAt = subject.setting.noise.multiplier?.actsAt;
  const initial =
    subject.ownStart?.on(grid) ?? (actsAt ? [...grid.toModes(new Float64Array(grid.values).fill(actsAt))] : []);
  return { ...run, grid, initial, steps, time: (steps * run.time) / run.steps };
}

/** The loudest mode of these steps, as [path][step]. Each path is the difference of two, which is free of the start's motion. */
async function loudestAt(subject: Subject, run: Run, steps: number[], paths: number): Promise<Float64Array[]> {
  const [{ inModes }, [k]] = [coordinatesOn(subject, run.grid), loudModes(subject, run.grid, 1)];
  const drawn = await incrementsAt(subject, run, steps, deriveSeed(subject.seed, `${run.time} ${paths}`), 2 * paths);
  return lessStart(drawn).map((path) => Float64Array.from(path, (step) => inModes(step)[k - 1]));
}

/** Of runs of two steps. */
const stalenessIn = async (subject: Subject, run: Run, pairs: number): Promise<Staleness> =>
  stalenessOf(await loudestAt(subject, run, [1, 2], pairs));

/** Two steps that are as long as they can be while the loudest mode is moved by its noise alone. */
function longest(subject: Subject, run: Run): Run {
  const { diffusion, sigma } = subject.equation({ diffusion: CALM / waveRate(2 * run.grid.along, 1), sigma: CALM });
  const rate = subject.domain.eigenvalue(
    Math.max(loudModes(subject, run.grid, 1)[0], subject.domain.firstWave),
    diffusion,
  );
  return withinLongestStep(
    subject,
    withinDriftTime({ ...run, diffusion, sigma, time: Math.min((2 * CALM) / rate, 1) }, CALM),
  );
}

/** The finding on a solver whose noise is stale at the step of this run, however few steps it takes. */
export async function objectionToStep(subject: Subject, given: Run, alpha: number): Promise<Finding | undefined> {
  const run = coarse(subject, given, 2);
  if ((await stalenessIn(subject, run, PAIRS.few)).share <= BY_CHANCE) return undefined;
  const fine = await stalenessIn(subject, run, PAIRS.many);
  if (!isBeyondChance(fine, PAIRS.many, alpha)) return undefined;
  const slow = longest(subject, run);
  const [step, atLongest] = [run.time / 2, await stalenessIn(subject, slow, PAIRS.many)];
  // A path that is held for longer than any step may still move in a long run.
  if (atLongest.size === 0)
    return (!subject.solver.lastStateOnly && (await objectionToManySteps(subject, slow, alpha))) || NO_NOISE;
  const refuted = { verdict: 'refuted', counterexample: showProblem(run), level: subject.alpha } as const;
  const seen = `A step of size ${show(step, 2)} ${fine.size === 0 ? 'gets no noise' : `repeats the noise of the one before, or gets none, in ${percent(fine.share)} of the runs`}`;
  if (atLongest.share > BY_CHANCE) {
    const measured = `${seen}. So does one of size ${show(slow.time / 2, 2)}, where the noise is ${show(atLongest.size / fine.size, 2)} times as large relative to sqrt(dt).`;
    // The increments of a smooth path grow like the step, and numbers that are used again like its root.
    const power = Math.log(atLongest.size / fine.size) / Math.log(slow.time / run.time);
    const statement = `The solver's Brownian path is smooth on steps of up to ${show(slow.time / 2, 2)} at least.`;
    if (power > 0.25) return { ...refuted, ...blame('noise-resolution', measured, { statement }) };
    return {
      ...refuted,
      ...blame('noise-reused', measured, { statement: 'Every step uses the same random numbers.' }),
    };
  }
  // Both steps lie in one interval for as long as the run does, so the longest such run measures the resolution.
  let [low, high] = [run.time, slow.time];
  while (high > 1.1 * low) {
    const time = Math.sqrt(low * high);
    if ((await stalenessIn(subject, { ...slow, time }, 4 * PAIRS.few)).share > BY_CHANCE) low = time;
    else high = time;
  }
  const measured = `${seen}, and one of size ${show(slow.time / 2, 2)} gets noise of its own.`;
  const statement = `The solver's Brownian path has no detail below a time of about ${show(high, 1)}.`;
  return { ...refuted, evidence: { resolution: high }, ...blame('noise-resolution', measured, { statement }) };
}

/** The finding on a solver whose noise is stale in a run of many steps of this length. */
export async function objectionToManySteps(subject: Subject, given: Run, alpha: number): Promise<Finding | undefined> {
  const run = coarse(subject, given, LONG.steps);
  const [steps] = await loudestAt(
    subject,
    run,
    vector(LONG.read, (m) => m),
    1,
  );
  const stale = stalenessOf(vector(LONG.read / 2, (p) => steps.slice(2 * p - 2, 2 * p)));
  const change = l2Norm(steps.subarray(1).map((x, m) => x - steps[m])) / Math.sqrt(LONG.read);
  if (stale.size > SUMMED * Math.max(change, 1)) {
    const measured = `Over the first ${count(LONG.read, 'step')} of a run, a step's noise grows to ${show(stale.size, 2)} times its size, and is nearly that of the step before.`;
    const statement = 'Each step adds the Brownian path so far, in the place of its increment.';
    const remedy = 'Look for a cumulative sum, or for a noise array that is added to and not drawn anew.';
    return {
      verdict: 'refuted',
      ...blame('noise-reused', measured, { statement, remedy }),
      counterexample: showProblem(run),
      level: subject.alpha,
    };
  }
  if (stale.size === 0 || !isBeyondChance(stale, LONG.read / 2, alpha)) return undefined;
  // A node of the path changes the increments at one step, or at two in a row. Within a tenth of SAME, few nodes are missed.
  const changes = Array.from(steps, (x, m) => m > 0 && Math.abs(x - steps[m - 1]) > (SAME / 10) * stale.size);
  const nodes = changes.filter((isChange, m) => isChange && !changes[m - 1]).length + 1;
  const points = (nodes * LONG.steps) / LONG.read;
  const measured = `In a run of ${count(LONG.steps, 'step')}, ${percent(stale.share)} of them repeat the noise of the one before, or get none.`;
  const statement = `The solver's Brownian path has only about ${count(Number(points.toPrecision(2)), 'point')} in that run.`;
  const found = { counterexample: showProblem(run), evidence: { points }, level: subject.alpha };
  return { verdict: 'refuted', ...found, ...blame('noise-resolution', measured, { statement }) };
}
