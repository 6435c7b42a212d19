// Text to tree. mathjs settles precedence, but sees placeholders only: so it rounds no digit, and takes no name for a
// constant, a unit or an operator of its own.
import { InputError } from '../errors.js';
import { explicitText } from './explicit.js';
import { apply, type Formula, literal, type Operation, PI, SECOND_VARIABLE, VARIABLE } from './formula.js';
import { callable, FUNCTION_LIST } from './functions.js';
import { plainName, type Token, tokenize } from './notation.js';
import { parseSyntax, type Syntax } from './parser.bundled.js';

export const MAX_LENGTH = 2000;
const MAX_DIGITS = 60;
const MAX_DEPTH = 300;

const E = apply('exp', literal(1));
const CONSTANTS = new Map(Object.entries({ pi: PI, Pi: PI, PI, e: E, E }));

function readNumber(text: string): Formula {
  const [mantissa, exponent] = text.toLowerCase().split('e');
  if (!/[1-9]/.test(mantissa)) return literal(0);
  if (mantissa.length > MAX_DIGITS || !(Number(text) >= 1e-300 && Number(text) <= 1e300)) {
    throw new InputError(
      `The number ${text.slice(0, MAX_DIGITS)} is out of range. Use up to ${MAX_DIGITS} digits, from 1e-300 to 1e300.`,
    );
  }
  const [whole, fraction = ''] = mantissa.split('.');
  const digits = `${BigInt(whole)}.${fraction}`.replace(/\.?0*$/, '');
  return literal(exponent === undefined ? digits : `${digits}e${Number(exponent)}`);
}

function call(name: string, args: Formula[]): Formula {
  const { arity, build } = callable(name)!;
  if (args.length >= arity[0] && args.length <= arity[1]) return build(...args);
  const wanted = arity[0] === 1 ? 'one argument' : 'two arguments';
  throw new InputError(`${name} takes ${wanted}, not ${args.length}. Check the commas; decimals take a point.`);
}

function toTree(tokens: readonly Token[], valueOf: (name: string) => Formula): Formula {
  const words: Token[] = [];
  const text = explicitText(tokens, (token) => (token.kind === 'symbol' ? token.text : `w${words.push(token) - 1}`));
  const convert = ({ head, operands }: Syntax, depth: number): Formula => {
    if (depth > MAX_DEPTH) throw new InputError(`The formula chains more than ${MAX_DEPTH} operations. Shorten it.`);
    const args = operands.map((operand) => convert(operand, depth + 1));
    if (head.startsWith('w')) {
      const word = words[Number(head.slice(1))];
      if (word.kind === 'number') return readNumber(word.text);
      return args.length > 0 ? call(word.text, args) : valueOf(word.text);
    }
    if (args.length === 1) return head === '-' ? apply('neg', args[0]) : args[0];
    return head === '^' && args[0] === E ? apply('exp', args[1]) : apply(head as Operation, ...args);
  };
  let syntax: Syntax;
  try {
    syntax = parseSyntax(text);
  } catch {
    throw new InputError(
      text.includes(',')
        ? 'The formula has a comma outside the arguments of a function. Write decimals with a point.'
        : 'The formula is nested too deeply to read. Write it more simply.',
    );
  }
  return convert(syntax, 0);
}

function tokensOf(text: string): ReturnType<typeof tokenize> {
  if (text.length > MAX_LENGTH) {
    throw new InputError(`The formula has ${text.length} characters. The limit is ${MAX_LENGTH}: shorten it.`);
  }
  const read = tokenize(text);
  if (read.tokens.length === 0) throw new InputError('The formula is empty. Give one such as "u - u^3".');
  return read;
}

/** A formula without a variable, such as 1/4 or sqrt(2). `what` names it in messages. */
export function readConstant(text: string, what: string): Formula {
  const refuse = (): never => {
    throw new InputError(`${what} is "${text.slice(0, 40)}", which is no number. Give one such as 0.3, 1/4 or pi.`);
  };
  if (text.trim() === '') refuse();
  return toTree(tokensOf(text).tokens, (name) => CONSTANTS.get(name) ?? refuse());
}

