import katex from 'katex';
import ams from 'katex/dist/fonts/KaTeX_AMS-Regular.woff2' with { type: 'bytes' };
import calligraphic from 'katex/dist/fonts/KaTeX_Caligraphic-Regular.woff2' with { type: 'bytes' };
import fraktur from 'katex/dist/fonts/KaTeX_Fraktur-Regular.woff2' with { type: 'bytes' };
import bold from 'katex/dist/fonts/KaTeX_Main-Bold.woff2' with { type: 'bytes' };
import italic from 'katex/dist/fonts/KaTeX_Main-Italic.woff2' with { type: 'bytes' };
import main from 'katex/dist/fonts/KaTeX_Main-Regular.woff2' with { type: 'bytes' };
import boldMath from 'katex/dist/fonts/KaTeX_Math-BoldItalic.woff2' with { type: 'bytes' };
import math from 'katex/dist/fonts/KaTeX_Math-Italic.woff2' with { type: 'bytes' };
import sans from 'katex/dist/fonts/KaTeX_SansSerif-Regular.woff2' with { type: 'bytes' };
import script from 'katex/dist/fonts/KaTeX_Script-Regular.woff2' with { type: 'bytes' };
import size1 from 'katex/dist/fonts/KaTeX_Size1-Regular.woff2' with { type: 'bytes' };
import size2 from 'katex/dist/fonts/KaTeX_Size2-Regular.woff2' with { type: 'bytes' };
import size3 from 'katex/dist/fonts/KaTeX_Size3-Regular.woff2' with { type: 'bytes' };
import size4 from 'katex/dist/fonts/KaTeX_Size4-Regular.woff2' with { type: 'bytes' };
import typewriter from 'katex/dist/fonts/KaTeX_Typewriter-Regular.woff2' with { type: 'bytes' };
import stylesheet from 'katex/dist/katex.min.css' with { type: 'text' };

/** KaTeX's rules, without those that fetch its fonts. */
export const KATEX_RULES: string = stylesheet.replace(/@font-face\{[^}]*\}/g, '');

/** Each font with the classes that call for it. Browsers make the rare bold and slanted forms from these. */
export const KATEX_FONTS: { family: string; bold?: true; italic?: true; classes: RegExp; woff2: Uint8Array }[] = [
  { family: 'Main', classes: /katex/, woff2: main },
  { family: 'Main', bold: true, classes: /mathbf|textbf/, woff2: bold },
  { family: 'Main', italic: true, classes: /mathit|textit/, woff2: italic },
  { family: 'Math', italic: true, classes: /mathnormal/, woff2: math },
  { family: 'Math', bold: true, italic: true, classes: /boldsymbol/, woff2: boldMath },
  { family: 'AMS', classes: /amsrm|mathbb|textbb/, woff2: ams },
  { family: 'Caligraphic', classes: /mathcal/, woff2: calligraphic },
  { family: 'Fraktur', classes: /frak/, woff2: fraktur },
  { family: 'Script', classes: /mathscr|textscr/, woff2: script },
  { family: 'SansSerif', classes: /(math|text)(bold|it)?sf/, woff2: sans },
  { family: 'Typewriter', classes: /mathtt|texttt/, woff2: typewriter },
  { family: 'Size1', classes: /delimsizing size1|delim-size1|small-op/, woff2: size1 },
  { family: 'Size2', classes: /delimsizing size2|large-op/, woff2: size2 },
  { family: 'Size3', classes: /delimsizing size3/, woff2: size3 },
  { family: 'Size4', classes: /delimsizing size4|delim-size4/, woff2: size4 },
];

/** HTML for the eye and MathML for screen readers. Throws on bad LaTeX, and on links, images and raw HTML. */
export function texToHtml(tex: string, displayMode: boolean): string {
  return katex.renderToString(tex, {
    displayMode,
    maxSize: 20,
    // A wide space separates the parts of a statement, so it is a good place to break a line.
    macros: { '\\quad': '\\hskip1em\\relax\\allowbreak', '\\qquad': '\\hskip2em\\relax\\allowbreak' },
    strict: (code) => (code === 'unknownSymbol' ? 'error' : 'ignore'),
    trust: ({ command }) => {
      throw new Error(`${command} is not allowed.`);
    },
  });
}
