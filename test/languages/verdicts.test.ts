// Functions under the commands. `npm run calibrate functions` puts the examples through every check.
import '../support/uncounted.js';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { converge, solve, verify } from '../../src/index.js';
import { cliJson, scratch, scratchWith, shell } from '../support/cli.js';
import { example, inPython, NO_OCTAVE, NO_PYTHON } from './support.js';

const text = (path) => readFileSync(example(path), 'utf8');
const verdictsOf = ({ checks }) => Object.fromEntries(checks.map(({ id, verdict }) => [id, verdict]));

const SOME = ['limit.diffusion', 'limit.drift', 'structure.initial', 'structure.repeat', 'noise.independence'];

async function expectSound(path) {
  const report = await verify({ solver: example(path), only: SOME, workers: 1 });
  expect(report.verdict, JSON.stringify(verdictsOf(report))).toBe('passed');
}

describe.skipIf(NO_PYTHON)('in Python', () => {
  const files = readdirSync(example('python')).filter((name) => name.endsWith('.py') && name !== 'lab.py');

  test.each(files)('%s takes five lines, and passes', async (name) => {
    expect(text(`python/${name}`).match(/^.+$/gm)).toHaveLength(5);
    await expectSound(`python/${name}`);
  });

  test.each([
    ['np.sqrt(dt / dx) * np.random', 'np.sqrt(dt) * np.random', 'noise.scale'],
    ['np.random.randn(len(u))', 'np.random.RandomState(1).randn(len(u))', 'noise.independence'],
    // These lie between the steps of one call, where resuming at each step would not see them.
    ['np.random.randn(len(u))', '(z := z if _ else np.random.randn(len(u)))', 'noise.independence'],
    [
      'np.random.randn(len(u))',
      '(np.random.seed(7) if _ == 100 or _ == 200 else 0, np.random.randn(len(u)))[1]',
      'noise.independence',
    ],
    ['for _ in range(steps):', 'for _ in range(steps + 1):', 'structure.clock'],
  ])('the ring with %s as %s is refuted by %s', async (right, wrong, id) => {
    const folder = scratchWith({
      'ring.py': text('python/ring.py'),
      'lab.py': text('python/lab.py').replace(right, wrong),
    });
    expect(verdictsOf(await verify({ solver: join(folder, 'ring.py'), only: id }))).toEqual({ [id]: 'refuted' });
  });

  test.each([
    ['kept-state', 'structure.memory', 'KEPT.setdefault(len(coefficients), coefficients)'],
    ['other-start', 'structure.initial', 'np.zeros(1); u0 *= 0'],
  ])('the trial calls neither hide nor misname the fault %s', async (cause, only, drift) => {
    const body = `from lab import KEPT\nc = ${drift}\nreturn np.cumsum([u0, *(dW + dt * np.polyval(c[::-1], u0))], 0)`;
    const { path } = inPython('u0, dt, dW, coefficients', body, 'diffusion=1', { 'lab.py': 'KEPT = {}' });
    expect((await verify({ solver: path, only })).diagnosis.cause).toBe(cause);
  });

  test('converge, solve and baselines take a function', async () => {
    const solver = example('python/multistep.py');
    const study = await converge({ solver, python: 'python3', steps: [8, 16, 32], modes: 8, paths: 32, workers: 1 });
    expect(study.checks.map(({ replay }) => replay)).toContainEqual(expect.stringContaining('.py --python python3'));
    expect(study.verdict).toBe('passed');

    const { t, u } = await solve({ solver, drift: '0', sigma: 0, initial: 'sin(pi*x)', time: 0.1, steps: 4, modes: 3 });
    expect(u[0].map(([, middle]) => middle)).toEqual(
      t.map((time) => expect.closeTo(Math.exp(-time * Math.PI ** 2), 9)),
    );

    const [golden, lab] = [scratch(), text('python/lab.py').replace('1.5 * force - 0.5', '1.4 * force - 0.4')];
    const changed = join(scratchWith({ 'multistep.py': text('python/multistep.py'), 'lab.py': lab }), 'multistep.py');
    await verify({ solver, golden, only: 'baseline', update: true });
    const compared = [solver, changed].map((each) => verify({ solver: each, golden, only: 'baseline.pathwise' }));
    expect((await Promise.all(compared)).map(({ verdict }) => verdict)).toEqual(['passed', 'refuted']);
  });

  test('the time limit is that of one call, and a run that is cut off says how to go on', () => {
    const slow = (condition, seconds) =>
      inPython(
        'u0, dt, steps',
        `if ${condition}: __import__("time").sleep(${seconds})\nreturn np.cumsum([u0, *np.random.randn(steps, len(u0))], 0)`,
      ).path;
    // One request of noise.independence has 300 paths of one step.
    const many = cliJson(['verify', slow('steps == 1', 0.012), '--only', 'noise.independence', '--timeout', '3']);
    expect(verdictsOf(many.report)).toEqual({ 'noise.independence': 'passed' });

    const checks = ['--only', 'limit.diffusion,noise.independence', '--workers', '1'];
    const { status, report } = cliJson(['verify', slow('steps == 300', 4), ...checks, '--timeout', '3']);
    const [, goOn] = /To go on with those: node \S+ (.*)/.exec(report.warnings.join());
    expect([status, goOn]).toEqual([2, expect.stringMatching(/--timeout 30 --only noise\.independence$/)]);
    expect(shell(`spde-check ${goOn}`, scratch()).stdout).toMatch(/passed +noise\.independence/);
  });
});

describe.skipIf(NO_OCTAVE)('in Octave', () => {
  test.each(['ring.m', 'cells.m'])('%s passes', (name) => expectSound(`matlab/${name}`));

  test('the ring with a wrong noise scale is refuted', async () => {
    const wrong = text('matlab/simulate.m').replace('sqrt(dt / dx)', 'sqrt(dt)');
    const folder = scratchWith({ 'ring.m': text('matlab/ring.m'), 'simulate.m': wrong });
    const [check] = (await verify({ solver: join(folder, 'ring.m'), only: 'noise.scale' })).checks;
    expect([check.verdict, check.summary]).toEqual(['refuted', expect.stringContaining('lacks the factor 1/sqrt(dx)')]);
  });
});
