// Has a solver changed since its baseline was recorded?
import { InputError } from '../../errors.js';
import { recordedSpec, settingOf } from '../../setting/setting.js';
import { describeSizes } from '../../setting/sizes.js';
import { fixedStart, fixedStartInModes, hasOtherStart, sameStart } from '../../solver/fixed-start.js';
import { objection } from '../../solver/protocol/request.js';
import type { KnownDescription } from '../../solver/solver.js';
import { traitsOf } from '../../study/setting.js';
import { count } from '../../text.js';
import type { Check, Context, Finding } from '../check.js';
import { withinMeasuredLimits } from '../examination/stability/adopt.js';
import { withoutExplosions } from '../examination/stability/explosion.js';
import { baselinePath, readBaseline, recordAgain, replaceableBaseline, writeBaseline } from './file.js';
import { compareTrajectories, lacksTrajectories, recordTrajectories, trajectoryRequest } from './pathwise.js';
import { requestOf, sizeFor } from './problems.js';
import { type Baseline, FEWEST_MODES, MOST_POINTS } from './schema.js';
import { compareLaw, recordLaw } from './statistical.js';

/** Steps solved to 1e-10, on another machine or with another linear algebra library, add up to less than this. */
const DEFAULT_TOLERANCE = 1e-8;

/** The id of the check that records a baseline. */
export const RECORD_ID = 'baseline.record';

export interface BaselineOptions {
  folder: string;
  /** Record the baseline, instead of comparing with it. */
  update?: boolean;
  /** The checks that have refuted the solver in this run. If there are any, nothing is recorded. */
  refuted?: readonly string[];
}

/** Why the baseline cannot guard this solver, if it cannot; the words go on from "The solver ...". */
function misfit({ setting, pathwise, statistical }: Baseline, solver: KnownDescription): string | undefined {
  const [recordedOn, own] = [traitsOf(setting), traitsOf(solver)];
  const differing = Object.keys(own).find((name) => String(own[name]) !== String(recordedOn[name]));
  if (differing)
    return `is of another setting, with ${differing} ${String(own[differing])}, not ${String(recordedOn[differing])}`;
  const requests = [
    ...pathwise.map(trajectoryRequest),
    ...(statistical ? [{ ...requestOf(statistical), seed: 0 }] : []),
  ];
  const reason = requests
    .map((request) => objection(solver, { ...request, initial: fixedStart(solver, request.n) ?? request.initial }))
    .find(Boolean);
  if (reason !== undefined) return reason;
  if (!requests.every(({ n, initial }) => sameStart(initial, fixedStartInModes(solver, n) ?? initial)))
    return `${hasOtherStart(solver)}, and another is recorded`;
  const recorded = new Set(pathwise.map(({ noise }) => noise));
  const missing = solver.noise.find((kind) => (kind === 'seed' ? !statistical : !recorded.has(kind)));
  if (missing !== undefined) return `takes noise as ${missing}, for which nothing is recorded`;
  return pathwise.length === 0 && !lacksTrajectories(solver)
    ? 'can run without noise, for which nothing is recorded'
    : undefined;
}

function baselineFor(folder: string, solver: KnownDescription): Baseline {
  const baseline = readBaseline(folder);
  const reason = misfit(baseline, solver);
  if (reason === undefined) return baseline;
  throw new InputError(
    `The baseline ${baselinePath(folder)}, of "${baseline.solver}", does not fit: the solver "${solver.name}" ${reason}. ` +
      `Name this solver's folder, or ${recordAgain(folder)}.`,
  );
}

function requireSizes(solver: KnownDescription): void {
  const { sizes, dimension, withPoints } = settingOf(solver).domain;
  const n = sizeFor(solver, 1);
  if (n ** dimension <= MOST_POINTS && withPoints(n).size >= FEWEST_MODES) return;
  throw new InputError(
    `The solver "${solver.name}" takes only ${describeSizes(sizes!)}, and a baseline needs a grid of ${FEWEST_MODES} modes to ${count(MOST_POINTS, 'point')}${dimension > 1 ? ' in all' : ''}. Let it take such a size, or leave out --golden.`,
  );
}

/** Refuses, before any check has run, a baseline that cannot be compared with or a folder that cannot be recorded in. */
export function prepareBaseline({ folder, update }: BaselineOptions, solver: KnownDescription): void {
  if (!update) return void baselineFor(folder, solver);
  requireSizes(solver);
  replaceableBaseline(folder);
}

