// Says what a repeat is: a restart after so many steps, or a period of so many draws.
import { count } from '../../../text.js';
import type { Wording } from '../../diagnosis/causes.js';
import { correlation } from '../dependence.js';
import { readableRun } from '../draws/increments.js';
import type { Run } from '../equation.js';
import { withinLongestStep } from '../step-limit.js';
import type { Subject } from '../subject.js';
import { isConfirmed, keptBack, readBack, type StepReader } from './confirm.js';
import type { Pair, Suspicion } from './search.js';
import { type View, viewsOf } from './views.js';

export interface Repeat extends Suspicion {
  view: View;
  /** The numbers of a step in that view. */
  at: StepReader;
  /** All that the search found in that view. */
  suspicions: Suspicion[];
}

/** Over the steps that were kept back, unrelated entries are 14 standard errors from this correlation. */
const SAME = 0.9;

export const LONGER_PERIOD =
  'Use a generator with a far longer period, and no table of numbers that is read round and round.';

/** A repeat after fewer steps than this may as well be a slip in an index as a period. */
const FEW_STEPS = 8;

interface Source {
  later: number;
  earlier: number;
  lag: number;
}

/** Where each entry comes from, at this lag or next to it. */
function sourcesOf(run: Run, { at, lag }: Repeat): Source[] {
  const columnsAt = (back: number): Float64Array[] => {
    const steps = keptBack(run).map((m) => at(m - back));
    return Array.from(steps[0], (_, j) => Float64Array.from(steps, (step) => step[j]));
  };
  const befores = [lag, lag + 1, lag - 1].filter(Boolean).map((each) => ({ each, columns: columnsAt(each) }));
  return columnsAt(0).flatMap((column, later) => {
    for (const { each, columns } of befores) {
      const earlier = columns.findIndex((other) => Math.abs(correlation(column, other, 1).value) > SAME);
      if (earlier >= 0) return [{ later, earlier, lag: each }];
    }
    return [];
  });
}

async function holdsIn(subject: Subject, run: Run, { read }: View, suspicion: Suspicion): Promise<boolean> {
  const at = await readBack(subject, run, [suspicion.lag]);
  return isConfirmed(run, (step) => read(at(step)), suspicion, subject.alpha);
}

/** Whether whole steps come again at this lag on a coarser grid too; nothing if the solver takes none. */
async function holdsOnCoarserGrid(subject: Subject, run: Run, lag: number): Promise<boolean | undefined> {
  const { along } = run.grid;
  const grid = [along - 1, along - 2, along / 2, 1].map(subject.domain.gridAlong).find((each) => each.along < along);
  const other = grid && (await readableRun(subject, grid, run.steps));
  if (!other) return undefined;
  const [view] = viewsOf(subject, other);
  return holdsIn(subject, other, view, { lag, pairs: view.layouts[0].indices.map((_, j): Pair => [j, j, 1]) });
}

const divisorOf = (a: number, b: number): number => (b === 0 ? a : divisorOf(b, a % b));

/** The period, if the numbers are drawn step by step: a layout has to explain which entries come again, and from where. */
function periodByStep({ view }: Repeat, sources: Source[]): number | undefined {
  return view.layouts.flatMap(({ indices, width }) => {
    const distances = new Set(sources.map((s) => s.lag * width + indices[s.later] - indices[s.earlier]));
    const [[period], read] = [distances, new Set(indices.map((index) => index % width))];
    const due = indices.filter((index) => read.has((((index - period) % width) + width) % width)).length;
    return distances.size === 1 && sources.length === due ? [period] : [];
  })[0];
}

/** The period, if all the steps of one entry are drawn before the next. Every repeat is then a multiple of it. */
function periodByEntry({ steps }: Run, { view, suspicions }: Repeat, sources: Source[]): number | undefined {
  for (const { indices } of view.layouts) {
    const shifts = new Set(sources.map(({ later, earlier }) => indices[later] - indices[earlier]));
    const [shift] = shifts;
    const overlap = indices.filter((index) => indices.includes(index - shift)).length;
    if (shifts.size > 1 || sources.length < overlap || indices.length < view.layouts[0].width - 1) continue;
    const distances = suspicions.flatMap(({ lag, pairs }) => {
      const each = pairs.map(([later, earlier]) => indices[later] - indices[earlier]).sort((a, b) => a - b);
      const usual = each[each.length >> 1];
      return each.filter((other) => other === usual).length > 5 ? [Math.abs(lag + usual * steps)] : [];
    });
    const period = distances.reduce(divisorOf, Math.abs(sources[0].lag + shift * steps));
    // A far smaller divisor would have shown as a repeat at a far smaller lag.
    if (period >= steps || period === sources[0].lag) return period;
  }
  return undefined;
}

/** The fault, and its figure for the evidence. */
export async function explain(
  subject: Subject,
  run: Run,
  repeat: Repeat,
): Promise<Partial<Wording> & { evidence: Record<string, number> }> {
  const [{ lag }, { size, values, n }, sources] = [repeat, run.grid, sourcesOf(run, repeat)];
  const ofPeriod = (period: number, more = '') => ({
    statement: `The solver's random number generator has a period of ${count(period, 'number')}${more}.`,
    remedy: LONGER_PERIOD,
    evidence: { period },
  });
  if (sources.length > 0 && sources.every(({ later, earlier }) => later === earlier)) {
    const isRestart = await holdsOnCoarserGrid(subject, run, lag);
    const each = `if it draws ${count(size, 'number')} in a step at n = ${n}`;
    if (isRestart === false)
      return ofPeriod(
        lag * size,
        `, ${each}${values > size ? `, or of ${count(lag * values, 'number')} if ${values}` : ''}`,
      );
    const or = isRestart ? '' : `, or its generator has a period of ${count(lag, 'step')} at n = ${n}`;
    return {
      statement: `The solver's random numbers start again every ${count(lag, 'step')}${or}.`,
      remedy:
        'Look for a generator that is seeded inside the loop over time, and for a chunk of noise that is not drawn anew.',
      evidence: { restart: lag },
    };
  }
  // Drawn step by step, the numbers come again at the same lag in a longer run.
  const longer = { ...run, steps: run.steps + 7, time: (run.time * (run.steps + 7)) / run.steps };
  const isByStep = await holdsIn(subject, withinLongestStep(subject, longer), repeat.view, repeat);
  const period = sources.length > 0 && (isByStep ? periodByStep(repeat, sources) : periodByEntry(run, repeat, sources));
  if (period) return ofPeriod(period);
  if (lag < FEW_STEPS)
    return { statement: 'A step reuses the random numbers of an earlier one, at other points or modes.', evidence: {} };
  const { length } = repeat.view.layouts[0].indices;
  const about = `, which makes about ${count(Number((lag * length).toPrecision(2)), 'number')} if it draws ${length} in a step`;
  return {
    statement: `The solver's random number generator has a short period: at n = ${n} its numbers come again, at other points or modes, after ${count(lag, 'step')}${isByStep ? about : ''}.`,
    remedy: LONGER_PERIOD,
    evidence: {},
  };
}
