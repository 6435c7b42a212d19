// The work of `order`: a table in a file, or on standard input.
import { readBytes } from '../../tables/formats/decode.js';
import type { Caller, Outcome } from '../caller.js';
import { replayCommand } from '../replay.js';
import { auditTable, TABLE_OPTIONS, type TableOptions } from './report.js';

/** `levels` is a range such as 1-4 or 3-. */
export type OrderFlags = Omit<TableOptions, 'levels'> & { levels?: string };

export async function runOrder(path: string | undefined, flags: OrderFlags, { launcher }: Caller): Promise<Outcome> {
  const [from, to] = flags.levels?.split('-') ?? [];
  const report = auditTable(await readBytes(path ?? '-'), {
    ...Object.fromEntries(Object.entries(flags).filter(([name]) => TABLE_OPTIONS.includes(name))),
    levels: flags.levels === undefined ? undefined : { from: Number(from || 1), to: to ? Number(to) : undefined },
    name: path === undefined || path === '-' ? 'standard input' : path,
    replay: replayCommand([...launcher, 'order', ...(path === undefined ? [] : [path])], flags),
  });
  return { report };
}
