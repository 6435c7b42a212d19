import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratch } from '../support/cli.js';

test.each([
  ['src/stats/a.ts', '../noise/ou.js', 1],
  ['src/tables/formats/a.ts', '../../harness/check.js', 1],
  ['src/recordings/formats/a.ts', '../../solver/open.js', 1],
  ['src/solver/a.ts', '../study/pool.js', 1],
  ['src/harness/a.ts', '../../properties/index.js', 1],
  ['properties/ou/a.ts', '../../src/index.js', 1],
  ['src/report/a.ts', '../api/caller.js', 1],
  ['src/api/a.ts', '../cli/progress.js', 1],
  ['src/api/a.ts', '../report/tally.js', 0],
  ['src/study/a.ts', '../solver/open.js', 0],
])('the linter holds the layers: %s importing %s exits %i', (file, target, code) => {
  const cwd = scratch();
  copyFileSync(join(ROOT, '.oxlintrc.json'), join(cwd, '.oxlintrc.json'));
  mkdirSync(dirname(join(cwd, file)), { recursive: true });
  writeFileSync(join(cwd, file), `export { a } from '${target}';\n`);
  const { status, stdout } = spawnSync(join(ROOT, 'node_modules/.bin/oxlint'), [], { cwd, encoding: 'utf8' });
  expect([status, stdout.includes('Imports run one way')]).toEqual([code, code === 1]);
});
