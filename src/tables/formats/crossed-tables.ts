// Tables that are crossed, with two resolutions or with several columns to a level, made plain.
import { InputError } from '../../errors.js';
import type { Grid } from './grid.js';
import { plain } from './plain-text.js';
import { isResolution, roleOf, wordsOf } from '../column-names.js';
import { isNumeric } from './number.js';

/** A corner such as `h \ τ` has levels both down and across. Only `x` can say which the order is in. */
export function withOneResolution(grid: Grid, x: string | undefined): Grid {
  const [top, ...rows] = grid.rows;
  const names = top.cells[0]?.split(/ ?\\ ?/) ?? [];
  if (names.length !== 2 || !names.every((name) => ['step', 'count'].includes(roleOf(name)))) return grid;
  if (!top.cells.slice(1).every(isNumeric)) return grid;
  const [down, across] = names;
  const chosen = x === '1' ? down : names.find((name) => wordsOf(name) === wordsOf(plain(x ?? '')));
  if (chosen === undefined) {
    throw new InputError(
      `"${down}" is refined down the table and "${across}" across it. Name the one that the order is in with --x.`,
    );
  }
  const settings = top.cells.slice(1).map((cell) => `${across}=${cell}`);
  if (chosen === down) return { ...grid, header: [[down, ...settings.map((setting) => `error at ${setting}`)]], rows };
  const labelled = rows.map((row) => ({ ...row, cells: row.cells.with(0, `error at ${down}=${row.cells[0]}`) }));
  return { ...grid, header: [['', ...settings]], rows: labelled };
}

/** Levels that each span several columns, `h=1/8` over `error | rate`: every row becomes one for each of those. */
export function withOneColumnPerLevel(grid: Grid): Grid {
  const [levels = [], names = []] = grid.header.slice(-2);
  const first = levels.findIndex((cell) => cell.includes('=') && isResolution(roleOf(cell.split(/ ?=/)[0])));
  if (first < 1) return grid;
  const [distinct, parts] = [levels, names].map((cells) => [...new Set(cells.slice(first))]);
  const regular = names
    .slice(first)
    .every(
      (name, j) => name === parts[j % parts.length] && levels[first + j] === distinct[Math.floor(j / parts.length)],
    );
  if (!regular || parts.length < 2 || distinct.length < 2 || parts.some((name) => isResolution(roleOf(name))))
    return grid;
  const rows = grid.rows.flatMap((row) =>
    parts.map((name, k) => ({
      ...row,
      cells: [
        row.cells.slice(0, first).join(' '),
        name,
        ...distinct.map((_, i) => row.cells[first + i * parts.length + k] ?? ''),
      ],
    })),
  );
  return { ...grid, header: [['', '', ...distinct]], rows };
}
