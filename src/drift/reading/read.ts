// Text to tree. mathjs settles precedence, but sees placeholders only: so it rounds no digit, and takes no name for a
// constant, a unit or an operator of its own.
import { InputError } from '../../errors.js';
import {
  apply,
  compared,
  type Formula,
  isComparison,
  literal,
  type Operation,
  PI,
  SECOND_VARIABLE,
  VARIABLE,
} from '../formula.js';
import { is, type Item, nest, tokensIn } from './brackets.js';
import { both, either, not, product, where } from './conditions.js';
import { explicitText } from './explicit.js';
import { callable } from './functions.js';
import { withoutIdioms } from './idioms.js';
import { withIndexedNames, withoutPlaces } from './indices.js';
import { checkMargins } from './margins.js';
import { candidates, chooseVariable, isEuler } from './names.js';
import { cannotHold, plainName, type Token, tokenize, type Tokenized } from './notation.js';
import { parseSyntax, type Syntax } from './parser.bundled.js';

export const MAX_LENGTH = 2000;
const MAX_DIGITS = 60;
const MAX_DEPTH = 300;

const E = apply('exp', literal(1));
export const CONSTANTS = new Map(Object.entries({ pi: PI, Pi: PI, PI, e: E, E }));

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
  const wanted = ['one argument', 'two arguments', 'three arguments'][arity[0] - 1];
  const spelt = name.replace('[', '');
  throw new InputError(`${spelt} takes ${wanted}, not ${args.length}. Check the commas; decimals take a point.`);
}

const LOGIC = new Map<string, (...args: Formula[]) => Formula>(
  Object.entries({ and: both, or: either, not, '?': where }),
);

function operation(head: string, args: Formula[]): Formula {
  const [a, b] = args;
  if (LOGIC.has(head)) return LOGIC.get(head)!(...args);
  if (isComparison(head)) return compared(head, a, b);
  if (head === '*' || head === '/') return product(head, a, b);
  if (!['+', '-', '^'].includes(head))
    throw new InputError('The formula has a : before its ?. Write condition ? a : b.');
  if (args.length === 1) return head === '-' ? apply('neg', a) : a;
  return head === '^' && a === E ? apply('exp', b) : apply(head as Operation, a, b);
}

/** The formula of these items, in which `valueOf` gives each name its meaning. */
export function toTree(
  items: readonly Item[],
  valueOf: (name: string) => Formula,
  variables: (string | undefined)[] = [],
): Formula {
  const words: Token[] = [];
  const text = explicitText(
    items,
    (name) => variables.includes(name),
    (token) => (token.kind === 'symbol' ? ` ${token.text} ` : `w${words.push(token) - 1}`),
  );
  const convert = ({ head, operands }: Syntax, depth: number): Formula => {
    if (depth > MAX_DEPTH) throw new InputError(`The formula chains more than ${MAX_DEPTH} operations. Shorten it.`);
    const args = operands.map((operand) => convert(operand, depth + 1));
    if (!head.startsWith('w')) return operation(head, args);
    const word = words[Number(head.slice(1))];
    if (word.kind === 'number') return readNumber(word.text);
    return word.kind === 'function' ? call(word.text, args) : valueOf(word.text);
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

export function itemsOf(text: string, isSet: (name: string) => boolean): Omit<Tokenized, 'tokens'> & { items: Item[] } {
  if (text.length > MAX_LENGTH) {
    throw new InputError(`The formula has ${text.length} characters. The limit is ${MAX_LENGTH}: shorten it.`);
  }
  const { tokens, ...head } = tokenize(text, isSet);
  if (tokens.length === 0) throw new InputError('The formula is empty. Give one such as "u - u^3".');
  const nested = nest(tokens);
  checkMargins(nested);
  const items = withoutIdioms(nested);
  if (tokensIn(items).some((token) => is(token, '='))) throw cannotHold('=');
  return { ...head, items };
}

/** A formula without a variable, such as 1/4 or sqrt(2). `what` names it in messages. */
export function readConstant(text: string, what: string): Formula {
  const refuse = (): never => {
    throw new InputError(`${what} is "${text.slice(0, 40)}", which is not a number. Give one such as 0.3, 1/4 or pi.`);
  };
  if (text.trim() === '') refuse();
  return toTree(itemsOf(text, () => false).items, (name) => CONSTANTS.get(name) ?? refuse());
}

export interface Reading {
  formula: Formula;
  /** The name that stood for the variable, if any did. */
  variable: string | undefined;
  /** The name that a head gave the function, as in `V(u) = ...`. */
  name: string | undefined;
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
  const given = new Map(Object.entries(parameters).map(([name, value]) => [plainName(name), value]));
  const isSet = (name: string): boolean => given.has(name);
  const { items: typed, declared, name } = itemsOf(text, isSet);
  const naming = { isSet, second, allowed: variables ?? (declared && candidates(declared, typed, isSet)) };
  const items = withIndexedNames(withoutPlaces(typed, naming), naming);
  const constants = [...CONSTANTS.keys()].filter(
    (each) => each !== 'E' || variables?.length === 0 || isEuler(items, naming),
  );
  const variable = chooseVariable(items, naming, constants);
  const valueOf = (word: string): Formula => {
    if (word === variable) return VARIABLE;
    if (word === second) return SECOND_VARIABLE;
    const value = given.get(word);
    return value === undefined ? CONSTANTS.get(word)! : readConstant(value, `The parameter ${word}`);
  };
  const used = [...given.keys()].filter((each) => tokensIn(items).some((token) => token.text === each));
  return { formula: toTree(items, valueOf, [variable, second]), variable, name, used };
}
