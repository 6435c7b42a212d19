import { expect, test } from 'vitest';
import { Headway } from '../../../src/harness/runner/headway.js';

test("progress follows the solver's steps, and leaves out the checks that will be skipped", () => {
  const headway = new Headway([
    { id: 'quick', effort: 10 },
    { id: 'long', effort: 90 },
    { id: 'idle', effort: 1000, skip: () => 'It does not apply.' },
  ]);
  const shares = [];
  for (const [id, steps, isLast] of [
    ['quick', 10, true],
    ['long', 40],
    ['long', 150],
    ['long', 1, true],
  ]) {
    headway.advance(id, steps);
    if (isLast) headway.finish(id, {});
    shares.push(headway.done / 3);
  }
  expect(shares).toEqual([0.1, 0.5, 200 / 219, 1].map((share) => expect.closeTo(share, 9)));
});

test('checks without an estimate count alike', () => {
  const headway = new Headway([{ id: 'a' }, { id: 'b', effort: 5 }]);
  headway.finish('a', {});
  expect(headway.done).toBe(1);
});
