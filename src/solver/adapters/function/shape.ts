// Along which axes a function returns its states. That is learnt once, from a call in which no two sizes are alike.
import type { Domain } from '../../../setting/domain.js';
import { count } from '../../../text.js';
import { sameShape, sizeOf, squeezed } from '../../protocol/frames.js';
import type { Language } from './language.js';

type Axis = 'path' | 'step' | 'point';

export interface Layout {
  /** Without `step` it returns the last state alone, and without `path` one path. */
  axes: Axis[];
  /** Whether a state on a rectangle is one vector. */
  isFlat: boolean;
}

/** Of one call. */
export interface Sizes {
  paths: number;
  steps: number;
  n: number;
  dimension: number;
}

function lengthsOf({ axes, isFlat }: Layout, { paths, steps, n, dimension }: Sizes): number[][] {
  const point = isFlat ? [n ** dimension] : Array<number>(dimension).fill(n);
  return axes.map((axis) => ({ path: [paths], step: [steps + 1], point })[axis]);
}

export const shapeOf = (layout: Layout, sizes: Sizes): number[] => lengthsOf(layout, sizes).flat();

const orders = (axes: Axis[]): Axis[][] =>
  axes.length <= 1 ? [axes] : axes.flatMap((first, i) => orders(axes.toSpliced(i, 1)).map((rest) => [first, ...rest]));

/** The layout in which a result has this shape, if there is one. */
export function layoutOf(shape: readonly number[], sizes: Sizes): Layout | undefined {
  const path: Axis[] = sizes.paths > 1 ? ['path'] : [];
  return [...orders([...path, 'point']), ...orders([...path, 'step', 'point'])]
    .flatMap((axes) => [false, true].map((isFlat) => ({ axes, isFlat })))
    .find((layout) => sameShape(shapeOf(layout, sizes), shape));
}

/** Copies one state out of a result. The step counts only where the result has that axis. */
export function stateReader(
  layout: Layout,
  sizes: Sizes,
  { isColumnMajor }: Language,
): (result: Float64Array, path: number, step: number, into: Float64Array) => void {
  const lengths = lengthsOf(layout, sizes).map(sizeOf);
  const [byPath, byStep, byPoint] = (['path', 'step', 'point'] as const).map((axis) =>
    layout.axes.includes(axis) ? sizeOf(lengths.slice(layout.axes.indexOf(axis) + 1)) : 0,
  );
  const { n } = sizes;
  const place = layout.isFlat && isColumnMajor ? (j: number) => (j % n) * n + Math.floor(j / n) : (j: number) => j;
  return (result, path, step, into) => {
    const first = path * byPath + step * byStep;
    for (let j = 0; j < into.length; j++) into[j] = result[first + place(j) * byPoint];
  };
}

const showShape = (shape: readonly number[]): string => `(${shape.join(', ')})`;

function pointsHint(more: number, { points, layout }: Domain, { words }: Language): string {
  const now = `Its grid is taken to be "${points}". ${layout.rule}`;
  if (more < 0)
    return `Each state has too few values. ${now} Return one value for each point, or declare the grid with points.`;
  const declare = `or declare ${words.declare('points', 'ends')}, so that n, u0 and x include both boundary points`;
  const remedy =
    points === 'ends'
      ? 'That grid includes the boundary points already: leave out ghost points'
      : `Return only the values at those points, ${declare}`;
  return `Each state has ${count(more, 'value')} too many, as if it included ${more > 1 ? 'the boundary points' : 'a boundary point'}. ${now} ${remedy}.`;
}

/** The slip that would give this shape. */
function likelySlip(shape: readonly number[], sizes: Sizes, domain: Domain, language: Language): string {
  const { paths, steps, n, dimension } = sizes;
  const fits = (change: Partial<Sizes>): boolean => layoutOf(shape, { ...sizes, ...change }) !== undefined;
  const counts = (more: number): string =>
    more < 0
      ? `That is ${steps} states for ${steps} steps, where steps + 1 are expected: put the initial state first. Or return the last state alone.`
      : `That is ${steps + 2} states for ${steps} steps, where steps + 1 are expected: the initial one, and one after each step.`;
  for (const [points, states] of [0, 2, 1, -1, -2].flatMap((each) => [0, -1, 1].map((other) => [each, other]))) {
    if (!fits({ n: n + points, steps: steps + states })) continue;
    const hints = [points && pointsHint(points, domain, language), states && counts(states)].filter(Boolean);
    if (hints.length > 0) return hints.join(' ');
  }
  if (paths > 1 && fits({ paths: 1 }))
    return 'That is one path. Return as many as the argument paths says, or remove that argument.';
  if (dimension === 1 && fits({ dimension: 2 })) {
    return 'Was a row added to a column? In MATLAB, u0 and x are columns and dW(m, :) is a row. On a rectangle, declare two lengths.';
  }
  if (squeezed(shape).length > 0 && !shape.includes(n) && !shape.includes(n ** dimension)) {
    return `If its grid is built in, take n as an argument, or declare its size, as ${language.words.declare('sizes', Math.max(...shape))}.`;
  }
  return 'Return the states alone, without times or points.';
}

/** The words go on from "The solver ...". `known` is the layout of its earlier results. */
export function wrongShape(
  shape: readonly number[],
  sizes: Sizes,
  domain: Domain,
  language: Language,
  known?: Layout,
): string {
  const { paths, steps, n } = sizes;
  const path: Axis[] = paths > 1 ? ['path'] : [];
  const due = (...axes: Axis[]): string => showShape(shapeOf({ axes: [...path, ...axes], isFlat: false }, sizes));
  const call = `n = ${n}${paths > 1 ? `, ${paths} paths` : ''} and ${count(steps, 'step')}`;
  const found = `returned the wrong shape: ${shape.length > 0 ? showShape(shape) : 'a single number'}, for ${call}.`;
  if (known) {
    return `${found} Judging by its first result, ${showShape(shapeOf(known, sizes))} was expected. If it works only for some n, declare them, as ${language.words.declare('sizes', 'even')}. If it saves only some steps, return them all, or only the last.`;
  }
  return `${found} Expected ${due('point')} for the last state, or ${due('step', 'point')} for all states, with time as the first or last axis. ${likelySlip(shape, sizes, domain, language)}`;
}
