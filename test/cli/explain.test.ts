import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { builtinChecks, paperChecks, solverChecks } from '../../properties/index.js';
import { explanation } from '../../src/cli/explanation.js';
import { entries, entryOf } from '../../src/harness/manual.js';
import { auditTable, checkDrift } from '../../src/index.js';
import { cli, cliJson, contentsOf, ROOT, scratchWith } from '../support/cli.js';

const PARTS = ['What it tests', 'Faults it catches', 'Power', 'If it refutes'];

/** The ids that stand in the source as `id: '...'`, with 1 for a part that is made at run time. */
function idsInSource() {
  const code = ['src', 'properties'].flatMap((folder) => Object.values(contentsOf(join(ROOT, folder)))).join('');
  const ids = code.match(/(?<=(?:\bid:|_ID =|printedChecks\(\w+,) ['`])[a-z]+\.[^'`]+/g);
  return ids.map((id) => id.replace(/\$\{.*\}/, '1'));
}

describe('the manual', () => {
  const ids = [
    ...[...builtinChecks(), ...paperChecks(), ...solverChecks()].map(({ id }) => id),
    ...idsInSource(),
    'study.finite',
    'solve.finite',
  ];

  test('has an entry for every check, and for nothing else', () => {
    expect(ids.filter((id) => !entryOf(id))).toEqual([]);
    const used = ids.map(entryOf);
    expect(entries().flatMap((entry) => (used.includes(entry) ? [] : entry.id))).toEqual([]);
  });

  test('says four things in each', () => {
    const lacking = entries().filter(({ text }) => PARTS.some((part) => !text.includes(`**${part}.** `)));
    expect(lacking.map(({ id }) => id)).toEqual([]);
  });
});

describe('explain', () => {
  test('prints an entry as plain text, whose links start from the top of the package', () => {
    const { status, stdout } = cli(['explain', 'noise.scale']);
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(/^noise\.scale +\(docs\/checks\/solver\.md#noisescale\)/),
    ]);
    for (const part of PARTS) expect(stdout).toContain(`\n  ${part}. `);
    expect(stdout).toContain(`The manual is in ${join(ROOT, 'docs')}.`);
    const all = entries()
      .map(({ id }) => explanation(id))
      .join('');
    expect(all).not.toMatch(/\]\(|\*\*[A-Z]/);
    expect(all.match(/(?<=\()[^\s()]*\.md/g).filter((page) => !/^(docs\/[\w/-]+|README)\.md$/.test(page))).toEqual([]);
  });

  test('takes a numbered id, a subject, or nothing', () => {
    expect(explanation('rates.printed-1-2')).toMatch(/^rates\.printed-\* /);
    expect(explanation('rate').match(/^\w+\.\S+/gm)).toEqual(['rate.time', 'rate.uniform', 'rate.space', 'rate.law']);
    expect(explanation(undefined).trim().split(/,?\s+/)).toHaveLength(entries().length);
  });

  test('names the nearest id to one that it does not know', () => {
    expect(cli(['explain', 'noise.scael'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/no check "noise\.scael"\. The nearest is noise\.scale;/),
    });
  });
});

describe('a refutation', () => {
  test('points to its entry in every format, with a command that prints it', () => {
    const cwd = scratchWith({});
    const { stdout } = cli(['drift', 'u + u^3', '--html', 'r.html', '--junit', 'r.xml'], { cwd });
    for (const text of [stdout, ...['r.html', 'r.xml'].map((name) => readFileSync(join(cwd, name), 'utf8'))])
      expect(text).toMatch(/docs\/checks\/paper\.md#driftmonotone, printed by: .* explain drift\.monotone/);
  });

  test('does so in the library too, where a pass does not', () => {
    const pointers = ({ checks }) => checks.flatMap(({ manual }) => manual ?? []);
    const table = 'h,error\n0.4,0.16\n0.2,0.04\n0.1,0.01';
    expect(pointers(auditTable(table, { expect: 3 }))).toEqual(['docs/checks/table.md#orderexpected-']);
    expect(pointers(checkDrift('u - u^3'))).toEqual([]);
  });

  test("of a user's claim does not, even under an id of ours", () => {
    const claim = "{ id: 'ou.variance', claim: 'Mine.', run: () => ({ verdict: 'refuted', summary: 'No.' }) }";
    const { report } = cliJson(['audit', './claims.mjs'], {
      cwd: scratchWith({ 'claims.mjs': `export default [${claim}];` }),
    });
    expect(report.checks.map(({ verdict, manual }) => [verdict, manual])).toEqual([['refuted', undefined]]);
  });
});
