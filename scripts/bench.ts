// The benchmarks, as Markdown for docs/performance.md.
import { availableParallelism, cpus } from 'node:os';
import { Command, InvalidArgumentError } from 'commander';
import { count } from '../src/text.js';
import { besideXmds } from './bench/collocation.js';
import { timeCommands } from './bench/commands.js';
import { smallSolves } from './bench/drifts.js';
import { besideScipy, wholeExperiment } from './bench/experiment.js';
import { figure, median, printTable, run } from './bench/measure.js';
import { timeRecordings } from './bench/recordings.js';
import { scaling } from './bench/scaling.js';
import { inProject } from './calibration/subjects.js';

function startUp(): void {
  const main = inProject('dist/src/cli/main.js');
  const commands = [
    [main, '--help'],
    [main, '--version'],
    ['--eval', ''],
  ];
  const rounds = Array.from({ length: 21 }, () => commands.map((args) => 1000 * run(process.execPath, args).seconds));
  const [help, version, bare] = commands.map((_, i) => figure(median(rounds.map((round) => round[i])), ' ms'));
  console.log(`\n\`--help\` takes ${help} and \`--version\` ${version}, of which Node's own start takes ${bare}.`);
}

function wholeNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1.');
  return Number(text);
}

const options = new Command('npm run bench --')
  .description(
    "By default: collocation beside XMDS2, the paper's experiment beside SciPy and FFTW, small solves, and start-up.",
  )
  .option('--rounds <n>', 'how often each contestant runs; the median counts', wholeNumber, 3)
  .option('--scaling', 'time and memory at ten times the paths, steps and modes')
  .option('--full', 'the whole experiment, against golden/studies.json; exit 1 if it is more than 2% off')
  .option('--recordings', 'the time and memory of inspect, up to a file of 1 GB')
  .option('--commands', 'the time and memory of verify, audit, drift, converge and solve')
  .parse()
  .opts<{ rounds: number; scaling?: boolean; full?: boolean; recordings?: boolean; commands?: boolean }>();

console.log(`${cpus()[0]?.model.trim()}, ${count(availableParallelism(), 'core')}, Node ${process.versions.node}.`);
if (options.scaling) scaling();
if (options.full) wholeExperiment();
if (options.recordings)
  printTable(['`inspect` on 100 points', 'File, MB', 'Seconds', 'Peak MB'], timeRecordings(options.rounds));
if (options.commands) timeCommands();
if (!options.scaling && !options.full && !options.recordings && !options.commands) {
  besideXmds(options.rounds);
  besideScipy(options.rounds);
  smallSolves(options.rounds);
  startUp();
}
