// The many ways to write a formula (Python, MATLAB, Unicode, LaTeX), brought to one list of tokens.
import { InputError } from '../errors.js';

export interface Token {
  kind: 'number' | 'name' | 'symbol';
  text: string;
}

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻';
const GREEK = new Map(
  Object.entries({
    ...{ α: 'alpha', β: 'beta', γ: 'gamma', δ: 'delta', ε: 'epsilon', η: 'eta', θ: 'theta', κ: 'kappa', λ: 'lambda' },
    ...{ μ: 'mu', ν: 'nu', ξ: 'xi', π: 'pi', ρ: 'rho', σ: 'sigma', τ: 'tau', φ: 'phi', ψ: 'psi', ω: 'omega' },
  }),
);

/** One spelling for a name: ε, \varepsilon and epsilon are the same parameter. */
export function plainName(name: string): string {
  const plain = name.normalize('NFKC').replace(/^\\/, '');
  return GREEK.get(plain) ?? plain.replace(/^var(?=(epsilon|phi|theta|rho)$)/, '');
}

/** The argument of a LaTeX command at the start of `text`, and the rest. */
function latexArgument(text: string): [string, string] {
  const single = /^\s*(\\[a-z]+|[^{\s])/i.exec(text);
  if (single) return [single[1], text.slice(single[0].length)];
  for (let depth = 0, at = 0; at < text.length; at++) {
    if (text[at] === '{') depth++;
    if (text[at] === '}' && --depth === 0) return [text.slice(text.indexOf('{') + 1, at), text.slice(at + 1)];
  }
  throw new InputError('A \\frac or \\sqrt in the formula is incomplete. Write \\frac{a}{b} or \\sqrt{a}.');
}

function withoutFractionsAndRoots(text: string): string {
  const command = /\\[dt]?frac(?![a-z])|\\sqrt\s*\[([^\]]*)\]/.exec(text);
  if (!command) return text;
  const [before, index] = [text.slice(0, command.index), command[1] as string | undefined];
  const [first, rest] = latexArgument(text.slice(command.index + command[0].length));
  if (index !== undefined) {
    return withoutFractionsAndRoots(
      before + (index === '3' ? ` cbrt(${first})` : `((${first})^(1/(${index})))`) + rest,
    );
  }
  if (/(^|[^\w^.])\d+\s*$/.test(before) && /^\d+$/.test(first)) {
    throw new InputError('A whole number before a \\frac is ambiguous. Put + or * between them.');
  }
  const [second, after] = latexArgument(rest);
  return withoutFractionsAndRoots(`${before}((${first})/(${second}))${after}`);
}

const REWRITES: [RegExp, string][] = [
  [/\$|\\[()[\]]|\\[,;:! ]|\\(?:q?quad|displaystyle|left|right|[bB]igg?[lr]?)(?![a-zA-Z])|[~&\u200b\ufeff]/g, ' '],
  [/\\(?:operatorname|mathrm|text|mathit)\s*\{\s*(\w+)\s*\}/g, ' $1 '],
  [/_\{(\w+)\}/g, '_$1'],
  [/\\[lr]?vert(?![a-z])|∣/g, '|'],
  [/\\(?:cdot|times)(?![a-z])|[·⋅×∗]|\.\*(?!\*)/g, '*'],
  [/\*\*|\.\^/g, '^'],
  [/\.\/|[÷⁄∕]/g, '/'],
  [/[−–—‐]/g, '-'],
  [/√/g, ' sqrt '],
  [/∛/g, ' cbrt '],
  [/\b(?:np|numpy|math|Math|jnp|torch|sympy|sp)\.(?=[a-zA-Z])/g, ''],
  [/\\?[{[]/g, '('],
  [/\\?[}\]]/g, ')'],
  [/(?<=\S)\s*[;,.]\s*$/, ''],
];

const TOKEN =
  /\s*(?:((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|(\\[a-zA-Z]+(?:_\w+)?|[a-zA-Z_]\w*|\p{L}(?:_\w+|\d*))|([-+*/^(),|=])|(\S))/guy;

/** `f(x) =`, `f =`, `@(x)`, `lambda x:`, `x ->` or `x =>` at the start. */
const HEAD =
  /^\s*(?:[^\s=()+*/^'′<>!~-]+\s*(?:\(\s*([^\s(),]+)\s*\))?\s*:?=(?!>))?\s*(?:@\(\s*(\w+)\s*\)|lambda\s+(\w+)\s*:|\(?(\w+)\)?\s*(?:[-=]>|↦))?/;

/** The tokens of a formula, and its variable if it begins by naming one, as in `f(x) = ...`. */
export function tokenize(typed: string): { tokens: Token[]; declared: string | undefined } {
  const raised = typed
    .replace(/[⁰¹²³⁴-⁹⁺⁻]+/g, (run) => `^${run.replace(/./g, (sign) => '0123456789+-'[SUPERSCRIPTS.indexOf(sign)])} `)
    .replace(/[¼-¾⅐-⅞]/g, (fraction) => `\\frac{${fraction.normalize('NFKC').replace('⁄', '}{')}}`)
    .normalize('NFKC');
  const text = REWRITES.reduce((so, [from, to]) => so.replace(from, to), withoutFractionsAndRoots(raised));
  const [head, ...names] = HEAD.exec(text) ?? [''];
  const declared = names.find((name) => name !== undefined);
  const tokens = [...text.slice(head.length).matchAll(TOKEN)].map(([, number, name, symbol, other]): Token => {
    if (other !== undefined || symbol === '=') {
      throw new InputError(`The formula cannot hold "${other ?? symbol}". Use numbers, names, + - * / ^ and brackets.`);
    }
    if (number !== undefined) return { kind: 'number', text: number };
    return name === undefined ? { kind: 'symbol', text: symbol } : { kind: 'name', text: plainName(name) };
  });
  return { tokens, declared: declared && plainName(declared) };
}
