// NumPy's .npz: a zip archive of .npy files.
import { crc32, createInflateRaw } from 'node:zlib';
import { InputError, isError, messageOf } from '../../errors.js';
import { MOST_DEFLATION, requireBytes, requireMembers, showBytes } from '../limits.js';
import { type Bytes, fill, plainBytes, type Source, unpackedBytes } from './bytes.js';
import { refuseForeignArchive } from './foreign.js';
import { npyArray } from './npy.js';
import { type Contents, damaged, type StoredArray } from './stored.js';
import { listZip, type Member } from './zip.bundled.js';

const [STORED, DEFLATED] = [0, 8];

/** Reading the last byte also tests the checksum, which the library leaves undone. */
function bytesOfMember(source: Source, { name, start, packedSize, size, checksum, method }: Member): Bytes {
  const packed = plainBytes(source, start, packedSize);
  const inner = method === DEFLATED ? unpackedBytes(source, packed, createInflateRaw) : packed;
  let sum = 0;
  const bytes: Bytes = {
    ...inner,
    async read(target) {
      const length = await inner.read(target);
      if (length > 0) sum = crc32(target.subarray(0, length), sum);
      bytes.position = inner.position;
      if (bytes.position === size && sum !== checksum) throw damaged(source.file, `${name} fails its checksum`);
      return length;
    },
    skip: (length) => fill(bytes, new Uint8Array(length)),
  };
  return bytes;
}

function requireReadable(file: string, { name, packedSize, size, method, isEncrypted }: Member): void {
  if (isEncrypted || (method !== STORED && method !== DEFLATED)) {
    throw new InputError(
      `${name} in ${file} is ${isEncrypted ? 'encrypted' : 'compressed by another method than deflate'}. Unpack it, or save it with np.savez_compressed.`,
    );
  }
  if (size > MOST_DEFLATION * packedSize)
    throw damaged(file, `${name} claims ${showBytes(size)}, more than its ${showBytes(packedSize)} can unpack to`);
}

export async function openNpz(source: Source): Promise<Contents> {
  const { file, handle } = source;
  const members = await listZip(handle.fd, (total) => requireMembers(file, total)).catch((error: unknown) => {
    if (isError(error, 'InputError')) throw error;
    throw damaged(file, `its zip directory cannot be read (${messageOf(error).split('. ')[0]})`);
  });
  const names = members.map(({ name }) => name);
  refuseForeignArchive(file, names);
  const arrays: StoredArray[] = [];
  for (const member of members.filter(({ name }) => name.endsWith('.npy') && !name.startsWith('__MACOSX/'))) {
    requireBytes(`${member.name} in ${file}`, member.size, 'array');
    requireReadable(file, member);
    const [array] = await npyArray(member.name.slice(0, -'.npy'.length), member.size, () =>
      bytesOfMember(source, member),
    );
    arrays.push(array);
  }
  if (arrays.length === 0 && members.length > 0)
    throw new InputError(
      `${file} is a zip archive with no .npy file in it. Unpack it, and name the file of the simulation.`,
    );
  return { arrays };
}
