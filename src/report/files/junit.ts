// JUnit XML, in the subset that Jenkins, GitLab and GitHub's reporters all read.
import type { CheckResult } from '../../harness/check.js';
import { outcome, type Report } from '../../harness/report.js';
import { show } from '../../text.js';
import { evidenceOf } from '../evidence-text.js';
import { manualLine } from '../manual-text.js';
import { type Markup, markup } from '../markup.js';
import { distinctNames } from '../safe-names.js';
import { verdictLabel } from '../verdict-labels.js';

/** JUnit has no "undecided". `error` is the one state left that no CI system shows as green. */
const ELEMENTS = {
  proved: undefined,
  passed: undefined,
  refuted: 'failure',
  inconclusive: 'error',
  skipped: 'skipped',
} as const;

interface TestCase {
  name: string;
  element: 'failure' | 'error' | 'skipped' | undefined;
  type: string;
  message: string;
  details: string;
}

const NOTHING_RAN: TestCase = {
  name: 'at least one check ran',
  element: 'error',
  type: 'no check ran',
  message: 'No check ran, so nothing was shown.',
  details: '',
};

function detailsOf(check: CheckResult): string {
  const lines: [string, string | undefined][] = [
    [verdictLabel(check), check.summary],
    ['claim', check.claim],
    ['source', check.source],
    ['counterexample', check.counterexample],
    ['correction', check.knownFalse?.correction],
    ['consequence', check.knownFalse?.consequence],
    ...evidenceOf(check).map(({ part, label, text }): [string, string] => [part ? `${part}, ${label}` : label, text]),
    ['level', check.level === undefined ? undefined : show(check.level, 2)],
    ['power', check.power],
    ['reduced', check.reduced],
    ...(check.warnings ?? []).map((warning): [string, string] => ['warning', warning]),
    ['manual', manualLine(check)],
    ['replay', check.replay],
  ];
  return lines.flatMap(([label, text]) => (text ? [`${label}: ${text}`] : [])).join('\n');
}

function testCaseOf(check: CheckResult): TestCase {
  const type = verdictLabel(check);
  const message = check.verdict === 'skipped' ? check.summary : `${type}: ${check.summary}`;
  return { name: check.id, element: ELEMENTS[outcome(check)], type, message, details: detailsOf(check) };
}

function bodyOf({ element, type, message, details }: TestCase): Markup {
  if (element === undefined) return markup`<system-out>${details}</system-out>`;
  if (element === 'skipped') return markup`<skipped message="${message}"/>`;
  return markup`<${element} type="${type}" message="${message}">${details}</${element}>`;
}

export function renderJUnit(report: Report<unknown>): string {
  const cases = [...report.checks.map(testCaseOf), ...(report.verdict === 'skipped' ? [NOTHING_RAN] : [])];
  const total = (element: TestCase['element']): number => cases.filter((each) => each.element === element).length;
  // A report holds no timings, but several readers insist on the attribute.
  const totals = markup`tests="${cases.length}" failures="${total('failure')}" errors="${total('error')}" time="0"`;
  const cause = report.diagnosis
    ? [['most likely cause', `${report.diagnosis.statement} ${report.diagnosis.remedy}`]]
    : [];
  const properties = [
    ['title', report.title],
    ['verdict', report.verdict],
    ...cause,
    ['seed', report.seed],
    ...report.facts,
  ];
  // GitLab keeps one of several cases with the same name, which could hide a failure.
  const distinct = distinctNames();
  return markup`<?xml version="1.0" encoding="UTF-8"?>
    <testsuites name="spde-check" ${totals}>
    <testsuite name="spde-check ${report.command}" ${totals} skipped="${total('skipped')}">
    <properties>
    ${properties.map(([name, value]) => markup`<property name="${name}" value="${value}"/>\n`)}</properties>
    ${cases.map(
      (each) => markup`<testcase classname="spde-check.${report.command}" name="${distinct(each.name)}" time="0">
        ${bodyOf(each)}
        </testcase>\n`,
    )}<system-err>${report.warnings.join('\n')}</system-err>
    </testsuite>
    </testsuites>\n`.source;
}