/** Refuses a name that is only ever called, as a listed function would be. */
function checkCalls(tokens: readonly Token[], unknown: readonly string[]): void {
  for (const name of unknown) {
    if (/^(nan|inf|infinity|infty)$/i.test(name))
      throw new InputError(`The formula holds ${name}. Use finite numbers.`);
    const called = tokens.every(({ text }, at) => text !== name || tokens[at + 1]?.text === '(');
    if (called && name.length > 1) {
      throw new InputError(
        `${name} is no known function. Use ${FUNCTION_LIST}; or, if it is a parameter, add --set ${name}=VALUE.`,
      );
    }
  }
}

/** Refuses to take `sinu` or a lone `u3`, as they come out of a PDF, for the name of the variable. */
function checkVariable(name: string, uses: number): void {
  const [stem, last] = [name.slice(0, -1), name.slice(-1)];
  const meant =
    /[ux]/.test(last) && callable(stem)
      ? `${stem}(${last})`
      : uses === 1 && /^\p{L}[2-9]$/u.test(name) && `${stem}^${last}`;
  if (meant)
    throw new InputError(`${name} may be the variable or ${meant}. Write ${meant}, or begin with "f(${name}) =".`);
}

function chooseVariable(unknown: readonly string[], allowed: readonly string[] | undefined): string | undefined {
  const variable = (allowed ?? ['u', 'x', ...unknown]).find((name) => unknown.includes(name));
  const stray = unknown.findLast((name) => name !== variable);
  if (stray === undefined) return variable;
  if (allowed?.includes(stray)) throw new InputError(`The formula has both ${variable} and ${stray}. Use one of them.`);
  const product = variable !== undefined && stray.includes(variable) ? ', or write a product with *' : '';
  throw new InputError(
    `${stray} has no value (the variable is ${variable ?? allowed?.join(' or ')}). Add --set ${stray}=VALUE${product}.`,
  );
}

export interface Reading {
  formula: Formula;
  /** The name that stood for the variable, if any did. */
  variable: string | undefined;
  /** The parameters that the formula uses. */
  used: string[];
}

/** Reads a formula in any one variable, or in one of `variables`; and perhaps in a `second` one beside it. */
export function readFormula(
  text: string,
  parameters: Record<string, string>,
  variables?: readonly string[],
  second?: string,
): Reading {
  const { tokens, declared } = tokensOf(text);
  const given = new Map(Object.entries(parameters).map(([name, value]) => [plainName(name), value]));
  const allowed = variables ?? (declared === undefined ? undefined : [declared]);
  const names = [
    ...new Set(tokens.flatMap(({ kind, text: name }) => (kind === 'name' && !callable(name) ? name : []))),
  ];
  const refuseToSet = (name: string): never => {
    throw new InputError(`${name} is the variable, so it cannot be set. Remove --set ${name}.`);
  };
  if (second !== undefined && names.includes(second) && given.has(second)) refuseToSet(second);
  const unknown = names.filter(
    (name) => name !== second && !given.has(name) && (allowed?.includes(name) || !CONSTANTS.has(name)),
  );
  checkCalls(tokens, unknown);
  const uses = (name: string): number => tokens.filter((token) => token.text === name).length;
  // A parameter without a value is likely to occur less often than the variable, and before it.
  const variable = chooseVariable(
    unknown.toReversed().sort((a, b) => uses(b) - uses(a)),
    allowed,
  );
  if (variable !== undefined && !allowed) checkVariable(variable, uses(variable));
  if (variable === undefined) {
    const shadowed = names.find((name) => given.has(name) && (allowed ?? ['u']).includes(name));
    if (shadowed) refuseToSet(shadowed);
    const euler = names.find((name) => /^e$/i.test(name) && !given.has(name));
    if (euler && !allowed) {
      throw new InputError(`${euler} may be the variable or 2.718... Begin with "f(${euler}) =", or write exp(1).`);
    }
  }
  const formula = toTree(tokens, (name) => {
    if (name === variable) return VARIABLE;
    if (name === second) return SECOND_VARIABLE;
    const value = given.get(name);
    return value === undefined ? CONSTANTS.get(name)! : readConstant(value, `The parameter ${name}`);
  });
  return { formula, variable, used: names.filter((name) => given.has(name)) };
}
