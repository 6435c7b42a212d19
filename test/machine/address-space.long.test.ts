import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { SOLVERS } from '../study/support.js';
import { MAIN, ROOT, scratch, scratchWith, shell } from '../support/cli.js';

const LOGIN_NODE = 'ulimit -v 8000000';
const LIBRARY = join(ROOT, 'dist/src/index.js');

describe.runIf(process.platform === 'linux')('under a cap on virtual memory', () => {
  test.each([
    [LOGIN_NODE, 'verify --only noise.scale,noise.independence --workers 2'],
    ['ulimit -v 4000000', 'verify --only structure --workers 64'],
    [LOGIN_NODE, 'converge --modes 16 --paths 400 --workers 64 --no-checkpoint'],
    [LOGIN_NODE, 'verify imports.mjs --only structure.initial'],
    [LOGIN_NODE, `verify --exec "node '${MAIN}' serve" --only structure.initial`],
    [LOGIN_NODE, 'drift u^3 --junit /dev/fd/5 5>&1'],
  ])('%s; %s is the same as without one', (cap, command) => {
    const cwd = scratchWith({
      'imports.mjs': `import '${LIBRARY}'; export { default } from '${join(SOLVERS, 'spectral.mjs')}';`,
    });
    const free = shell(`spde-check ${command.replace('--workers 64', '--workers 2')} --json`, cwd);
    expect(free.stdout).toContain('"verdict"');
    expect(shell(`${cap}; spde-check ${command} --json`, cwd)).toMatchObject({
      status: free.status,
      stdout: free.stdout,
    });
  });

  test.each([1000000, 1200000])('%i KiB, which is too little, is named as the cause', (cap) => {
    const { status, stderr } = shell(`ulimit -c 0 -v ${cap}; spde-check verify --only noise`, scratch());
    expect([status, stderr]).toEqual([2, expect.stringContaining(`(ulimit -v ${cap}), which is too little`)]);
  });

  test('a program that imports the library is told the flag that it needs', () => {
    const program = `node -e "import('${LIBRARY}').then((library) => console.log(typeof library.rate))"`;
    const [flag] = /NODE_OPTIONS=[\w-]+(?=\.)/.exec(shell(`${LOGIN_NODE}; ${program}`, scratch()).stderr) ?? [];
    expect(shell(`${LOGIN_NODE}; ${flag} ${program}`, scratch()).stdout).toBe('function\n');
  });

  test.each(['SIGTERM', 'SIGKILL'] as const)('a %s ends the run and its solver', async (signal) => {
    const cwd = scratch();
    const line = `${LOGIN_NODE}; exec node "${MAIN}" verify --workers 1 --exec 'echo $$ > new; mv new pid; cat >/dev/null'`;
    const run = spawn('bash', ['-c', line], { cwd, stdio: ['ignore', 'pipe', 'ignore'] });
    onTestFinished(() => void run.kill('SIGKILL'));
    await vi.waitUntil(() => existsSync(join(cwd, 'pid')), 60_000);
    run.kill(signal);
    // Its output closes only when the second process has gone too.
    run.stdout.resume();
    expect(await once(run, 'close')).toEqual([null, signal]);
    const state = () =>
      shell(`cut -d ' ' -f 3 /proc/${readFileSync(join(cwd, 'pid'), 'utf8').trim()}/stat`, cwd).stdout;
    await vi.waitFor(() => expect(state()).toMatch(/^(Z\n)?$/), 30_000);
  });
});
