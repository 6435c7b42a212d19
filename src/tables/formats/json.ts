// JSON: records, columns, the orientations of a data frame, JSON Lines, and our own reports.
import { InputError, messageOf } from '../../errors.js';
import { DELIMITED, findRuns, type Grid } from './grid.js';
import { plain } from './plain-text.js';
import { isResolution, roleOf } from '../column-names.js';
import { notebookCells } from './notebook.js';
import { isNumeric } from './number.js';

type Json = Record<string, unknown>;

const DEEPEST = 6;
/** One more than a table may have, so that the limit is still reported. */
const MOST_NAMES = 201;

const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isScalar = (value: unknown): boolean => typeof value !== 'object' || value === null;
const isList = (value: unknown): value is unknown[] =>
  Array.isArray(value) && value.length > 1 && value.every(isScalar);
const cell = (value: unknown): string =>
  ['string', 'number', 'boolean'].includes(typeof value) ? plain(String(value)) : '';

/** The members that `keep` accepts, at any depth, named by their path. */
function flatten(object: Json, keep: (value: unknown) => boolean, depth = 0): [string, unknown][] {
  return Object.entries(object).flatMap(([key, value]): [string, unknown][] => {
    if (keep(value)) return [[key, value]];
    if (!isObject(value) || depth === DEEPEST) return [];
    return flatten(value, keep, depth + 1).map(([inner, each]) => [`${key} ${inner}`, each]);
  });
}

function gridOf(names: readonly unknown[], rows: readonly unknown[][], title?: string): Grid[] {
  const cells = rows.map((row, i) => ({ line: i + 1, cells: row.map(cell) }));
  return rows.length > 1 && cells.some((row) => row.cells.some(isNumeric))
    ? [{ title, header: [names.map(cell)], rows: cells }]
    : [];
}

function fromRecords(records: readonly Json[], title?: string): Grid[] {
  const flat = records.map((record) => new Map(flatten(record, isScalar)));
  const names = [...new Set(flat.flatMap((record) => [...record.keys()]))].slice(0, MOST_NAMES);
  return gridOf(
    names,
    flat.map((record) => names.map((name) => record.get(name))),
    title,
  );
}

function fromColumns(columns: readonly [string, unknown][], title?: string): Grid[] {
  const lists = columns.slice(0, MOST_NAMES) as [string, unknown[]][];
  const { length } = (lists.find(([name]) => isResolution(roleOf(name))) ?? lists[0])[1];
  // Rates are one fewer than their levels.
  const padded = lists.map(([name, list]): [string, unknown[]] => [
    name,
    roleOf(name) === 'rate' && list.length === length - 1 ? [null, ...list] : list,
  ]);
  const kept = padded.filter(([, list]) => list.length === length);
  const stray = padded.find(([name, list]) => list.length !== length && roleOf(name) === 'error');
  const rows = Array.from({ length }, (_, i) => kept.map(([, list]) => list[i]));
  const fault =
    stray && `"${stray[0]}" has ${stray[1].length} entries for ${length} levels. Write null for each missing one.`;
  return gridOf(
    kept.map(([name]) => name),
    rows,
    title,
  ).map((grid) => ({ ...grid, fault }));
}

/** Members keyed by number: a data frame's row numbers, or the levels themselves. */
function fromNumbered(object: Json, title?: string): Grid[] | undefined {
  const numbered = (value: unknown): value is Json =>
    isObject(value) && Object.keys(value).length > 1 && Object.keys(value).every(isNumeric);
  if (numbered(object)) {
    const records = Object.entries(object).map(([key, value]) => ({
      '': key,
      ...(isObject(value) ? value : { [title || 'column 2']: value }),
    }));
    if (!Object.values(object).some((value) => Array.isArray(value))) return fromRecords(records, title);
  }
  const columns = Object.entries(object).slice(0, MOST_NAMES);
  if (columns.length === 0 || !columns.every(([, value]) => numbered(value) && Object.values(value).every(isScalar)))
    return undefined;
  const keys = [...new Set(columns.flatMap(([, column]) => Object.keys(column as Json)))];
  return gridOf(
    ['', ...columns.map(([name]) => name)],
    keys.map((key) => [key, ...columns.map(([, column]) => (column as Json)[key])]),
    title,
  );
}