/** A warning if these checks leave the baseline out, lest a green run be taken for an unchanged solver. */
export function unusedBaseline({ folder }: BaselineOptions, selected: readonly { id: string }[]): string[] {
  if (selected.some(({ id }) => id.startsWith('baseline.'))) return [];
  return [`Nothing is compared with ${baselinePath(folder)}. Add "baseline" to the checks that you select.`];
}

/** Zeros would agree with zeros for ever. */
function ifOnlyZeros(
  { pathwise, statistical }: Pick<Baseline, 'pathwise' | 'statistical'>,
  lead: string,
): Finding | undefined {
  const means = statistical?.statistics.filter(({ name }) => name.startsWith('mean'));
  const values = pathwise.length > 0 ? pathwise.flatMap(({ u }) => u.flat(2)) : means?.map(({ value }) => value);
  if (!values?.every((value) => value === 0)) return undefined;
  return {
    verdict: 'inconclusive',
    summary: `${lead}: the solver returns only zeros. Fix that first: see limit.diffusion.`,
  };
}

async function record({ folder, refuted = [] }: BaselineOptions, { solver, drift }: Context): Promise<Finding> {
  const path = baselinePath(folder);
  if (refuted.length > 0) {
    const summary = `${path} is not written, as the solver fails ${refuted.join(', ')}. To record it all the same, add --only baseline.`;
    return { verdict: 'skipped', summary, warnings: ['No baseline was recorded.'] };
  }
  const old = replaceableBaseline(folder);
  const tolerance = old?.tolerance ?? DEFAULT_TOLERANCE;
  const pathwise = await recordTrajectories(solver, drift);
  const again = pathwise.length > 0 ? await compareTrajectories(solver, pathwise, tolerance) : undefined;
  if (again?.verdict === 'refuted') {
    return {
      ...again,
      summary: `${path} is not written: the solver does not repeat its own answers. ${again.summary}`,
    };
  }
  const statistical = solver.noise.includes('seed') ? await recordLaw(solver, tolerance) : undefined;
  const empty = ifOnlyZeros({ pathwise, statistical }, `${path} is not written`);
  if (empty) return empty;
  writeBaseline(folder, {
    solver: solver.name,
    setting: recordedSpec(settingOf(solver)),
    tolerance,
    pathwise,
    statistical,
  });
  const parts = [
    ...(pathwise.length > 0 ? [count(pathwise.length, 'pathwise case')] : []),
    ...(statistical ? [`the statistics of ${count(statistical.paths, 'path')}`] : []),
  ];
  return {
    verdict: 'passed',
    summary: `Recorded ${parts.join(' and ')} in ${path}. ${old ? 'Review the diff, and commit it.' : 'Commit it.'}`,
  };
}

/** A comparison, with what the user may do about its outcome. */
async function against(
  folder: string,
  { solver }: Context,
  compare: (baseline: Baseline) => Promise<Finding>,
): Promise<Finding> {
  const baseline = baselineFor(folder, solver);
  const compared = await compare(baseline);
  const finding = (compared.verdict === 'passed' && ifOnlyZeros(baseline, 'Nothing was measured')) || compared;
  if (finding.verdict === 'refuted') finding.summary += ` If the change is meant, ${recordAgain(folder)}.`;
  if (baseline.solver !== solver.name)
    finding.warnings = [`The baseline is of "${baseline.solver}", and this is "${solver.name}".`];
  return finding;
}

/** The checks against a baseline; with `update`, one check that records it, which belongs after all others. */
export function baselineChecks(options: BaselineOptions): Check[] {
  const { folder, update } = options;
  if (update) {
    const claim = 'The solver repeats its own answers, so that they can be recorded as a baseline.';
    return [withinMeasuredLimits({ id: RECORD_ID, claim, run: (context) => record(options, context) })];
  }
  return [
    {
      id: 'baseline.pathwise',
      claim: 'On the recorded noise, the solver gives the recorded states.',
      skip: ({ solver }) => lacksTrajectories(solver),
      run: (context) =>
        against(folder, context, ({ pathwise, tolerance }) =>
          compareTrajectories(withoutExplosions(context.solver), pathwise, tolerance),
        ),
    },
    {
      id: 'baseline.statistical',
      claim: 'With its own noise, the solver has the recorded statistics.',
      skip: ({ solver }) =>
        solver.noise.includes('seed') ? undefined : 'The solver takes no seed: it draws no noise itself.',
      run: (context) =>
        against(folder, context, ({ statistical, tolerance }) =>
          compareLaw({ ...context, solver: withoutExplosions(context.solver) }, statistical!, tolerance),
        ),
    },
  ];
}
