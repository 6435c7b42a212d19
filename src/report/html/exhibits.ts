import type { Figure, Table } from '../../harness/exhibits.js';
import { count } from '../../text.js';
import { columnsOf, type Numeral } from '../number-columns.js';
import { asTyped, type Setter } from './prose.js';
import { type Content, type Markup, markup } from '../markup.js';
import { inlineFigure } from '../plot/figure.js';

const MOST_ROWS = 500;

function cellOf(cell: Numeral | string, set: Setter): Content {
  if (typeof cell === 'string') return set(cell);
  const signed = (number: string | number): string => `${number}`.replace('-', '−');
  return [signed(cell.digits), cell.exponent !== undefined && markup`×10<sup>${signed(cell.exponent)}</sup>`];
}

function tableOf(table: Table, set: Setter): Markup {
  const rows = table.rows.slice(0, MOST_ROWS);
  const columns = columnsOf({ ...table, rows });
  const kinds = columns.map(({ numeric }) => numeric && markup` class="number"`);
  const hidden = table.rows.length - rows.length;
  return markup`<figure class="table"><figcaption>${set(table.title)}</figcaption>
    <div class="scroll" tabindex="0"><table>
    <thead><tr>${columns.map(({ heading }, j) => markup`<th scope="col"${kinds[j]}>${set(heading)}</th>`)}</tr></thead>
    <tbody>${rows.map((_, i) => markup`<tr>${columns.map(({ cells }, j) => markup`<td${kinds[j]}>${cellOf(cells[i], set)}</td>`)}</tr>\n`)}</tbody>
    </table></div>
    ${hidden > 0 && markup`<p class="muted">And ${count(hidden, 'more row')}; <code>--csv</code> writes them all.</p>`}</figure>`;
}

/** The figures and then the tables, side by side where there is room. */
export function exhibitsOf(
  { figures = [], tables = [] }: { figures?: Figure[]; tables?: Table[] },
  set = asTyped,
): Content {
  const plots = figures.map(
    (figure) => markup`<figure><figcaption>${set(figure.title)}</figcaption>${inlineFigure(figure)}</figure>\n`,
  );
  const all = [
    plots.length > 0 && markup`<div class="plots">${plots}</div>`,
    tables.map((table) => tableOf(table, set)),
  ];
  return plots.length + tables.length > 0 && markup`<div class="exhibits">${all}</div>`;
}
