// The paper's experiment: beside a SciPy baseline and an FFTW floor, and in full against the golden errors.
import { join } from 'node:path';
import { readGolden } from '../../src/harness/golden.js';
import type { StudySpec } from '../../src/study/plan/levels.js';
import { count, percent, show } from '../../src/text.js';
import { inProject } from '../calibration/subjects.js';
import { figure, inTemporaryFolder, median, optional, printTable, run } from './measure.js';
import type { StudyTiming } from './study-process.js';

/** Paths for each worker in a round: some seconds' worth, so that starting up counts for little. */
const PATHS = 128;

export function study(changes: StudySpec, workers: number): StudyTiming {
  const job = JSON.stringify({ spec: { preset: 'paper', ...changes }, workers });
  return JSON.parse(
    run(process.execPath, [inProject('dist/scripts/bench/study-process.js'), job]).output,
  ) as StudyTiming;
}

function scipyPerPath(): number {
  // One thread, and no setting that would hold OpenBLAS to a slower kernel than the processor's own.
  const { OPENBLAS_CORETYPE: _type, OPENBLAS_L2_SIZE: _size, ...inherited } = process.env;
  const env = { ...inherited, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' };
  const printed = run('python3', [inProject('scripts/scipy_baseline.py')], { env }).output;
  return (JSON.parse(printed) as { secondsPerPath: number }).secondsPerPath;
}

function floorPerPath(): number {
  return inTemporaryFolder((folder) => {
    run('cc', ['-O2', inProject('scripts/fftw_floor.c'), '-lfftw3', '-o', join(folder, 'floor')]);
    return Number(run(join(folder, 'floor'), []).output);
  });
}

/** The contestants take turns and each ratio is taken within a round, so a change in the machine's load touches both sides. */
export function besideScipy(rounds: number): void {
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

/** Fails the run if the errors are further from the golden ones than this. The final-time error is too heavy-tailed. */
const AGREEMENT = 0.02;

export function wholeExperiment(): void {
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
