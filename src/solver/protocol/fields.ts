// Which fields of a description count, under each protocol, and what is said of the others.
import leven from 'leven';
import { NOISE_FIELDS } from '../../setting/spec.js';
import type { SolverDescription } from '../solver.js';
import { excerpt } from './wire.js';

const FIRST = ['protocol', 'name', 'space', 'noise', 'orders', 'drifts', 'scheme', 'fixed', 'maxStep'];
const SECOND = ['domain', 'points', 'sizes', 'cfl', ...NOISE_FIELDS, 'draws', 'lastStateOnly', 'frames'] as const;
const OF_DOMAIN = ['length', 'boundary'];

const KNOWN = [...FIRST, ...SECOND];

/** More unknown fields than this are not named one by one. */
const MOST_NAMED = 8;

type Fields = Record<string, unknown>;

const isRecord = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Python writes None as null and MATLAB writes nothing as []. */
export const isGiven = (value: unknown): boolean =>
  value !== undefined && value !== null && !(Array.isArray(value) && value.length === 0);

/** The description in a solver that is an object. Of its other properties, which may be large, only the names are kept. */
export function fieldsOf(solver: object): Fields {
  const own = solver as Fields;
  const names = [...KNOWN, ...Object.keys(own)].filter((name) => typeof own[name] !== 'function');
  return Object.fromEntries(names.map((name) => [name, KNOWN.includes(name) ? own[name] : true]));
}

/** The first protocol in which this description can be given. */
export function leastProtocol(solver: SolverDescription): 1 | 2 {
  const later = [...SECOND.map((name) => solver[name]), solver.fixed?.initial];
  return solver.orders && later.every((value) => value === undefined) ? 1 : 2;
}

export function nearest(name: string, known: readonly string[]): { name: string; edits: number } {
  const edits = (other: string): number => leven(name.slice(0, 40).toLowerCase(), other.toLowerCase());
  return known.map((other) => ({ name: other, edits: edits(other) })).reduce((a, b) => (b.edits < a.edits ? b : a));
}

/** An object has properties of its own beside its description. With `slipsOnly`, only near misses are named. */
function unknownFields(fields: Fields, slipsOnly: boolean): string[] {
  const unknown = (given: Fields, known: string[], prefix: string, choices: string[]): string[] =>
    Object.keys(given).flatMap((name) => {
      const guess = nearest(name, choices);
      const isSlip = guess.edits <= (guess.name.length > 5 ? 2 : 1);
      if (known.includes(name) || (slipsOnly && prefix === '' && !isSlip)) return [];
      const meant = OF_DOMAIN.includes(guess.name) ? `"${guess.name}", inside "domain"` : `"${guess.name}"`;
      return `The description's field ${excerpt(prefix + name)} is unknown, and is ignored. The nearest known one is ${meant}.`;
    });
  const all = [
    ...unknown(fields, KNOWN, '', [...KNOWN, ...OF_DOMAIN]),
    ...(isRecord(fields.domain) ? unknown(fields.domain, OF_DOMAIN, 'domain.', [...OF_DOMAIN, 'points', 'sizes']) : []),
  ];
  const more = `${all.length - MOST_NAMED} more fields of the description are unknown, and are ignored.`;
  return all.length > MOST_NAMED ? [...all.slice(0, MOST_NAMED), more] : all;
}

export interface Sorted {
  protocol: 1 | 2;
  /** The description without the fields that its protocol does not have. */
  fields: unknown;
  warnings: string[];
}

/** A description without a number is of protocol 1 if a command gave it. That of a module or an object may use every field. */
export function sortFields(raw: unknown, isCommand: boolean): Sorted {
  if (!isRecord(raw)) return { protocol: 1, fields: raw, warnings: [] };
  const isNumbered = isGiven(raw.protocol);
  if (raw.protocol === 1 || (isCommand && !isNumbered)) {
    const later = KNOWN.filter((name) => !FIRST.includes(name) && isGiven(raw[name])).map((name) => `"${name}"`);
    const fixed = isRecord(raw.fixed) ? { ...raw.fixed, initial: undefined } : raw.fixed;
    if (isRecord(raw.fixed) && isGiven(raw.fixed.initial)) later.push('"fixed.initial"');
    const warning = `The description is of protocol 1, which ignores ${later.join(', ')}. Say "protocol": 2 to have ${later.length > 1 ? 'them' : 'it'} read.`;
    const fields = { ...Object.fromEntries(FIRST.map((name) => [name, raw[name]])), fixed };
    return { protocol: 1, fields, warnings: later.length > 0 ? [warning] : [] };
  }
  // Only a command has a wire, and an object may well have frames of its own.
  return {
    protocol: 2,
    fields: isCommand ? raw : { ...raw, frames: undefined },
    warnings: unknownFields(raw, !isNumbered),
  };
}
