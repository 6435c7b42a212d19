// What an existing file is, so that an output replaces only its own kind. It has to know the files of every release.
import { closeSync, openSync, readSync } from 'node:fs';
import { extname } from 'node:path';

/** Enough for the first rows of the widest table. */
const HEAD_BYTES = 2 ** 16;

/** Comments and a declaration, and then the root element. */
const xml = (root: string): RegExp => new RegExp(String.raw`^(?:<[?!][^>]*>\s*)*<${root}`, 'i');

/** Whether every table in the text has a title or none, and then two or more rows of one width, above 1. */
function isTables(text: string): boolean {
  const wholeLines = text.slice(0, text.lastIndexOf('\n')).replace(/"[^"]*"/g, 'quoted');
  return wholeLines.split(/\r?\n\r?\n/).every((block) => {
    const lines = block.split('\n').map((line) => line.split(','));
    const rows = lines[0].length === 1 ? lines.slice(1) : lines;
    // Code and prose put a space after a comma.
    const fits = (row: string[]): boolean =>
      row.length > 1 && row.length === rows[0].length && !row.some((cell) => cell.startsWith(' '));
    return rows.length > 1 && rows.every(fits);
  });
}

/** Endings under which a table of ours would be a slip, and code may look like one. */
const SOURCE_CODE = /^\.([cm]?[jt]sx?|py|pyx|ipynb|m|jl|r|c|cc|cpp|cu|h|hpp|f|f\d\d|rs|go|java|sh|rb|lua|pl)$/;

type Test = RegExp | ((head: string, extension: string) => boolean);

/** Each kind as a message names it, and how its first bytes show it. The first that fits decides. */
const KINDS = {
  junit: ['a JUnit report', xml('testsuite')],
  page: ['a report page of spde-check', /^<!doctype html>.{0,200}content="default-src (&#39;|')none/is],
  plot: ['a plot of spde-check', /^<svg [^>]*role="img"[^>]*font-size="\d+" fill="currentColor">\s*<title>/],
  latexTables: ['LaTeX tables of spde-check', /^\\begin\{table\}\[htbp\]\s+\\centering\\small(?!.*\\(sub)*section)/s],
  report: ['a JSON report of spde-check', /^\{\s*"schema":\s*\d+,\s*"command":/],
  shard: ['a shard', /^\{\s*"format":\s*\d+,\s*"kind":\s*"shard"/],
  checkpoint: ['a checkpoint', /^\{\s*"format":\s*\d+,\s*"kind":\s*"checkpoint"/],
  baseline: ['a baseline', /^\{\s*"format":\s*\d+,\s*"kind":\s*"spde-check baseline"/],
  jsonPaths: ['a JSON file of paths', /^\{\s*"format":\s*\d+,\s*"solver":/],
  csvPaths: ['a CSV file of paths', /^path,t,[xk]=/],
  npy: ['a NumPy array', /^\x93NUMPY/],
  source: ['source code', (_, extension) => SOURCE_CODE.test(extension)],
  empty: ['an empty file', /^$/],
  json: ['a JSON file of another program', /^(\{\s*"|\[\s*[[{"\d-])/],
  webPage: ['a web page that spde-check did not write', /^<.*<(head|body)\b/is],
  xml: ['an XML or SVG document that spde-check did not write', xml(String.raw`(?!html)[a-z][\w:.-]*[\s>]`)],
  // A command, or more prose than a placeholder has.
  latex: ['a LaTeX document', (head, extension) => extension === '.tex' && /\\[a-z]|\S\s*\n\s*\S|.{80}/i.test(head)],
  tables: ['a CSV table', isTables],
  unknown: ['a file of another kind', () => true],
} satisfies Record<string, [name: string, test: Test]>;

export type FileKind = keyof typeof KINDS;

export const nameOfKind = (kind: FileKind): string => KINDS[kind][0];

function headOf(path: string): string {
  const [descriptor, bytes] = [openSync(path, 'r'), Buffer.alloc(HEAD_BYTES)];
  try {
    return bytes.toString('latin1', 0, readSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}

/** The kind of the regular file at this real path. */
export function kindOf(path: string): FileKind {
  const [head, extension] = [headOf(path).replace(/^(\xef\xbb\xbf)?\s*/, ''), extname(path).toLowerCase()];
  const fits = (test: Test): boolean => (test instanceof RegExp ? test.test(head) : test(head, extension));
  return (Object.keys(KINDS) as FileKind[]).find((kind) => fits(KINDS[kind][1]))!;
}
