// The verdicts of `order` on the rates that a table prints.
import { count, show } from '../../text.js';
import type { PrintedRate } from '../roles/printed-rates.js';
import type { TableSeries } from '../roles/series.js';
import type { TableCheck, TableFinding } from './finding.js';
import { ratesOfValues } from './order-of-values.js';

function judgePrinted(name: string, column: string, convention: string, rates: readonly PrintedRate[]): TableFinding {
  const claim = `Each entry of "${column}" follows from "${name}", up to the rounding of the printed numbers.`;
  const wrong = rates.filter(({ explained }) => !explained);
  const evidence = { checked: rates.length, wrong: wrong.length, convention };
  if (wrong.length === 0) {
    // A range wider than 1, and than the rate itself, would have let almost anything pass.
    const widths = rates.flatMap(({ value, allowed: [low, high] }) =>
      high - low > Math.max(1, Math.abs(value)) ? [] : [high - low],
    );
    const loose = rates.length - widths.length;
    const unchecked = `the table has too few digits to check ${count(loose, 'printed rate')}`;
    if (widths.length === 0) return { claim, evidence, verdict: 'skipped', summary: `"${name}": ${unchecked}.` };
    const follow =
      widths.length === 1
        ? '1 printed rate follows'
        : `${loose > 0 ? '' : 'all '}${widths.length} printed rates follow`;
    return {
      claim,
      evidence,
      power: `${count(widths.length, 'rate')}; rounding leaves each a range of at most ${show(Math.max(...widths), 2)}`,
      verdict: 'passed',
      summary: `"${name}": ${follow}, as ${convention}${loose > 0 ? `; ${unchecked}` : ''}.`,
    };
  }
  const misprint = ({ line, text, allowed }: PrintedRate): string => {
    const [low, high] = allowed.map((bound) => show(bound));
    return `line ${line} prints ${text}, where the numbers give ${low === high ? low : `${low} to ${high}`}`;
  };
  const cause =
    wrong.length === rates.length && rates.length > 1
      ? 'The rates may rest on another refinement ratio or dimension, or on other errors.'
      : 'The rate or one of its errors is misprinted.';
  return {
    claim,
    evidence,
    verdict: 'refuted',
    summary: `"${name}": rounding cannot explain ${wrong.length} of ${count(rates.length, 'printed rate')}, as ${convention}: ${misprint(wrong[0])}. ${cause}`,
    counterexample: wrong.map(misprint).join('; '),
  };
}

export function printedChecks(series: TableSeries, id: string): TableCheck[] {
  const audits = series.values
    ? ratesOfValues(series).map((audit) => ({ ...audit, convention: 'orders of three consecutive values' }))
    : series.printed;
  return audits
    .filter(({ rates }) => rates.length > 0)
    .map(({ column, convention, rates }, k) => ({
      id: k === 0 ? id : `${id}-${k + 1}`,
      ...judgePrinted(series.name, column, convention, rates),
    }));
}
