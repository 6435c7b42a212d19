import { describe, expect, it } from 'vitest';
import { readDescription } from '../../../src/solver/protocol/description.js';
import { builtinSolver } from '../../../src/solver/schemes/builtin.js';
import { failureOf, opened } from '../../support/solvers.js';
import { DESCRIPTION, requestWith } from '../requests.js';

const GRID = { ...DESCRIPTION, protocol: 2, space: 'grid', noise: ['increments', 'seed'] };
const RING = { domain: { length: 2, boundary: 'periodic' } };
const read = (changes, run?) => readDescription({ ...GRID, ...changes }, run);

describe('a description of protocol 2', () => {
  it('keeps the setting, in the forms that Python and MATLAB write, and needs no orders', async () => {
    const { orders: _orders, ...rest } = GRID;
    const given = { domain: { length: [2], boundary: 'periodic' }, points: null, sizes: 64, cfl: 0.5, orders: [] };
    expect(await read(given)).toStrictEqual({ ...rest, ...RING, sizes: [64], cfl: 0.5 });
  });

  it.each([
    [{ domain: { length: -1 } }, 'one length or a list of two, from 1e-9 to 1e9'],
    [{ domain: { length: [3, 2, 1] } }, 'Give an interval or a rectangle'],
    [{ domain: { length: [300, 2] } }, 'a factor of at most 100'],
    [{ domain: { boundary: 'robin' } }, '"dirichlet", "neumann" or "periodic"'],
    [{ domain: { boundary: 'neumann' }, points: 'interior' }, 'without a cell. Use "ends" or "centres"'],
    [{ points: 'middle' }, '"left" or "centres"'],
    [{ points: 'ends', sizes: [2, 9] }, 'n of at least 3'],
    [{ sizes: 'prime' }, '"powers-of-two"'],
    [{ sizes: [8.5] }, 'whole numbers'],
    [{ cfl: 0 }, 'a number above 0'],
    [{ ...RING, space: 'modes' }, 'need an interval with a Dirichlet boundary'],
    [{ ...RING, noise: ['ou'] }, 'need an interval with a Dirichlet boundary'],
    [{ space: 'modes', points: 'ends' }, 'Leave "points" out'],
    [{ spectrum: 'k^-2', space: 'modes' }, 'and additive white noise'],
    [{ multiplier: 'u', noise: ['ou'] }, 'and additive white noise'],
    [{ domain: { length: [3, 2] }, space: 'modes' }, 'declares a rectangle'],
    [{ kernel: 'exp(-x)' }, 'a formula in r'],
    [{ protocol: 1, orders: undefined }, 'or say "protocol": 2'],
  ])('is refused with %j', async (changes, complaint) => {
    await expect(read(changes)).rejects.toThrow(complaint);
  });

  it.each([
    [{ domian: {} }, /"domian" is unknown.*is "domain"/],
    [{ boundary: 'periodic' }, /"boundary" is unknown.*inside "domain"/],
    [{ domain: { lenght: 2 } }, /"domain.lenght" is unknown.*is "length"/],
    [{ author: 'me' }, /"author" is unknown/],
  ])('is warned of %j', async (changes, warning) => {
    expect((await read(changes)).warnings).toEqual([expect.stringMatching(warning)]);
  });

  it('is refused if the run asks for another setting', async () => {
    await expect(read(RING, { setting: { domain: { length: 3 } } })).rejects.toThrow('--length 3 cannot change');
    expect(await read(RING, { setting: { domain: { length: 2 }, points: 'left' } })).toMatchObject(RING);
  });
});

describe('the fields of protocol 2', () => {
  it.each([
    [1, 'module'],
    [undefined, 'exec'],
  ])('are ignored under protocol %s from a %s, sound or not, with a warning', async (protocol, kind) => {
    const { domain, cfl, warnings } = await read({ protocol, ...RING, cfl: 'half' }, { kind });
    expect([domain, cfl, warnings]).toEqual([
      undefined,
      undefined,
      [expect.stringMatching(/"domain", "cfl".*"protocol": 2/)],
    ]);
  });

  it('are read from an object without a number, which may have properties of its own', async () => {
    const solver = await opened({
      ...GRID,
      ...RING,
      protocol: undefined,
      cache: new Map(),
      points() {},
      size: 8,
      solve() {},
    });
    expect(solver).toMatchObject({ ...RING, warnings: [expect.stringMatching(/"size" is unknown.*"sizes"/)] });
  });
});

it.each([
  [{ sizes: 'odd' }, 'takes only odd n, not 8'],
  [{ sizes: [9, 17] }, 'takes only n = 9, 17, not 8'],
  [{ ...RING, cfl: 0.1 }, 'at n = 8 allows steps of at most 0.0125, not 0.025'],
])('a request that breaks %j never reaches the solver', async (described, complaint) => {
  const solver = await opened({ ...GRID, ...described, solve: () => expect.unreachable() });
  const { message } = await failureOf(solver.solve(requestWith('seed', { n: 8, initial: new Float64Array(8) })));
  expect(message).toContain(complaint);
});

it("the paper's scheme refuses another setting, and names the scheme that serves it", () => {
  expect(() => builtinSolver('backward-euler', RING)).toThrow('Use --scheme collocation');
});
