import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Table } from '../../src/harness/exhibits.js';
import { renderCsv } from '../../src/report/files/csv.js';
import { latexText } from '../../src/report/files/latex-text.js';
import { renderLatex } from '../../src/report/files/latex.js';
import { scratch } from '../support/cli.js';
import { HOSTILE_REPORT, range, TABLE } from './sample-reports.js';

const column = (cells: Table['rows'][number]): Table => ({ ...TABLE, columns: ['a'], rows: cells.map((c) => [c]) });

describe('CSV', () => {
  it('gives back every double exactly', () => {
    const doubles = fc.array(fc.double().filter((value) => !Object.is(value, -0)));
    fc.assert(
      fc.property(doubles, (values) => {
        expect(parse(renderCsv([column(values)]), { from: 2 }).map(([cell]) => Number(cell))).toEqual(values);
      }),
      { seed: 1 },
    );
  });

  it.each([
    ['=1+1', "'=1+1"],
    ['-u^3', "'-u^3"],
    ['+cmd|x', "'+cmd|x"],
    ['@SUM(A1)', "'@SUM(A1)"],
    [' =1', "' =1"],
    ['\r=1', "'=1"],
    ['a;=1', "a;'=1"],
    ['-1.5e-3', '-1.5e-3'],
    ['u - u^3, "cubic"\nnext', 'u - u^3, "cubic"\nnext'],
  ])('writes %j, as a cell or a heading, as %j', (text, written) => {
    expect(parse(renderCsv([{ ...column([text]), columns: [text] }]))).toEqual([[written], [written]]);
  });

  it('titles its tables only when there are several', () => {
    expect(renderCsv([column([-1])])).toBe('a\n-1\n');
    expect(renderCsv([column([1]), { ...column([2]), title: '=x' }])).toBe("Strong errors\na\n1\n\n'=x\na\n2\n");
  });
});

describe('LaTeX', () => {
  it.each([
    ['#$%&_{}', String.raw`\#\$\%\&\_\{\}`],
    [String.raw`\input~^`, String.raw`\textbackslash{}input\textasciitilde{}\textasciicircum{}`],
    ['[a]*', '{[}a{]}{*}'],
    ['--x\n\ny', '-{}-x y'],
    ['τ ≤ Δ', String.raw`\ensuremath{\tau} \ensuremath{\le} \ensuremath{\Delta}`],
    ['L²u₀', String.raw`L\textsuperscript{2}u\textsubscript{0}`],
    ['10⁻³', String.raw`10\textsuperscript{\ensuremath{-}3}`],
    ['Hölder ½', String.raw`H\"{o}lder 1/2`],
    ['誤', '{[}U+8AA4{]}'],
  ])('escapes %j', (text, latex) => {
    expect(latexText(text)).toBe(latex);
  });

  it.each([
    [
      [128, 1024],
      ['$128$', '$1024$'],
    ],
    [
      [0.25, -0.5, null],
      ['$0.25$', '$-0.50$', ''],
    ],
    [
      [0.812345, 1],
      ['$0.8123$', '$1.0000$'],
    ],
    [
      [0.5, 9.99999e-5, 0],
      ['$5.000\\times10^{-1}$', '$1.000\\times10^{-4}$', '$0$'],
    ],
    [
      [4.5e-4, 6e-5],
      ['$4.5\\times10^{-4}$', '$6.0\\times10^{-5}$'],
    ],
    [
      [NaN, Infinity],
      ['NaN', '\\ensuremath{\\infty}'],
    ],
  ])('sets the column %j in one notation', (cells, written) => {
    const rows = renderLatex([column(cells)]).match(/(?<=^ {4}).*(?= \\\\$)/gm);
    expect(rows).toEqual(['a', ...written]);
  });

  it.runIf(spawnSync('pdflatex', ['--version']).status === 0)('compiles with no package, whatever the text', () => {
    const characters = [...range(0x500), ...range(0x400).map((i) => 0x2000 + i), 0x1f600].map((i) =>
      String.fromCodePoint(i),
    );
    const rows = range(characters.length / 32).map((i) => characters.slice(32 * i, 32 * i + 32).join(''));
    const tables = [
      TABLE,
      TABLE,
      ...HOSTILE_REPORT.tables,
      column([...rows, '[1]', '*']),
      { ...column([]), columns: [] },
    ];
    const cwd = scratch();
    writeFileSync(
      join(cwd, 'a.tex'),
      `\\documentclass{article}\\begin{document}\n${renderLatex(tables)}\\end{document}`,
    );
    const run = spawnSync('pdflatex', ['-halt-on-error', '-draftmode', 'a.tex'], { cwd, encoding: 'utf8' });
    expect(run.status, run.stdout).toBe(0);
  });
});
