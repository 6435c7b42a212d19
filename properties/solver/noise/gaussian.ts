import type { Finding } from '../../../src/harness/check.js';
import { blame } from '../../../src/harness/diagnosis/clue.js';
import { unlessOwnNoise } from '../../../src/harness/examination/applicability.js';
import { correlation } from '../../../src/harness/examination/dependence.js';
import { holdToLaw } from '../../../src/harness/examination/draws/declared.js';
import { type Blame, blameTails, blameWeakLaw } from '../../../src/harness/examination/draws/fault.js';
import type { WeakDraws } from '../../../src/harness/examination/draws/laws.js';
import { repeatsItself } from '../../../src/harness/examination/draws/repeats.js';
import { sampleDraws } from '../../../src/harness/examination/draws/sample.js';
import { tailsOf } from '../../../src/harness/examination/draws/tails.js';
import { type Run, showProblem } from '../../../src/harness/examination/equation.js';
import { loudModes } from '../../../src/harness/examination/noise-due.js';
import { BRIEF, briefRun, drawnNormals, modesWithNoise } from '../../../src/harness/examination/own-noise.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import type { Grid } from '../../../src/setting/grid.js';
import { normalCdf } from '../../../src/stats/distributions.bundled.js';
import { gaussianVarianceInterval, mean } from '../../../src/stats/estimate.js';
import { count, show } from '../../../src/text.js';
import { unlessReadable } from '../../../src/harness/examination/own-start/start.js';

const [MODES, STEPS] = [4, 16];
const PATHS = 1536;

/** The most that the normal distribution function moves per unit of relative error in its deviation: φ(1). */
const SENSITIVITY = 0.242;

/** The distance of the uniform law from the normal one of the same variance. */
const UNIFORM = 0.057;

/** Two figures of each draw. White noise is drawn in the solver's own space, and coloured noise at the points or in the modes. */
function samplesOf(subject: Subject, grid: Grid, draws: Float64Array[]): Float64Array[] {
  const { noise } = subject.setting;
  const own = subject.solver.space === 'grid' ? draws.map((draw) => grid.toValues(draw)) : draws;
  const column = (rows: Float64Array[], entry: number): Float64Array => Float64Array.from(rows, (row) => row[entry]);
  if (noise.isWhite) return [grid.free[0], grid.free.at(-2)!].map((entry) => column(own, entry));
  const variances = noise.on(grid).atPoints();
  const point = grid.free.find((j) => variances[j] >= 0.1 * Math.max(...variances))!;
  return [column(own, point), column(draws, loudModes(subject, grid, 1)[0] - 1)];
}

/** The blame for a mean that is beyond chance. Any symmetric law keeps to this bound. */
function blameMean(samples: Float64Array[], alpha: number, before = ''): Blame | undefined {
  const means = samples.map((values) =>
    correlation(
      values,
      values.map(() => 1),
      alpha / samples.length,
    ),
  );
  const value = means.find((each) => Math.abs(each.value) > each.chance + BRIEF)?.value;
  if (value === undefined) return undefined;
  return blame(
    'other-draws',
    `${before}The solver's random numbers have a mean of ${show(value, 2)} times their root mean square.`,
    {
      statement: "The solver's random numbers do not have mean 0.",
      remedy: 'Look at the generator, as for uniform numbers from 0 to 1 in place of normal ones.',
    },
  );
}

/** A second, larger sample says what the draws are instead. Numbers that are missing or used again have no law to name. */
async function blameDraws(subject: Subject, samples: Float64Array[], measured: string): Promise<Blame> {
  const [sample, before] = [await sampleDraws(subject), `${measured} `];
  if (!sample || sample.readings.length === 0 || repeatsItself(sample)) return { summary: measured };
  const { objection } = tailsOf(sample.readings, subject.alpha);
  return (
    (sample.hasMean ? blameMean(samples, subject.alpha, before) : undefined) ??
    blameWeakLaw(subject, sample, before) ??
    (objection ? blameTails(objection, before) : { summary: measured })
  );
}

async function drawSamples(subject: Subject, paths: number): Promise<{ run: Run; samples: Float64Array[] }> {
  const grid = subject.domain.grid(modesWithNoise(subject, MODES));
  const run = briefRun(subject, { sigma: 1 }, { grid, steps: STEPS });
  const normals = await drawnNormals(subject, run, subject.seed, Math.ceil(paths * subject.budget));
  return { run, samples: samplesOf(subject, grid, normals.flat()) };
}

/** The shape alone, by the Dvoretzky-Kiefer-Wolfowitz bound. It is read where the numbers are drawn, as sums look normal. */
async function examineNormal(subject: Subject): Promise<Finding> {
  const { run, samples: figures } = await drawSamples(subject, PATHS);
  const [samples, alpha] = [figures[0].length, subject.alpha / 4];
  const deviationError = Math.sqrt(gaussianVarianceInterval(1, samples, alpha)[1]) - 1;
  const allowed = Math.sqrt(Math.log(2 / alpha) / (2 * samples)) + SENSITIVITY * deviationError + BRIEF;
  const distances = figures.map((values) => {
    values.sort();
    const deviation = Math.sqrt(mean(values.map((x) => x * x))) || 1;
    return values.reduce((most, x, i) => Math.max(most, Math.abs(normalCdf(x / deviation) - (i + 0.5) / samples)), 0);
  });
  const distance = Math.max(...distances);
  const seen = `The solver's noise has a Kolmogorov-Smirnov distance of ${show(distance, 2)} from a centred normal distribution`;
  const found = { evidence: { distance, allowed, samples }, level: subject.alpha };
  if (distance > allowed) {
    const fault = await blameDraws(
      subject,
      figures,
      `${seen}, where sampling error explains at most ${show(allowed, 2)}.`,
    );
    return { verdict: 'refuted', ...fault, counterexample: showProblem(run), ...found };
  }
  const power = `${count(samples, 'random number')}; a distance of ${show(1.5 * allowed, 2)} would have been detected, and uniform numbers have ${UNIFORM}`;
  if (1.5 * allowed > UNIFORM) {
    return {
      verdict: 'inconclusive',
      summary: `${seen}, from too small a sample to tell it from uniform numbers. Raise --budget.`,
      ...found,
    };
  }
  return { verdict: 'passed', summary: `${seen}, which is within sampling error.`, power, ...found };
}

/** The law is read off centred draws, so a mean is judged apart, in a run without the start's motion. Each has half of alpha. */
async function examineWeak(subject: Subject, law: WeakDraws): Promise<Finding> {
  const [alpha, claim] = [subject.alpha / 2, `The solver's own noise is centred, and made of ${law} numbers.`];
  const sample = await sampleDraws(subject);
  const finding = holdToLaw({ ...subject, alpha }, law, sample);
  if (finding.verdict === 'inconclusive' || !sample?.hasMean) return { ...finding, claim, level: subject.alpha };
  const { run, samples } = await drawSamples(subject, PATHS / 2);
  const fault = blameMean(samples, alpha);
  const found = fault ? ({ verdict: 'refuted', ...fault, counterexample: showProblem(run) } as const) : finding;
  return { ...found, claim, level: subject.alpha };
}

export const noiseGaussian = examination({
  id: 'noise.gaussian',
  claim: "The solver's own noise is centred and Gaussian.",
  skip: unlessOwnNoise,
  fromOwnStart: { unless: unlessReadable },
  examine(subject) {
    const { draws = 'normal' } = subject.solver;
    return draws === 'normal' ? examineNormal(subject) : examineWeak(subject, draws);
  },
});
