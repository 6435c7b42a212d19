// No digit depends on how the work is divided.
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { withStudy } from '../../../src/study/converge.js';
import { gather } from '../../../src/study/run/gather.js';
import { addTally, nodesLeft } from '../../../src/study/store/tally.js';
import spectral from '../solvers/spectral.mjs';
import { study } from '../support.js';

const ALONE = { workers: 1, compareNoiseless: false };

async function talliesOf(open, options = {}, work = { tallies: [] }) {
  await gather(open, work, { ...ALONE, ...options });
  return work.tallies;
}

test('threads change no digit', async () => {
  let threads = 0;
  const onThread = () => threads++;
  process.on('worker', onThread);
  onTestFinished(() => void process.off('worker', onThread));
  const spec = { modes: [512], steps: [16, 32], referenceSteps: 1024, paths: 25 };
  const alone = await study(spec);
  expect(threads).toBe(0);
  expect(await study(spec, { workers: 2 })).toEqual(alone);
  expect(threads).toBe(2);
});

test.each([
  ['the built-in scheme', { drift: '20*(u - u^3)', time: 0.1 }],
  ['a drift that is no polynomial', { drift: 'sin(u) - u^3', initial: 'sin(pi*x)' }],
  ['a grid that adapts to the solution', { drift: 'u^4 - u^5', initial: '3/k^2', modes: [96], time: 0.01 }],
  ["a user's solver", { solver: spectral }],
])('shards change no digit, for %s', async (_, problem) => {
  const arbitraries = [fc.integer({ min: 1, max: 100 }), fc.integer({ min: 2, max: 9 })];
  const property = fc.asyncProperty(...arbitraries, (paths, count) =>
    withStudy({ modes: [3], steps: [2, 4], referenceSteps: 8, paths, ...problem }, async (open) => {
      const joined = [];
      for (let index = count; index >= 1; index--) {
        for (const tally of await talliesOf(open, { shard: { index, count } })) addTally(joined, tally, paths);
      }
      expect(joined).toEqual(await talliesOf(open));
    }),
  );
  await fc.assert(property, { seed: 1, numRuns: 3 });
});

test('work that is taken up with gaps in it, as threads leave it, ends the same', async () => {
  await withStudy({ modes: [3], steps: [2, 4], paths: 101 }, async (open) => {
    const parts = [2, 5].map((index) => talliesOf(open, { shard: { index, count: 7 } }));
    const work = { tallies: (await Promise.all(parts)).flat() };
    expect(await talliesOf(open, {}, work)).toEqual(await talliesOf(open));
  });
});

test('the sums that are held grow with the logarithm of the paths', () => {
  const [paths, tallies] = [2 ** 14 - 1, []];
  let most = 0;
  for (const span of nodesLeft({ first: 0, end: paths }, [], 1, paths)) {
    addTally(tallies, { ...span, squares: Float64Array.of(1), groups: [Float64Array.of(1)] }, paths);
    most = Math.max(most, tallies.length);
  }
  expect(most).toBeLessThanOrEqual(14);
  expect(tallies.map(({ squares, groups }) => [squares[0], groups.length])).toEqual([[paths, 64]]);
});
