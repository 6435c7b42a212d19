import { copyFileSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { exitCode } from '../../src/harness/report.js';
import { auditTable } from '../../src/api/order/report.js';
import { renderTerminal } from '../../src/report/text/terminal.js';
import { cli, cliJson, scratch } from '../support/cli.js';
import { FIXTURES, forms } from './forms.js';

const path = (name) => fileURLToPath(new URL(name, FIXTURES));
const ordersOf = ({ result }) => result.series.map(({ order }) => order);

describe('order', () => {
  const samples = JSON.parse(readFileSync(path('expected.json'), 'utf8'));

  it.each(samples.filter(({ exit }) => exit !== 2))('audits $file', ({ file, orders, exit = 0 }) => {
    const report = auditTable(readFileSync(path(file)));
    expect(exitCode(report)).toBe(exit);
    // The expected orders are given to four decimals.
    expect(orders && ordersOf(report)).toEqual(orders?.map((order) => expect.closeTo(order, 3)));
  });

  it('says that zero errors have no order', () => {
    expect(cli(['order', path('zeros.csv')])).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/^error: .*zero errors.*\n$/),
    });
  });

  it('says what it took for what, and which rate is wrong', () => {
    const { status, stdout } = cli(['order', path('tabular.tex')]);
    expect(status).toBe(1);
    expect(stdout).toContain('"τ" as the step; "L^2 error" as errors, with printed rates "Order"');
    expect(stdout).toContain('line 8 prints 1.49, where the numbers give 0.9864 to 1.003');
  });

  it('reads standard input, and replays its flags', () => {
    const input = readFileSync(path('floor.csv'));
    expect(cli(['order', '--expect', '4'], { input }).status).toBe(3);
    const { status, report } = cliJson(['order', '-', '--expect', '8/2', '--margin', '0.1', '--levels', '1-4'], {
      input,
    });
    expect([status, report.checks[1].replay]).toEqual([
      0,
      expect.stringMatching(/order - --expect 4 --margin 0.1 --levels 1-4$/),
    ]);
  });

  it('refuses a file past the limit, a workbook, a missing file and a bad range, each in one line', () => {
    const [large, workbook] = ['large.csv', 'book.xlsx'].map((name) => join(scratch(), name));
    writeFileSync(large, '');
    truncateSync(large, 2 ** 26);
    writeFileSync(workbook, 'PK\x03\x04\x14\0\x06\0\x08 and so on, and so on');
    const runs = [[large], [workbook], ['absent.csv'], [workbook, '--levels', 'two']].map((args) =>
      cli(['order', ...args]),
    );
    expect(runs.map(({ status, stderr }) => [status, stderr])).toEqual(
      ['4 MiB', 'as CSV', 'Cannot read absent.csv', 'such as 1-4'].map((words) => [
        2,
        expect.stringMatching(new RegExp(`^error: .*${words}.*\\n$`)),
      ]),
    );
  });

  it('does not write over its input', () => {
    const copy = join(scratch(), 'plain.csv');
    copyFileSync(path('plain.csv'), copy);
    expect(cli(['order', copy, '--csv', copy]).status).toBe(2);
    expect(readFileSync(copy)).toEqual(readFileSync(path('plain.csv')));
  });
});

describe('the figure', () => {
  it('has intervals, and a guide that falls with a count', () => {
    const [{ series }] = auditTable(readFileSync(path('readme.md')), { expect: 0.25 }).figures;
    const [data, guide] = series;
    expect(data.points[0]).toEqual({
      x: 16,
      y: 0.1554,
      low: expect.closeTo(0.1493, 4),
      high: expect.closeTo(0.1615, 4),
    });
    expect([guide.label, guide.points[1].y / guide.points[0].y]).toEqual(['order 0.25', expect.closeTo(0.5, 12)]);
  });
});

describe('our own reports', () => {
  const study = ['--paths', '8', '--workers', '1'];
  const studied = ({ orders }) => [orders.supL2, orders.finalL2, orders.lqLq];

  it('give every third form its orders again', () => {
    for (const { name, text, options } of forms.filter(({ refusal }, i) => !refusal && i % 3 === 0)) {
      const report = auditTable(text, options);
      const again = auditTable(JSON.stringify(report));
      expect([name, again.verdict, ...ordersOf(again)]).toEqual([
        name,
        'passed',
        ...ordersOf(report).map((order) => expect.closeTo(order, 9)),
      ]);
    }
  });

  it.each([
    ['order', [path('tabular.tex')], ({ series }) => series.map(({ order }) => order)],
    ['converge', [...study, '--steps', '16', '--modes', '2,4,8'], studied],
    ['converge', [...study, '--steps', '4,16,64', '--modes', '2,4,8'], studied],
  ])('of %s (%#) are read as JSON, CSV, LaTeX and text', (command, args, orders) => {
    const [csv, latex] = ['tables.csv', 'tables.tex'].map((name) => join(scratch(), name));
    const { stdout, report } = cliJson([command, ...args, '--csv', csv, '--latex', latex]);
    for (const input of [
      stdout,
      readFileSync(csv),
      readFileSync(latex),
      renderTerminal(report),
      renderTerminal(report, { width: 80 }),
    ]) {
      const again = auditTable(input);
      // LaTeX and text keep three or four digits of each error.
      expect([again.verdict, ...ordersOf(again)]).toEqual([
        'passed',
        ...orders(report.result).map((order) => expect.closeTo(order, 2)),
      ]);
    }
  });
});
