// What a call does to the program that makes it. Each case is a program of its own, which has to end by itself.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { ROOT, scratchWith } from '../support/cli.js';
import { commandOf, moduleOf } from './support.js';

const urlOf = (path) => JSON.stringify(pathToFileURL(path).href);
const exec = (kind) => `exec: ${JSON.stringify(`exec ${commandOf(kind)}`)}`;

const START = `
  import assert from 'node:assert/strict';
  import { getEventListeners } from 'node:events';
  import { readdirSync, readFileSync } from 'node:fs';
  import { setTimeout as sleep } from 'node:timers/promises';
  import { audit, converge, solve, verify } from ${urlOf(join(ROOT, 'dist/src/index.js'))};
  import { heat } from ${urlOf(moduleOf('heat'))};
  const noted = () => readFileSync('pids', 'utf8').split('\\n').filter(Boolean);
  // A process that has ended, and whose status nobody has collected, still takes this signal.
  const assertAllGone = () => noted().filter(Number).forEach((pid) => assert.throws(() => process.kill(Number(pid), 0)));
  const reason = new Error('enough');
  async function abortWhen(isAtWork, call, options) {
    const stop = new AbortController();
    const ended = call({ ...options, signal: stop.signal }).catch((error) => error);
    while (!isAtWork()) await sleep(10);
    stop.abort(reason);
    assert.equal(await ended, reason);
  }
`;

function run(program, files = {}) {
  const cwd = scratchWith({ pids: '', ...files });
  const words = ['--input-type=module', '-e', START + program];
  // Every case that is aborted would otherwise take hours. The timeout guards against that hang alone.
  const options = { cwd, env: { ...process.env, PIDS: 'pids' }, encoding: 'utf8', timeout: 200_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, words, options);
  return { outcome: { status, stdout, stderr }, cwd };
}

const SILENT = { status: 0, stdout: '', stderr: '' };

test('calls print nothing, and leave no process, file, listener or changed global', () => {
  const claims = `console.log('out'); process.stdout.write('out'); console.error('err'); setInterval(() => {}, 100);
    export default ['a', 'b'].map((id) => ({ id, claim: 'Yes.', run: () => ({ verdict: 'passed', summary: 'Yes.' }) }));`;
  const { outcome, cwd } = run(
    `const globals = () => [console, process.exit, process.exitCode, process.eventNames().map((name) => process.listenerCount(name))];
     const [before, { signal }] = [globals(), new AbortController()];
     await Promise.all([
       verify({ ${exec('odd')}, only: 'structure.initial,structure.repeat', workers: 2, signal }),
       audit({ claims: 'claims.mjs', workers: 2, signal }),
       converge({ ${exec('right')}, steps: [2, 4], modes: 2, paths: 600, workers: 2, signal }),
       assert.rejects(solve({ ${exec('broken')}, signal }), { name: 'SolverError' }),
       ...Array.from({ length: 12 }, () => solve({ solver: heat('a'), steps: 2, modes: 2, signal })),
     ]);
     assert(noted().length >= 7);
     assertAllGone();
     globals().forEach((value, i) => (i < 3 ? assert.equal : assert.deepEqual)(value, before[i]));
     assert.deepEqual(getEventListeners(signal, 'abort'), []);`,
    { 'claims.mjs': claims },
  );
  expect(outcome).toEqual(SILENT);
  expect(readdirSync(cwd)).toEqual(['claims.mjs', 'pids']);
});

test('an abort ends a solver that hangs, before or after its description', () => {
  const { outcome, cwd } = run(
    `const asked = (times) => () => noted().filter((line) => line === 'asked').length >= times;
     const timeout = Infinity;
     await abortWhen(() => noted().length > 0, converge, { ${exec('mute')}, timeout });
     await abortWhen(asked(2), verify, { ${exec('hung')}, timeout, workers: 2, junit: 'a.xml' });
     await abortWhen(asked(4), solve, { ${exec('hung')}, timeout, workers: 2, paths: 1000, steps: 2, out: 'a.csv' });
     assertAllGone();
     let isAsked = false;
     await abortWhen(() => isAsked, verify, { solver: { ...heat('a'), solve: () => new Promise(() => (isAsked = true)) } });`,
  );
  expect(outcome).toEqual(SILENT);
  expect(readdirSync(cwd)).toEqual(['a.xml', 'pids']);
  expect(readFileSync(join(cwd, 'a.xml'), 'utf8')).toContain('The run has not finished');
});

test('an abort ends a built-in scheme in the middle of a path, and an object between two requests', () => {
  const { outcome, cwd } = run(
    `const long = { modes: 4096, steps: 2 ** 24, every: 2 ** 24 };
     await abortWhen(() => readdirSync('.').some((name) => name.endsWith('.partial')), solve, { ...long, out: 'a.npy' });
     const reference = { reference: 'builtin', referenceSteps: 2 ** 24, referenceModes: 4096, steps: [2, 4], modes: 2 };
     // The worker that starts the second copy goes straight on to the noise of the reference.
     let polls = 0;
     await abortWhen(() => noted().length > 1 && ++polls > 50, converge, { ${exec('right')}, ...reference, paths: 600, workers: 2 });
     assertAllGone();
     let requests = 0;
     const counting = { ...heat('a'), solve: (request) => (requests++, heat('a').solve(request)) };
     await abortWhen(() => requests > 20, converge, { solver: counting, steps: [2, 4], modes: 2, paths: 10 ** 9 });
     await assert.rejects(audit({ junit: 'a.xml', signal: AbortSignal.abort(reason) }), reason);`,
  );
  expect(outcome).toEqual(SILENT);
  expect(readdirSync(cwd)).toEqual(['pids']);
});
