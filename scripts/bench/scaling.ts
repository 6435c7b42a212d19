// Time and memory at ten times the paths, the steps and the points.
import { collocate } from './collocation.js';
import { study } from './experiment.js';
import { figure, printTable } from './measure.js';

type Case = [name: string, measure: () => { seconds: number; megabytes: number }, expected: number];

/** The first case is the one that the others are compared with. */
function compare(title: string, cases: Case[]): void {
  const timings = cases.map(([, measure]) => measure());
  printTable(
    [title, 'Seconds', 'Ratio', 'Ratio if linear, or N log N', 'Peak MB'],
    cases.map(([name, , expected], i) => {
      const { seconds, megabytes } = timings[i];
      return [name, ...[seconds, seconds / timings[0].seconds, expected, megabytes].map((value) => figure(value))];
    }),
  );
}

const nLogN = (from: number, to: number): number => (to * Math.log(to)) / (from * Math.log(from));

export function scaling(): void {
  const paths = 32;
  compare("The paper's experiment, one worker", [
    [`${paths} paths, 512 modes, 8,192 steps`, () => study({ paths }, 1), 1],
    ['Ten times the paths', () => study({ paths: 10 * paths }, 1), 10],
    ['Ten times the steps', () => study({ paths, steps: [1280, 2560, 5120, 10_240], referenceSteps: 81_920 }, 1), 10],
    ['Ten times the modes', () => study({ paths, modes: [5120] }, 1), nLogN(512, 5120)],
  ]);
  compare('Collocation on an interval', [
    ['32 paths, 512 points, 8,192 steps', () => collocate(), 1],
    ['Ten times the paths', () => collocate({ paths: 320 }), 10],
    ['Ten times the steps', () => collocate({ steps: 81_920 }), 10],
    ['Ten times the points', () => collocate({ modes: 5120 }), nLogN(512, 5120)],
  ]);
  const square = { length: '1,1', modes: 32, paths: 8, steps: 1024 };
  compare('Collocation on a square', [
    ['8 paths, 32 × 32 points, 1,024 steps', () => collocate(square), 1],
    ['Ten times the paths', () => collocate({ ...square, paths: 80 }), 10],
    ['Ten times the steps', () => collocate({ ...square, steps: 10_240 }), 10],
    ['Ten times the points: 101 × 101', () => collocate({ ...square, modes: 101 }), nLogN(32 ** 2, 101 ** 2)],
  ]);
}
