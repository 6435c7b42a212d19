// The datasets of an HDF5 file, also as MATLAB's version 7.3 and Octave's `save -hdf5` lay them out.
import { InputError, isError, messageOf } from '../../../errors.js';
import { MOST_BYTES, MOST_DEFLATION, requireBytes, requireMembers, showBytes } from '../../limits.js';
import { epsilonOf, isKnown, type NumberType } from '../binary-numbers.js';
import type { Source } from '../bytes.js';
import { OBSTACLES } from '../matlab/classes.js';
import {
  type Block,
  type Contents,
  damaged,
  notNumbers,
  type Obstacle,
  product,
  showShape,
  type StoredArray,
} from '../stored.js';
import { readBoxes } from './boxes.js';
import { type Dataset, type EntryType, type Hdf5File, openHdf5File } from './library.bundled.js';

const [INTEGER, FLOAT] = [0, 1];

/** Deflate, shuffle and Fletcher's checksum are the first; then szip, n-bit and scale-offset. */
const FILTERS = { deflate: 1, lastOfKnownRatio: 3, last: 6 };

const elsewhere = (what: string): Obstacle => ({
  what: `${what}, which is not followed`,
  remedy: 'Name the file that holds the values, or copy them into this one.',
  isRival: true,
});

function explained(file: string, error: unknown): Error {
  if (isError(error, 'InputError')) return error;
  const account = messageOf(error);
  if (/external (raw data )?file/i.test(account)) {
    const { what, remedy } = elsewhere('external storage');
    return new InputError(`${file} keeps the array in ${what}. ${remedy}`);
  }
  if (/already open for write/.test(account))
    return new InputError(`${file} is marked as open for writing. Let its writer finish, or run h5clear -s on it.`);
  // The last entry of the library's stack is the cause.
  const cause = [...account.matchAll(/ in \w+\(\): (.*)/g)].at(-1)?.[1] ?? account.split('\n')[0];
  return damaged(file, `HDF5 reports "${cause.replace(/: eof =.*/, '').slice(0, 120)}"`);
}

function typeOf({ type, size, signed, compound_type: compound }: EntryType): NumberType | undefined {
  if (type === INTEGER || type === FLOAT) {
    const real = { code: `${type === FLOAT ? 'f' : signed ? 'i' : 'u'}${size}`, isLittleEndian: true };
    return isKnown(real) ? real : undefined;
  }
  const parts = compound?.members ?? [];
  if (!/^(r,i|re,im|real,imag)$/.test(parts.map(({ name }) => name).join()) || parts[0].compound_type) return undefined;
  const [real, imaginary] = parts.map(typeOf);
  const isPacked = parts[1].offset === parts[0].size && size === 2 * parts[0].size;
  return real && isPacked && real.code === imaginary?.code ? { ...real, isPaired: true } : undefined;
}

/** Throws unless the dataset is within the limits, and returns the chunks in which it is best read. */
function chunkOf(
  { file, size: held }: Source,
  name: string,
  dataset: Dataset,
  filters: number[],
): number[] | undefined {
  const { shape, size, chunks } = dataset;
  const claimed = product(shape ?? []) * size;
  requireBytes(`${name} in ${file}`, claimed, 'array');
  const room = held * (filters.includes(FILTERS.deflate) ? MOST_DEFLATION : 1);
  if (claimed > room && filters.every((id) => id <= FILTERS.lastOfKnownRatio)) {
    throw new InputError(
      `${name} in ${file} claims ${showBytes(claimed)}, more than the file of ${showBytes(held)} can hold. Check that all of it was written, and to this file, as external storage is not followed.`,
    );
  }
  if (!chunks) return undefined;
  const bytes = product(chunks) * size;
  if (filters.length > 0) requireBytes(`A compressed chunk of ${name} in ${file}`, bytes, 'chunk');
  return filters.length > 0 || bytes <= MOST_BYTES.header ? chunks : undefined;
}

function arrayAt(source: Source, h5: Hdf5File, path: string, isMatlab: boolean): StoredArray {
  const dataset = h5.dataset(path);
  const [sizes, type] = [dataset.shape ?? [0], typeOf(dataset)];
  const parent = path.slice(0, Math.max(0, path.lastIndexOf('/'))) || '/';
  const isOctave = path.endsWith('/value') && h5.attributes(parent).includes('OCTAVE_NEW_FORMAT');
  const isReversed = isMatlab || isOctave;
  const name = isReversed ? (isOctave ? parent.replaceAll('/value/', '/') : path).replaceAll('/', '.') : path;
  const shape = isReversed ? sizes.toReversed() : sizes;
  const holding = (content: StoredArray['content']): StoredArray => ({ name, shape, content });

  const kind = isMatlab && h5.attributes(path).includes('MATLAB_class') ? h5.text(path, 'MATLAB_class') : undefined;
  if (kind && !/^(double|single|u?int\d+)$/.test(kind))
    return holding(kind === 'cell' || kind === 'char' || kind === 'logical' ? OBSTACLES[kind] : OBSTACLES.object);
  if (dataset.virtual_sources) return holding(elsewhere('a virtual dataset'));
  if (!type) return holding({ ...notNumbers('of another type than plain numbers'), isRival: dataset.type === FLOAT });
  const filters = h5.filters(path);
  const unknown = filters.find(({ id }) => id > FILTERS.last);
  if (unknown) {
    const what = `compressed by the unsupported filter ${unknown.name.split(/[;:]/)[0] || unknown.id}`;
    return holding({ what, remedy: 'Save it with compression="gzip", or with none.', isRival: true });
  }
  const blocks = async function* (): AsyncGenerator<Block> {
    const chunk = chunkOf(
      source,
      `${name} ${showShape(shape)}`,
      dataset,
      filters.map(({ id }) => id),
    );
    try {
      yield* readBoxes((at, size, target) => h5.read(path, at, size, target), type, sizes, chunk);
    } catch (error) {
      throw explained(source.file, error);
    }
  };
  const [isComplex, isScattered] = [type.isPaired === true, dataset.chunks !== null];
  return holding({ isReversed, isComplex, isScattered, epsilon: epsilonOf(type.code), blocks });
}

export async function openHdf5(source: Source, isMatlab: boolean): Promise<Contents> {
  let h5: Hdf5File | undefined;
  try {
    const opened = (h5 = await openHdf5File(source.handle.fd, source.size));
    // MATLAB keeps the contents of cells and objects in #refs# and #subsystem#.
    const paths = opened.paths().filter((path) => !(isMatlab && path.startsWith('#')));
    requireMembers(source.file, paths.length);
    const arrays = paths.flatMap((path): StoredArray[] => {
      const kind = opened.kindOf(path);
      if (kind === 'external') return [{ name: path, shape: [], content: elsewhere('a link to another file') }];
      return kind === 'dataset' ? [arrayAt(source, opened, path, isMatlab)] : [];
    });
    return { arrays, close: opened.close };
  } catch (error) {
    h5?.close();
    throw explained(source.file, error);
  }
}
