import { polynomialDrift } from '../../../src/drift/drift.js';
import type { Finding } from '../../../src/harness/check.js';
import { tooFewSizes } from '../../../src/harness/examination/applicability.js';
import {
  inMode,
  NO_DRIFT,
  type Run,
  showProblem,
  steepness,
  withinDriftTime,
} from '../../../src/harness/examination/equation.js';
import { otherSetting } from '../../../src/harness/examination/other-setting.js';
import { quietTime } from '../../../src/harness/examination/quiet-limit.js';
import { noiseless } from '../../../src/harness/examination/reference.js';
import { type Reading, readingOf } from '../../../src/harness/examination/settle.js';
import { withinLongestStep } from '../../../src/harness/examination/step-limit.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import type { Grid } from '../../../src/setting/grid.js';
import { show } from '../../../src/text.js';
import { blame } from '../../../src/harness/diagnosis/clue.js';
import { traceInside } from '../../../src/harness/diagnosis/inside.js';
import { type Traced, withTraced } from '../../../src/harness/diagnosis/trace.js';

/** For a wave of half the domain, whose spacings then halve. */
const CELLS = [12, 24, 48];
const SIZE = 0.01;

/** An end point that is out by half a cell gives 1; the terms in h³ and h⁴ of a sound scheme give under 0.05. */
const LARGEST = 0.25;

type Question = Omit<Run, 'grid'> & {
  /** The mode that is watched, and the rate that errors are a share of. */
  wave: number;
  unit: number;
};

/** Three grids, if the solver has them. Otherwise the finest up to the third will do. */
function gridsFor({ domain }: Subject): Grid[] {
  const grids: Grid[] = [];
  const factor = Math.min(domain.mode(domain.firstWave).halfWaves, (domain.mostPoints - 1) / CELLS[2]);
  for (const cells of CELLS) {
    grids.push(domain.gridAlong(Math.max(Math.round(factor * cells) - 1, 1.4 * (grids.at(-1)?.along ?? 0))));
  }
  return grids[2].along >= 1.4 * grids[1].along ? grids : [grids[2]];
}

const rateOf = ({ wave, unit, time }: Question, end: Float64Array): number =>
  (1 - end[wave - 1] / SIZE) / (unit * time);

async function readRate(subject: Subject, question: Question, grid: Grid): Promise<Reading> {
  const paths = await subject.quiet({ ...question, grid });
  return readingOf(
    paths.map(([end]) => [rateOf(question, end)]),
    subject.alpha / (6 * subject.domain.dimension),
  );
}

interface Term {
  a: number;
  /** How well it is known. */
  radius: number;
  /** What else a sound but unusual scheme could add. Within it an error neither passes nor refutes. */
  doubt: number;
}

/** The a in rate(h) = rate(0) (1 + a h + b h²), for the rate at which the slowest mode changes. */
async function firstOrderTerm(subject: Subject, question: Question, grids: Grid[]): Promise<Term> {
  let [a, radius, doubt] = [0, 0, 0];
  for (const grid of grids) {
    // The slope at 0 of Lagrange's parabola.
    const [p, q] = grids.filter((other) => other !== grid).map(({ spacing }) => spacing);
    const weight = -(p + q) / ((grid.spacing - p) * (grid.spacing - q));
    const rate = await readRate(subject, question, grid);
    a += weight * rate.values[0];
    radius += Math.abs(weight) * rate.radius;
    doubt += (Math.abs(weight) * question.steps * subject.rounding()) / (question.unit * question.time);
  }
  return { a, radius, doubt };
}

/**
 * On one grid, all of the error counts as of first order, but for what a stencil can cause. Richardson's rule removes
 * the step's share, and the run from zero that of a constant in the drift.
 */
async function termOnOneGrid(subject: Subject, question: Question, grid: Grid): Promise<Term> {
  const { eigenvalue } = subject.domain;
  const { time, steps, wave, unit } = question;
  let [error, chance] = [0, 0];
  for (const [sign, initial] of [
    [1, question.initial],
    [-1, []],
  ] as const) {
    error -= sign * rateOf(question, noiseless({ ...question, initial }, 1)[0]);
    for (const [weight, factor] of [
      [-1, 1],
      [2, 2],
    ]) {
      const { values, radius } = await readRate(subject, { ...question, initial, steps: factor * steps }, grid);
      error += sign * weight * values[0];
      chance += Math.abs(weight) * radius;
    }
  }
  const stencil = 1 - grid.stencilRange(wave)[0];
  const [decay, drift] = [eigenvalue(wave, question.diffusion), steepness(question)];
  // A stencil in the drift, a taming by √τ, or single precision.
  const unusual = drift * (stencil + SIZE * drift * Math.sqrt(time / steps)) + 1e-6 / time;
  return {
    a: error * grid.cells,
    radius: (chance + (stencil * decay) / unit) * grid.cells,
    doubt: (unusual / unit) * grid.cells,
  };
}

