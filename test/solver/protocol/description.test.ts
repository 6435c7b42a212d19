import { describe, expect, it } from 'vitest';
import { readDescription } from '../../../src/solver/protocol/description.js';
import { failureOf, opened } from '../../support/solvers.js';
import { DESCRIPTION, requestWith } from '../requests.js';

const read = (changes, run?) => readDescription({ ...DESCRIPTION, ...changes }, run);

describe("a solver's description", () => {
  it('keeps the known fields, in the forms that Python and MATLAB write', async () => {
    const description = await read({ noise: 'seed', scheme: null, maxStep: [], author: 'unknown field' });
    expect(description).toStrictEqual({ ...DESCRIPTION, noise: ['seed'] });
  });

  it.each([
    ['u - u^3'],
    [{ coefficients: [0, 1, 0, -1] }],
    [{ expression: 'u*(1 - u^2)', coefficients: [0, 1, 0, -1] }],
  ])('may give its fixed drift as %j', async (drift) => {
    expect((await read({ fixed: { drift } })).fixed.drift.coefficients).toEqual([0, 1, 0, -1]);
  });

  it("may list what is fixed, which is then the run's drift and 1", async () => {
    const { fixed } = await read({ fixed: ['drift', 'sigma'] }, { drift: '-a*u^3', set: ['a=2'] });
    expect(fixed).toEqual({ drift: expect.objectContaining({ coefficients: [0, 0, 0, -2] }), sigma: 1 });
  });

  it.each([
    [{ protocol: 3 }, 'has "protocol": 3 in its description. Give 1 or 2,'],
    [{ name: undefined }, 'has no "name"'],
    [{ space: 'fourier' }, '"space": "fourier" in its description. Give "modes" or "grid".'],
    [{ noise: [] }, 'one or more of "ou"'],
    [{ noise: ['white'] }, 'one or more of "ou"'],
    [{ orders: { time: '1/4', space: 0.5 } }, 'Give the orders claimed'],
    [{ orders: { time: -1, space: 0.5 } }, 'neither negative'],
    [{ drifts: 'cubic' }, '"polynomial" or "any"'],
    [{ maxStep: 0 }, 'a number above 0'],
    [{ fixed: ['n'] }, 'the values built in'],
    [{ fixed: { diffusion: 0 } }, 'the values built in'],
    [{ fixed: { drift: 'u -' } }, 'a fixed drift that cannot be read'],
    [{ fixed: { drift: { expression: 'u - u^3', coefficients: [-1, 0, 1, 0] } } }, 'lowest power first'],
  ])('is refused with %j', async (changes, complaint) => {
    await expect(read(changes)).rejects.toThrow(complaint);
  });

  it('must be an object', async () => {
    await expect(readDescription([1])).rejects.toThrow('where its description, an object, was expected');
  });
});

describe('a request that the description forbids', () => {
  it.each([
    [{ noise: ['ou'] }, {}, 'takes its noise as ou, not as seed'],
    [{ fixed: { drift: '-u^3' } }, {}, 'has the drift fixed at'],
    [{ drifts: 'polynomial' }, { drift: { expression: 'sin(u)' } }, 'takes only polynomial drifts'],
    [{ fixed: { diffusion: 1 } }, {}, 'has diffusion fixed at 1, not 0.5'],
    [{ fixed: { sigma: 0 } }, {}, 'has sigma fixed at 0, not 0.75'],
    [{ maxStep: 0.01 }, {}, 'steps of at most 0.01, not 0.025'],
  ])('never reaches a solver with %j', async (described, asked, complaint) => {
    const solver = await opened({ ...DESCRIPTION, ...described, solve: () => expect.unreachable() });
    const { name, message } = await failureOf(solver.solve(requestWith('seed', asked)));
    expect([name, message]).toEqual(['InputError', expect.stringContaining(complaint)]);
  });
});
