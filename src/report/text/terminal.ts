import { styleText } from 'node:util';
import type { CheckResult, Verdict } from '../../harness/check.js';
import type { Diagnosis } from '../../harness/diagnosis/diagnose.js';
import type { Table } from '../../harness/exhibits.js';
import { outcome, type Report } from '../../harness/report.js';
import { printable, show } from '../../text.js';
import { diagnosisEntries } from '../diagnosis-text.js';
import { manualLine } from '../manual-text.js';
import { tally, VERDICT_SIGNS, verdictLabel } from '../verdict-labels.js';
import { hang } from './hang.js';

export interface TerminalOptions {
  colour?: boolean;
  /** Columns at which to wrap; no wrapping by default, which suits logs and grep. */
  width?: number;
  /** Show every check's claim, power and tables, not only those of checks that need attention. */
  verbose?: boolean;
  /** The words that start the program, for the commands that are suggested. */
  launcher?: readonly string[];
}

const COLOURS = { proved: 'green', passed: 'green', refuted: 'red', inconclusive: 'yellow', skipped: 'gray' } as const;

function paint(verdict: Verdict, text: string, { colour }: TerminalOptions): string {
  return colour ? styleText(COLOURS[verdict], text, { validateStream: false }) : text;
}

function tableLines({ title, columns, rows }: Table): string[] {
  const text = (cell: string | number | null): string =>
    typeof cell === 'string'
      ? printable(cell)
      : cell === null
        ? ''
        : Number.isSafeInteger(cell)
          ? `${cell}`
          : show(cell);
  const cells = [columns, ...rows].map((row) => row.map(text));
  const widths = columns.map((_, j) => cells.reduce((widest, row) => Math.max(widest, row[j]?.length ?? 0), 0));
  const numeric = columns.map((_, j) => rows.some((row) => typeof row[j] === 'number'));
  const line = (row: string[]): string =>
    `  ${row.map((cell, j) => (numeric[j] ? cell.padStart(widths[j]) : cell.padEnd(widths[j]))).join('  ')}`.trimEnd();
  return [printable(title), ...cells.map(line)];
}

function diagnosisLines(diagnosis: Diagnosis, options: TerminalOptions): string[] {
  const entries = diagnosisEntries(diagnosis);
  const width = Math.max(...entries.map(({ label }) => label.length));
  return [
    hang(`${paint('refuted', 'Most likely cause:', options)} `, 19, diagnosis.statement, options.width),
    ...entries.flatMap(({ label, lines }) =>
      lines.map(({ check, text }, i) =>
        hang(
          `  ${(i === 0 ? label : '').padEnd(width)}  `,
          width + 4,
          check ? `${check}: ${text}` : text,
          options.width,
        ),
      ),
    ),
  ];
}

/** A refutation that `follows` from the diagnosis is shown without its own guess at a cause. */
function checkLines(
  check: CheckResult,
  [idWidth, labelWidth]: number[],
  follows: boolean,
  options: TerminalOptions,
): string[] {
  const label = `${VERDICT_SIGNS[check.verdict]} ${verdictLabel(check).padEnd(labelWidth)}`;
  const head = `${paint(outcome(check), label, options)}  ${printable(check.id).padEnd(idWidth)}  `;
  // Never wrapped, so that they can be pasted.
  const commands = [
    ...(check.manual ? [`    manual: ${manualLine(check, options.launcher)}`] : []),
    `    replay: ${check.replay}`,
  ].map((line) => printable(line));
  if (follows && !options.verbose) return [`${head}This follows from the cause above.`, ...commands];
  const detailed = options.verbose === true || check.verdict === 'refuted' || check.verdict === 'inconclusive';
  const details: [string, string | undefined][] = detailed
    ? [
        ['claim', check.source ? `${check.claim} [${check.source}]` : check.claim],
        ['counterexample', check.counterexample],
        ['correction', check.knownFalse?.correction],
        ['consequence', check.knownFalse?.consequence],
        ['power', check.power],
        ['significance level', check.level === undefined ? undefined : show(check.level, 2)],
      ]
    : [];
  details.push(['reduced', check.reduced], ...(check.warnings ?? []).map((w): [string, string] => ['warning', w]));
  return [
    hang(head, labelWidth + idWidth + 6, check.summary, options.width),
    ...details.flatMap(([name, text]) => (text ? [hang(`    ${name}: `, name.length + 6, text, options.width)] : [])),
    ...(detailed ? (check.tables ?? []).flatMap(tableLines).map((line) => `    ${line}`) : []),
    ...(detailed ? commands : []),
  ];
}

export function renderTerminal(report: Report<unknown>, options: TerminalOptions = {}): string {
  const { checks, facts, diagnosis } = report;
  const widest = (texts: string[]): number => Math.max(0, ...texts.map((text) => text.length));
  const factWidth = widest(facts.map(([label]) => label));
  const follows = ({ id }: CheckResult): boolean => Boolean(diagnosis?.consequences.some(({ check }) => check === id));
  const widths = [widest(checks.map(({ id }) => id)), widest(checks.map(verdictLabel))];
  const closing = report.verdict === 'skipped' ? 'NO CHECK RAN' : report.verdict.toUpperCase();
  const blocks = [
    [
      printable(report.title),
      ...facts.map(([label, text]) =>
        hang(`  ${printable(label).padEnd(factWidth)}  `, factWidth + 4, text, options.width),
      ),
    ],
    diagnosis ? diagnosisLines(diagnosis, options) : [],
    ...report.tables.map(tableLines),
    checks.flatMap((check) => checkLines(check, widths, follows(check), options)),
    report.warnings.map((warning) => hang('warning: ', 9, warning, options.width)),
    // The top of a long report has scrolled out of sight by now.
    diagnosis && checks.length > 1 ? diagnosisLines(diagnosis, options).slice(0, 1) : [],
    checks.length > 0 ? [`${paint(report.verdict, closing, options)}: ${tally(checks)}`] : [],
  ];
  return `${blocks.flatMap((lines) => (lines.length > 0 ? [lines.join('\n')] : [])).join('\n\n')}\n`;
}
