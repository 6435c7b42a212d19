import { stringify } from 'csv-stringify/sync';
import type { Table } from '../../harness/exhibits.js';
import { printable } from '../../text.js';

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/**
 * A spreadsheet runs a cell that starts with = + - or @; an apostrophe in front keeps it text. Where the decimal mark is
 * a comma it splits lines at semicolons, whatever the quotes say, so a cell may also start after one of those.
 */
function inert(text: string): string {
  return NUMBER.test(text) ? text : printable(text).replace(/(^|[;\t\n])(?=[ "]*[=+\-@＝＋－＠])/g, "$1'");
}

/** Numbers keep every digit. One table is a header and its rows; several have a title row each, and empty rows between. */
export function renderCsv(tables: readonly Table[]): string {
  return tables
    .map(({ title, columns, rows }) =>
      stringify([...(tables.length > 1 ? [[title]] : []), columns, ...rows], {
        cast: { string: inert },
        quoted_match: /[;\t]/,
      }),
    )
    .join('\n');
}
