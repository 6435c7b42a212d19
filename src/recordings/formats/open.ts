// Tells a file's format by its first bytes, and loads the reader of that format alone.
import { InputError } from '../../errors.js';
import { plainBytes, type Source, take } from './bytes.js';
import { NPY_MAGIC, openNpy } from './npy.js';
import type { Contents } from './stored.js';

export async function openContents(source: Source): Promise<Contents> {
  const head = (await take(plainBytes(source), Math.min(source.size, 128))).toString('latin1');
  if (head.startsWith(NPY_MAGIC)) return openNpy(source);
  throw new InputError(`${source.file} is of no known format. Save the array with np.save.`);
}
