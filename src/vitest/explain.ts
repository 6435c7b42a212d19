import type { Finding } from '../harness/check.js';
import { printable } from '../text.js';

/** A finding as the message of a test. */
export function explain(finding: Finding & { replay?: string }): string {
  const { verdict, summary, warnings = [] } = finding;
  const details = (['counterexample', 'power', 'replay'] as const).flatMap((name) =>
    finding[name] ? [`${name}: ${finding[name]}`] : [],
  );
  return printable([`${verdict}: ${summary}`, ...warnings.map((text) => `warning: ${text}`), ...details].join('\n'));
}

/** A test that passes shows no message, so its warnings are printed. */
export function warnOf(text: string): void {
  console.warn(`warning: ${printable(text)}`);
}

export function warn({ warnings = [] }: Pick<Finding, 'warnings'>): void {
  for (const text of warnings) warnOf(text);
}
