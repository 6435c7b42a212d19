import type { Figure } from '../../harness/exhibits.js';
import { type Content, type Markup, markup } from '../markup.js';
import { fieldPanels } from './field.js';
import { type Panel, WIDTH } from './frame.js';
import { linePanels, type Palette } from './lines.js';
import { FONT_SIZE, LINE_HEIGHT, textBlock, wrap } from './text.js';

/** After Okabe and Ito's colours for every kind of colour vision, darkened to stand out on white. */
export const PAPER_COLOURS: Palette = {
  series: ['#0067a5', '#c75300', '#00805e', '#a5498b', '#8a6d00', '#5b4fc4'],
  guide: '#555b63',
  witness: '#c4162a',
};

/** The page sets these for light and dark. */
const PAGE_COLOURS: Palette = {
  series: PAPER_COLOURS.series.map((_, i) => `var(--series-${i})`),
  guide: 'var(--muted)',
  witness: 'var(--refuted)',
};

function panelsOf(figure: Figure, palette: Palette): Panel[] {
  return figure.kind === 'lines' ? linePanels(figure, palette) : fieldPanels(figure);
}

function stack(panels: Panel[]): Panel {
  let height = 0;
  const parts = panels.map((panel) => {
    height += panel.height;
    return markup`<g transform="translate(0,${height - panel.height})">${panel.svg}</g>\n`;
  });
  return { svg: markup`${parts}`, height };
}

function svgOf(title: string, width: number, height: number, body: Content): Markup {
  return markup`<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" role="img"
    width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"
    font-family="Helvetica, Arial, sans-serif" font-size="${FONT_SIZE}" fill="currentColor">
    <title>${title}</title>
    ${body}</svg>`;
}

/** A figure for the page, which gives it its caption and colours. */
export function inlineFigure(figure: Figure): Markup {
  const { svg, height } = stack(panelsOf(figure, PAGE_COLOURS));
  return svgOf(figure.title, WIDTH, height, svg);
}

/** A figure as a file of its own: titled, on white, and without style sheets, which converters to PDF read poorly. */
export function renderSvg(figure: Figure): string {
  const margin = 8;
  // Bold type is up to a tenth wider.
  const lines = wrap(figure.title, WIDTH / 1.1, 4);
  const title = textBlock(lines, WIDTH / 2, 0, markup`font-weight="bold" text-anchor="middle"`);
  const { svg, height } = stack([
    { svg: title, height: LINE_HEIGHT * lines.length },
    ...panelsOf(figure, PAPER_COLOURS),
  ]);
  const body = markup`<rect width="100%" height="100%" fill="#fff"/>
    <g color="#111" fill="#111" transform="translate(${margin},${margin})">${svg}</g>`;
  return `${svgOf(figure.title, WIDTH + 2 * margin, height + 2 * margin, body).source}\n`;
}
