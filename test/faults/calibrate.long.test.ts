import { spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { coverageTrial } from '../../scripts/calibration/trials.js';
import { ROOT, scratch } from '../support/cli.js';

function calibrate(journal, ...args) {
  const script = join(ROOT, 'dist/scripts/calibrate.js');
  return spawnSync(process.execPath, [script, ...args, '--journal', journal, '--workers', '1'], { encoding: 'utf8' });
}

test('95% intervals hold the exact slope about 95 times in 100', async () => {
  const covered = await coverageTrial({ n: 2, paths: 32, seeds: Array.from({ length: 200 }, (_, i) => i + 1) });
  // Three standard errors of 200 repeats on either side.
  expect(Math.abs(covered / 200 - 0.95)).toBeLessThan(0.046);
});

test('a fault that the fixed band accepts is refuted', () => {
  const { status, stdout } = calibrate(join(scratch(), 'journal'), 'zoo', '--solver', 'given noise 2% up');
  expect(stdout).toContain('| `verify` | 1 of 1 |');
  expect(stdout).toContain('| one slope, within 0.2 of the declared order | 0 of 1 |');
  expect(status).toBe(0);
});

test('a killed run goes on from its journal, and a false alarm fails it', () => {
  const journal = join(scratch(), 'journal');
  const run = (seeds) => calibrate(journal, 'builtin', '--solver', 'implicit-euler', '--seeds', seeds);
  expect(run('1')).toMatchObject({ status: 0, stdout: expect.stringContaining('| implicit-euler | 1 | 0 | 0 |') });

  writeFileSync(journal, readFileSync(journal, 'utf8').replace('"refuted":[]', '"refuted":["noise.scale"]'));
  appendFileSync(journal, '\n{"version":"cut sh');
  const resumed = run('2');
  expect(resumed.stdout).toContain('| implicit-euler | 2 | 1 noise.scale | 0 |');
  expect(resumed.status).toBe(1);
});

test('a solver that is not there is refused', () => {
  const { status, stderr } = calibrate(join(scratch(), 'journal'), 'zoo', '--solver', 'absent');
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(/^No solver of the part "zoo".*\n$/) });
});
