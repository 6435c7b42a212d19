import { KATEX_FONTS, KATEX_RULES, texToHtml } from './katex.bundled.js';
import { Markup, markup, wellFormed } from '../markup.js';

const LONGEST_FORMULA = 4000;

/** Definitions can swell a short formula without bound, and the last three print to the console. */
const REFUSED = /\\([gex]?def|(future)?let|(new|renew|provide)command|show|(err)?message)(?![a-zA-Z])/;

function attempt(tex: string, displayMode: boolean): string | undefined {
  try {
    return texToHtml(tex, displayMode);
  } catch {
    return undefined;
  }
}

/** A formula typeset, or as it was typed if it cannot be. */
export function typeset(tex: string): Markup {
  const formula = wellFormed(tex)
    .trim()
    .replace(/^\$\$?([^$]*)\$\$?$|^\\[[(](.*)\\[\])]$/s, '$1$2');
  const usable = formula.length <= LONGEST_FORMULA && !REFUSED.test(formula);
  // Only inline formulas break across lines, as a phone needs; only displayed ones may hold `align` or `\tag`.
  const html = usable ? (attempt(`\\displaystyle ${formula}`, false) ?? attempt(formula, true)) : undefined;
  return html === undefined ? markup`<pre>${tex}</pre>` : markup`<div class="formula">${new Markup(html)}</div>`;
}

/** The rules and fonts that the formulas of `page` need, and no others. */
export function mathStyle(page: Markup): Markup {
  const classes = [...new Set(page.source.match(/ class="[^"]*"/g))].join('');
  const faces = KATEX_FONTS.filter((font) => font.classes.test(classes)).map(
    ({ family, bold, italic, woff2 }) =>
      `@font-face{font-family:KaTeX_${family};font-weight:${bold ? 700 : 400};font-style:${italic ? 'italic' : 'normal'};` +
      `src:url(data:font/woff2;base64,${Buffer.from(woff2).toString('base64')})}\n`,
  );
  return new Markup(faces.length > 0 ? faces.join('') + KATEX_RULES : '');
}
