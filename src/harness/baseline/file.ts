// A baseline on disk: one JSON file that holds its own requests and noise, so that no release of ours can move it.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../../errors.js';
import { prepareOutput, writeOutput } from '../../files/write.js';
import type { SettingSpec } from '../../setting/spec.js';
import { formatFor, FORMATS_READ } from '../../study/setting.js';
import { type Baseline, KIND, schema } from './schema.js';

const MOST_BYTES = 2 ** 24;

export function baselinePath(folder: string): string {
  if (existsSync(folder) && statSync(folder).isFile())
    throw new InputError(`${folder} is a file. Name the baseline's folder, which holds baseline.json.`);
  return join(folder, 'baseline.json');
}

export const recordAgain = (folder: string): string => `record it with --golden ${folder} --update`;

/** The file's JSON, or why there is none. Refuses a file that is sound but not ours to read or replace. */
function load(folder: string): { json?: unknown; fault?: string } {
  const path = baselinePath(folder);
  let json: { kind?: unknown; format?: unknown; setting?: SettingSpec } | null;
  try {
    if (statSync(path).size > MOST_BYTES) throw new Error('it is far too large');
    json = JSON.parse(readFileSync(path, 'utf8').trim()) as typeof json;
  } catch (error) {
    const missing = ['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');
    return { fault: missing ? 'is missing' : `is damaged (${messageOf(error).replace(/\s+/g, ' ')})` };
  }
  if (json?.kind !== KIND) throw new InputError(`${path} is not a baseline of spde-check. Name another folder.`);
  if (typeof json.format === 'number' && json.format > formatFor(json.setting)) {
    throw new InputError(
      `${path} has format ${json.format}, and this release reads ${FORMATS_READ}. Upgrade spde-check.`,
    );
  }
  return { json };
}

export function readBaseline(folder: string): Baseline {
  const { json, fault } = load(folder);
  const { data, error } = schema.safeParse(json);
  if (data) return data;
  const [{ path, message }] = error.issues;
  const cause = fault ?? `is damaged (${path.join('.')}: ${message})`;
  throw new InputError(`The baseline ${baselinePath(folder)} ${cause}. Restore it, or ${recordAgain(folder)}.`);
}

/** Refuses a folder that a new baseline may not be written to, and returns the sound one that is there, if any. */
export function replaceableBaseline(folder: string): Baseline | undefined {
  prepareOutput(baselinePath(folder));
  return schema.safeParse(load(folder).json).data;
}

/** JSON with one vector, or one statistic, a line: a diff then shows which moved. */
function layOut(value: unknown, indent = ''): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const entries = Object.entries(value).filter(([, entry]) => entry !== undefined);
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  const items = entries.map(([key, entry]) => (open === '{' ? `"${key}": ` : '') + layOut(entry, `${indent}  `));
  if (entries.every(([, entry]) => typeof entry !== 'object')) return open + items.join(', ') + close;
  return `${open}\n${items.map((item) => `${indent}  ${item}`).join(',\n')}\n${indent}${close}`;
}

export function writeBaseline(folder: string, baseline: Baseline): void {
  writeOutput(baselinePath(folder), `${layOut({ format: formatFor(baseline.setting), kind: KIND, ...baseline })}\n`);
}
