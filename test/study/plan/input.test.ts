import { expect, test } from 'vitest';
import { withStudy } from '../../../src/study/converge.js';
import { cli, scratch } from '../../support/cli.js';
import { expectRefusal, refusal, study, words } from '../support.js';

test.each([
  ['converge --modes 0', /--modes.*from 1 to 65536/],
  ['converge --steps -4,8', /--steps.*from 1 to/],
  ['converge --sigma NaN', /--sigma.*at least 0/],
  ['converge --drift u^^3', /lacks a value/],
  ['converge --shard 0/4 --out x.json', /I counts from 1 to N/],
  ['converge --shard 1/4', /Add --out/],
  ['converge --margin 0.1', /--expect/],
  ['solve --time -0.1', /--time.*above 0/],
  ['solve --out - --json', /--json cannot be used while the paths go to standard output/],
])('%s is refused in one line', (line, message) => {
  expectRefusal(cli(words(line), { cwd: scratch() }), message);
});

test.each([
  [{ modes: [0] }, /0 as a number of modes/],
  [{ steps: [1.5, 3] }, /1.5 as a number of steps/],
  [{ time: -1 }, /-1 as the final time/],
  [{ diffusion: NaN }, /NaN as the diffusion/],
  [{ paths: 1e10 }, /to 1,000,000,000/],
  [{ steps: [16] }, /from 2 to 16 levels/],
  [{ steps: [8, 8] }, /finer than the one before/],
  [{ steps: [4, 8, 16], modes: [2, 4] }, /one value for each level/],
  [{ refine: 'time', steps: [4, 8], modes: [2, 4] }, /does not fit/],
  [{ steps: [2 ** 22, 2 ** 23] }, /limit of 16,777,216 steps/],
  [{ modes: [2 ** 15, 2 ** 16] }, /limit of 65,536 modes/],
  [{ steps: [4, 6], referenceSteps: 64 }, /a multiple of 12/],
  [{ referenceModes: 8 }, /fewer modes than a level/],
  [{ referenceSteps: 128 }, /finest level itself/],
  [{ initial: 'log(x - 2)' }, /initial value is NaN/],
  [{ initial: '1e200*sin(pi*x)' }, /power 4, they overflow. Scale down/],
  [{ drift: '100*u - u^3', steps: [4, 8] }, /no unique solution.*at most 0.011/],
])('a study of %j is refused', async (spec, message) => {
  await expect(study(spec)).rejects.toEqual(refusal(message));
});

const plan = (spec) => withStudy(spec, async (open) => open.study);

test("the preset is the paper's experiment, and yields to what is given", async () => {
  expect(await plan({ preset: 'paper' })).toMatchObject({
    ...{ drift: { coefficients: [0, 0, 0, 0, 1, -1] }, initial: '1/k^2', time: 1, paths: 1000, q: 6 },
    levels: [128, 256, 512, 1024].map((steps) => ({ n: 512, steps })),
    reference: { n: 512, steps: 8192 },
  });
  expect(await plan({ preset: 'paper', paths: 8, modes: [16] })).toMatchObject({ paths: 8, reference: { n: 16 } });
});

test('the default levels have steps short enough for a stiff drift', async () => {
  const { levels } = await plan({ drift: '100*u - u^3' });
  expect((100 - Math.PI ** 2) / levels[0].steps).toBeLessThan(1);
});
