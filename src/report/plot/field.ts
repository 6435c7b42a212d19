// u(t, x) as one small picture, whatever the number of steps and points, over a colour bar.
import type { FieldFigure } from '../../harness/exhibits.js';
import { markup } from '../markup.js';
import { type Layer, viridis } from './marks.bundled.js';
import { axisLayer, fitFrame, notePanel, type Panel, placed, roomAcross } from './frame.js';
import { fitScale, type Scale } from './scale.js';
import { textBlock } from './text.js';
import { indexedPng } from './png.js';

const SHADES = 64;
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

export function fieldPanels({ t, x, values }: FieldFigure): Panel[] {
  const frame = fitFrame({ label: 'time t', values: t }, { label: 'position x', values: x }, 0);
  const { left, width, height } = frame;
  const all = values.flat();
  if (all.length === 0) return [frame.draw([]), notePanel('No data.')];

  const colour = fitScale(all, { padding: 0, room: roomAcross(width) });
  const shades = Array.from({ length: SHADES }, (_, shade) => shade);
  const palette = [...viridis(shades.map((shade) => (shade + 0.5) / SHADES)), NOT_FINITE];
  const shadeOf = (value: number): number =>
    Number.isFinite(value) ? Math.min(SHADES - 1, Math.floor(SHADES * colour.place(value))) : SHADES;
  const picture = (rows: number[][], tall: number): Layer => [
    'image',
    [0],
    { src: indexedPng(rows, palette), frameAnchor: 'middle', width, height: tall, preserveAspectRatio: 'none' },
  ];
  const steps = nearest(t, frame.x, width);
  const rows = nearest(x, frame.y, height).map((j) => steps.map((i) => shadeOf(values[i]?.[j])));
  const bar = placed(left, 6, width, 12, [picture([shades], 12), axisLayer('axisX', colour.ticks, { tickPadding: 7 })]);
  return [
    frame.draw([picture(rows.reverse(), height)]),
    { svg: markup`${bar}${textBlock(['u'], left - 10, 3, markup`text-anchor="end"`)}`, height: 44 },
    ...(all.every(Number.isFinite) ? [] : [notePanel('Grey: not finite.')]),
  ];
}
