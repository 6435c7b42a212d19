import { readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync, deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { npyHeader } from '../../src/report/files/npy.js';
import { cli, scratch } from '../support/cli.js';
import { expectRefusal, expectValues, fixture, npyOf, read, value, written, X } from './files.js';

const bytesOf = (name: string) => readFileSync(fixture(name));
const names = (list: string) => list.split(/\s+/);

describe('files of NumPy, SciPy, h5py and Octave', () => {
  test.each(
    names(`plain.npy fortran.npy single.npy half.npy big-endian.npy big-half.npy version-2.npy version-3.npy
      rounded-complex.npy chunked.h5 octave.h5 octave-struct.mat octave-text-struct.mat octave-text-complex.mat blocks.txt.gz`),
  )('%s has its values', async (name) => {
    const recording = await read(fixture(name));
    expect(recording).toMatchObject({ axes: ['path', 't', 'x'], paths: 3, frames: 6, n: 5, dimension: 1 });
    expect(recording.twins).toBeUndefined();
    expectValues(recording);
  });

  test.each([
    ...names('plain.npz compressed.npz zip64.npz scipy.mat octave-v6.mat octave-v7.mat octave-text.mat').map((name) => [
      name,
      'u',
    ]),
    ['scipy-compressed.mat', 'run.u'],
    ['v73.mat', 's.u'],
    ['plain.h5', 'run/u'],
  ])('%s has times and coordinates beside %s', async (name, variable) => {
    const recording = await read(fixture(name));
    expect(recording).toMatchObject({ name: `${variable} in ${fixture(name)}`, paths: 3, frames: 6 });
    expect(recording.stated).toEqual({ dt: 0.1, coordinates: [X] });
    expect(recording.notes[0]).toContain(`Read ${variable},`);
    expectValues(recording);
  });

  test.each(names('savetxt.txt times.csv bordered.txt octave-ascii.txt octave-tabs.txt octave-text-matrix.mat'))(
    '%s has one path',
    async (name) => {
      const recording = await read(fixture(name));
      expect(recording).toMatchObject({ axes: ['t', 'x'], paths: 1, frames: 6, n: 5 });
      expect(recording.stated.dt).toBe(/times|bordered|matrix/.test(name) ? 0.1 : undefined);
      expectValues(recording);
    },
  );

  test.each(['short.npy', 'long.npy'])('%s has integers', async (name) => {
    expectValues(await read(fixture(name)), (...place) => 8 * value(...place));
  });

  test('--variable picks an array', async () => {
    expectValues(await read(fixture('several.npz'), { variable: 'v' }), (...place) => -value(...place));
    expectValues(await read(fixture('several.h5'), { variable: '/half' }));
    const complex = await read(fixture('several.h5'), { variable: 'complex' });
    expectValues(complex);
    expect(complex.notes.join()).toContain('real parts');
  });

  test('--axes settles what the vectors put in doubt', async () => {
    await expectRefusal(read(fixture('transposed.npz')), /\(3, 5, 6\).*t has 6 entries.*Give --axes path,x,t/);
    const recording = await read(fixture('transposed.npz'), { axes: 'path,x,t' });
    expect(recording.stated).toEqual({ dt: 0.1, coordinates: [X] });
    expectValues(recording);
  });

  test('a rectangle is read as [x][y]', async () => {
    const recording = await read(fixture('square.npy'), { dimension: 2 });
    expect(recording).toMatchObject({ axes: ['path', 't', 'x', 'y'], n: 4, dimension: 2 });
    expectValues(recording);
  });

  test('a last frame at an odd distance is left out', async () => {
    const recording = await read(fixture('odd-end.npz'));
    expect(recording).toMatchObject({ frames: 5, stated: { dt: 0.1 } });
    expect(recording.notes.join()).toContain('Left out the last frame');
    expectValues(recording);
  });

  test('the name does not decide the format', async () => {
    expectValues(await read(written(bytesOf('octave-v7.mat'), 'run.csv')));
  });
});

describe('the output of solve', () => {
  test('has the same values in every form, and the JSON states the equation', async () => {
    const cwd = scratch();
    const problem =
      '--scheme collocation --length 2,3 --boundary neumann --modes 4 --paths 2 --steps 10 --time 0.1 --sigma 0.5';
    for (const files of ['--out modes.json --space modes', '--out grid.json', '--out grid.csv'])
      expect(cli(names(`solve ${problem} --every 3 --workers 1 ${files}`), { cwd }).status).toBe(0);
    const [json, csv, modes] = await Promise.all(
      ['grid.json', 'grid.csv', 'modes.json'].map((name) => read(join(cwd, name))),
    );
    const { u } = JSON.parse(readFileSync(join(cwd, 'grid.json'), 'utf8'));
    for (const recording of [json, csv, modes]) {
      expect(recording).toMatchObject({ paths: 2, frames: 4, n: 4, dimension: 2 });
      expect(recording.stated.dt).toBeCloseTo(0.03, 14);
      expect(recording.stated.coordinates?.map((along) => along.at(-1))).toEqual([2, 3]);
      expect([...recording.stretches[1].values]).toEqual(
        u[1]
          .slice(0, 4)
          .flat()
          .map((each: number) => expect.closeTo(each, 12)),
      );
    }
    const setting = { domain: { length: [2, 3], boundary: 'neumann' }, points: 'ends' };
    expect(json.stated).toMatchObject({ setting, drift: 'u - u^3', diffusion: 1, sigma: 0.5, step: 0.01 });
    expect(csv.stated.setting).toBeUndefined();
    await expectRefusal(
      read(written('path,t,k=1,k=2\n0,0,0,0\n0,1,0.5,0.25\n')),
      /coefficients of modes.*--space grid/,
    );
    await expectRefusal(read(join(cwd, 'grid.json'), { dimension: 1 }), /on a rectangle.*Lx,Ly/);
  });

  const paper = {
    format: 1,
    solver: 's',
    drift: '0',
    time: 1,
    diffusion: 1,
    sigma: 1,
    steps: 1,
    modes: 2,
    space: 'grid',
    t: [0, 1],
  };
  const json = (fields: object) =>
    JSON.stringify({
      ...paper,
      u: [
        [
          [0, 0],
          [1, 2],
        ],
      ],
      ...fields,
    });

  test("states an empty setting for the paper's problem", async () => {
    expect((await read(written(json({})))).stated.setting).toEqual({});
  });

  test.each([
    [json({}).slice(0, -9), /truncated or damaged: its JSON/],
    [json({ format: 2 }), /later release/],
    [json({ domain: { length: 'long' } }), /field "domain"/],
    [json({ modes: 3 }), /path 0 does not have 2 frames of 3 numbers/],
    [json({ modes: 1e9 }), /above the limit/],
    [json({}).replace('[1,2]', '[1,null]'), /NaN at path 0, frame 1, point 1/],
    ['[[1, 2], [3, 4]]', /JSON, but not of paths/],
  ])('is refused when it is not whole: %#', (text, message) => expectRefusal(read(written(text)), message));
});

describe('bad files', () => {
  test.each([
    ['objects.npy', undefined, /Python objects, which are pickled and so never read/],
    ['records.npy', undefined, /array of records/],
    ['array.pkl', undefined, /pickle, which is never read.*np\.save/],
    ['torch.pt', undefined, /torch\.save/],
    ['book.xlsx', undefined, /workbook.*CSV/],
    ['scipy-v4.mat', undefined, /version 4.*-v7/],
    ['octave-binary.mat', undefined, /Octave's own binary.*-v7/],
    ['complex.npy', undefined, /complex, with imaginary parts up to 0\.5/],
    ['square.npy', undefined, /4 axes.*--length Lx,Ly/],
    ['uneven.npz', undefined, /not evenly spaced/],
    ['several.npz', undefined, /several arrays: u \(3, 6, 5\), v \(3, 6, 5\), t \(6\)\. Pick one with --variable/],
    ['several.npz', 'w', /no array named w; it holds u/],
    ['several.npz', 't', /not a series of frames/],
    ['plain.npz', 'options', /pickled/],
    ['plain.npy', 'u', /Leave out --variable/],
    ['octave-v7.mat', 'parts', /cell array/],
    ['several.h5', 'link', /link to another file, which is not followed/],
    ['several.h5', 'virtual', /virtual dataset, which is not followed/],
    ['several.h5', 'outside', /external storage, which is not followed/],
    ['several.h5', 'lzf', /unsupported filter lzf/],
    ['several.h5', 'unwritten', /claims 762\.9 MiB, more than the file/],
    ['several.h5', 'huge', /above the limit of 4 GiB/],
    ['missing.npy', undefined, /Cannot read .*ENOENT/],
    ['.', undefined, /not a regular file/],
  ])('%s (%s) is refused', (name, variable, message) => expectRefusal(read(fixture(name), { variable }), message));

  test.each(
    names('plain.npy plain.npz compressed.npz scipy.mat octave-v7.mat v73.mat chunked.h5 blocks.txt.gz savetxt.txt'),
  )('%s is refused when it is cut short', async (name) => {
    const bytes = bytesOf(name);
    for (const share of [0.5, 0.9])
      await expectRefusal(read(written(bytes.subarray(0, share * bytes.length))), /truncated/);
  });

  test("Octave's text is refused when it is cut short", () =>
    expectRefusal(read(written(bytesOf('octave-text-complex.mat').subarray(0, 900))), /z claims the size \(3, 6, 5\)/));

  function patched(name: string, patch: (bytes: Buffer) => unknown) {
    const bytes = bytesOf(name);
    patch(bytes);
    return written(bytes);
  }
  const directory = (bytes: Buffer) => bytes.indexOf('PK\x01\x02');
  const words = (...list: number[]) => Buffer.from(Uint32Array.from(list).buffer);
  function packedVariable(claimed: number) {
    const packed = deflateSync(words(14, claimed));
    return written(Buffer.concat([bytesOf('octave-v7.mat').subarray(0, 128), words(15, packed.length), packed]));
  }
  function longText() {
    const file = written('1 2 3\n'.repeat(1000));
    truncateSync(file, 2 ** 28 + 2 ** 20);
    return file;
  }

  test.each<[string, () => string, RegExp]>([
    ['no bytes', () => written(''), /is empty/],
    ['raw doubles', () => written(bytesOf('plain.npy').subarray(128)), /is not \.npy|no rows of numbers/],
    ['a gzipped .npy', () => written(gzipSync(bytesOf('plain.npy'))), /gunzip/],
    ['two arrays in a .npy', () => written(Buffer.concat([bytesOf('plain.npy'), bytesOf('plain.npy')])), /np\.stack/],
    ['a boastful .npy', () => written(npyHeader([1e6, 1e6, 64])), /claims the shape \(1000000, 1000000, 64\)/],
    ['a later .npy', () => patched('plain.npy', (bytes) => (bytes[6] = 4)), /version 4/],
    ['a changed member', () => patched('plain.npz', (bytes) => (bytes[400] ^= 1)), /fails its checksum/],
    [
      'a boastful member',
      () => patched('compressed.npz', (bytes) => bytes.writeUInt32LE(2e9, directory(bytes) + 24)),
      /more than its .* can unpack to/,
    ],
    [
      'a huge member',
      () => patched('zip64.npz', (bytes) => (bytes[directory(bytes) + 46 + 5 + 4 + 4] = 2)),
      /limit of 4 GiB/,
    ],
    [
      'many members',
      () => patched('plain.npz', (bytes) => bytes.writeUInt16LE(20_000, bytes.length - 12)),
      /limit of 10,000 members/,
    ],
    ['a boastful variable', () => packedVariable(1e9), /more than its .* can unpack to/],
    ['a huge variable', () => packedVariable(4e9), /limit of 2 GiB/],
    [
      'a wrong size',
      () => patched('scipy.mat', (bytes) => bytes.writeUInt32LE(1e6, 160)),
      /claims the size \(1000000, 6, 5\)/,
    ],
    ['long text', longText, /limit of 256 MiB/],
    ['a wide frame', () => npyOf([1, 2, 2 ** 16 + 1], () => 0), /limit of 65,536 points/],
  ])('%s is refused', (_, make, message) => expectRefusal(read(make()), message));

  test('an aborted reading ends with the reason', async () => {
    await expect(read(fixture('compressed.npz'), { signal: AbortSignal.abort(new Error('stop')) })).rejects.toThrow(
      'stop',
    );
  });
});
