import type { Finding } from '../../../src/harness/check.js';
import { blame } from '../../../src/harness/diagnosis/clue.js';
import { showProblem } from '../../../src/harness/examination/equation.js';
import {
  isInClosure,
  isOutermost,
  listOf,
  pointName,
  pointsInWords,
  sizesOf,
  variedGrids,
  whereSeen,
} from '../../../src/harness/examination/local/grids.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import type { Grid } from '../../../src/setting/grid.js';
import { percent } from '../../../src/text.js';
import { type Probe, probesFor, type Response } from './cell-probes.js';

/**
 * The share of a term's effect by which a point may differ from the others. Inside, that is ten times what rounding and a
 * step's own error may leave: see `AGREE`. A closure of another order than the stencil's makes up to a tenth.
 */
const ROOM = { inside: 0.05, closure: 0.25 };

/** A term is judged if, at an eighth of the points, it is within `NEAR` of its effect and these agree to `AGREE`. */
const [NEAR, AGREE] = [0.25, 0.005];

/** Rounding and what is left of the noise reach all points, and none by this many times their median. */
const BEYOND_MEDIAN = 20;

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

/** The error at each point that stands out, as a share of the term's effect; nothing if there is no rest to stand out from. */
function outliersIn(subject: Subject, response: Response): Map<number, number> | undefined {
  const { run, seen, due, scale, stencil, closure } = response;
  const { free } = run.grid;
  const height = Math.max(...free.map((j) => Math.abs(due[j])));
  const right = free.filter((j) => Math.abs(due[j]) > height / 10 && Math.abs(seen[j] / due[j] - 1) < NEAR);
  if (right.length < free.length / 8) return undefined;
  const factor = median(right.map((j) => seen[j] / due[j]));
  const error = (j: number): number => seen[j] - factor * due[j];
  const usual = median(right.map((j) => Math.abs(error(j))));
  if (!(usual <= AGREE * median(right.map((j) => scale[j])))) return undefined;
  const allowed = (j: number): number =>
    BEYOND_MEDIAN * usual +
    stencil +
    (isInClosure(subject, run.grid, j) ? ROOM.closure * scale[j] + closure : ROOM.inside * scale[j]);
  return new Map(free.filter((j) => Math.abs(error(j)) > allowed(j)).map((j) => [j, error(j) / scale[j]]));
}

interface Fault {
  response: Response;
  errors: Map<number, number>;
}

/** The points that stand out, and do so again on other data, which rounding would not. */
async function faultOn(subject: Subject, { respond }: Probe, grid: Grid): Promise<Fault | 'sound' | 'unseen'> {
  const response = await respond(grid, 1);
  const first = outliersIn(subject, response);
  if (!first) return 'unseen';
  if (first.size === 0) return 'sound';
  const again = outliersIn(subject, await respond(grid, 0.87));
  const errors = new Map([...first].filter(([j, error]) => error * (again?.get(j) ?? 0) > 0));
  return errors.size > 0 ? { response, errors } : 'unseen';
}

function refutation(term: Probe['term'], tried: Grid[], faults: Fault[]): Finding {
  const [{ response, errors }] = faults;
  const { run, seen, due } = response;
  const { grid } = run;
  const largest = Math.max(...[...errors.values()].map(Math.abs));
  // An implicit step or a mass matrix passes part of an error on to the next points.
  const points = [...errors.keys()].filter((j) => Math.abs(errors.get(j)!) > 0.4 * largest);
  const where = whereSeen(
    tried,
    faults.map((fault) => fault.response.run.grid),
  );
  const measured = `In one short step, the effect of the ${term} at point ${pointName(grid, points[0])} of ${grid.n} is off by ${percent(Math.abs(errors.get(points[0])!))}, while other points are right. ${where.seen}`;
  const isMissing = points.every((j) => Math.abs(seen[j]) < 0.1 * Math.abs(due[j]));
  const statement = `The ${term} is ${isMissing ? 'left out' : 'wrong'} at ${pointsInWords(grid, points)}${where.only}.`;
  const isAnEnd = term === 'diffusion' && !isMissing && !where.only && points.every((j) => isOutermost(grid, j));
  const remedy = term === 'diffusion' && !isMissing ? 'Look at those rows of the Laplacian.' : undefined;
  const blamed = isAnEnd ? blame('boundary', measured) : blame('cells', measured, { statement, remedy });
  return { verdict: 'refuted', ...blamed, counterexample: showProblem(run) };
}

/** One point weighs only 1/n in the other limits, and they keep to grids of one parity. */
export const limitCells = examination({
  id: 'limit.cells',
  claim:
    'The diffusion, the drift and given noise act at every grid point as at the others, on odd and even grids, coarse and fine.',
  fromOwnStart: {},
  async examine(subject) {
    const [grids, probes] = [variedGrids(subject), probesFor(subject)];
    const judged = new Map<Probe['term'], Grid[]>();
    for (const term of new Set(probes.map((probe) => probe.term))) {
      const [tried, faults]: [Grid[], Fault[]] = [[], []];
      for (const grid of grids) {
        const results = [];
        for (const probe of probes.filter((each) => each.term === term))
          results.push(await faultOn(subject, probe, grid));
        if (results.some((result) => result !== 'unseen')) tried.push(grid);
        faults.push(...results.filter((result) => typeof result === 'object').slice(0, 1));
      }
      if (faults.length > 0) return refutation(term, tried, faults);
      if (tried.length > 0) judged.set(term, tried);
    }
    if (judged.size === 0) {
      const summary =
        probes.length === 0
          ? "The solver's initial value is fixed, and given noise cannot be used to vary the state, so no term can be tested point by point."
          : 'In one short step, no term is accurate at enough grid points for a single wrong point to stand out.';
      return { verdict: 'skipped', summary };
    }
    const isAlike = [...judged.values()].every(({ length }) => length === grids.length);
    const terms = [...judged].map(([term, tried]) => `the ${term}${isAlike ? '' : ` (${sizesOf(tried)})`}`);
    return {
      verdict: 'passed',
      summary: `No grid point differs from the others in ${listOf(terms)}${isAlike ? `, at ${sizesOf(grids)}` : ''}.`,
      power: `one point off by ${percent(2 * ROOM.inside)} of a term's effect, or by ${percent(2 * ROOM.closure)} next to the boundary, would have been detected`,
    };
  },
});
