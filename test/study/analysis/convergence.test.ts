import '../../support/uncounted.js';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { exitCode } from '../../../src/harness/report.js';
import { converge } from '../../../src/index.js';
import { readRecord, writeRecord } from '../../../src/study/store/record.js';
import { layoutOf } from '../../../src/study/store/layout.js';
import { cli, cliJson, scratchWith } from '../../support/cli.js';
import { FIXTURES, SOLVERS, words } from '../support.js';

/** Implicit Euler for the heat equation, with `value` for each entry u of the state at step m, and these fields. */
const folderWith = (value, fields = '') =>
  scratchWith({
    'solver.mjs': `import sound from '${join(SOLVERS, 'spectral.mjs')}';
      const solve = (r) => sound.solve(r).map((path) => path.map((state, j) => state.map((u, i) => { const m = r.save[j]; return ${value}; })));
      export default { ...sound, solve, ${fields} };`,
  });

const STUDY = 'converge solver.mjs --modes 16 --paths 32 --workers 1 --no-checkpoint';
const LOG = 'Math.log(1 + m)';
const DRIFTING = 'u + 0.1 * Math.log(r.steps)';

function outcomeOf(cwd, line) {
  const { status, report } = cliJson(words(line.trim()), { cwd });
  return [status, report.checks.at(-1).summary];
}

/** The same for the study with these flags, in this thread, which spares loading the program twice. */
async function outcomeWith(cwd, flags = '') {
  const valueOf = (name, text) =>
    name === 'steps' ? text.split(',').map(Number) : name === 'initial' || Number.isNaN(+text) ? text : +text;
  const options = [...flags.matchAll(/--(\w+) (\S+)/g)].map(([, name, text]) => [name, valueOf(name, text)]);
  const report = await converge({
    solver: createRequire(import.meta.url)(join(cwd, 'solver.mjs')).default,
    modes: flags.includes('--refine') ? undefined : 16,
    paths: 32,
    workers: 1,
    ...Object.fromEntries(options),
  });
  return [exitCode(report), report.checks.at(-1).summary];
}

describe('converge does not pass a solver that', () => {
  test.each([
    ['returns log(1 + step)', LOG, '', 1, /does not depend on the noise/],
    ['returns log(1 + step), whose slope is above the claim', LOG, '--expect 0.1', 1, /does not depend on the noise/],
    ['returns log(1 + step), on one path', LOG, '--paths 1', 1, /does not depend on the noise/],
    ['returns zeros', '0', '--refine space', 1, /does not depend on the initial value or the noise/],
    ['returns zeros without noise', '0', '--sigma 0 --initial 1', 1, /does not depend on the initial value/],
    ['returns its initial value', 'r.initial[i]', '--sigma 0 --initial 1', 1, /stays at its initial value/],
    ['moves off like log(steps)', DRIFTING, '', 3, /mainly because the levels come nearer to the reference/],
    ['moves off like log(steps), with a claim', DRIFTING, '--expect 0.2', 3, /mainly because the levels come nearer/],
    ['does so on uneven levels', DRIFTING, '--steps 16,128,256', 3, /mainly because the levels come nearer/],
    ['does so on two levels', DRIFTING, '--steps 16,32', 3, /mainly because the levels come nearer/],
    ['does so on one path', DRIFTING, '--paths 1', 3, /mainly because the levels come nearer/],
    [
      'strays in another mode with each level',
      'u + (2 ** i <= r.steps ? 0.3 : 0)',
      '--expect 0.1',
      3,
      /mainly because/,
    ],
    ['has order 0.1, which the reference raises to 0.3', 'u + r.steps ** -0.1', '', 3, /the order is below 0.19/],
    ['has errors that grow', 'u + (r.steps < 2048 ? r.steps / 100 : 0)', '', 3, /the errors do not fall/],
    ['solves another equation', '3 * u', '--reference builtin', 3, /the errors do not fall/],
    ['stalls at the finest level', 'u + (r.steps < 2048 ? Math.max(64 / r.steps, 1) : 0)', '', 3, /stop falling/],
    ['is sound, on levels too coarse to show it', 'u', '--time 1000', 3, /the errors do not fall/],
    ['is given nothing to do', 'u', '--sigma 0', 3, /The solution is zero/],
  ])('%s', async (_, value, flags, status, says) => {
    expect(await outcomeWith(folderWith(value), flags)).toEqual([status, expect.stringMatching(says)]);
  });

  test('declares a higher order than it has', () => {
    const cwd = folderWith('u', 'orders: { time: 0.5, space: 0.5 }');
    expect(outcomeOf(cwd, STUDY)).toEqual([
      3,
      expect.stringMatching(/is 0\.3\d* .*, below the 0\.5 that the declared/),
    ]);
  });
});

test.each([
  ['u', ''],
  ['u', '--refine space'],
  ['u', '--refine both'],
  ['u', '--steps 16,128,256'],
  ['u', '--steps 16,32,256'],
  ['u', '--initial 1e4 --sigma 1e-3'],
  ['u', '--sigma 0 --initial 1,0.5 --refine space'],
  ['Math.fround(u)', ''],
])('converge passes a sound solver: %s %s', async (value, flags) => {
  expect(await outcomeWith(folderWith(value), flags)).toEqual([0, expect.any(String)]);
});

test('an iteration that stops at its first guess on very short steps is not taken for a solver that stands still', () => {
  const cwd = folderWith('r.time < 1e-8 ? r.initial[i] : u', "fixed: { drift: '-u^21' }");
  expect(outcomeOf(cwd, `${STUDY} --initial 1`)).toEqual([0, expect.any(String)]);
});

describe('merge', () => {
  /** Two shards; those in `bare` without the fields that format 1 leaves optional. */
  function merged(value, bare) {
    const cwd = folderWith(value);
    for (const i of [1, 2]) expect(cli(words(`${STUDY} --shard ${i}/2 --out ${i}.json`), { cwd }).status).toBe(0);
    for (const path of bare.map((i) => join(cwd, `${i}.json`))) {
      const record = readRecord(path, 'shard', '');
      delete record.study.solver.orders;
      delete record.origin.ignores;
      for (const group of record.tallies.flatMap(({ groups }) => groups))
        group.fill(NaN, layoutOf(record.study).neighboursAt);
      writeRecord(path, record);
    }
    return outcomeOf(cwd, 'merge 1.json 2.json');
  }

  test.each([
    [DRIFTING, [], 3, /come nearer to the reference/],
    [LOG, [1, 2], 1, /does not depend on the noise/],
    ['u', [1, 2], 0, /the shards hold no declared order/],
    ['u', [1], 0, /the declared orders give 0.25/],
  ])('judges %s, with shards %j bare', (value, bare, status, says) => {
    expect(merged(value, bare)).toEqual([status, expect.stringMatching(says)]);
  });

  test('reads the optional fields of a stored shard', () => {
    const [status, summary] = outcomeOf(FIXTURES, 'merge shard-with-neighbours.json');
    expect([status, summary]).toEqual([3, expect.stringContaining('successive levels differ by')]);
  });
});
