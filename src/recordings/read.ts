// From a file to a Recording: its format lists the arrays, one is chosen and given axes, and one pass reads it.
import { open, stat } from 'node:fs/promises';
import { InputError, isError, messageOf } from '../errors.js';
import { count, printable } from '../text.js';
import { openContents } from './formats/open.js';
import type { Contents } from './formats/stored.js';
import { defaultRoles, givenRoles, layoutOf, type Roles } from './layout/axes.js';
import { chooseArray, nameIn } from './layout/choose.js';
import { settleByShape } from './layout/shape-doubts.js';
import { settleByValues } from './layout/value-doubts.js';
import { labelVectors, statedCoordinates, statedTimes, type Vectors, vectorsBeside } from './layout/vectors.js';
import type { Recording } from './recording.js';
import { emptySample, stretchesOf } from './scan/sample.js';
import { scan } from './scan/scan.js';

export interface ReadOptions {
  variable?: string;
  /** Such as `path,x,t`. */
  axes?: string;
  /** The number of lengths that the user gave, if any. */
  dimension?: 1 | 2;
  /** The size of a sample; and that of the largest array that is taken whole, if it is more. */
  mostValues: number;
  mostWhole?: number;
  signal?: AbortSignal;
}

/** Names come from the file, and may hold anything. */
const oneLine = (text: string): string => printable(text).replaceAll('\n', ' ');

function dimensionOf(file: string, stated: 1 | 2 | undefined, given: 1 | 2 | undefined): 1 | 2 {
  if (!stated || !given || stated === given) return stated ?? given ?? 1;
  const [domain, lengths] = stated === 1 ? ['an interval', 'L'] : ['a rectangle', 'Lx,Ly'];
  throw new InputError(`${file} holds a simulation on ${domain}. Give --length ${lengths}.`);
}

async function recordingOf(file: string, contents: Contents, options: ReadOptions): Promise<Recording> {
  const notes = [...(contents.notes ?? [])];
  const array = chooseArray(file, contents.arrays, options.variable, notes);
  const [name, { shape, content }] = [nameIn(file, array), array];
  const dimension = dimensionOf(file, contents.dimension, options.dimension);
  const beside = (roles?: Roles): Vectors =>
    contents.labels ? labelVectors(contents.labels, roles) : vectorsBeside(array, contents.arrays);

  const axes = options.axes ?? contents.axes?.join(',');
  const roles = axes === undefined ? defaultRoles({ name, shape }, dimension) : givenRoles({ name, shape }, axes);
  const isTimeKnown = axes !== undefined || settleByShape({ name, shape }, roles, beside(), dimension);
  const layout = layoutOf({ name, shape }, roles, dimension);
  const named = roles.filter((role) => role !== undefined);
  if (named.length < roles.length)
    notes.push(`Dropped ${count(roles.length - named.length, 'axis', 'axes')} of length 1.`);

  const vectors = beside(roles);
  const { frames, ...times } = await statedTimes(file, vectors, layout, notes);
  const stated = { ...times, ...(await statedCoordinates(vectors, layout, notes)), ...contents.stated };
  const { mostValues, mostWhole = mostValues } = options;
  const sample = emptySample(
    { ...layout, frames },
    layout.paths * frames * layout.points > mostWhole ? mostValues : mostWhole,
  );
  const twins = await scan(name, content, layout, sample, options.signal);
  if (axes === undefined) settleByValues({ name, shape }, layout, sample, isTimeKnown);

  const { paths, n } = layout;
  const stretches = stretchesOf(sample);
  if (content.isComplex) notes.push('Took the real parts, as the imaginary parts are only rounding.');
  const sizes = { paths, frames, n, dimension };
  return {
    name: oneLine(name),
    axes: named,
    ...sizes,
    stretches,
    ...(twins && { twins }),
    stated,
    notes: notes.map(oneLine),
  };
}

async function readFile(file: string, options: ReadOptions): Promise<Recording> {
  // Opening a pipe would wait for its writer.
  const status = await stat(file);
  if (!status.isFile()) throw new InputError(`${file} is not a regular file. Name the file that the simulation wrote.`);
  const handle = await open(file);
  let contents: Contents | undefined;
  try {
    contents = await openContents({ file, handle, size: status.size, signal: options.signal });
    return await recordingOf(file, contents, options);
  } finally {
    contents?.close?.();
    await handle.close();
  }
}

/** Throws an InputError for a file that cannot be read, or whose array or axes are in doubt. */
export async function readRecording(file: string, options: ReadOptions): Promise<Recording> {
  try {
    return await readFile(file, options);
  } catch (error) {
    if (isError(error, 'InputError')) throw new InputError(oneLine(error.message));
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new InputError(oneLine(`Cannot read ${file} (${messageOf(error)}). Check its name and permissions.`));
  }
}
