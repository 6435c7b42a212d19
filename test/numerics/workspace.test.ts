import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { gridOf } from '../../src/numerics/grid.js';
import { GRID, kernel, LANES, OPERANDS, scratch, workspaces } from '../../src/numerics/kernel.js';
import { pairOf } from '../../src/numerics/pair.js';
import { add } from '../../src/numerics/vector.js';
import { firstModes, workspace, zeroPair } from '../../src/numerics/workspace.js';
import { lane, pair, runs, vector } from './plain.js';

const inKernel = (build) => workspace(workspaces.steppers, build);

describe('workspaces', () => {
  it('share a region, and each finds its numbers as it left them', () => {
    // More than there are berths, and some so long that they reach over the next ones.
    const sizes = [3, 40, 50_000, 5, 7, 20_000, 1, 2, 130_000, 9, 4];
    const spaces = sizes.map((n) => inKernel(() => pairOf(n, () => n)));
    const visits = fc.sample(fc.nat(sizes.length - 1), { seed: 1, numRuns: 60 });
    for (const i of visits) {
      spaces[i].enter();
      add(spaces[i].value, spaces[i].value, spaces[i].value);
    }
    for (const [i, { enter, value }] of spaces.entries()) {
      enter();
      expect([...new Set(value)]).toEqual([sizes[i] * 2 ** visits.filter((visit) => visit === i).length]);
    }
  });

  it('of one study lie side by side, so that none is put aside', () => {
    const spaces = [1, 2, 3, 4, 5].map((value) => inKernel(() => pairOf(512, () => value)));
    expect(spaces.map(({ value }) => value[0])).toEqual([1, 2, 3, 4, 5]);
  });

  it('begin at zero, and give ordinary arrays once they are full or built', () => {
    const [small, large] = inKernel(() => [zeroPair(4), zeroPair(workspaces.steppers.length / 2)]).value;
    expect([...small]).toEqual(Array(8).fill(0));
    expect(firstModes(small, 2).address).toBe(small.address);
    expect(() => inKernel(() => JSON.parse(''))).toThrow(SyntaxError);
    expect([large.address, firstModes(large, 2).address, zeroPair(1).address]).toEqual(Array(3).fill(undefined));
  });
});

describe('the kernel', () => {
  const sum = (values) => values.reduce((a, b) => a + b, 0);

  it('relaxes the lanes asked for as the formula says, to the last digit', () => {
    const pairs = fc.array(vector(14), { minLength: 4, maxLength: 4 });
    const slopes = fc.constantFrom([0, 0], [0, -3], [0.5, -40]);
    const agrees = fc.property(pairs, slopes, fc.constantFrom(1, 2, 3), ([u, known, signed, force], s, lanes) => {
      const gain = signed.map(Math.abs);
      const held = inKernel(() =>
        [u, u, known, gain, force, s].map((given) => {
          const copy = zeroPair(given.length / 2);
          copy.set(given);
          return copy;
        }),
      ).value;
      const [at, move, ...rest] = held.map(({ address }) => address!);
      kernel.relax(at, move, rest[0], rest[1], rest[2], rest[3], 7, lanes, LANES);
      const next = u.map((old, i) => (known[i] + gain[i] * (force[i] - s[i % 2] * old)) / (1 - gain[i] * s[i % 2]));
      const step = next.map((value, i) => value - u[i]);
      expect([...held[0]]).toEqual([...next.map((value, i) => (lanes & (1 << (i % 2)) ? value : u[i]))]);
      expect([...held[1]]).toEqual([...step]);
      const products = [step.map((d) => d * d), next.map((v) => v * v), step.map((d, i) => d * force[i])];
      expect([...scratch.lanes.slice(0, 6)]).toEqual(products.flatMap((p) => [sum(lane(p, 0)), sum(lane(p, 1))]));
    });
    fc.assert(agrees, runs(50));
  });

  it('finds the largest sample, difference quotient and slope from the ends', () => {
    const agrees = fc.property(vector(24), vector(24), (a, b) => {
      const { slots, slotsAddress } = gridOf(24);
      const u = pair(a, b);
      u.forEach((value, i) => {
        scratch.operands[slots[i >> 1] + (i % 2)] = value;
        scratch.grid[slots[i >> 1] + (i % 2)] = value ** 3;
      });
      kernel.largestQuotient(OPERANDS, GRID, slotsAddress, 24, LANES);
      kernel.endSlope(OPERANDS, slotsAddress, 24, 12, LANES + 32);
      const largest = (term) => [a, b].map((v) => Math.max(...v.map((x, j) => Math.abs(term(x, j, v)) || 0)));
      expect([...scratch.lanes.slice(0, 6)]).toEqual([
        ...largest((x) => x),
        ...largest((x, j, v) => (x ** 3 - v[j - 1] ** 3) / (x - v[j - 1])),
        ...largest((x, j) => x / Math.min(j + 0.5, 23.5 - j)),
      ]);
    });
    fc.assert(agrees, runs(50));
  });
});
