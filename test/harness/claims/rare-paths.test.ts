// What a verdict on a sampled mean says of the paths that were not drawn.
import { expect, it } from 'vitest';
import { moment } from '../../../src/harness/claims/moment.js';
import { run } from './context.js';

const mean = (sample, value, rest) =>
  moment({ id: 'my.mean', claim: 'has a mean', sample, mean: value, paths: 1024, resolution: 0.5, ...rest });

/** X(1) from 0 in `steps` steps of dX = f(X) dt + dW. Its mean is 0 by symmetry, where it has one. */
const stepped =
  (steps, drift) =>
  ({ normal }) => {
    let x = 0;
    for (let m = 0; m < steps; m++) x += drift(x, 1 / steps) + normal() / Math.sqrt(steps);
    return x;
  };

it.each([16, 64, 512])("does not pass a moment of explicit Euler's %d steps on a cubic drift", async (steps) => {
  for (const seed of [1, 2, 3]) {
    expect(
      await run(
        mean(
          stepped(steps, (x, h) => -h * x ** 3),
          0,
        ),
        { seed },
      ),
    ).toMatchObject({
      verdict: 'inconclusive',
      summary: expect.stringContaining('grows faster than their chance falls'),
    });
  }
});

it.each([
  ['a tamed drift', stepped(64, (x, h) => (-h * x ** 3) / (1 + h * Math.abs(x) ** 3)), 0],
  ['an exponential, which overflows on such noise too', ({ normal }) => Math.exp(normal() / 2), Math.exp(1 / 8)],
  [
    'a sample that throws on such noise',
    ({ normal }) => [0, 0, 0].map(normal).map((z) => (Math.abs(z) > 7 ? null.x : z))[0],
    0,
  ],
])('passes %s, and says what it did not see', async (_, sample, value) => {
  const found = await run(mean(sample, value));
  expect(found).toMatchObject({
    verdict: 'passed',
    power: expect.stringMatching(/An event rarer than one in \d+ paths is not seen/),
  });
  expect(found.warnings).toBeUndefined();
});

it('warns of a sample that has no value on rare paths', async () => {
  const found = await run(mean(({ normal }) => Math.sqrt(6 - Math.abs(normal())), 2.27, { margin: 0.01 }));
  expect(found).toMatchObject({ verdict: 'passed', warnings: [expect.stringContaining('overflows or is NaN')] });
});

it('takes no underflow for an explosion', async () => {
  const sample = ({ normal }) => {
    const s = Math.exp(normal() / 2);
    return s * Math.log(s);
  };
  for (const seed of [1, 2, 3]) expect((await run(mean(sample, Math.exp(1 / 8) / 4), { seed })).verdict).toBe('passed');
});

it('stops a sample that never ends on a rare path, and warns', async () => {
  const sample = ({ normal }) => {
    const z = normal();
    for (let x = 1; x > 1e-9;) x = Math.min((x * Math.abs(z)) / 7, 1);
    return z;
  };
  expect(await run(mean(sample, 0))).toMatchObject({
    verdict: 'passed',
    warnings: [expect.stringContaining('did not end')],
  });
});

it('refutes no true mean that rests on an event which was not drawn', async () => {
  // P(Z > 4.5) is 3.398e-6.
  const sample = ({ normal }) => normal() + (normal() > 4.5 ? 1e5 : 0);
  for (let seed = 0; seed < 10; seed++) {
    expect((await run(mean(sample, 0.3398), { seed })).summary).toContain('too rare to have been drawn');
  }
});

it('warns of a tail that is too heavy for the interval', async () => {
  // A Pareto law of index 1.8 has the mean 2.25 and no variance. Its uniform number is not made of the draw's normals.
  const sample = ({ path }) => (((path + 1) * 0.618033988749895) % 1) ** (-1 / 1.8);
  const found = await run(mean(sample, 2.25, { paths: 65_536 }));
  expect(found).toMatchObject({ verdict: 'passed', warnings: [expect.stringContaining('The tail is heavy')] });
});
