// Text in a figure. SVG does not wrap it, and no font is at hand to measure it, so widths are estimated from above.
import { type Markup, markup, wellFormed } from '../markup.js';

export const FONT_SIZE = 13;
export const LINE_HEIGHT = 17;

/** In em, for DejaVu Sans: the widest font that systems put in the place of Helvetica. */
function characterWidth(character: string): number {
  if (/[ .,:;'|/ijl]/.test(character)) return 0.32;
  if (/[!()[\]frt-]/.test(character)) return 0.4;
  if (/[⁻⁰¹²³⁴-⁹]/.test(character)) return 0.55;
  if (/[+−×=<>≤≥^]/.test(character)) return 0.84;
  if (/[MWmw@%…—]|[\u2e80-\u{10ffff}]/u.test(character)) return 1;
  return /[a-z\d]/.test(character) ? 0.62 : 0.75;
}

export function textWidth(text: string): number {
  return FONT_SIZE * Array.from(text).reduce((sum, character) => sum + characterWidth(character), 0);
}

/** At most `most` lines of at most `width`, broken at spaces where possible. An ellipsis marks what is left out. */
export function wrap(text: string, width: number, most: number): string[] {
  const lines = [''];
  for (const character of wellFormed(text).trim().replace(/\s+/g, ' ')) {
    const line = lines.pop() ?? '';
    if (textWidth(line + character) <= width) lines.push(line + character);
    else if (lines.length + 1 === most) return [...lines, `${Array.from(line).slice(0, -2).join('')}…`];
    else {
      const cut = (line + character).lastIndexOf(' ') + 1 || line.length;
      lines.push(line.slice(0, cut).trimEnd(), (line + character).slice(cut));
    }
  }
  return lines.filter((line) => line !== '');
}

/** Lines of text whose first has its top at `y`. */
export function textBlock(lines: string[], x: number, y: number, attributes: Markup): Markup {
  return markup`<g ${attributes}>${lines.map(
    (line, i) => markup`<text x="${x}" y="${y + FONT_SIZE + i * LINE_HEIGHT}">${line}</text>`,
  )}</g>`;
}

/** Sets the exponents of tick labels as raised digits: few fonts have matching superscript characters for all ten. */
export function raiseExponents(svg: string): string {
  return svg.replace(/[⁻⁰¹²³⁴-⁹]+/g, (digits) => `<tspan dy="-5" font-size="10">${digits.normalize('NFKC')}</tspan>`);
}
