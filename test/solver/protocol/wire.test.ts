import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readReply } from '../../../src/solver/protocol/reply.js';
import { parseLine, replyLine, requestLine } from '../../../src/solver/protocol/wire.js';
import { plain, requestWith } from '../requests.js';

const readBack = (values) => JSON.parse(replyLine([[Float64Array.from(values)]]).toString()).u[0][0];
/** Zero loses its sign on the way, and nothing else changes. */
const changed = (values) => readBack(values).filter((value, i) => value !== values[i]);

describe('a line that we write', () => {
  it('reads back as exactly the same doubles', () => {
    const doubles = [1, 1e90, Number.MAX_VALUE].map((max) => fc.double({ min: -max, max, noNaN: true }));
    const lists = fc.array(fc.oneof(...doubles), { minLength: 200, maxLength: 200 });
    fc.assert(
      fc.property(lists, (values) => changed(values).length === 0),
      { seed: 1, numRuns: 200 },
    );
  });

  it('does so next to every power of ten and of two', () => {
    const powers = Array.from({ length: 601 }, (_, i) => [Number(`1e${i - 300}`), 2 ** (i - 300)]).flat();
    const nudges = [0, 2 ** -53, 2 ** -52, 1e-6, 1.1e-6].flatMap((nudge) => [1 - nudge, 1 + nudge]);
    expect(changed(powers.flatMap((power) => nudges.map((nudge) => power * nudge)))).toEqual([]);
  });

  it('has null for what is not finite', () => {
    expect(readBack([NaN, Infinity, -Infinity, 0.5])).toEqual([null, null, null, 0.5]);
  });

  it.each(['ou', 'increments', 'seed'])('holds the fields of a request with %s, and no others', (noise) => {
    const request = requestWith(noise);
    const line = requestLine({ ...request, private: 1, drift: { ...request.drift, constants: {} } }).toString();
    expect(line.indexOf('\n')).toBe(line.length - 1);
    expect(JSON.parse(line)).toEqual(plain(request));
  });
});

describe('a line that we read', () => {
  const read = (text, paths, saves, n) => [
    ...readReply(parseLine(text), { paths, save: Array(saves), n, initial: Array(n) }),
  ];

  it('may spell a blow-up as Python, Julia, C or R does', () => {
    const words = 'null, NaN, -Infinity, Inf, -nan, "NA", "-Inf"';
    expect(read(`{"u": [[[${words}, 2]]]}`, 1, 1, 8)).toEqual([...Array(7).fill(NaN), 2]);
    expect(parseLine('{"error": "got NaN", "u": NaN}')).toEqual({ error: 'got NaN', u: null });
  });

  it("may give a rectangle's state as n lists of n", () => {
    const request = { paths: 1, save: [1], n: 2, initial: Array(4) };
    expect([...readReply(parseLine('{"u": [[[[1, 2], [3, 4]]]]}'), request)]).toEqual([1, 2, 3, 4]);
  });

  it('may leave out lists of one entry, and have fields that we do not know', () => {
    expect(read('{"u": [[1, 2], [3, 4]], "seconds": 3, "error": null}', 2, 1, 2)).toEqual([1, 2, 3, 4]);
    expect(read('{"u": 5, "error": []}', 1, 1, 1)).toEqual([5]);
  });

  it.each([
    ['{"u": [[[1, 2]], [[3, 4]], [[5, 6]]]}', '"u" has the shape [3][1][2], and must be [paths][save][n] = [2][1][3]'],
    ['{"u": [1, 2, 3, 4, 5, 6]}', 'the shape [6]'],
    ['{"u": [[[1, 2, 3]], [[4, 5]]]}', 'a list of 2 in place of a list of 3'],
    ['{"u": [[[1, 2, 3]], [[4, 5, "6"]]]}', '"6" in place of a number'],
    ['{"u": [[[1, 2, 3]], [[4, 5, true]]]}', 'true in place of a number'],
    ['{"u": null}', 'null in place of a list of 2'],
    ['{"states": []}', 'neither "u" nor "error"'],
  ])('is refused as %s', (text, complaint) => {
    expect(() => read(text, 2, 1, 3)).toThrow(complaint);
  });

  it.each([
    [[2, 3, 7], 'Leave out the two boundary values'],
    [[2, 5, 5], 'at the steps in "save", and only those.'],
    [[2, 5], 'at the steps in "save", and only those.'],
    [[3, 5], 'as many paths as "paths" says.'],
    [[5, 3, 2], 'Its axes are in another order.'],
    [[9, 9, 9], '= [2][3][5].'],
  ])('is refused with the usual cause of the shape %j', (shape, ending) => {
    const u = shape.reduceRight<unknown>((inner, length) => Array(length).fill(inner), 0);
    expect(() => readReply({ u }, requestWith('seed'))).toThrow(ending);
  });
});
