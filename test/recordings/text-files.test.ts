// Recordings in text files: their columns, headers and separators.
import { describe, expect, test } from 'vitest';
import { expectRefusal, expectValues, read, value, written, X } from './files.js';

describe('tables', () => {
  const rows = (cells: (frame: number, values: number[]) => unknown[], delimiter = ',', end = '\n') =>
    Array.from(
      { length: 6 },
      (_, f) =>
        cells(
          f,
          X.map((_x, j) => value(0, f, j)),
        ).join(delimiter) + end,
    ).join('');
  const plain = rows((_, u) => u);
  const places = [1, 2, 3, 4, 5].map((j) => j / 8);
  const both = { dt: 0.25, coordinates: [places] };

  test.each<[string, string | Buffer, object]>([
    ['a mark, CRLF and titles', `\ufeffRun 3,,,,\r\ndt,0.5,,,\r\n,,,,\r\n${rows((_, u) => u, ',', '\r\n')}`, {}],
    ['UTF-16', Buffer.from(`\ufeff${rows((_, u) => u, '\t')}`, 'utf16le'), {}],
    ['decimal commas', `t;${places.join(';')}\n${rows((f, u) => [f / 4, ...u], ';')}`.replaceAll('.', ','), both],
    ['quoted decimal commas', rows((_, u) => u.map((each) => `"${String(each).replace('.', ',')}"`)), {}],
    ["Fortran's exponents", rows((_, u) => u.map((each) => each.toExponential(5).replace('e', 'D')), '   '), {}],
    ["pandas' index", `,0,1,2,3,4\n${rows((f, u) => [f, ...u])}`, {}],
    ["pandas' header alone", `0,1,2,3,4\n${plain}`, {}],
    ['an index and times', `,time (s),a,b,c,d,e\n${rows((f, u) => [f, f / 4, ...u])}`, { dt: 0.25 }],
    ['an empty corner', `,${places.join()}\n${rows((f, u) => [f / 4, ...u])}`, both],
    ['a corner of white space', `  ${places.join(' ')}\n${rows((f, u) => [f / 4, ...u], ' ')}`, both],
    ['named places', `${places.map((x) => `x=${x}`).join()}\n${plain}`, { coordinates: [places] }],
    ['rounded times', rows((f, u) => [(f / 3).toFixed(3), ...u]), { dt: expect.closeTo(1 / 3, 3) }],
    ['words before the rows', rows((f, u) => [`frame ${f}`, ...u]), {}],
  ])('with %s', async (_, text, stated) => {
    const recording = await read(written(text));
    expect(recording).toMatchObject({ paths: 1, frames: 6, n: 5 });
    expect(recording.stated).toEqual(stated);
    expectValues(recording);
  });

  test('with a frame in each column, the labels follow the axes', async () => {
    const lines = places.map((x, j) => [x, ...[0, 1, 2, 3, 4, 5].map((f) => value(0, f, j))].join());
    const file = written(['x,0,0.25,0.5,0.75,1,1.25', ...lines].join('\n'));
    await expectRefusal(read(file), /Give --axes x,t/);
    const recording = await read(file, { axes: 'x,t' });
    expect(recording.stated).toEqual(both);
    expectValues(recording);
  });

  test.each([
    [rows((f, u) => (f === 3 ? u.slice(1) : u)), /Line 4 .* has 4 cells where the others have 5/],
    [rows((f, u) => (f === 0 ? u.with(2, NaN).map((each) => each || '') : u)), /Line 1 .* has nothing in column 3/],
    [rows((f, u) => (f === 0 ? ['lost', ...u.slice(1)] : u)), /first row .* missing cell/],
    [rows((f, u) => (f === 2 ? ['restart'] : u)), /Line 3/],
    [rows((f, u) => (f === 2 ? [...u.slice(1), '-inf'] : u)), /-Infinity at path 0, frame 2, point 4/],
    [`t,a,b,c,d,e\n${rows((f, u) => [f === 3 ? 0 : f + 1, ...u])}`, /do not increase/],
    [`path,t,a,b,c,d,e\n${rows((f, u) => [f >> 2, f % 4, ...u])}`, /path 0 has 4 rows and path 1 has 2/],
    [`t,x,u\n${rows((f, u) => [f >> 1, f % 2, u[0]])}`, /Pivot it/],
    ['(1.0e+00+2.0e+00j) (3.0e+00+0.0e+00j)\n', /complex numbers as text/],
    ['Nothing was saved.\n', /no rows of numbers/],
  ])('that are broken are refused: %#', (text, message) => expectRefusal(read(written(text)), message));
});
