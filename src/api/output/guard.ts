// No output may replace an input, another output, or a file of another kind than it writes.
import { dirname, extname, join } from 'node:path';
import { InputError, messageOf } from '../../errors.js';
import { destinationOf, existingIdentity, identityOf } from '../../files/destination.js';
import { type FileKind, kindOf, nameOfKind } from '../../files/kind.js';
import { prepareOutput } from '../../files/write.js';
import type { Format, Output, RunFiles } from './run-files.js';

interface Replaces {
  writes: string;
  kinds: FileKind[];
  /** Under a name with one of these endings, also a file whose content shows no kind, such as a placeholder. */
  endings: string[];
}

const TABLES: FileKind[] = ['tables', 'csvPaths'];

/** A checkpoint is read before it is replaced, and its reader refuses all else. */
const REPLACES: Record<Exclude<Format, 'checkpoint'>, Replaces> = {
  junit: { writes: 'a JUnit report', kinds: ['junit'], endings: ['.xml'] },
  html: { writes: 'a report page', kinds: ['page'], endings: ['.html', '.htm'] },
  json: { writes: 'a JSON report', kinds: ['report'], endings: ['.json'] },
  svg: { writes: 'a plot', kinds: ['plot'], endings: ['.svg'] },
  csv: { writes: 'CSV tables', kinds: TABLES, endings: ['.csv'] },
  latex: { writes: 'LaTeX tables', kinds: ['latexTables'], endings: ['.tex'] },
  shard: { writes: 'a shard', kinds: ['shard', 'report'], endings: ['.json'] },
  csvPaths: { writes: 'paths as CSV', kinds: TABLES, endings: ['.csv'] },
  jsonPaths: { writes: 'paths as JSON', kinds: ['jsonPaths'], endings: ['.json'] },
  // Users may hold CSV that spde-check wrote under such a name.
  npyPaths: { writes: 'a NumPy array', kinds: ['npy', 'csvPaths'], endings: ['.npy'] },
  // Its reader tells a damaged baseline from other JSON.
  baseline: { writes: 'a baseline', kinds: ['baseline', 'json'], endings: ['.json'] },
};

/** Endings that promise a binary format, and would get CSV. */
const BINARY = /\.(np[yz]|mat|h5|hdf5?|nc|jld2?|pkl|pickle|pt|parquet|xlsx?|gz|zip)$/i;

function objectionToName({ flag, path, format }: Output): string | undefined {
  if (format === 'csvPaths' && BINARY.test(path))
    return `${flag} writes no ${extname(path)} files. Use --out with a name that ends in .npy, .json or .csv.`;
  if (path === '' || (path.startsWith('-') && format !== 'baseline')) {
    const other = format === 'checkpoint' ? ' To keep none, use --no-checkpoint.' : '';
    return `${flag} needs the name of a ${format === 'svg' ? 'folder' : 'file'}, and got "${path}".${other}`;
  }
  if (format !== 'svg' && /[\\/]$/.test(path)) return `${flag} needs the name of a file, and ${path} names a folder.`;
  if (format === 'svg' && existingIdentity(path))
    return `--svg takes a folder, and ${path} is a file. Give another name.`;
  return format === 'svg' && /\.svg$/i.test(path)
    ? `--svg takes a folder, as a report may have several plots. Try --svg ${path.slice(0, -4) || 'plots'}.`
    : undefined;
}

/** Why the file that stands at this path may not be replaced, if it may not. For `svg`, the path is that of one plot. */
export function objectionToReplacing({ flag, path, format }: Output, inputs: readonly string[]): string | undefined {
  const destination = destinationOf(path);
  const identity = destination.kind === 'file' ? existingIdentity(destination.path) : undefined;
  if (destination.kind !== 'file' || identity === undefined) return undefined;
  const refusal = (reason: string): string => `${flag} would overwrite ${path}, which ${reason}`;
  if ([0, ...inputs].some((input) => existingIdentity(input) === identity))
    return refusal('is an input of this run. Give another name.');
  const stream = [1, 2].find((descriptor) => existingIdentity(descriptor) === identity);
  if (stream)
    return refusal(
      `takes standard ${stream === 1 ? 'output' : 'error'}. Give another name, or /dev/stdout to add to it.`,
    );
  if (format === 'checkpoint') return undefined;
  const { writes, kinds, endings } = REPLACES[format];
  let kind: FileKind;
  try {
    kind = kindOf(destination.path);
  } catch (error) {
    return refusal(`cannot be read (${messageOf(error)}). Give another name.`);
  }
  const fitsName = endings.includes(extname(destination.path).toLowerCase());
  if (kind === 'empty' || kinds.includes(kind) || (kind === 'unknown' && fitsName)) return undefined;
  return refusal(`is ${nameOfKind(kind)}; ${flag} writes ${writes}. Give another name, or remove that file first.`);
}

/** Whether the output's path is that of the other, or that of a folder which the other needs, or may be a plot's. */
function collide(output: Output, other: Output): boolean {
  const [own, theirs] = [identityOf(output.path), destinationOf(other.path)];
  if (own === undefined || theirs.kind !== 'file') return false;
  if (output.format === 'svg')
    return own === identityOf(/\.svg$/i.test(theirs.path) ? dirname(theirs.path) : theirs.path);
  for (let path = theirs.path; path !== dirname(path); path = dirname(path)) if (identityOf(path) === own) return true;
  return false;
}

/** The outputs that may be written, and why each of the others may not. It touches nothing. */
export function guardOutputs({ inputs, outputs }: RunFiles): { allowed: Output[]; objections: string[] } {
  const [allowed, objections]: [Output[], string[]] = [[], []];
  const objectionToSharing = (output: Output): string | undefined => {
    const rival = allowed.find((other) => collide(output, other) || collide(other, output));
    return rival && `${output.flag} would overwrite ${rival.path}, which ${rival.flag} uses. Give another name.`;
  };
  for (const output of outputs) {
    const objection = objectionToName(output) ?? objectionToSharing(output) ?? objectionToReplacing(output, inputs);
    if (objection === undefined) allowed.push(output);
    else objections.push(objection);
  }
  return { allowed, objections };
}

/** Refuses, before any work is done, outputs that would cost the user a file or that cannot be written. */
export function prepareOutputs(files: RunFiles): void {
  const [objection] = guardOutputs(files).objections;
  if (objection !== undefined) throw new InputError(objection);
  for (const { path, format } of files.outputs) {
    // A baseline's folder is made once the solver is known to start.
    if (format !== 'baseline') prepareOutput(format === 'svg' ? join(path, 'figure.svg') : path);
  }
}
