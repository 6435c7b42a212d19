// Functions in studies and baselines, and under a time limit.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { converge, solve, verify } from '../../src/index.js';
import { cliJson, scratch, scratchWith, shell } from '../support/cli.js';
import { example, inPython, NO_PYTHON } from './support.js';

const text = (path) => readFileSync(example(path), 'utf8');
const verdictsOf = ({ checks }) => Object.fromEntries(checks.map(({ id, verdict }) => [id, verdict]));

describe.skipIf(NO_PYTHON)('in Python', () => {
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
