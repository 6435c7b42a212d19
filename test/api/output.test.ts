import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { prepareOutputs } from '../../src/api/output/guard.js';
import { emptyOutputs, writeReport } from '../../src/api/output/report-files.js';
import { filesOfRun } from '../../src/api/output/run-files.js';
import { check, lines, ORDINARY, reportOf } from '../report/sample-reports.js';
import { scratch } from '../support/cli.js';

const prepare = (options, inputs = []) => prepareOutputs(filesOfRun('verify', inputs, options));
const write = (report, options) => writeReport(report, filesOfRun('verify', [], options));
const lacks = (report, options) => emptyOutputs(filesOfRun('verify', [], options).outputs, report);

function setUp() {
  const folder = scratch();
  const [junit, html, svg, csv, latex] = ['a.xml', 'a.html', 'plots', 'a.csv', 'a.tex'].map((name) =>
    join(folder, name),
  );
  return { folder, options: { junit, html, svg, csv, latex } };
}

describe('writing a report', () => {
  it('writes every format, with the figures and tables of the checks too', async () => {
    const { options } = setUp();
    prepare(options);
    expect([await write(ORDINARY, options), lacks(ORDINARY, options)]).toEqual([[], []]);
    expect(readdirSync(options.svg)).toEqual(['drift.svg', 'errors.svg', 'field.svg']);
    expect(readFileSync(options.junit, 'utf8')).toMatch(/^<\?xml/);
    expect(readFileSync(options.html, 'utf8')).toMatch(/^<!doctype html>/);
    expect(readFileSync(options.csv, 'utf8').match(/τ,error,rate/g)).toHaveLength(2);
    expect(readFileSync(options.latex, 'utf8').match(/tab:\w+/g)).toEqual(['tab:errors', 'tab:limit']);
  });

  it('keeps plots inside their folder and apart, whatever they are called', async () => {
    const { options } = setUp();
    const names = ['../../up', 'a', 'A', 'a-2', '', 'NUL', 'Hölder/τ', 'x'.repeat(999)];
    await write(reportOf([], { figures: names.map((name) => lines([], false, name)) }), { svg: options.svg });
    const expected = ['up', 'a', 'A-2', 'a-2-2', 'figure', 'NUL-figure', 'Holder', 'x'.repeat(80)];
    expect(new Set(readdirSync(options.svg))).toEqual(new Set(expected.map((name) => `${name}.svg`)));
  });

  it('loses nothing else when one file cannot be written and another cannot be made', async () => {
    const { options, folder } = setUp();
    mkdirSync(options.junit);
    const broken = { ...ORDINARY, figures: [{ ...lines([]), series: null as never }, ...ORDINARY.figures] };
    expect((await write(broken, { ...options, html: undefined })).map(({ message }) => message)).toEqual([
      expect.stringMatching(/Cannot write .*a\.xml/),
      expect.stringMatching(/Cannot make .*lines\.svg/),
    ]);
    expect(readdirSync(folder)).toEqual(['a.csv', 'a.tex', 'a.xml', 'plots']);
    expect(readdirSync(options.svg)).toHaveLength(3);
  });

  it('says when there is nothing to write, and leaves no stale table', async () => {
    const { options } = setUp();
    writeFileSync(options.csv, 'stale');
    await write(reportOf([check('a.b', 'passed')]), options);
    expect(lacks(reportOf([]), options).join('\n')).toMatch(/no plots.*\n.*no tables/);
    expect(readFileSync(options.csv, 'utf8')).toBe('');
  });

  it('refuses unusable names before the work', () => {
    const { options, folder } = setUp();
    const { csv, html } = options;
    writeFileSync(csv, 'data');
    symlinkSync(csv, join(folder, 'link'));
    expect(() => prepare({ html: '--json' })).toThrow('--html needs the name of a file');
    expect(() => prepare({ svg: '' })).toThrow('--svg needs the name of a folder');
    expect(() => prepare({ svg: join(folder, 'plot.svg') })).toThrow('--svg takes a folder');
    expect(() => prepare({ svg: csv })).toThrow('--svg takes a folder');
    expect(() => prepare({ html: folder })).toThrow('it is a folder');
    expect(() => prepare({ html, junit: html })).toThrow('which --junit uses');
    expect(() => prepare({ csv: join(folder, 'link') }, [csv])).toThrow('would overwrite');
    expect(() => prepare({ csv: '/dev/null', latex: '/dev/null' })).not.toThrow();
  });
});
