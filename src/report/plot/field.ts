// u(t, x) or u(x, y) as one small picture, whatever the number of steps and points, over a colour bar.
import type { FieldFigure, PlaneFigure } from '../../harness/exhibits.js';
import { markup } from '../markup.js';
import { type Layer, viridis } from './marks.bundled.js';
import { axisLayer, fitFrame, type Frame, notePanel, type Panel, placed, roomAcross } from './frame.js';
import { fitScale, type Scale } from './scale.js';
import { textBlock } from './text.js';
import { indexedPng } from './png.js';

const SHADES = 64;
/** Under a narrow picture the colour bar keeps room for its labels. */
const LEAST_BAR = 200;
const NOT_FINITE = '#bbbbbb';

/** For each of `pixels` equal parts of the axis, the index of the nearest coordinate; they need not be evenly spaced. */
function nearest(coordinates: number[], scale: Scale, pixels: number): number[] {
  const places = coordinates.map(scale.place);
  return Array.from({ length: pixels }, (_, pixel) => {
    const distance = (i: number): number => Math.abs(places[i] - (pixel + 0.5) / pixels);
    return places.reduce(
      (best, _place, i) => (distance(i) < distance(best) || Number.isNaN(places[best]) ? i : best),
      0,
    );
  });
}

/** The coordinates across and up, and their frame. `isToScale` is false for a rectangle too oblong to draw as it is. */
function layoutOf(figure: FieldFigure | PlaneFigure): {
  across: number[];
  up: number[];
  frame: Frame;
  isToScale: boolean;
} {
  if (figure.kind === 'field') {
    const { t, x } = figure;
    const frame = fitFrame({ label: 'time t', values: t }, { label: 'position x', values: x }, 0);
    return { across: t, up: x, frame, isToScale: true };
  }
  const { x, y } = figure;
  const proportion = (y.at(-1)! - y[0]) / (x.at(-1)! - x[0]) || 1;
  const frame = fitFrame({ label: 'x', values: x }, { label: 'y', values: y }, 0, proportion);
  return { across: x, up: y, frame, isToScale: Math.abs(frame.height / frame.width / proportion - 1) < 0.05 };
}

export function fieldPanels(figure: FieldFigure | PlaneFigure): Panel[] {
  const [{ across, up, frame, isToScale }, { values }] = [layoutOf(figure), figure];
  const { left, width, height } = frame;
  const all = values.flat();
  if (all.length === 0) return [frame.draw([]), notePanel('No data.')];

  const barWidth = Math.max(width, LEAST_BAR);
  const barLeft = Math.round(left - (barWidth - width) / 2);
  const colour = fitScale(all, { padding: 0, room: roomAcross(barWidth) });
  const shades = Array.from({ length: SHADES }, (_, shade) => shade);
  const palette = [...viridis(shades.map((shade) => (shade + 0.5) / SHADES)), NOT_FINITE];
  const shadeOf = (value: number): number =>
    Number.isFinite(value) ? Math.min(SHADES - 1, Math.floor(SHADES * colour.place(value))) : SHADES;
  const picture = (rows: number[][], wide: number, tall: number): Layer => [
    'image',
    [0],
    { src: indexedPng(rows, palette), frameAnchor: 'middle', width: wide, height: tall, preserveAspectRatio: 'none' },
  ];
  const steps = nearest(across, frame.x, width);
  const rows = nearest(up, frame.y, height).map((j) => steps.map((i) => shadeOf(values[i]?.[j])));
  const bar = placed(barLeft, 6, barWidth, 12, [
    picture([shades], barWidth, 12),
    axisLayer('axisX', colour.ticks, { tickPadding: 7 }),
  ]);
  return [
    frame.draw([picture(rows.reverse(), width, height)]),
    { svg: markup`${bar}${textBlock(['u'], barLeft - 10, 3, markup`text-anchor="end"`)}`, height: 44 },
    ...(isToScale ? [] : [notePanel('The sides are not to scale.')]),
    ...(all.every(Number.isFinite) ? [] : [notePanel('Grey: not finite.')]),
  ];
}
