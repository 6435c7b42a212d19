// Which files a run reads and writes.
import { join } from 'node:path';
import { destinationOf, existingIdentity } from '../../files/destination.js';
import { pathsNamedBy } from '../../solver/adapters/command-words.js';
import { PARTIAL } from './stream.js';

/** The formats in which a report is written to a file. `svg` names a folder. */
export type ReportFormat = 'junit' | 'html' | 'json' | 'svg' | 'csv' | 'latex';
type PathsFormat = 'csvPaths' | 'jsonPaths' | 'npyPaths';
export type Format = ReportFormat | 'shard' | PathsFormat | 'checkpoint' | 'baseline';

export interface Output {
  flag: string;
  path: string;
  format: Format;
}

export interface RunFiles {
  /** Paths that the run may read. They need not exist. */
  inputs: string[];
  outputs: Output[];
}

/** The format that the name of solve's --out asks for. */
export function pathsFormatOf(name = ''): PathsFormat {
  return /\.npy$/i.test(name) ? 'npyPaths' : /\.json$/i.test(name) ? 'jsonPaths' : 'csvPaths';
}

export function filesOfRun(command: string, args: readonly string[], options: Record<string, unknown>): RunFiles {
  const text = (name: string): string | undefined => (typeof options[name] === 'string' ? options[name] : undefined);
  const formats: Record<string, Format> = {
    junit: 'junit',
    html: 'html',
    out: command === 'solve' ? pathsFormatOf(text('out')) : options.shard === undefined ? 'json' : 'shard',
    csv: command === 'solve' ? 'csvPaths' : 'csv',
    latex: 'latex',
    svg: 'svg',
    checkpoint: 'checkpoint',
  };
  const outputs = Object.entries(formats).flatMap(([name, format]): Output[] => {
    const path = text(name);
    return path === undefined || (format.endsWith('Paths') && path === '-')
      ? []
      : [{ flag: `--${name}`, path, format }];
  });
  for (const output of outputs.filter(({ format }) => format.endsWith('Paths'))) {
    // The unfinished file of a killed run is replaced too.
    const destination = destinationOf(output.path);
    const path = destination.kind === 'file' ? destination.path + PARTIAL : '';
    if (existingIdentity(path) !== undefined) outputs.push({ ...output, path });
  }
  const inputs = [...args, text('file') ?? [], pathsNamedBy(text('exec') ?? '')].flat();
  const golden = text('golden');
  if (golden?.trim()) {
    const path = join(golden, 'baseline.json');
    if (options.update) outputs.push({ flag: '--update', path, format: 'baseline' });
    else inputs.push(path);
  }
  return { inputs, outputs };
}
