// The many ways to write a formula (Python, MATLAB, Julia, Mathematica, Unicode, LaTeX), brought to one list of tokens.
import { InputError } from '../../errors.js';
import { withoutComments } from './comments.js';
import { callable, isReserved } from './functions.js';
import { FRACTION_BRACKETS, rewritten, withoutLatex } from './latex.js';
import { withoutMargins } from './margins.js';
import { type Assignment, codeOf } from './statements.js';

export interface Token {
  kind: 'number' | 'name' | 'function' | 'symbol';
  text: string;
  /** Whether a space comes before it. */
  spaced?: boolean;
}

const GREEK = new Map(
  Object.entries({
    ...{ α: 'alpha', β: 'beta', γ: 'gamma', δ: 'delta', ε: 'epsilon', η: 'eta', θ: 'theta', κ: 'kappa', λ: 'lambda' },
    ...{ μ: 'mu', ν: 'nu', ξ: 'xi', π: 'pi', ρ: 'rho', σ: 'sigma', τ: 'tau', φ: 'phi', ψ: 'psi', ω: 'omega' },
  }),
);

/** One spelling for a name: ε, \varepsilon and epsilon are the same parameter. */
export function plainName(name: string): string {
  const plain = name.normalize('NFKC').replace(/^\\/, '');
  if (plain === 'Δt') return 'dt';
  return GREEK.get(plain) ?? plain.replace(/^var(?=(epsilon|phi|theta|rho)$)/, '');
}

/** Normalising would put raised and lowered characters on the line, and turn u₊ - 1 into u + - 1. */
function withoutUnicode(text: string): string {
  return text
    .replace(/[⁰¹²³⁴-⁹⁺⁻⁽⁾ⁿⁱ\u02b0-\u02b8\u02e1-\u02e3\u1d2c-\u1d61\u1d9c-\u1dbf]+/g, (run) => {
      const plain = run.normalize('NFKC').replace(/−/g, '-');
      // No raised form of most letters exists, so people write e⁻u.
      if (plain === '-') return '^-';
      return /^[-+]?\d+$/.test(plain) ? `^${plain} ` : `^{${plain}}`;
    })
    .replace(/[₊₋]/g, (sign) => `^{${sign === '₊' ? '+' : '-'}}`)
    .replace(/[¼-¾⅐-⅞]/g, (fraction) => `\\frac{${fraction.normalize('NFKC').replace('⁄', '}{')}}`)
    .replace(/ℯ/g, ' exp(1) ')
    .normalize('NFKC')
    .replace(/[−–—‐]/g, '-');
}

const MODULES = 'np|numpy|math|Math|jnp|jax|lax|torch|tf|cp|sympy|sp|scipy|special|ufl|nn|functional|Base|self|params';

const REWRITES: [RegExp, string][] = [
  [/[\u200b\ufeff]|@\.|@(?:inline|inbounds|fastmath|views)\b|std::|\.astype\([\w.]+\)|\.copy\(\)/g, ' '],
  [new RegExp(String.raw`\b(?:${MODULES})\.E\b`, 'g'), 'exp(1)'],
  [new RegExp(String.raw`\b(?:(?:${MODULES})\.)+(?=[a-zA-Z])`, 'g'), ''],
  [/\bM_PI\b/g, 'pi'],
  [/\bF\.(?=[a-z]{3})/g, ''],
  [/(?:\\Delta\s*|Δ ?)t\b/g, ' dt'],
  [/\b(?:ones_like\(\w+\)|ones\(size\(\w+\)\)|one\(\w+\))/g, '(1)'],
  [/\b(?:zeros_like\(\w+\)|zeros\(size\(\w+\)\)|zero\(\w+\))/g, '(0)'],
  [/(?<=\d)\*\^(?=[-+]?\d)/g, 'e'],
  [/(?<=\b\d[\d_]*)_(?=\d{3}(?!\d))/g, ''],
  // The dot of an operation on arrays.
  [/\.(?=[-+*/^<>&|]|[!=]?=)|(?<=[a-zA-Z]\w*)\.(?=\()/g, ''],
  [/\*\*/g, '^'],
  [/[·⋅×∗]/g, '*'],
  [/[÷⁄∕]/g, '/'],
  [/√/g, ' sqrt '],
  [/∛/g, ' cbrt '],
  [/~=/g, '!='],
  [/(?<=[\p{L}\d)\]}|])_(?:\{\s*([-+])\s*\}|([-+])(?![\p{L}\w(.]))/gu, '^{$1$2}'],
  [/(?<=\S)\s*[;,.]\s*$/, ''],
];

const TOKEN = new RegExp(
  String.raw`(\s*)(?:((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|(\\[a-zA-Z]+(?:_\w+)?|[a-zA-Z_]\w*|\p{L}(?:_\w+|\d*))` +
    String.raw`|([<>=!]=|&&|[-+*/^()[\]{}${FRACTION_BRACKETS},|=<>?:&~!]|\.(?=[a-z]))|(\S))`,
  'guy',
);
const KEYWORDS = ['and', 'or', 'not', 'if', 'else'];
const LOGIC = new Map(Object.entries({ '&&': 'and', '&': 'and', '~': 'not', '!': 'not' }));
/** Commands that are no letter, and so no parameter either. */
const OPERATOR_COMMAND = /^\\(?:begin|end|pm|mp|sum|prod|int|in|circ|d?dot|lfloor|lceil|langle|ast|star|prime|over)$/;

