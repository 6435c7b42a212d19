import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { shellCommand } from '../../../src/text.js';
import { cli, cliJson, MAIN, scratch } from '../../support/cli.js';
import { failureOf, opened } from '../../support/solvers.js';
import { DESCRIPTION, plain, requestWith } from '../requests.js';

const PATIENCE = { timeout: 60_000 };
const HANG = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)';
const filled = (value) =>
  `return { u: Array(request.paths).fill(request.save.map(() => Array(request.n).fill(${value}))) }`;

/** A solver that starts a child of its own, and on a request logs 30 lines and then does `deed`. */
function solverThat(kind, deed) {
  const folder = scratch();
  const [path, pids, asked] = ['solver.mjs', 'pids', 'asked'].map((name) => join(folder, name));
  const ending = {
    module: 'export default { ...description, solve };',
    exec: `console.log(JSON.stringify(description));
      for await (const line of createInterface(process.stdin)) console.log(JSON.stringify(await solve(JSON.parse(line))));`,
  };
  writeFileSync(
    path,
    `import { spawn } from 'node:child_process';
    import { appendFileSync, writeSync } from 'node:fs';
    import { createInterface } from 'node:readline';
    const description = ${JSON.stringify({ ...DESCRIPTION, scheme: 'backward-euler-galerkin' })};
    const child = spawn('sleep', ['600'], { stdio: 'inherit' });
    appendFileSync(${JSON.stringify(pids)}, process.pid + ',' + child.pid + ',');
    const flood = async (stream) => { for (;;) await new Promise((done) => stream.write('1,'.repeat(2 ** 19), done)); };
    async function solve(request) {
      for (let line = 1; line <= 30; line++) writeSync(2, 'log ' + line + '\\n');
      appendFileSync(${JSON.stringify(asked)}, '');
      ${deed};
    }
    ${ending[kind]}`,
  );
  const command = shellCommand([process.execPath, path]);
  const running = () =>
    spawnSync('ps', ['-o', 'stat=', '-p', readFileSync(pids, 'utf8').slice(0, -1)], { encoding: 'utf8' })
      .stdout.split('\n')
      .filter((state) => /^\s*[^Z\s]/.test(state));
  return {
    folder,
    running,
    source: kind === 'exec' ? { kind, command } : { kind, path },
    args: kind === 'exec' ? ['--exec', command] : [path],
    isAsked: () => vi.waitUntil(() => existsSync(asked), PATIENCE),
  };
}

const expectNoneLeft = ({ running }) => expect.poll(running, PATIENCE).toEqual([]);

/** Puts a request to the solver, which is to fail in words that match, and to leave its request and no process. */
async function expectFailure(fixture, complaint, meanwhile = async () => {}) {
  const solver = await opened(fixture.source);
  expect(fixture.running()).toHaveLength(2);
  const [{ name, message, saved }] = await Promise.all([failureOf(solver.solve(requestWith('ou'))), meanwhile()]);
  expect([name, message]).toEqual(['SolverError', expect.stringMatching(complaint)]);
  expect(message).toContain('The request: f = u - u^3, n = 5, 4 steps to time 0.1');
  expect(message.length).toBeLessThan(5000);
  expect(JSON.parse(readFileSync(saved, 'utf8'))).toEqual(plain(requestWith('ou')));
  await solver.close();
  await expectNoneLeft(fixture);
}

