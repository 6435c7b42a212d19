// The box of a figure, with its axes.
import { Markup, markup } from '../markup.js';
import { drawLayers, type Layer } from './marks.bundled.js';
import { fitScale, type Scale, type Tick } from './scale.js';
import { LINE_HEIGHT, raiseExponents, textBlock, textWidth, wrap } from './text.js';

/** One width serves a journal's column, half of a screen and the whole of a phone, with text of a readable size. */
export const WIDTH = 400;
const BOX_HEIGHT = 220;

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

export function fitFrame(horizontal: FrameAxis, vertical: FrameAxis, padding: number): Frame {
  const y = fitScale(vertical.values, { log: vertical.log, padding, room: () => 8 });
  const yLabel = wrap(vertical.label, BOX_HEIGHT + 10, 3);
  const left = Math.ceil(
    LINE_HEIGHT * yLabel.length + Math.max(0, ...y.ticks.map(({ label }) => textWidth(label))) + 14,
  );
  const [top, height, widest] = [10, BOX_HEIGHT, WIDTH - left - 14];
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
    ${textBlock(yLabel, -(top + height / 2), 0, markup`${centred} transform="rotate(-90)"`)}`,
  });
  return { x, y, left, width, height, draw };
}

/** A remark under a figure. */
export function notePanel(text: string): Panel {
  const lines = wrap(text, WIDTH - 8, 2);
  return { svg: textBlock(lines, 4, 2, markup`font-style="italic"`), height: LINE_HEIGHT * lines.length + 4 };
}