export function cannotHold(text: string): InputError {
  const remedy =
    text === '='
      ? 'Give the right-hand side alone, arguments without their names, and == to compare'
      : 'Use numbers, names, + - * / ^, comparisons and brackets';
  return new InputError(`The formula cannot hold "${text}". ${remedy}.`);
}

function tokensOf(text: string, isSet: (name: string) => boolean): Token[] {
  const [foreign, digits, letter, rest] =
    /(?<![\p{L}\w.])(\d+\.?\d*|\.\d+)([dDf])([-+]?\d+|(?<=\.\d*f)\b)/u.exec(text) ?? [];
  if (foreign && !isSet(letter) && !isSet(letter + rest)) {
    const number = rest === '' ? digits : `${digits}e${rest}`;
    throw new InputError(
      `${foreign} may be a number of Fortran, Julia or C, or a product. Write ${number}, or ${digits}*${letter}${rest}.`,
    );
  }
  return [...text.matchAll(TOKEN)].flatMap(([, space, number, word, symbol, other]): Token[] => {
    const spaced = space !== '';
    if (other !== undefined || OPERATOR_COMMAND.test(word ?? '')) throw cannotHold(other ?? word);
    if (number !== undefined) return [{ kind: 'number', text: number, spaced }];
    if (symbol !== undefined) return [{ kind: 'symbol', text: LOGIC.get(symbol) ?? symbol, spaced }];
    const name = plainName(word);
    const isFree = isReserved(name) || !isSet(name);
    const kind = isFree && KEYWORDS.includes(name) ? 'symbol' : isFree && callable(name) ? 'function' : 'name';
    return [{ kind, text: name, spaced }];
  });
}

const MAX_TOKENS = 4000;

/** Writes each assigned name out. `--set` goes before an assignment, unless that builds on the earlier value. */
function substituted(assignments: readonly Assignment[], result: string, isSet: (name: string) => boolean): Token[] {
  const [values, unused] = [new Map<string, Token[]>(), new Map<string, Token[]>()];
  const expanded = (text: string): Token[] => {
    const tokens = tokensOf(text, (name) => isSet(name) || values.has(name)).flatMap((token): Token[] => {
      const value = token.kind === 'name' ? values.get(token.text) : undefined;
      if (!value) return [token];
      unused.delete(token.text);
      return [{ kind: 'symbol', text: '{' }, ...value, { kind: 'symbol', text: '}' }];
    });
    if (tokens.length <= MAX_TOKENS) return tokens;
    throw new InputError(`Written out in full, the formula has more than ${MAX_TOKENS} parts. Shorten it.`);
  };
  for (const { name, text } of assignments) {
    const own = plainName(name);
    if (isSet(own) && tokensOf(text, isSet).every((token) => token.text !== own)) continue;
    const value = expanded(text);
    [values, unused].forEach((map) => map.set(own, value));
  }
  const tokens = expanded(result);
  const names = new Set(tokens.flatMap(({ kind, text }) => (kind === 'name' && !isSet(text) ? text : [])));
  // Of `f = u - u^3; df = 1 - 3*u^2`, the last is not the drift.
  const [idle] = [...unused].find(([, value]) => value.some(({ text }) => names.has(text) && text !== 'pi')) ?? [];
  if (idle) throw new InputError(`The code computes ${idle} and then does not use it. Give the drift alone.`);
  return tokens;
}

export interface Tokenized {
  tokens: Token[];
  /** The name and the arguments, if the formula begins by giving them, as in `f(x) = ...`. */
  name?: string;
  declared?: string[];
}

export function tokenize(text: string, isSet: (name: string) => boolean): Tokenized {
  // Two spaces are a wide gap already, and long runs would cost the patterns seconds.
  const typed = text.replace(/\s{3,}/g, (run) => (/[\r\n]/.test(run) ? '\n' : '  '));
  if (/\.\^[\s\w.]+\.\^/.test(typed)) {
    throw new InputError('a.^b.^c is (a^b)^c in MATLAB and a^(b^c) in Julia. Write the one that you mean.');
  }
  if (/(?<![\w.^])[01]·\d/.test(typed)) {
    throw new InputError('A raised dot between digits may be a decimal point or a product. Write . or * in its place.');
  }
  const code = withoutComments(
    typed,
    (name) => isSet(name) || /^(?:np|numpy|math)$/.test(name) || Boolean(callable(name)),
  );
  const { name, declared, assignments, result } = codeOf(
    rewritten(withoutLatex(withoutUnicode(withoutMargins(code))), REWRITES),
  );
  const texts = [result, ...assignments.map((each) => each.text)];
  const compares = texts.some((each) => /[<>]|[=!]=|\b(?:[lg][te]|eq|ne)\(/.test(each));
  if (!compares && result.includes('!')) throw cannotHold('!');
  // With nothing to join or to negate, these two are LaTeX's marks of alignment and of a space.
  const tokens = substituted(assignments, compares ? result : result.replace(/[&~]/g, ' '), isSet);
  return { tokens, name: name && plainName(name), declared: declared?.map(plainName) };
}
