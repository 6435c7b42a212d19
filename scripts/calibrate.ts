// The error rates of `verify` and `audit`, and the coverage of its intervals, as Markdown for docs/error-rates.md.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { Argument, Command } from 'commander';
import { integerOption, workersOption } from '../src/cli/options.js';
import { showProgress } from '../src/cli/progress.js';
import { InputError, isError, messageOf } from '../src/errors.js';
import { openPool } from '../src/study/run/pool.js';
import { count } from '../src/text.js';
import { openJournal } from './calibration/journal.js';
import { PARTS, type Settings } from './calibration/measurements.js';
import { GROUPS, inProject, subjectsOf } from './calibration/subjects.js';

interface Options extends Omit<Settings, 'trial'> {
  journal: string;
  workers: number;
}

/** Changes with the build, and with the solvers that are measured. */
function version(): string {
  const solvers = ['test/faults', 'test/solvers', 'test/languages', 'test/harness/claims/textbook']
    .flatMap((folder) =>
      readdirSync(inProject(folder), { recursive: true, encoding: 'utf8' }).map((name) => `${folder}/${name}`),
    )
    .filter((file) => /\.(ts|py|m)$/.test(file));
  return ['dist/.stamp', ...solvers.sort()]
    .reduce((hash, file) => hash.update(readFileSync(inProject(file))), createHash('sha256'))
    .digest('hex')
    .slice(0, 12);
}

async function refuseUnknown(parts: string[], solver: string): Promise<void> {
  for (const group of GROUPS.filter((each) => parts.includes(each))) {
    if ((await subjectsOf(group)).some(({ name }) => name.includes(solver))) continue;
    throw new InputError(`No solver of the part "${group}" has "${solver}" in its name. Name other parts or solvers.`);
  }
}

async function calibrate(named: string[], options: Options): Promise<void> {
  const parts = named.length > 0 ? named : Object.keys(PARTS);
  await refuseUnknown(parts, options.solver ?? '');
  const [journal, pool] = [openJournal(options.journal, version()), openPool(options.workers)];
  const trials = new URL('calibration/trials.js', import.meta.url);
  console.log(`Node ${process.versions.node} on ${cpus()[0]?.model}, with ${count(options.workers, 'worker')}.`);
  try {
    for (const part of parts) {
      const progress = showProgress(`${part} trial`);
      let [done, total] = [0, 0];
      const trial = (name: string, job: unknown): Promise<unknown> =>
        journal.recall([name, job], async () => {
          progress.update(done, ++total);
          const value = await pool.run(trials, name, job);
          progress.update(++done, total);
          return value;
        });
      const { markdown, met } = await PARTS[part]({ ...options, trial: trial as Settings['trial'] });
      progress.stop();
      console.log(`\n${markdown}${met ? '' : '\n\n**The target is missed.**'}`);
      if (!met) process.exitCode = 1;
    }
  } finally {
    await pool.close();
  }
}

await new Command('calibrate')
  .description('Measures how often the verdicts are wrong. Exits 1 if a target is missed.')
  .addArgument(new Argument('[parts...]', 'what to measure; everything by default').choices(Object.keys(PARTS)))
  .option('--seeds <n>', "seeds 1 to n, in place of each part's own number", integerOption(1, 1e5))
  .option('--solver <text>', 'only the solvers or claims whose name holds this text')
  .option('--journal <file>', 'where finished trials are kept, and resumed from', '.spde-check/calibration.jsonl')
  .addOption(workersOption())
  .action(calibrate)
  .parseAsync()
  .catch((error: unknown) => {
    if (!isError(error, 'InputError') && !isError(error, 'SolverError')) throw error;
    console.error(messageOf(error));
    process.exitCode = 2;
  });
