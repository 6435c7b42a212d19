import fc from 'fast-check';
import { expect, it } from 'vitest';
import { auditTable } from '../../src/api/order/report.js';
import { forms } from './forms.js';

/** Any input gives either a report of finite orders, or a refusal in one line. */
function expectReportOrRefusal(input, options) {
  let report;
  try {
    report = auditTable(input, options);
  } catch (error) {
    if (!(error instanceof Error) || error.name !== 'InputError' || error.message.includes('\n')) throw error;
    return;
  }
  const numbers = report.result.series.flatMap(({ order, interval }) => [order, ...(interval ?? [])]);
  const points = report.figures.flatMap((figure) =>
    figure.series.flatMap((series) => series.points.flatMap(({ x, y }) => [x, y])),
  );
  expect([...numbers, ...points].filter((value) => !Number.isFinite(value))).toEqual([]);
}

const token = fc.constantFrom(
  ...'\n \t , ; | & \\\\ { } [ ] ( ) " : = ± - / ^ # % $ . 0 1 2 4 0.5 0.25 1e-3 1e308 1e-320 nan null h N level error rate se value __proto__'.split(
    ' ',
  ),
  ' ',
  '\\begin{tabular}{cc}',
  '\\end{tabular}',
  '\\multicolumn{3}{c}{',
  '<table><tr><td>',
  '</table>',
);
const options = fc.record(
  {
    expect: fc.constant(2),
    values: fc.constant(true),
    reference: fc.constantFrom(1e-4, 1e4),
    kind: fc.constantFrom('step', 'count', 'level'),
    x: fc.constantFrom('1', '2'),
    y: fc.constantFrom(['2'], ['3']),
  },
  { requiredKeys: [] },
);
const sometimes = fc.oneof(fc.constant({}), options);
const RUNS = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 700) };

it('survives damaged tables', () => {
  const edit = fc.tuple(fc.nat(), fc.nat(12), fc.oneof(token, fc.constant('')));
  const damaged = fc
    .tuple(fc.constantFrom(...forms.map(({ text }) => text)), fc.array(edit, { maxLength: 4 }))
    .map(([text, edits]) =>
      edits.reduce((sofar, [place, cut, put]) => {
        const at = place % (sofar.length + 1);
        return sofar.slice(0, at) + put + sofar.slice(at + cut);
      }, text),
    );
  fc.assert(fc.property(damaged, sometimes, expectReportOrRefusal), RUNS);
});

it('survives tables of odd cells', () => {
  const rows = fc.array(fc.array(token, { minLength: 2, maxLength: 4 }), { minLength: 2, maxLength: 6 });
  const header = fc.constantFrom([], ['h', 'error'], ['N', 'error', 'rate', 'se'], ['dt', 'value', 'order']);
  const text = fc
    .tuple(header, rows, fc.constantFrom(',', ' ', '|', '\t'))
    .map(([names, body, mark]) => [names, ...body].map((row) => row.join(mark)).join('\n'));
  fc.assert(fc.property(text, sometimes, expectReportOrRefusal), RUNS);
});

it('survives any bytes, tokens and JSON', () => {
  const json = fc.anything({
    key: fc.constantFrom('h', 'error', 'rate', 'columns', 'data', 'schema', 'command', 'result', '0', '1'),
    values: [fc.nat(9), fc.double(), token],
  });
  const input = fc.oneof(
    fc.uint8Array(),
    fc.array(token, { size: 'medium' }).map((parts) => parts.join('')),
    json.map((value) => JSON.stringify(value)),
  );
  fc.assert(fc.property(input, sometimes, expectReportOrRefusal), RUNS);
});

// A pattern that backtracked on one of these would not finish within the test's time.
it.each(['{', '[', '"', ' ', '1', '1,', '1 ', '(', '|', '$', '\\frac{', 'h=1 ', '\\begin{tabular}', '<table>'])(
  'gets through 50,000 of %j',
  (piece) => {
    for (const start of ['', '\\begin{tabular}{cc}']) expectReportOrRefusal(start + piece.repeat(50_000), {});
  },
);

it.each(['1 2', 'x =', 'N=1 '.repeat(1000), '(a,b)=('.repeat(600), '1 steps '.repeat(500)])(
  'gets through 40 kB of lines (%#)',
  (line) => {
    expectReportOrRefusal(`${line}\n`.repeat(40_000 / line.length), {});
  },
);

it.each([
  ['4 MiB', ' '.repeat(4 * 2 ** 20 + 1)],
  ['100,000 lines', '1 2\n'.repeat(100_001)],
  ['2000 rows', '1 2\n'.repeat(2001)],
])('refuses more than %s', (limit, input) => {
  expect(() => auditTable(input)).toThrow(`limit of ${limit}`);
});
