// The parts of the calibration. Each asks for its trials, and gives Markdown and whether its target is met.
import { vector } from '../../src/harness/examination/equation.js';
import { readGolden } from '../../src/harness/golden.js';
import { count, percent, show } from '../../src/text.js';
import { CLAIM_FILES, claimsIn, type Group, type Specimen, subjectsOf } from './subjects.js';
import type * as trials from './trials.js';
import type { Fitted, Verified } from './trials.js';

type Trials = typeof trials;

export interface Settings {
  trial: <Name extends keyof Trials>(name: Name, job: Parameters<Trials[Name]>[0]) => ReturnType<Trials[Name]>;
  /** In place of each part's own number of seeds. */
  seeds?: number;
  /** Only the solvers whose name holds this. */
  solver?: string;
}

export interface Outcome {
  markdown: string;
  met: boolean;
}

function table(columns: string[], rows: (string | number)[][]): string {
  return [columns, columns.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

const outOf = <Item>(items: Item[], test: (item: Item) => boolean): string =>
  `${items.filter(test).length} of ${items.length}`;

interface Examined extends Specimen {
  runs: Verified[];
}

const chosen = async (group: Group, { solver = '' }: Settings): Promise<Specimen[]> =>
  (await subjectsOf(group)).filter(({ name }) => name.includes(solver));

async function examineAll(group: Group, seeds: number, settings: Settings): Promise<Examined[]> {
  const subjects = await chosen(group, settings);
  // Seed by seed, so that a run that is stopped early has something for every solver.
  const bySeed = await Promise.all(
    vector(settings.seeds ?? seeds, (seed) =>
      Promise.all(subjects.map(({ name }) => settings.trial('verifyTrial', { group, name, seed }))),
    ),
  );
  return subjects.map((subject, i) => ({ ...subject, runs: bySeed.map((runs) => runs[i]) }));
}

const BAND = 0.2;

/** How many solvers the usual test rejects, read as "within the band" and as "not below it". */
async function bandRows(group: Group, subjects: Specimen[], { trial }: Settings): Promise<string[][]> {
  const fits = await Promise.all(
    subjects.filter(({ hasBand }) => hasBand).map(({ name }) => trial('bandTrial', { group, name, seed: 1 })),
  );
  const run = fits.filter(({ slope }) => slope !== 'none');
  const rejects = (most: number) => (fit: Fitted) =>
    typeof fit.slope !== 'number' || fit.slope < fit.declared - BAND || fit.slope > fit.declared + most;
  const left = `${fits.length - run.length} take only a seed, and ${subjects.length - fits.length} are not put to it`;
  return [
    [`one slope, within ${BAND} of the declared order`, outOf(run, rejects(BAND)), left],
    [`one slope, at most ${BAND} below the declared order`, outOf(run, rejects(Infinity)), left],
  ];
}

const isRefuted = ({ refuted }: Verified): boolean => refuted.length > 0;
const isUndecided = (run: Verified): boolean => !isRefuted(run) && run.inconclusive.length > 0;

async function comparison(group: Group, examined: Examined[], settings: Settings): Promise<string> {
  const runs = examined.flatMap((each) => each.runs);
  const ours = ['`verify`', outOf(runs, isRefuted), `${runs.filter(isUndecided).length} inconclusive`];
  return table(['test', 'rejected', 'besides'], [ours, ...(await bandRows(group, examined, settings))]);
}

const listed = (runs: Verified[], verdict: 'refuted' | 'inconclusive'): string =>
  [...new Set(runs.flatMap((run) => run[verdict]))].join(', ');

/** The share of faults whose cause has to be named rightly. */
const DIAGNOSED = 0.9;

async function faults(group: Group, title: string, settings: Settings): Promise<Outcome> {
  const examined = await examineAll(group, 1, settings);
  const rows = examined.map(({ name, cause, runs }) => [
    name,
    cause!,
    runs.map((run) => (run.cause === cause ? 'right' : (run.cause ?? 'none'))).join(', '),
    listed(runs, 'refuted'),
  ]);
  const named = examined.flatMap(({ cause, runs }) => runs.map((run) => ({ isRight: run.cause === cause, ...run })));
  const declined = named.filter((run) => run.cause === null).length;
  const diagnosed = `The diagnosis is right for ${outOf(named, ({ isRight }) => isRight)}, and names no cause for ${declined}.`;
  const members = table(['fault', 'cause', 'diagnosis', 'refuted by'], rows);
  return {
    markdown: [`## ${title}`, await comparison(group, examined, settings), diagnosed, members].join('\n\n'),
    met: named.every(isRefuted) && named.filter(({ isRight }) => isRight).length >= DIAGNOSED * named.length,
  };
}

async function smallest(settings: Settings): Promise<Outcome> {
  const subjects = await chosen('smallest', settings);
  const caught = await Promise.all(
    subjects.map(({ name }) =>
      Promise.all(
        vector(settings.seeds ?? 10, (seed) => settings.trial('caughtTrial', { group: 'smallest', name, seed })),
      ),
    ),
  );
  const rows = subjects.map(({ name, refutedBy }, i) => [name, refutedBy!, outOf(caught[i], Boolean)]);
  return {
    markdown: `## The smallest faults\n\n${table(['fault', 'check', 'seeds on which it is refuted'], rows)}`,
    met: caught.flat().every(Boolean),
  };
}

/** A correct solver is to exit 0: an inconclusive run misses the target too. */
function alarms(title: string, examined: Examined[]): Outcome {
  const rows = examined.map(({ name, runs }) => [
    name,
    runs.length,
    `${runs.filter(isRefuted).length} ${listed(runs, 'refuted')}`.trim(),
    `${runs.filter(isUndecided).length} ${listed(runs, 'inconclusive')}`.trim(),
    `${show(Math.max(...runs.map(({ seconds }) => seconds)), 2)} s`,
  ]);
  return {
    markdown: `## ${title}\n\n${table(['solver', 'seeds', 'false alarms', 'inconclusive', 'longest run'], rows)}`,
    met: examined.every(({ runs }) => !runs.some((run) => isRefuted(run) || isUndecided(run))),
  };
}

async function correct(settings: Settings): Promise<Outcome> {
  const examined = await examineAll('correct', 1, settings);
  const { markdown, met } = alarms('Correct solvers', examined);
  return { markdown: `${markdown}\n\n${await comparison('correct', examined, settings)}`, met };
}

const PATHS = 32;
const SEEDS_A_TRIAL = 50;

async function coverage({ trial, seeds: repeats = 1000 }: Settings): Promise<Outcome> {
  const seeds = vector(repeats, (seed) => seed);
  const batches = vector(Math.ceil(repeats / SEEDS_A_TRIAL), (i) =>
    seeds.slice((i - 1) * SEEDS_A_TRIAL, i * SEEDS_A_TRIAL),
  );
  const studies = await Promise.all(
    readGolden('linear-studies').map(async ({ n, slope }) => {
      const covered = await Promise.all(
        batches.map((each) => trial('coverageTrial', { n, paths: PATHS, seeds: each })),
      );
      return { n, slope, share: covered.reduce((a, b) => a + b) / repeats };
    }),
  );
  const rows = studies.map(({ n, slope, share }) => [n, show(slope), percent(share, 3)]);
  const title = `Coverage of 95% intervals, in ${count(repeats, 'repeat')} of ${PATHS} paths`;
  // Two points in 1,000 repeats are 2.9 standard errors, and fewer repeats are allowed as many.
  const allowed = 0.02 * Math.sqrt(Math.max(1000 / repeats, 1));
  return {
    markdown: `## ${title}\n\n${table(['n', 'exact slope', 'covered'], rows)}`,
    met: studies.every(({ share }) => Math.abs(share - 0.95) <= allowed),
  };
}

/** A claim's id says whether it is true. One that is marked `open` is out of reach, and may be inconclusive. */
async function claims({ trial, seeds = 20, solver = '' }: Settings): Promise<Outcome> {
  const rows = [];
  const missed: string[] = [];
  for (const file of CLAIM_FILES) {
    const ids = (await claimsIn(file)).map(({ id }) => id).filter((id) => id.includes(solver));
    const jobs = ids.flatMap((id) => vector(seeds, (seed) => ({ file, id, seed })));
    const runs = await Promise.all(jobs.map(async (job) => ({ ...job, verdict: await trial('claimTrial', job) })));
    const right = runs.filter(({ id, verdict }) => verdict === (id.startsWith('true.') ? 'passed' : 'refuted'));
    const open = runs.filter(({ verdict }) => verdict === 'inconclusive');
    const others = runs.filter((run) => !right.includes(run) && !(open.includes(run) && run.id.includes('.open.')));
    missed.push(...others.map(({ id, seed, verdict }) => `- ${id} is ${verdict} on seed ${seed}`));
    rows.push([file, ids.length, runs.length, right.length, open.length, runs.length - right.length - open.length]);
  }
  const columns = ['claims on', 'claims', 'runs', 'right', 'inconclusive', 'wrong'];
  return {
    markdown: ['### Claims', table(columns, rows), missed.join('\n')].join('\n\n').trim(),
    met: missed.length === 0,
  };
}

export const PARTS: Record<string, (settings: Settings) => Promise<Outcome>> = {
  zoo: (settings) => faults('zoo', 'Faulty solvers', settings),
  unseen: (settings) => faults('unseen', 'Faults that were written after the rules of the diagnosis', settings),
  smallest,
  correct,
  builtin: async (settings) => alarms('Built-in schemes', await examineAll('builtin', 200, settings)),
  numpy: async (settings) => alarms('NumPy solvers', await examineAll('numpy', 5, settings)),
  settings: async (settings) => alarms('NumPy solvers in other settings', await examineAll('settings', 10, settings)),
  fields: async (settings) =>
    alarms('NumPy solvers with other noises and on rectangles', await examineAll('fields', 10, settings)),
  honest: async (settings) =>
    alarms('NumPy solvers with other ways of stepping', await examineAll('honest', 2, settings)),
  functions: async (settings) => alarms('Python and MATLAB functions', await examineAll('functions', 5, settings)),
  coverage,
  claims,
};
