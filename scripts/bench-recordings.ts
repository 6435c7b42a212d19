// The time and the memory of `inspect`, as a whole process: on the usual sizes, and on a file of 1 GB.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { commandLine } from '../src/api/replay.js';
import { show } from '../src/text.js';
import { listCases, simulate } from './calibration/recording-trials.js';
import { inProject } from './calibration/subjects.js';

/** Makes the process tell its peak memory, in kilobytes, as it ends. */
const TELL_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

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
  const folder = mkdtempSync(join(tmpdir(), 'spde-check-bench-'));
  try {
    simulate(folder, 'explicit-long', 'explicit-short', '--seeds', '1');
    const files = ['explicit-long-1', 'explicit-short-1', 'large', 'large-fortran'].map((name) =>
      join(folder, `${name}.npy`),
    );
    spawnSync('python3', ['-c', ENLARGE, ...files.slice(1)], { stdio: 'inherit' });
    const { options } = listCases().find(({ name }) => name === 'explicit-long')!;
    const names = [
      '10,000 frames',
      '400 paths of 100 frames',
      '12,800 paths of 100 frames',
      'the same in Fortran order',
    ];
    return files.map((recording, i) => {
      const line = commandLine(
        [process.execPath, '--import', TELL_PEAK, inProject('dist/src/cli/main.js'), 'inspect'],
        { ...options, recording },
      );
      const runs = Array.from({ length: rounds }, () => {
        const started = performance.now();
        const { status, stderr } = spawnSync(line, { shell: true, encoding: 'utf8' });
        if (status === 2) throw new Error(stderr);
        return {
          seconds: (performance.now() - started) / 1000,
          megabytes: (Number(stderr.trim().split('\n').at(-1)) * 1024) / 1e6,
        };
      });
      const seconds = runs.map((run) => run.seconds).sort((a, b) => a - b)[rounds >> 1];
      return [
        names[i],
        ...[statSync(recording).size / 1e6, seconds, Math.max(...runs.map(({ megabytes }) => megabytes))].map((value) =>
          show(value, 3),
        ),
      ];
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
