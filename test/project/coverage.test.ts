// c8 around vitest can report nothing, or 100% whatever ran. So it is run here on tests whose reach is known.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratch } from '../support/cli.js';

test('coverage counts what ran, in a test and in a child process, and nothing else', () => {
  const folder = scratch();
  const [c8, vitest] = ['c8/bin/c8.js', 'vitest/vitest.mjs'].map((script) => join(ROOT, 'node_modules', script));
  const tests = ['test/noise/ou.test.ts', 'test/project/contract.test.ts', '-t', '^(?!--json)|"order"'];
  const { status, stderr } = spawnSync(
    process.execPath,
    [c8, '--temp-directory', join(folder, 'raw'), '--reports-dir', folder, process.execPath, vitest, 'run', ...tests],
    { cwd: ROOT, encoding: 'utf8' },
  );
  const summary = JSON.parse(readFileSync(join(folder, 'coverage-summary.json'), 'utf8'));
  const of = (file) => summary[join(ROOT, file)].lines.pct;

  expect(of('src/noise/ou.ts')).toBeGreaterThan(90);
  // Only the child process that runs `order` loads this file, and it meets no error.
  expect(of('src/cli/main.ts')).toSatisfy((percent) => percent > 50 && percent < 100);
  expect(of('src/api/study/solve.ts')).toBe(0);
  expect([status, stderr]).toEqual([1, expect.stringContaining('does not meet global threshold (90%)')]);
});
