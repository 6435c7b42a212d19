import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { describe, expect, it } from 'vitest';
import type { Report } from '../../src/harness/report.js';
import { renderJUnit } from '../../src/report/files/junit.js';
import { check, HOSTILE_REPORT, MARKED, ORDINARY, reportOf } from './sample-reports.js';

function suiteOf(report: Report<unknown>) {
  const xml = renderJUnit(report);
  expect(XMLValidator.validate(xml)).toBe(true);
  const isArray = (name: string) => name === 'testcase';
  return new XMLParser({ ignoreAttributes: false, attributeNamePrefix: '', htmlEntities: true, isArray }).parse(xml)
    .testsuites.testsuite;
}

const stateOf = (testCase: object) => ['failure', 'error', 'skipped'].find((state) => state in testCase) ?? 'green';

describe('JUnit', () => {
  it.each([
    ['proved', undefined, 'green'],
    ['passed', undefined, 'green'],
    ['refuted', undefined, 'failure'],
    ['inconclusive', undefined, 'error'],
    ['skipped', undefined, 'skipped'],
    ['refuted', MARKED, 'green'],
    ['passed', MARKED, 'failure'],
    ['proved', MARKED, 'failure'],
    ['inconclusive', MARKED, 'error'],
  ] as const)('shows %s, marked %o, as %s', (verdict, knownFalse, state) => {
    expect(stateOf(suiteOf(reportOf([check('a.b', verdict, { knownFalse })])).testcase[0])).toBe(state);
  });

  it('counts its cases, and gives reasons, evidence and replay commands', () => {
    const suite = suiteOf(ORDINARY);
    expect(suite).toMatchObject({ tests: '6', failures: '1', errors: '1', skipped: '1' });
    expect(suite.testcase[0]['system-out']).toContain('largest ratio: 0.99871\nmodes: 16, 32\nexact: yes');
    expect(suite.testcase[2].skipped.message).toBe('The solver takes no seed.');
    expect(suite.testcase[5].failure['#text']).toMatch(/counterexample: n = 1\nreplay: audit --only limit.linear$/);
  });

  it('is not green when no check ran', () => {
    expect(suiteOf(reportOf([check('a.b', 'skipped')])).testcase.map(stateOf)).toEqual(['skipped', 'error']);
  });

  it('keeps hostile text as text, without the characters that XML forbids, and names every case apart', () => {
    const cases = suiteOf(HOSTILE_REPORT).testcase;
    expect(cases[2].skipped.message).toContain(`"'><script>alert(1)</script><img src="absent.png">]]>`);
    expect(new Set(cases.map((each: { name: string }) => each.name)).size).toBe(3);
    expect(renderJUnit(HOSTILE_REPORT)).not.toMatch(/[^\P{Cc}\n]|[\p{Cs}\uffff]|\]\]>/u);
  });
});
