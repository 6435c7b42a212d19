import { areaY, axisX, axisY, dot, frame, gridX, gridY, image, line, link, plot, scale } from '@observablehq/plot';
import { parseHTML } from 'linkedom';

/** One of Observable Plot's marks, by name, with its data and options. */
export type Layer = [
  mark: 'areaY' | 'axisX' | 'axisY' | 'dot' | 'frame' | 'gridX' | 'gridY' | 'image' | 'line' | 'link',
  data: unknown[],
  options: object,
];

const MARKS: Record<Layer[0], (data: never[], options: object) => ReturnType<typeof plot> | object> = {
  ...{ areaY, axisX, axisY, dot, gridX, gridY, image, line, link },
  frame: (_, options) => frame(options),
};

const { document } = parseHTML('<html></html>');

/** SVG elements that show `layers` in a box whose top left corner is the origin. Both axes run from 0 to 1. */
export function drawLayers(width: number, height: number, layers: Layer[]): string {
  const unit = { type: 'linear', domain: [0, 1], axis: null } as const;
  const marks = layers.map(([mark, data, options]) => MARKS[mark](data as never[], options) as never);
  const svg = plot({ document, width, height, margin: 0, x: unit, y: unit, marks });
  svg.querySelector('style')?.remove();
  return svg.innerHTML;
}

/** Viridis at 0 to 1, as #rrggbb. Its lightness rises steadily, so it reads in grey and with any colour vision. */
export function viridis(fractions: number[]): string[] {
  const colours = scale({ color: { type: 'linear', scheme: 'viridis', domain: [0, 1] } });
  return fractions.map((fraction) => colours.apply(fraction) as string);
}
