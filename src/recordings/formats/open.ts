// Tells a file's format by its first bytes, and loads the reader of that format alone.
import { InputError } from '../../errors.js';
import { plainBytes, type Source, take } from './bytes.js';
import { NPY_MAGIC, openNpy } from './npy.js';
import { refuseForeign } from './foreign.js';
import type { Contents } from './stored.js';

const HDF5_MAGIC = '\x89HDF\r\n\x1a\n';

const textAt = async (source: Source, start: number, length: number): Promise<string> =>
  (await take(plainBytes(source, start), Math.min(source.size - start, length))).toString('latin1');

/** HDF5 begins at 0 or, after a block of the user's, at 512 times a power of two. */
async function isHdf5(source: Source): Promise<boolean> {
  for (let start = 0; start < source.size; start = Math.max(512, 2 * start))
    if ((await textAt(source, start, HDF5_MAGIC.length)) === HDF5_MAGIC) return true;
  return false;
}

export async function openContents(source: Source): Promise<Contents> {
  const head = await textAt(source, 0, 128);
  if (head === '') throw new InputError(`${source.file} is empty. Check that the program that writes it has finished.`);
  if (head.startsWith(NPY_MAGIC)) return openNpy(source);
  if (['PK\x03\x04', 'PK\x05\x06'].includes(head.slice(0, 4))) return (await import('./npz.js')).openNpz(source);
  // MATLAB's header ends with the format's version and the order of bytes.
  if (['\x00\x01IM', '\x01\x00MI'].includes(head.slice(124)))
    return (await import('./matlab/variables.js')).openMat(source, head.endsWith('IM'));
  const isMatlab = ['\x00\x02IM', '\x02\x00MI'].includes(head.slice(124));
  if (isMatlab || (await isHdf5(source))) return (await import('./hdf5/datasets.js')).openHdf5(source, isMatlab);
  refuseForeign(source.file, head);
  return (await import('./text/text.js')).openText(source, head.startsWith('\x1f\x8b'));
}
