import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { MAIN } from '../../support/cli.js';
import { words } from '../support.js';

const REPORTER = `data:text/javascript,import { readFileSync } from 'node:fs';
  process.on('exit', () => console.error(readFileSync('/proc/self/status', 'utf8')));`;

/** The most memory that the command held, in MB. */
function peak(line) {
  const { status, stderr } = spawnSync(process.execPath, ['--import', REPORTER, MAIN, ...words(line)], {
    encoding: 'utf8',
  });
  expect(status).toBe(0);
  return Number(/VmHWM:\s*(\d+) kB/.exec(stderr)[1]) / 1024;
}

test.runIf(process.platform === 'linux')('memory does not grow with the steps', () => {
  const line = 'converge --drift 0 --modes 512 --steps 4,8 --paths 2 --no-checkpoint --reference-steps';
  const [short, long] = [peak(`${line} 256`), peak(`${line} 16384`)];
  // To hold the longer run's noise would take 128 MB. Half of that leaves room for the collector's moods.
  expect(long - short).toBeLessThan(64);
  expect(long).toBeLessThan(300);
});
