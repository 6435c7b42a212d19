// The speed of the paper's experiment beside a SciPy baseline and an FFTW floor, as Markdown for docs/performance.md.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command, InvalidArgumentError } from 'commander';
import { parseDrift } from '../src/drift/parse.js';
import { messageOf } from '../src/errors.js';
import { readGolden } from '../src/harness/golden.js';
import { builtinSolver } from '../src/solver/schemes/builtin.js';
import type { StudySpec } from '../src/study/plan/levels.js';
import { count, percent, show } from '../src/text.js';
import { timeRecordings } from './bench-recordings.js';
import type { StudyTiming } from './bench-study.js';

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));
const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Paths for each worker in a round: some seconds' worth, so that starting up counts for little. */
const PATHS = 128;

function run(command: string, args: string[], env = process.env): string {
  return execFileSync(command, args, { encoding: 'utf8', env, stdio: ['ignore', 'pipe', 'pipe'] });
}

function study(changes: StudySpec, workers: number): StudyTiming {
  const job = JSON.stringify({ spec: { preset: 'paper', ...changes }, workers });
  return JSON.parse(run(process.execPath, [pathOf('bench-study.js'), job])) as StudyTiming;
}

function scipyPerPath(): number {
  // One thread, and no setting that would hold OpenBLAS to a slower kernel than the processor's own.
  const { OPENBLAS_CORETYPE: _type, OPENBLAS_L2_SIZE: _size, ...inherited } = process.env;
  const env = { ...inherited, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' };
  const printed = run('python3', [pathOf('../../scripts/scipy_baseline.py')], env);
  return (JSON.parse(printed) as { secondsPerPath: number }).secondsPerPath;
}

function floorPerPath(): number {
  const folder = mkdtempSync(join(tmpdir(), 'spde-check-bench-'));
  try {
    run('cc', ['-O2', pathOf('../../scripts/fftw_floor.c'), '-lfftw3', '-o', join(folder, 'floor')]);
    return Number(run(join(folder, 'floor'), []));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** NaN, and a line on what to install, if the measurement cannot be made here. */
function optional(measure: () => number, needs: string): number {
  try {
    return measure();
  } catch (error) {
    console.error(`Not measured, as it needs ${needs}: ${messageOf(error).trim().split('\n').at(-1)}`);
    return NaN;
  }
}

const figure = (value: number, unit = ''): string => (Number.isNaN(value) ? 'not measured' : show(value, 3) + unit);

function printTable(header: string[], rows: string[][]): void {
  const lines = [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n${lines.join('\n')}`);
}

/** The contestants take turns and each ratio is taken within a round, so a change in the machine's load touches both sides. */
function sideBySide(rounds: number): void {
  const results = Array.from({ length: rounds }, (_, round) => {
    console.error(`Round ${round + 1} of ${rounds}`);
    const scipy = optional(scipyPerPath, 'python3 with NumPy and SciPy');
    const [one, two] = [1, 2].map((workers) => study({ paths: workers * PATHS }, workers));
    const floor = optional(floorPerPath, 'cc and FFTW (Debian: libfftw3-dev)');
    const seconds = { scipy, one: one.seconds / PATHS, two: two.seconds / (2 * PATHS), floor };
    return { seconds, megabytes: { scipy: NaN, one: one.megabytes, two: two.megabytes, floor: NaN } };
  });
  const times = results.map(({ seconds }) => seconds);
  const row = (name: string, key: keyof (typeof times)[number]): string[] => [
    name,
    figure(median(times.map((time) => time[key]))),
    figure(median(times.map((time) => time.scipy / time[key])), '×'),
    figure(median(times.map((time) => time[key] / time.floor)), '×'),
    figure(Math.max(...results.map(({ megabytes }) => megabytes[key]))),
  ];
  printTable(
    ["The paper's experiment", 'Seconds a path', 'Speed over SciPy', 'Time over the floor', 'Peak MB'],
    [
      row('SciPy baseline, one core', 'scipy'),
      row('spde-check, one worker', 'one'),
      row('spde-check, two workers', 'two'),
      row('FFTW floor, one core', 'floor'),
    ],
  );
  const speedUp = figure(median(times.map(({ one, two }) => one / two)));
  console.log(
    `\nTwo workers are ${speedUp} times as fast as one. Each figure is the median of ${count(rounds, 'round')}.`,
  );
}

/** The cost of the solves that the checks make, noise included. */
function smallSolves(): void {
  const [sizes, steps] = [[8, 32, 128], 512];
  const { solve } = builtinSolver();
  const microseconds = (formula: string, n: number): number => {
    const initial = Float64Array.from({ length: n }, (_, k) => (k + 1) ** -2);
    const problem = { n, steps, time: 1, diffusion: 1, sigma: 1, drift: parseDrift(formula), initial, save: [steps] };
    const started = performance.now();
    let paths = 0;
    for (; performance.now() - started < 300; paths += 4) solve({ ...problem, paths: 4, seed: paths });
    return (1000 * (performance.now() - started)) / (paths * steps);
  };
  printTable(
    [`Microseconds a path and step, τ = 1/${steps}`, ...sizes.map((n) => count(n, 'mode'))],
    ['u - u^3', '20*(u - u^3)', 'u^4 - u^5', 'u - u^3 + sin(u)', 'abs(u) - u^3'].map((formula) => [
      `\`${formula}\``,
      ...sizes.map((n) => figure(median([0, 1, 2].map(() => microseconds(formula, n))))),
    ]),
  );
}

function scaling(): void {
  const paths = 32;
  const cases: [name: string, changes: StudySpec, expected: number][] = [
    [`${paths} paths, 512 modes, 8,192 steps`, {}, 1],
    ['Ten times the paths', { paths: 10 * paths }, 10],
    ['Ten times the steps', { steps: [1280, 2560, 5120, 10_240], referenceSteps: 81_920 }, 10],
    ['Ten times the modes', { modes: [5120] }, (10 * Math.log(5120)) / Math.log(512)],
  ];
  const timings = cases.map(([, changes]) => study({ paths, ...changes }, 1));
  printTable(
    ['One worker', 'Seconds', 'Ratio', 'Ratio if linear, or N log N', 'Peak MB'],
    cases.map(([name, , expected], i) => {
      const { seconds, megabytes } = timings[i];
      return [name, ...[seconds, seconds / timings[0].seconds, expected, megabytes].map((value) => figure(value))];
    }),
  );
}

function startUp(): void {
  const main = pathOf('../src/cli/main.js');
  const commands = [
    [main, '--help'],
    [main, '--version'],
    ['--eval', ''],
  ];
  const rounds = Array.from({ length: 21 }, () =>
    commands.map((args) => {
      const started = performance.now();
      run(process.execPath, args);
      return performance.now() - started;
    }),
  );
  const [help, version, bare] = commands.map((_, i) => figure(median(rounds.map((round) => round[i])), ' ms'));
  console.log(`\n\`--help\` takes ${help} and \`--version\` ${version}, of which Node's own start takes ${bare}.`);
}

/** Fails the run if the errors are further from the golden ones than this. The final-time error is too heavy-tailed. */
const AGREEMENT = 0.02;

function wholeExperiment(): void {
  const golden = readGolden('studies').find(({ name }) => name === "the paper's experiment")!;
  const { seconds, megabytes, errors } = study({}, 2);
  console.log(
    `\nAll ${count(golden.paths, 'path')} on two workers take ${figure(seconds, ' s')} and ${figure(megabytes, ' MB')}.`,
  );
  const rows = (['supL2', 'lqLq'] as const).map((norm) => {
    const gap = Math.max(...errors[norm].map((error, level) => Math.abs(error / golden.errors[norm]![level] - 1)));
    if (!(gap <= AGREEMENT)) process.exitCode = 1;
    return [norm, ...errors[norm].map((error) => show(error)), percent(gap)];
  });
  printTable(['Error', ...golden.steps.map((steps) => count(steps, 'step')), 'Furthest from golden'], rows);
}

function wholeNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1.');
  return Number(text);
}

const options = new Command('npm run bench --')
  .description("By default: the paper's experiment beside SciPy and FFTW, small solves, and start-up.")
  .option('--rounds <n>', 'how often each contestant runs; the median counts', wholeNumber, 3)
  .option('--scaling', 'time and memory at ten times the paths, steps and modes')
  .option('--full', 'the whole experiment, against golden/studies.json; exit 1 if it is more than 2% off')
  .option('--recordings', 'the time and memory of inspect, up to a file of 1 GB')
  .parse()
  .opts<{ rounds: number; scaling?: boolean; full?: boolean; recordings?: boolean }>();

console.log(`${cpus()[0]?.model.trim()}, ${count(availableParallelism(), 'core')}, Node ${process.versions.node}.`);
if (options.scaling) scaling();
if (options.full) wholeExperiment();
if (options.recordings)
  printTable(['`inspect` on 100 points', 'File, MB', 'Seconds', 'Peak MB'], timeRecordings(options.rounds));
if (!options.scaling && !options.full && !options.recordings) {
  sideBySide(options.rounds);
  smallSolves();
  startUp();
}
