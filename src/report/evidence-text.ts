import type { Finding } from '../harness/check.js';
import { show } from '../text.js';

export interface Datum {
  /** The part of a composite claim that it belongs to; empty if there is none. */
  part: string;
  label: string;
  text: string;
}

/** Longer lists are given by their ends. */
const LONGEST_LIST = 8;

function textOf(value: unknown): string {
  if (Array.isArray(value)) {
    if (value.length <= LONGEST_LIST) return value.map(textOf).join(', ');
    return `${textOf(value.slice(0, 3))}, …, ${textOf(value.slice(-2))} (${value.length} values)`;
  }
  if (typeof value === 'number') return Number.isSafeInteger(value) ? String(value) : show(value, 5);
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return typeof value === 'string' ? value : value === null || value === undefined ? 'none' : JSON.stringify(value);
}

/** A finding's evidence for reading: `{ 'late.largestRatio': 0.99871234 }` gives "late", "largest ratio" and "0.99871". */
export function evidenceOf({ evidence = {} }: Finding): Datum[] {
  return Object.entries(evidence).map(([key, value]) => {
    const [, part = '', name] = /^(?:(.+)\.(?=[a-z]))?(.*)$/is.exec(key)!;
    const label = name.replace(/(?<=[a-z])[A-Z](?=[a-z]{2}|[fnoty](?![a-z]))/g, (first) => ` ${first.toLowerCase()}`);
    const isInterval = /interval$/i.test(name) && Array.isArray(value) && value.length === 2;
    return { part, label, text: isInterval ? `[${textOf(value)}]` : textOf(value) };
  });
}
