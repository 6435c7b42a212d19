// The time and the memory of `inspect`, as a whole process: on the usual sizes, and on a file of 1 GB.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { listCases, simulate } from '../calibration/recording-trials.js';
import { figure, inTemporaryFolder, median, run, runCommand } from './measure.js';

/** Fills a file of 1 GB with the paths of a smaller one, each copy shifted a little so that no two are equal. */
const ENLARGE = `
import sys, numpy as np
u = np.load(sys.argv[1])
for order, name in zip((False, True), sys.argv[2:]):
    large = np.lib.format.open_memmap(name, "w+", u.dtype, (32 * len(u), *u.shape[1:]), fortran_order=order)
    for copy in range(32):
        large[copy * len(u) : (copy + 1) * len(u)] = np.roll(u, 3 * copy, axis=2)
    large.flush()
`;

/** One row for each recording: its name, its size, the median seconds, and the peak megabytes. */
export function timeRecordings(rounds: number): string[][] {
  return inTemporaryFolder((folder) => {
    simulate(folder, 'explicit-long', 'explicit-short', '--seeds', '1');
    const files = ['explicit-long-1', 'explicit-short-1', 'large', 'large-fortran'].map((name) =>
      join(folder, `${name}.npy`),
    );
    run('python3', ['-c', ENLARGE, ...files.slice(1)]);
    const { options } = listCases().find(({ name }) => name === 'explicit-long')!;
    const names = [
      '10,000 frames',
      '400 paths of 100 frames',
      '12,800 paths of 100 frames',
      'the same in Fortran order',
    ];
    return files.map((recording, i) => {
      const runs = Array.from({ length: rounds }, () => runCommand('inspect', { ...options, recording }));
      const [seconds, peak] = [
        median(runs.map((each) => each.seconds)),
        Math.max(...runs.map((each) => each.megabytes)),
      ];
      return [names[i], ...[statSync(recording).size / 1e6, seconds, peak].map((value) => figure(value))];
    });
  });
}
