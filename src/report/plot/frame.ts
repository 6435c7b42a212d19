// The box of a figure, with its axes.
import { Markup, markup } from '../markup.js';
import { drawLayers, type Layer } from './marks.bundled.js';
import { fitScale, type Scale, type Tick } from './scale.js';
import { LINE_HEIGHT, raiseExponents, textBlock, textWidth, wrap } from './text.js';

/** One width serves a journal's column, half of a screen and the whole of a phone, with text of a readable size. */
export const WIDTH = 400;
const BOX_HEIGHT = 220;
/** Of a box that has a rectangle's proportions. */
const SIDES = { least: 60, most: 300 };

/** A part of a figure, with its top at y = 0. */
export interface Panel {
  svg: Markup;
  height: number;
}

export interface FrameAxis {
  label: string;
  log?: boolean;
  values: number[];
}

export interface Frame {
  x: Scale;
  y: Scale;
  left: number;
  width: number;
  height: number;
  draw: (layers: Layer[]) => Panel;
}

export function placed(x: number, y: number, width: number, height: number, layers: Layer[]): Markup {
  // Hundredths of a pixel are enough, and keep the file small.
  const svg = drawLayers(width, height, layers).replace(/ (?:d|transform|c?[xy][12]?)="[^"]*"/g, (attribute) =>
    attribute.replace(/(\.\d\d)\d+(?![\de])/g, '$1'),
  );
  return markup`<g transform="translate(${x},${y})" text-anchor="middle">${new Markup(raiseExponents(svg))}</g>`;
}

export function axisLayer(mark: 'axisX' | 'axisY', ticks: Tick[], options: object = {}): Layer {
  const tickFormat = (_: number, i: number): string => ticks[i].label;
  return [mark, ticks.map(({ at }) => at), { tickFormat, tickSize: 4, tickPadding: 4, label: null, ...options }];
}

/** How many labels of that length fit side by side in `width`. */
export function roomAcross(width: number): (characters: number) => number {
  return (characters) => Math.min(9, width / (7 * characters + 14));
}

/** With `proportion`, the box's height is that many times its width, as far as both stay legible. */
export function fitFrame(horizontal: FrameAxis, vertical: FrameAxis, padding: number, proportion?: number): Frame {
  const within = (size: number, most: number): number => Math.round(Math.min(Math.max(size, SIDES.least), most));
  const height = proportion ? within(SIDES.most * proportion, SIDES.most) : BOX_HEIGHT;
  const y = fitScale(vertical.values, { log: vertical.log, padding, room: () => Math.min(8, height / 20) });
  const yLabel = wrap(vertical.label, height + 10, 3);
  const margin = Math.ceil(
    LINE_HEIGHT * yLabel.length + Math.max(0, ...y.ticks.map(({ label }) => textWidth(label))) + 14,
  );
  const [top, room] = [10, WIDTH - margin - 14];
  const widest = proportion ? within(Math.min(height / proportion, SIDES.most), room) : room;
  const inset = Math.floor((room - widest) / 2);
  const left = margin + inset;
  const x = fitScale(horizontal.values, { log: horizontal.log, padding, room: roomAcross(widest) });
  // The last label may stand out to the right of the box.
  const width = Math.floor(
    Math.min(widest, ...x.ticks.map(({ at, label }) => (WIDTH - left - textWidth(label) / 2) / Math.max(at, 0.5))),
  );
  const xLabel = wrap(horizontal.label, width, 3);
  const [faint, centred] = [{ strokeOpacity: 0.13 }, markup`text-anchor="middle"`];
  const draw = (layers: Layer[]): Panel => ({
    height: top + height + 28 + LINE_HEIGHT * xLabel.length,
    svg: markup`${placed(left, top, width, height, [
      ['gridX', x.ticks.map(({ at }) => at), faint],
      ['gridY', y.ticks.map(({ at }) => at), faint],
      ...layers,
      ['frame', [], { strokeOpacity: 0.6 }],
      axisLayer('axisX', x.ticks, { tickPadding: 7 }),
      axisLayer('axisY', y.ticks),
    ])}
    ${textBlock(xLabel, left + width / 2, top + height + 25, centred)}
    ${textBlock(yLabel, -(top + height / 2), inset, markup`${centred} transform="rotate(-90)"`)}`,
  });
  return { x, y, left, width, height, draw };
}

/** A remark under a figure. */
export function notePanel(text: string): Panel {
  const lines = wrap(text, WIDTH - 8, 2);
  return { svg: textBlock(lines, 4, 2, markup`font-style="italic"`), height: LINE_HEIGHT * lines.length + 4 };
}
