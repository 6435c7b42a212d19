// What an option's value may be. A rule reads the text of a flag and a value of the library alike, and loads nothing heavy.
import { InputError } from '../../errors.js';

/** Gives the value in the form that the work takes, or throws an InputError that says what to give. */
export type Rule<Value> = (given: unknown) => Value;

export function refuse(wanted: string): never {
  throw new InputError(`Give ${wanted}.`);
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function numberIn(text: string): number {
  const parts = text.trim().split(/([/^])/);
  const [left, right] = [parts[0], parts[2] ?? '1'].map((part) => (DECIMAL.test(part) ? Number(part) : NaN));
  if (parts.length > 3 || Number.isNaN(left + right)) return NaN;
  return parts[1] === '^' ? left ** right : left / right;
}

/** A finite number that `accepts` agrees to. As text it is a decimal, a fraction (1/4) or a power (2^-13). */
export function number(wanted: string, accepts: (value: number) => boolean): Rule<number> {
  return (given) => {
    const value = typeof given === 'string' ? numberIn(given) : given;
    return typeof value === 'number' && Number.isFinite(value) && accepts(value) ? value : refuse(wanted);
  };
}

export function whole(least: number, most: number): Rule<number> {
  return number(`a whole number from ${least} to ${most}`, (n) => Number.isInteger(n) && n >= least && n <= most);
}

export const positive = number('a number above 0', (value) => value > 0);

/** One number, a list of them, or a text with commas. */
export function numbers(each: Rule<number>): Rule<number[]> {
  return (given) => {
    const list: unknown[] = typeof given === 'string' ? given.split(',') : Array.isArray(given) ? given : [given];
    return list.length > 0 ? Array.from(list, each) : refuse('at least one number');
  };
}

/** The parts of a text between its commas, but for those inside brackets. */
export function sidesIn(text: string): string[] {
  const sides = [''];
  let depth = 0;
  for (const sign of text) {
    depth += Number(sign === '(') - Number(sign === ')');
    if (sign === ',' && depth === 0) sides.push('');
    else sides[sides.length - 1] += sign;
  }
  return sides;
}

export function text(wanted: string): Rule<string> {
  return (given) => (typeof given === 'string' ? given : refuse(wanted));
}

/** One text or a list of them, as a flag that is repeated. An empty list is as none. */
export function texts(wanted: string): Rule<string[] | undefined> {
  return (given) => {
    const list = Array.from(Array.isArray(given) ? given : [given], text(wanted));
    return list.length > 0 ? list : undefined;
  };
}

export const yesOrNo: Rule<boolean> = (given) => (typeof given === 'boolean' ? given : refuse('true or false'));

export function choice<const Name extends string>(names: readonly Name[]): Rule<Name> & { choices: readonly Name[] } {
  const rule: Rule<Name> = (given) => names.find((name) => name === given) ?? refuse(`one of ${names.join(', ')}`);
  return Object.assign(rule, { choices: names });
}
