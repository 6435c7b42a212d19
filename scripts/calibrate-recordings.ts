// The error rates of `inspect` and the coverage of its intervals, as Markdown for docs/error-rates.md.
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { integerOption, workersOption } from '../src/cli/options.js';
import { mean } from '../src/stats/estimate.js';
import { openPool } from '../src/study/run/pool.js';
import { count, percent, show } from '../src/text.js';
import { openJournal } from './calibration/journal.js';
import { type Case, listCases, type Trial } from './calibration/recording-trials.js';
import { inProject } from './calibration/subjects.js';

/** Seeds are simulated side by side, this many at a time. */
const AT_ONCE = 5;

const command = new Command('npm run calibrate:recordings --')
  .argument('[names...]', 'groups or cases of test/recordings/cases.py; by default all')
  .option('--seeds <n>', 'recordings of each case', integerOption(1, 1e4), 50)
  .option('--first-seed <n>', 'the first of their seeds', integerOption(0, 1e9), 1)
  .option('--journal <file>', 'keeps finished trials, so that a killed run goes on', '.spde-check/recordings.jsonl')
  .addOption(workersOption())
  .parse();
const options = command.opts<{ seeds: number; firstSeed: number; journal: string; workers: number }>();
const isNamed = ({ name, group }: Case, names: readonly string[]): boolean =>
  names.includes(name) || names.includes(group);
const all = listCases();
const unknown = command.args.find((name) => !all.some((each) => isNamed(each, [name])));
if (unknown)
  command.error(`There is no case or group "${unknown}". test/recordings/simulate.py --list names them.`, {
    exitCode: 2,
  });
const cases = all.filter((each) => command.args.length === 0 || isNamed(each, command.args));

const [journal, pool] = [
  openJournal(options.journal, readFileSync(inProject('dist/.stamp'), 'utf8')),
  openPool(options.workers),
];
const module = new URL('calibration/recording-trials.js', import.meta.url);

async function trialsOf(subject: Case): Promise<Trial[]> {
  const jobs = Array.from({ length: Math.ceil(options.seeds / AT_ONCE) }, (_, i) => ({
    subject,
    first: options.firstSeed + i * AT_ONCE,
    seeds: Math.min(AT_ONCE, options.seeds - i * AT_ONCE),
  }));
  return (
    await Promise.all(jobs.map((job) => journal.recall(job, () => pool.run<Trial[]>(module, 'recordingTrials', job))))
  ).flat();
}

const results = await Promise.all(cases.map(trialsOf)).finally(() => pool.close());
const tally = (trials: readonly Trial[]): number[] =>
  ['passed', 'inconclusive', 'refuted'].map((verdict) => trials.filter((trial) => trial.verdict === verdict).length);

console.log(
  '| case | passed | inconclusive | refuted | diffusion | sigma | not passed |\n|---|---|---|---|---|---|---|',
);
for (const [i, { name, fault }] of cases.entries()) {
  const trials = results[i];
  const [ratios, widths] = (['ratios', 'widths'] as const).map((field) =>
    [0, 1].map((j) => mean(trials.map((trial) => trial[field][j]))),
  );
  const estimates = ratios.map((ratio, j) =>
    ratio > 0 && ratio < Infinity ? `${show(ratio, 3)} ± ${show(widths[j], 2)}` : '',
  );
  console.log(
    `| ${[name, ...tally(trials), ...estimates, [...new Set(trials.flatMap(({ others }) => others))].join(', ')].join(' | ')} |`,
  );
  if (trials.some(({ verdict }) => verdict === (fault ? 'passed' : 'refuted'))) process.exitCode = 1;
}
for (const group of new Set(cases.map((each) => each.group))) {
  const trials = results.filter((_, i) => cases[i].group === group).flat();
  const [passed, inconclusive, refuted] = tally(trials);
  console.log(
    `\n${group}: of ${count(trials.length, 'recording')}, ${passed} passed, ${inconclusive} inconclusive, ${refuted} refuted.`,
  );
  if (cases.some((each) => each.group === group && each.fault)) continue;
  for (const name of ['diffusion', 'sigma', 'drift'] as const) {
    const covers = trials.flatMap((trial) => trial.covers[name]).map(Number);
    if (covers.length > 0)
      console.log(
        `The truth of the ${name} lies in ${percent(mean(covers), 4)} of ${count(covers.length, 'interval')}.`,
      );
  }
}
