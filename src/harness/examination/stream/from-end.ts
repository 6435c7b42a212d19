// The stream of a solver that returns only its last state, where each step that is read could cost a whole run.
//
// The end of a long run is the sum of its increments. Numbers that come again in the same place make that sum too large,
// and numbers that come again in another make two places alike. Short runs give the size of each mode, so no wrong scale
// or spectrum is taken for either.
import { l2Norm } from '../../../numerics/norms.js';
import { chiSquareQuantile } from '../../../stats/distributions.bundled.js';
import { mean } from '../../../stats/estimate.js';
import { count, show } from '../../../text.js';
import type { Finding } from '../../check.js';
import { blame } from '../../diagnosis/clue.js';
import { deriveSeed } from '../../runner/run-check.js';
import { coordinatesOn, quietest, totalsOf } from '../draws/increments.js';
import { NO_NOISE } from '../draws/sample.js';
import { type Run, showProblem } from '../equation.js';
import { loudModes } from '../noise-due.js';
import type { Subject } from '../subject.js';
import { LONGER_PERIOD } from './period.js';
import { objectionToRelaxedModes } from './relaxed.js';
import { unfactored } from './views.js';

/** Single steps, which give each mode's variance to 7%. */
const SINGLES = 400;

/** That error makes the mean of many squares 0.5% larger and their spread 1.3% wider. This covers it at six deviations. */
const SLACK = 1.03;

/** With fewer independent numbers in a state, a sum of ten times its variance could pass. */
const FEWEST = 16;

interface Likeness {
  shift: number;
  correlation: number;
  /** Independent normal numbers are as alike with a chance of at most e to the minus this. */
  surprise: number;
}

/**
 * Where a vector is most like itself, shifted along or shifted round. The pairs of entries fall into two sets in which
 * none share one, so with ρ = 2 Σ x y / Σ (x² + y²), Chernoff's bound is (1 - ρ²)^(pairs/4).
 */
function likeness(numbers: Float64Array): Likeness {
  const size = numbers.length;
  let best = { shift: 0, correlation: 0, surprise: 0 };
  for (let shift = 1; shift < size; shift++) {
    for (const pairs of [size - shift, size]) {
      let [products, squares] = [0, 0];
      for (let j = 0; j < pairs; j++) {
        const [x, y] = [numbers[j], numbers[(j + shift) % size]];
        products += 2 * x * y;
        squares += x * x + y * y;
      }
      const surprise = (-pairs / 4) * Math.log(1 - (products / squares) ** 2);
      if (surprise > best.surprise) best = { shift, correlation: products / squares, surprise };
    }
  }
  return best;
}

/** Takes the sum of some steps to numbers that are independent if the noise is as declared. */
function independentNumbers(subject: Subject, run: Run): (total: Float64Array) => Float64Array {
  if (!subject.setting.noise.isDiagonal) return unfactored(subject, run).apply;
  const [{ inModes }, loud] = [coordinatesOn(subject, run.grid), new Set(loudModes(subject, run.grid, quietest(run)))];
  return (total) => inModes(total).filter((_, i) => loud.has(i + 1));
}

export async function examineEnd(subject: Subject, run: Run, share: number): Promise<Finding> {
  // The rest is for the modes that relax.
  const alpha = (2 * share) / 3;
  const [{ grid, steps }, read] = [run, independentNumbers(subject, run)];
  const single = { ...run, steps: 1, time: run.time / steps };
  const singles = (await totalsOf(subject, single, deriveSeed(subject.seed, 'single'), SINGLES)).map((each) =>
    read(each),
  );
  const deviations = singles[0].map((_, k) => l2Norm(singles.map((each) => each[k])) / Math.sqrt(SINGLES));
  // A scheme may give a mode no noise.
  const least = (Math.sqrt(quietest(run)) * Math.max(...deviations)) / 10;
  const size = deviations.filter((deviation) => deviation > least).length;
  if (size === 0) return NO_NOISE;
  const scaled = (numbers: Float64Array): Float64Array =>
    numbers.map((x, k) => (deviations[k] > least ? x / deviations[k] : 0));
  const isWhole = subject.setting.noise.isDiagonal && deviations.length === grid.size;
  const places = [(numbers: Float64Array) => numbers, ...(isWhole ? [coordinatesOn(subject, grid).modesAtPoints] : [])];
  const allowed = {
    ratio: (SLACK * chiSquareQuantile(1 - alpha / 2, size)) / size,
    // Two places, two kinds of shift and two signs share half of alpha.
    surprise: Math.log((16 * grid.size) / alpha),
  };
  const figuresOf = (numbers: Float64Array) => ({
    ratio: l2Norm(scaled(numbers)) ** 2 / size,
    ...places.map((place) => likeness(place(scaled(numbers)))).reduce((a, b) => (b.surprise > a.surprise ? b : a)),
  });
  const { ratio, shift, correlation, surprise } = figuresOf(read((await totalsOf(subject, run, subject.seed, 1))[0]));
  const found = { verdict: 'refuted', counterexample: showProblem(run), level: subject.alpha } as const;
  const after = `After ${count(steps, 'step')} at n = ${grid.n}`;
  // Entries that share numbers within a step are alike in single steps too.
  if (
    size >= FEWEST &&
    surprise > allowed.surprise &&
    mean(singles.slice(0, 8).map((each) => figuresOf(each).surprise)) < allowed.surprise / 2
  ) {
    const measured = `${after}, the noise has correlation ${show(correlation, 2)} with itself shifted by ${count(shift, 'entry', 'entries')}, which single steps do not have.`;
    const statement = `The solver's random number generator has a period of less than the ${count(Number((steps * size).toPrecision(1)), 'number')} of that run.`;
    return { ...found, ...blame('noise-reused', measured, { statement, remedy: LONGER_PERIOD }) };
  }
  if (ratio > allowed.ratio) {
    const measured = `${after}, the noise has ${show(ratio, 2)} times the variance of as many single steps.`;
    const statement = `The solver's random numbers start again${size < FEWEST ? '' : ` about every ${count(Number((steps / ratio).toPrecision(2)), 'step')}`}, by a new seeding, a chunk that is used again, or a short period.`;
    return { ...found, evidence: { ratio }, ...blame('noise-reused', measured, { statement }) };
  }
  if (size < FEWEST) {
    return {
      verdict: 'skipped',
      summary: `The solver returns only its last state, whose noise has ${count(size, 'independent number')}: too few to show a repeat. Return all steps + 1 states.`,
      warnings: [
        'The random number generator is not tested over a long run, so a restart or a short period may go unnoticed.',
      ],
    };
  }
  const coarse = await objectionToRelaxedModes(subject, run, share - alpha);
  if (typeof coarse === 'object') return coarse;
  return {
    verdict: 'passed',
    summary: `${after}, the noise has the variance of as many single steps, and no shifted copy of it is correlated with it.`,
    level: subject.alpha,
    power: `the solver returns only its last state, so only a generator that restarts within ${count(Number((steps / allowed.ratio ** 2).toPrecision(1)), 'step')} would have been detected, or a period of ${count(Number(((steps * size * (1 - Math.sqrt(1 - Math.exp((-4 * allowed.surprise) / size)))) / 2).toPrecision(1)), 'number')} that are drawn step by step; a Brownian path of only ${count(Number((steps / 16).toPrecision(1)), 'point')} per run would${coarse ? ' not' : ' too'}`,
  };
}
