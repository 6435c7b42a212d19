import seedrandom from 'seedrandom';
import { describe, expect, test } from 'vitest';
import { expectRefusal, expectValues, npyOf, read, value } from './files.js';

/** A heat equation with noise on a ring, as [path][frame][point]. Paths share their noise in groups of `repeats`. */
function simulate(paths: number, frames: number, n: number, { kept = 0.98, repeats = 1, warmUp = 0 } = {}) {
  return Array.from({ length: paths }, (_, path) => {
    const random = seedrandom(String(Math.floor(path / repeats)));
    let u = new Float64Array(n);
    return Array.from({ length: warmUp + frames }, () => {
      const [before, noise] = [u, u.map(() => random.quick() - 0.5 + 1e-9 * path)];
      const around = (v: Float64Array, j: number) => (v[(j + n - 1) % n] + v[j] + v[(j + 1) % n]) / 3;
      u = u.map((_each, j) => kept * around(before, j) + around(noise, j));
      return before;
    }).slice(warmUp);
  });
}

describe('axes', () => {
  const u = simulate(20, 40, 16);
  const warm = simulate(20, 40, 16, { warmUp: 5 });
  const saved = (axes: string, from = u) => {
    const roles = axes.split(',');
    const sizes = { path: from.length, t: from[0].length, x: from[0][0].length };
    const [p, t, x] = Object.keys(sizes).map((role) => roles.indexOf(role));
    return npyOf(
      roles.map((role) => sizes[role as 't']),
      (...at) => from[at[p] ?? 0][at[t]][at[x]],
    );
  };

  test.each(['path,x,t', 't,path,x', 't,x,path', 'x,t,path'])(
    '%s is asked about, and read with --axes',
    async (axes) => {
      const file = saved(axes);
      await expectRefusal(read(file), new RegExp(`in doubt: .* Give [^.]*${axes} .* or --axes path,t,x to keep`));
      expectValues(await read(file, { axes }), (path, frame, point) => u[path][frame][point]);
    },
  );

  test.each([
    ['a start at zero', u],
    ['a later start', warm],
    ['few frames', simulate(200, 5, 64)],
    ['unrelated frames', simulate(20, 20, 16, { kept: 0, warmUp: 1 })],
    ['near repeats of paths', simulate(24, 16, 16, { repeats: 2, warmUp: 1 })],
    ['near repeats and unrelated frames', simulate(24, 20, 16, { repeats: 8, kept: 0, warmUp: 1 })],
    ['one wide path', simulate(1, 5, 64)],
  ])('the default is not asked about with %s', async (_, from) => {
    expect((await read(saved('path,t,x', from))).axes).toEqual(['path', 't', 'x']);
  });

  test('a wide matrix is asked about', () =>
    expectRefusal(read(npyOf([8, 33], (j, f) => value(0, f, j))), /\(8, 33\).*Give --axes x,t/));

  test('coefficients of modes are asked about', async () => {
    const random = seedrandom('modes');
    await expectRefusal(read(npyOf([400, 16], (_, k) => (random() - 0.5) / (k + 1))), /coefficients of modes/);
  });

  test.each<[number[], object, string, (...at: number[]) => number]>([
    [[3, 6, 1, 5], {}, 'path,t,x', (p, f, _, j) => value(p, f, j)],
    [[3, 1, 5, 6], { axes: 'path, channel, x, time' }, 'path,x,t', (p, _, j, f) => value(p, f, j)],
    [[5, 6], { axes: 'x,t,path' }, 'x,t', (j, f) => value(0, f, j)],
    [[6, 3, 3], { dimension: 2 }, 't,x,y', (f, i, j) => value(0, f, 3 * i + j)],
    [[2, 6, 9], { dimension: 2 }, 'path,t,x', value],
    [[3, 3, 6], { dimension: 2, axes: 'y,x,t' }, 'y,x,t', (j, i, f) => value(0, f, 3 * i + j)],
  ])('the shape %j with %j has the axes %s', async (shape, options, axes, entry) => {
    const recording = await read(npyOf(shape, entry), options);
    expect(recording.axes.join()).toBe(axes);
    expectValues(recording);
  });

  test.each<[number[], object, RegExp]>([
    [[3, 6, 5], { axes: 't,x' }, /does not fit/],
    [[3, 6, 5], { axes: 't,t,x' }, /Cannot use --axes/],
    [[3, 6, 5], { axes: 'run,t,x' }, /Cannot use --axes/],
    [[6, 5, 5], { axes: 't,x,y' }, /--length Lx,Ly/],
    [[6, 4, 5], { dimension: 2 }, /n × n points/],
    [[3, 3, 16], { dimension: 2 }, /Give --axes x,y,t/],
    [[2, 257, 257], { dimension: 2 }, /above the limit of 256/],
    [[3, 1, 5], { axes: 'path,t,x' }, /single frame/],
  ])('the shape %j with %j is refused', (shape, options, message) =>
    expectRefusal(
      read(
        npyOf(shape, () => 0),
        options,
      ),
      message,
    ),
  );
});

describe.each([false, true])('with Fortran order %s', (isFortran) => {
  const axes = 'path,t,x';
  const distinct = (path: number, frame: number, point: number) => 1e6 * path + 100 * frame + point;

  test('a large array gives the same stretches of some paths, from first to last', async () => {
    const recording = await read(npyOf([23, 900, 7], distinct, isFortran), { axes, mostValues: 14_000 });
    const { stretches } = recording;
    const values = stretches.reduce((sum, each) => sum + each.values.length, 0);
    expect(values).toSatisfy((sum: number) => sum > 10_000 && sum <= 14_000);
    const starts = (path: number) => stretches.filter((each) => each.path === path).map(({ first }) => first);
    for (const path of [1, 22]) expect(starts(path)).toEqual(starts(0));
    expect([starts(0)[0], starts(0).at(-1)! + stretches[0].frames]).toEqual([0, 900]);
    expectValues(recording, distinct);
  });

  test('twins are found outside the sample, and paths at rest are none', async () => {
    const entry = (path: number, frame: number, point: number) => {
      if (path < 2) return point;
      if (path === 21) return distinct(17, frame, point) + Number(frame === 8) * 1e-8;
      if (path === 22) return distinct(17, 8 - frame, point);
      return distinct(path === 29 ? 17 : path, frame, point);
    };
    const recording = await read(npyOf([50, 9, 4], entry, isFortran), { axes, mostValues: 144 });
    expect(recording.stretches.map(({ path, frames }) => [path, frames])).toEqual(
      [0, 1, 48, 49].map((path) => [path, 8]),
    );
    expect(recording.twins).toEqual([17, 29]);
  });

  test('the first value that is not finite is named, though it lies outside the sample', async () => {
    const entry = (path: number, frame: number, point: number) =>
      path === 11 && frame === 400 && point === 6 ? NaN : path === 11 && frame > 400 ? Infinity : 0;
    const file = npyOf([23, 900, 7], entry, isFortran);
    await expectRefusal(read(file, { axes, mostValues: 200 }), /NaN at path 11, frame 400, point 6/);
  });
});

test('very many paths give a limited number of stretches', async () => {
  const { paths, stretches } = await read(npyOf([25_000, 2, 2], value), { axes: 'path,t,x' });
  expect([paths, stretches.length, new Set(stretches.map(({ values }) => values.buffer)).size]).toEqual([
    25_000, 20_000, 1,
  ]);
});