// Workers are slow to start, and treat both kinds alike.
describe.each([
  ['exec', '2'],
  ['module', '1'],
])('a solver given as %s', (kind, workers) => {
  it.each([
    ['exits', 'process.exit(3)', /exited with status 3 before giving its reply\.\n.*:\n {2}\| log 19\n.*log 30\n/s],
    ['exits with 0', 'process.exit(0)', /exited with status 0 before giving its reply.*log 30/s],
    ['is killed', "process.kill(process.pid, 'SIGKILL')", /(killed by SIGKILL|status 137).*log 30/s],
    ['throws', "throw new RangeError('no such mode')", /RangeError: no such mode.*solver\.mjs:\d+/s],
    ['answers with an error', "return { error: 'singular' }", /answered with the error "singular".*log 30/s],
    ['gives the wrong shape', 'return { u: [[[1, 2]]] }', /\[1\]\[1\]\[2\], and must be .* \[2\]\[3\]\[5\].*log 30/s],
    ['logs without end', 'await flood(process.stderr)', /logged more than 256 MiB/],
  ])('is explained when it %s', (_, deed, complaint) => expectFailure(solverThat(kind, deed), complaint));

  it('is stopped when it hangs', async () => {
    const fixture = solverThat(kind, HANG);
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    await expectFailure(fixture, /did not give its reply within 60 s.*--timeout.*log 30/s, async () => {
      await fixture.isAsked();
      vi.advanceTimersByTime(60_000);
    });
  });

  it('is refuted when it blows up', async () => {
    const fixture = solverThat(kind, filled('NaN'));
    const { status, report } = cliJson(['verify', ...fixture.args, '--only', 'golden.trajectories']);
    expect([status, report.checks[0].verdict]).toEqual([1, 'refuted']);
    expect(report.checks[0].summary).toMatch(/blew up: path 0 is NaN or infinite at step 1/);
    await expectNoneLeft(fixture);
  });

  it('makes verify exit 2, with a command that replays the request', () => {
    // Nothing guards the replay, so the solver ends its own child.
    const { args, folder } = solverThat(kind, "child.kill(); throw new Error('no such mode')");
    const { status, stdout, stderr } = cli(['verify', ...args, '--only', 'scheme', '--workers', workers], {
      cwd: folder,
    });
    expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(/^error: The solver ".*no such mode/s)]);
    const replay = /to replay it: (.*)/.exec(stderr)[1].replace('npx --no-install spde-check', shellCommand([MAIN]));
    expect(spawnSync(replay, { shell: true, cwd: folder, encoding: 'utf8' }).stderr).toContain('no such mode');
  });

  it.each([
    ['SIGINT', workers],
    ['SIGKILL', '1'],
  ])('does not outlive a %s with %s worker(s), though it ignores signals', async (signal, threads) => {
    const fixture = solverThat(kind, `for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => {}); ${HANG}`);
    const run = spawn(process.execPath, [MAIN, 'verify', ...fixture.args, '--workers', threads], { stdio: 'ignore' });
    onTestFinished(() => void run.kill('SIGKILL'));
    await fixture.isAsked();
    expect(fixture.running().length).toBeGreaterThanOrEqual(2);
    run.kill(signal);
    expect((await once(run, 'exit'))[0]).not.toBe(0);
    await expectNoneLeft(fixture);
  });
});

describe('a command', () => {
  it.each([
    ['prints chatter', `console.log('step 1 of 4'); ${HANG}`, /printed "step 1 of 4" on standard output.*log 30/s],
    ['prints chatter as JSON', `console.log('{"step": 1}'); ${HANG}`, /{ step: 1 }, which has neither/],
    ['answers twice', `writeSync(1, '{"u": 1}\\n{"u": 2}\\n'); ${HANG}`, /when no answer was expected/],
    ['answers without end', 'await flood(process.stdout)', /wrote more than 16 MiB to standard output.*log 30/s],
    ['dies in its answer', `writeSync(1, '{"u": [[[1,'); process.exit(1)`, /status 1|not a JSON object/],
  ])('is explained when it %s', (_, deed, complaint) => expectFailure(solverThat('exec', deed), complaint));

  it.each([
    ['./absent-solver', /status 127 \(command not found\) before giving its description/],
    ['exit 139', /status 139 \(SIGSEGV\)/],
    ['echo "{"; cat', /on one line/],
    [`echo "{'protocol': 1}"; cat`, /json\.dumps/],
    [`echo '{"maxStep": .5}'; cat`, /as JSON does not allow/],
    ['echo Welcome; cat', /printed "Welcome" on standard output/],
    ['yes', /printed "y" on standard output/],
    ['cat', /did not give its description within 1 s\. Does it end each line and flush/],
  ])('is refused as "%s"', async (command, complaint) => {
    const failure = await failureOf(opened({ kind: 'exec', command, timeoutSeconds: command === 'cat' ? 1 : 60 }));
    expect(failure).toMatchObject({ name: 'SolverError', message: expect.stringMatching(complaint) });
  });

  it('cannot drive the terminal through its log', () => {
    const { status, stderr } = cli(['serve', '--exec', 'printf "\\033[2J" >&2']);
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/status 0 before giving its description.*\\u001b\[2J/s),
    ]);
  });

  it('is told to go on when it leaves after one answer', async () => {
    const u = Array(2).fill(Array(3).fill(Array(5).fill(0)));
    const command = `echo '${JSON.stringify(DESCRIPTION)}'; read -r request; echo '${JSON.stringify({ u })}'`;
    const solver = await opened({ kind: 'exec', command });
    await solver.solve(requestWith('seed'));
    expect((await failureOf(solver.solve(requestWith('seed')))).message).toContain('exited after one request');
  });

  it('that crashes replaces the reports of an earlier run with its failure', () => {
    const cwd = scratch();
    for (const file of ['r.xml', 'r.html']) writeFileSync(join(cwd, file), 'all passed');
    const command = `echo '${JSON.stringify(DESCRIPTION)}'; read -r request; echo "<no> $((6 * 7))" >&2; exit 1`;
    const files = ['--junit', 'r.xml', '--html', 'r.html'];
    expect(cli(['verify', '--exec', command, '--workers', '1', ...files], { cwd }).status).toBe(2);
    expect(readFileSync(join(cwd, 'r.xml'), 'utf8')).toMatch(/errors="1".*<error .*&lt;no&gt; 42/s);
    expect(readFileSync(join(cwd, 'r.html'), 'utf8')).toMatch(/could not be run.*&lt;no&gt; 42/s);
  });

  it('does not pass when no check applies to it', () => {
    const command = `echo '${JSON.stringify(DESCRIPTION)}'; cat`;
    const { status, report } = cliJson(['verify', '--exec', command, '--only', 'scheme', '--workers', '1']);
    expect([status, report.verdict]).toEqual([2, 'skipped']);
  });
});