async function traceGrid(subject: Subject): Promise<Traced | undefined> {
  const [inside, other] = [await traceInside(subject), await otherSetting(subject)];
  if (inside !== 'sound') return other?.cause === 'other-domain' ? other : (inside ?? other);
  const measured = 'Away from the boundary the diffusion is right.';
  return (
    other ?? { cause: 'boundary', measured, remedy: `Look at the ghost cells. ${subject.declared.domain.layout.rule}` }
  );
}

/**
 * A grid that ends a cell early solves the problem on another interval. It still converges, but leaves an error of first
 * order in h even on the smoothest solution, where differences, elements and quadratures have second order.
 */
export const limitGrid = examination({
  id: 'limit.grid',
  claim: 'The grid spans the domain: in the slowest mode, the error has no term of first order in the spacing.',
  respondsTo: ['initial', 'time'],
  async examine(subject) {
    const { axisWaves, eigenvalue } = subject.domain;
    const { diffusion } = subject.equation({ diffusion: 0.6 });
    const grids = gridsFor(subject);
    const { cells, rule } = subject.declared.domain.layout;
    const terms = axisWaves.flatMap((wave) => {
      const lambda = eigenvalue(wave, diffusion);
      const decay = { name: 'decay', drift: NO_DRIFT, wave, unit: lambda };
      const drift = { name: 'drift', drift: polynomialDrift([0, -4 * lambda]), wave, unit: 4 * lambda };
      return subject.solver.fixed?.drift ? [decay] : [decay, drift];
    });
    let worst = 0;
    for (const { name, drift, wave, unit } of terms) {
      const equation = subject.equation({ drift, diffusion });
      const time = Math.min(0.02 / unit, quietTime(subject, equation));
      const steps = grids.length > 1 ? 32 : 256;
      const wish = {
        ...equation,
        initial: inMode(wave, SIZE),
        grid: grids.at(-1)!,
        steps,
        time,
        wave,
        unit,
      };
      const run = withinLongestStep(subject, withinDriftTime(wish, 0.02));
      const { a, radius, doubt } = await (grids.length > 1
        ? firstOrderTerm(subject, run, grids)
        : termOnOneGrid(subject, run, grids[0]));
      if (Math.abs(a) - radius - doubt > LARGEST) {
        const measured = `The ${name} of the slowest mode has a relative error of ${show(a, 2)}/${cells}, as on a grid with a wrong end point, ghost cell or spacing.`;
        const finding: Finding = {
          verdict: 'refuted',
          ...blame(name === 'drift' ? 'cells' : 'spacing', measured, { remedy: rule }),
          counterexample: `${showProblem({ ...run, grid: undefined })}, n = ${grids.map(({ n }) => n).join(', ')}`,
        };
        return name === 'drift' ? finding : withTraced(finding, () => traceGrid(subject));
      }
      if (Math.abs(a) - radius > LARGEST) {
        const needs = `it takes three grids to tell that from an error of second order`;
        const summary = `The ${name} of the slowest mode has a relative error of ${show(a, 2)}/${cells}. ${grids.length > 1 ? 'Single precision could cause that in so short a run.' : `${rule} ${tooFewSizes(subject.declared, needs)}`}`;
        return { verdict: 'inconclusive', summary };
      }
      worst = Math.max(worst, Math.abs(a) + radius);
    }
    const summary = `In the slowest mode, the relative error of first order in the spacing is at most ${show(worst, 2)}/${cells}.`;
    if (worst > 2 * LARGEST && grids.length === 1)
      return {
        verdict: 'skipped',
        summary: tooFewSizes(subject.declared, 'it takes three grids to tell the first order from the second here'),
      };
    if (worst > 2 * LARGEST)
      return {
        verdict: 'inconclusive',
        summary: `${summary} The solver's noise prevents a sharper bound: let it accept sigma = 0.`,
      };
    const power = 'an end point that is out by half a cell would not have passed';
    return { verdict: 'passed', summary, power, evidence: { firstOrderTerm: worst } };
  },
});
