// A study's levels, as its tables and plots show them.
import type { Axis, Table } from '../../harness/exhibits.js';
import { settingOf } from '../../setting/setting.js';
import { meshSizes, unitOf } from '../../study/mesh.js';
import { divisions } from '../../study/plan/grids.js';
import { refinementOf, type Study } from '../../study/study.js';

export type Column = [heading: string, cells: (string | number | null)[]];

const partsOf = ({ setting, levels }: Study): number[] =>
  levels.map(({ n }) => divisions(settingOf(setting).domain, n));
export const countsCells = (study: Study): boolean => partsOf(study)[0] < study.levels[0].n;

export const rounded = (value: number | null, digits: number): number | null =>
  value && Number(value.toPrecision(digits));

/** The columns of whatever is refined. */
export function levelColumns(study: Study): Column[] {
  const [refine, columns] = [refinementOf(study.levels), [] as Column[]];
  if (refine !== 'space') columns.push(['steps', study.levels.map(({ steps }) => steps)]);
  if (refine !== 'time') columns.push([`${unitOf(study)}s`, study.levels.map(({ n }) => n)]);
  return columns;
}

export function tableOf(name: string, title: string, columns: readonly Column[]): Table {
  const rows = columns[0][1].map((_, level) => columns.map(([, cells]) => cells[level]));
  return { name, title, columns: columns.map(([heading]) => heading), rows };
}

/** Where the levels lie in a plot. An error of order p has the slope `direction` times p there. */
export function levelAxis(study: Study): { axis: Axis; x: number[]; direction: number } {
  if (refinementOf(study.levels) !== 'space')
    return { axis: { label: 'time step τ', log: true }, x: meshSizes(study), direction: 1 };
  const label = `${countsCells(study) ? 'cell' : unitOf(study)}s N`;
  return { axis: { label, log: true }, x: partsOf(study), direction: -1 };
}
