// Functions under the commands. `npm run calibrate functions` puts the examples through every check.
import '../support/uncounted.js';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { verify } from '../../src/index.js';
import { scratchWith } from '../support/cli.js';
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
