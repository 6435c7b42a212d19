// Reading a part of a file from front to back, whether it is compressed or not.
import type { FileHandle } from 'node:fs/promises';
import { Readable, type Transform } from 'node:stream';
import { messageOf } from '../../errors.js';
import { damaged } from './stored.js';

export interface Source {
  /** As messages name it. */
  file: string;
  handle: FileHandle;
  size: number;
  signal?: AbortSignal;
}

export interface Bytes {
  file: string;
  /** How many have been read or skipped. */
  position: number;
  /** Fills the target, or as much of it as there are bytes left, and says how many that were. */
  read: (target: Uint8Array) => Promise<number>;
  skip: (length: number) => Promise<void>;
  close: () => void;
}

const PIECE = 2 ** 18;

export const endsEarly = (file: string): Error => damaged(file, 'it ends before the data that its header announces');

export async function fill(bytes: Bytes, target: Uint8Array): Promise<void> {
  if ((await bytes.read(target)) < target.length) throw endsEarly(bytes.file);
}

export async function take(bytes: Bytes, length: number): Promise<Buffer> {
  const buffer = Buffer.alloc(length);
  await fill(bytes, buffer);
  return buffer;
}

export function plainBytes({ file, handle, size, signal }: Source, start = 0, length = size - start): Bytes {
  const bytes: Bytes = {
    file,
    position: 0,
    async read(target) {
      signal?.throwIfAborted();
      const wanted = Math.min(target.length, length - bytes.position);
      let done = 0;
      while (done < wanted) {
        const { bytesRead } = await handle.read(target, done, wanted - done, start + bytes.position + done);
        if (bytesRead === 0) break;
        done += bytesRead;
      }
      bytes.position += done;
      return done;
    },
    async skip(skipped) {
      if ((bytes.position += skipped) > length) throw endsEarly(file);
    },
    close() {},
  };
  return bytes;
}

/** The first pieces are small, as often only a header is wanted. */
async function* piecesOf(bytes: Bytes): AsyncGenerator<Buffer> {
  for (let size = 2 ** 10; ; size = Math.min(4 * size, PIECE)) {
    const piece = Buffer.allocUnsafe(size);
    const length = await bytes.read(piece);
    if (length === 0) return;
    yield piece.subarray(0, length);
  }
}

/** What one of zlib's streams makes of the packed bytes. */
export function unpackedBytes(
  source: Source,
  packed: Bytes,
  unpack: (options: { chunkSize: number }) => Transform,
): Bytes {
  const [input, output] = [Readable.from(piecesOf(packed), { highWaterMark: 1 }), unpack({ chunkSize: PIECE })];
  const pieces: AsyncIterator<Buffer> = input
    .on('error', (error) => output.destroy(error))
    .pipe(output.on('error', () => {}))
    [Symbol.asyncIterator]();
  let piece: Buffer = Buffer.alloc(0);

  async function advance(length: number, target?: Uint8Array): Promise<number> {
    let done = 0;
    while (done < length) {
      if (piece.length === 0) {
        source.signal?.throwIfAborted();
        const next = await pieces.next().catch((error: unknown) => {
          source.signal?.throwIfAborted();
          throw damaged(source.file, `its compressed data cannot be unpacked (${messageOf(error)})`);
        });
        if (next.done) break;
        piece = next.value;
      }
      const part = piece.subarray(0, length - done);
      target?.set(part, done);
      piece = piece.subarray(part.length);
      done += part.length;
    }
    bytes.position += done;
    return done;
  }

  const bytes: Bytes = {
    file: source.file,
    position: 0,
    read: (target) => advance(target.length, target),
    async skip(length) {
      if ((await advance(length)) < length) throw endsEarly(source.file);
    },
    close() {
      input.destroy();
      output.destroy();
    },
  };
  return bytes;
}
