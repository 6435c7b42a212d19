// One spelling for what LaTeX, Markdown and Unicode each write in their own way.

/** Longer than any name or number; it bounds the work of every pattern that looks at a cell. */
const LONGEST_CELL = 300;

const SYMBOLS = new Map(
  Object.entries({
    times: '×',
    cdot: '×',
    pm: '±',
    infty: '∞',
    sqrt: '√',
    pi: 'π',
    tau: 'τ',
    Delta: 'Δ',
    triangle: 'Δ',
    delta: 'δ',
    alpha: 'α',
    epsilon: 'ε',
    varepsilon: 'ε',
    ell: 'l',
    Vert: '‖',
    lVert: '‖',
    rVert: '‖',
    vert: '|',
    lvert: '|',
    rvert: '|',
    backslash: '\\',
    textbackslash: '\\',
    textendash: '-',
    textemdash: '-',
    textminus: '-',
    dagger: '†',
    ast: '*',
    star: '*',
    approx: '≈',
    sim: '≈',
    checkmark: '',
  }),
);

const STYLES =
  /^(math\w+|text\w*|bm|boldsymbol|emph|underline|[bp]f|bfseries|it|itshape|rm|em|sc|tt|num|tablenum|numprint|np|si|SI|qty|[mh]box|makecell|thead|shortstack|(?:pgfutil)?ensuremath|pgfmathprintnumber|operatorname|left|right|[bB]ig+[lr]?|q?quad|small|footnotesize|scriptsize|displaystyle|centering|hfill|strut|newline)$/;
const WITH_ARGUMENT_DROPPED =
  /\\(?:[hv]?phantom|[hv]space\*?|footnote|tnote|label|cite|(?:text|cell|row)?color|rule)(?:\[[^\]]*\])?\{[^{}]*\}(?:\{[\d.]+(?:pt|ex|em|mm|cm)\})?/g;

function fromLatex(text: string): string {
  return text
    .replace(WITH_ARGUMENT_DROPPED, '')
    .replace(/\\(num|tablenum|makecell|thead|shortstack)\[[^\]]*\]/g, '\\$1')
    .replace(/\\(?:diagbox|backslashbox)(?:\[[^\]]*\])?\{([^{}]*)\}/g, '$1 \\backslash ')
    .replace(/\\(?:[dts]|nice)?frac\s*(?:\{((?:[^{}]|\{[^{}]*\})*)\}|(\w))\s*/g, '$1$2/')
    .replace(/\^\{([^{}]*\/[^{}]*)\}/g, '^($1)')
    .replace(/\\[,;:!()]/g, '')
    .replace(/\\\\|\\ |~/g, ' ')
    .replace(/\\\|/g, '‖')
    .replace(/\\([a-zA-Z]+)/g, (_, name: string) => SYMBOLS.get(name) ?? (STYLES.test(name) ? '' : ` ${name}`))
    .replace(/\\([%#&_])/g, '$1')
    .replace(/[${}]/g, '');
}

/** The formulas of reStructuredText, MyST and Doxygen, as LaTeX writes them. */
function withoutRoles(text: string): string {
  if (!/[`$]/.test(text)) return text;
  return text
    .replace(/(?::math:|\{math\})`([^`]*)`/g, '$$$1$$')
    .replace(/(?:\\ )?:sup:`([^`]*)`/g, '^$1')
    .replace(/(?:\\ )?:[a-z]+:(?=`)/g, '')
    .replace(/[@\\]f\$/g, '$');
}

/** A cell or a caption as plain text: `$3.1\times10^{-3}$` and `3.1·10⁻³` both become `3.1×10^-3`. */
export function plain(cell: string): string {
  const text = withoutRoles(cell.trim().slice(0, LONGEST_CELL));
  if (/^[\da-z.,+-]*$/i.test(text)) return text;
  return (/[\\${]/.test(text) ? fromLatex(text) : text)
    .replace(/[✓✔✗✘✅❌⚠]|\ufe0f/g, '')
    .replace(/<sup>/g, '^')
    .replace(/<\/?(?:su[bp]|b|i|em|strong|code)>|`/g, '')
    .replace(/<br ?\/?>|&nbsp;/g, ' ')
    .replace(/&times;|[·⋅∙]/g, '×')
    .replace(/&plusmn;|\+\/?-/g, '±')
    .replace(/[⁺⁻⁰¹²³⁴-⁹]+/g, '^$&')
    .normalize('NFKC')
    .replace(/&minus;|[−‐-―]/g, '-')
    .replace(/[∆Δ] ?/g, 'Δ')
    .replace(/⁄/g, '/')
    .replace(/^(\*{1,2}|_{1,2})([^*_].*?)\1$/, '$2')
    .replace(/\s+/g, ' ')
    .trim();
}
