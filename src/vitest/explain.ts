import type { CheckResult, Finding } from '../harness/check.js';
import type { Diagnosis } from '../harness/diagnosis/diagnose.js';
import { manualLine } from '../report/manual-text.js';
import { printable } from '../text.js';

/** A finding as the message of a test. */
export function explain(finding: Finding & Partial<Pick<CheckResult, 'id' | 'manual' | 'replay'>>): string {
  const { verdict, summary, warnings = [], counterexample, power, replay } = finding;
  const details = Object.entries({ counterexample, power, manual: manualLine(finding), replay }).flatMap(
    ([name, text]) => (text ? [`${name}: ${text}`] : []),
  );
  return printable([`${verdict}: ${summary}`, ...warnings.map((text) => `warning: ${text}`), ...details].join('\n'));
}

/** The diagnosis belongs to no one test, so it is printed after them. */
export function tell({ statement, remedy }: Diagnosis): void {
  console.error(printable(`Most likely cause: ${statement} ${remedy}`));
}

/** A test that passes shows no message, so its warnings are printed. */
export function warnOf(text: string): void {
  console.warn(`warning: ${printable(text)}`);
}

export function warn({ warnings = [] }: Pick<Finding, 'warnings'>): void {
  for (const text of warnings) warnOf(text);
}