function gridsIn(value: unknown, title: string | undefined, depth: number): Grid[] {
  if (depth > DEEPEST || isScalar(value)) return [];
  const inner = (key: string): string => (title === undefined ? plain(key) : `${title} ${plain(key)}`);
  if (Array.isArray(value)) {
    if (value.every(isList))
      return findRuns(
        value.map((row, i) => ({ line: i + 1, cells: row.map(cell) })),
        DELIMITED,
      );
    const nested = value.flatMap((each) =>
      gridsIn(
        each,
        isObject(each)
          ? (Object.values(each)
              .filter((v) => typeof v === 'string')
              .map(inner)[0] ?? title)
          : title,
        depth + 1,
      ),
    );
    const named = nested.some(({ header }) => header[0]?.some((name) => isResolution(roleOf(name))));
    return named || !value.every(isObject) ? nested : fromRecords(value, title);
  }
  const object = value as Json;
  const rows = object.data ?? object.rows;
  if (isList(object.columns) && Array.isArray(rows) && rows.every(isList)) {
    const index = isList(object.index) ? object.index : [];
    return gridOf(
      ['', ...object.columns],
      rows.map((row, i) => [index[i], ...row]),
      cell(object.title) || title,
    );
  }
  const lists = flatten(object, isList);
  if (lists.some(([name]) => name in object && isResolution(roleOf(name)))) return fromColumns(lists, title);
  const members =
    fromNumbered(object, title) ??
    Object.entries(object).flatMap(([key, each]) => gridsIn(each, inner(key), depth + 1));
  return members.length > 0 || lists.length < 2 ? members : fromColumns(lists, title);
}

/** Our own reports. That of a study has every digit in `result`; the others have their tables. */
function fromReport({ schema, result, tables }: Json): Grid[] {
  if (schema !== 1) {
    throw new InputError(
      `This report has schema ${cell(schema)}, which is newer than this spde-check reads. Upgrade it.`,
    );
  }
  const { refine, steps, modes, errors, standardErrors } = isObject(result) ? result : ({} as Json);
  const [name, levels] = refine === 'space' ? ['modes', modes] : ['steps', steps];
  const columns = isObject(errors) ? flatten(errors, isList) : [];
  // A study of weak errors alone has empty lists of strong ones.
  if (!isList(levels) || !columns.some(([, list]) => isList(list) && list.length > 0))
    return gridsIn(tables, undefined, 0);
  const spreads = flatten(isObject(standardErrors) ? standardErrors : {}, isList);
  return fromColumns([
    [name, levels],
    ...columns,
    ...spreads.map(([norm, list]): [string, unknown] => [`${norm} standard error`, list]),
  ]);
}

/** A value as Python prints it, with its own quotes, numbers for keys, arrays and tuples. */
function fromPython(text: string): string {
  return text
    .replace(/'([^'"\n]{0,300})'/g, '"$1"')
    .replace(/(?<=[{,]\s{0,40})(\d[\d.e-]{0,30}):/g, '"$1":')
    .replace(/array\((\[[^[\]]*\])\)/g, '$1')
    .replace(/(?<=[[,]\s{0,40})\(([^()]*)\)/g, '[$1]')
    .replace(/(?<=\d)\.(?=[\s,\]])/g, '')
    .replace(/\b(?:None|True|False)\b/g, 'null');
}

function parse(text: string): unknown {
  // Python writes NaN and Infinity, which JSON lacks.
  const json = /^[\s[]{0,40}[{(]\s{0,40}['\d]/.test(text) ? fromPython(text) : text;
  return JSON.parse(json.replace(/(?<=[:,[]\s{0,40})(?:NaN|nan|-?Infinity|-?inf)(?=\s{0,40}[,\]}])/g, '"nan"'));
}

/** The tables of a JSON document or of JSON Lines; undefined if the text is neither. */
export function jsonGrids(text: string, ofNotebook: (cells: unknown[]) => Grid[]): Grid[] | undefined {
  if (!/^\s*[[{]/.test(text)) return undefined;
  let value: unknown;
  try {
    value = parse(text);
  } catch (error) {
    try {
      value = text
        .split('\n')
        .filter((line) => line.trim() !== '')
        .map(parse);
    } catch {
      if (!/^[\s[]*\{\s*"/.test(text)) return undefined;
      throw new InputError(
        `The input begins as JSON but is not (${messageOf(error).replace(/\s+/g, ' ')}). Check that the file is complete.`,
      );
    }
  }
  const cells = notebookCells(value);
  if (cells) return ofNotebook(cells);
  return isObject(value) && typeof value.schema === 'number' && 'command' in value
    ? fromReport(value)
    : gridsIn(value, undefined, 0);
}
