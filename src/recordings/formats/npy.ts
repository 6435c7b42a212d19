// NumPy's .npy, versions 1 to 3. The header is parsed here, as the libraries for it take a whole file in memory.
import { InputError } from '../../errors.js';
import { MOST_BYTES, showBytes } from '../limits.js';
import { bytesOf, epsilonOf, isKnown, type NumberType, streamBlocks } from './binary-numbers.js';
import { type Bytes, plainBytes, type Source, take } from './bytes.js';
import {
  type Block,
  type Contents,
  damaged,
  notNumbers,
  type Obstacle,
  product,
  showShape,
  type StoredArray,
} from './stored.js';

export const NPY_MAGIC = '\x93NUMPY';

const KINDS: Record<string, string> = { b: 'booleans', U: 'text', S: 'text', M: 'dates', m: 'durations' };

function typeOf(description: string | undefined): NumberType | Obstacle {
  const [, order, kind, size] = /^([<>|=]?)([a-z])(\d*)/i.exec(description ?? '') ?? [];
  if (kind === 'O') {
    return {
      what: 'an array of Python objects, which are pickled and so never read',
      remedy: 'Save np.asarray(u, dtype=float), with paths of one length.',
    };
  }
  const isPaired = kind === 'c';
  const type = { code: isPaired ? `f${Number(size) / 2}` : kind + size, isLittleEndian: order !== '>', isPaired };
  if (isKnown(type)) return type;
  if (kind === 'f' || isPaired)
    return { what: 'an array of long doubles', remedy: 'Save u.astype(float).', isRival: true };
  return notNumbers(`an array of ${KINDS[kind] ?? 'records'}`);
}

async function readHeader(
  bytes: Bytes,
): Promise<{ shape: number[]; isReversed: boolean; type: NumberType | Obstacle }> {
  const start = await take(bytes, 8);
  if (start.toString('latin1', 0, 6) !== NPY_MAGIC) throw damaged(bytes.file, 'an array lacks the header of .npy');
  if (start[6] < 1 || start[6] > 3)
    throw new InputError(
      `${bytes.file} has version ${start[6]} of .npy. Save it in version 1, 2 or 3, as np.save does.`,
    );
  const width = start[6] === 1 ? 2 : 4;
  const length = (await take(bytes, width)).readUIntLE(0, width);
  if (length > MOST_BYTES.header) throw damaged(bytes.file, `its header claims to be ${showBytes(length)} long`);
  const text = (await take(bytes, length)).toString('latin1');
  const order = /['"]fortran_order['"]\s*:\s*(True|False)/.exec(text)?.[1];
  const sizes = /['"]shape['"]\s*:\s*\(([\dL, ]{0,999})\)/.exec(text)?.[1];
  if (order === undefined || sizes === undefined) throw damaged(bytes.file, 'its header gives no shape and order');
  const type = typeOf(/['"]descr['"]\s*:\s*['"]([^'"]{1,20})['"]/.exec(text)?.[1]);
  return { shape: (sizes.match(/\d+/g) ?? []).map(Number), isReversed: order === 'True', type };
}

/** The array in `size` bytes, which `open` reads from their start, and the number of bytes that follow it. */
export async function npyArray(name: string, size: number, open: () => Bytes): Promise<[StoredArray, spare: number]> {
  const head = open();
  const { shape, isReversed, type } = await readHeader(head).finally(head.close);
  if ('what' in type) return [{ name, shape, content: type }, 0];

  const [claimed, held] = [product(shape) * bytesOf(type), size - head.position];
  if (claimed > held) {
    throw damaged(
      head.file,
      `the header${name && ` of ${name}`} claims the shape ${showShape(shape)}, or ${showBytes(claimed)}, and only ${showBytes(held)} follow`,
    );
  }
  const blocks = async function* (): AsyncGenerator<Block> {
    const bytes = open();
    try {
      await bytes.skip(head.position);
      yield* streamBlocks(bytes, type, isReversed ? shape.toReversed() : shape);
    } finally {
      bytes.close();
    }
  };
  const content = { isReversed, isComplex: type.isPaired === true, epsilon: epsilonOf(type.code), blocks };
  return [{ name, shape, content }, held - claimed];
}

export async function openNpy(source: Source): Promise<Contents> {
  const [array, spare] = await npyArray('', source.size, () => plainBytes(source));
  if (spare === 0) return { arrays: [array] };
  const next = await take(plainBytes(source, source.size - spare), Math.min(spare, NPY_MAGIC.length));
  if (next.toString('latin1') === NPY_MAGIC) {
    throw new InputError(
      `${source.file} holds several arrays, saved one after another; the first has the shape ${showShape(array.shape)}. Join them with np.stack, and save that.`,
    );
  }
  return { arrays: [array], notes: [`The file goes on for ${showBytes(spare)} after the array, which were not read.`] };
}
