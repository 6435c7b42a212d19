import { type Content, openOutput } from '../../files/write.js';

/** The ending of a file of paths until it is whole. */
export const PARTIAL = '.partial';

/** Bytes in one write. */
const CHUNK = 2 ** 16;

export async function* inChunks(pieces: AsyncIterable<Content>): AsyncGenerator<Buffer> {
  let [held, length]: [Uint8Array[], number] = [[], 0];
  for await (const piece of pieces) {
    const bytes = typeof piece === 'string' ? Buffer.from(piece) : piece;
    held.push(bytes);
    if ((length += bytes.length) < CHUNK) continue;
    yield Buffer.concat(held);
    [held, length] = [[], 0];
  }
  yield Buffer.concat(held);
}

/** Writes content of any length. A failure leaves an earlier file as it was. */
export async function streamOutput(path: string, pieces: AsyncIterable<Content>, draftEnding = PARTIAL): Promise<void> {
  const output = openOutput(path, draftEnding);
  try {
    for await (const chunk of inChunks(pieces)) output.write(chunk);
    output.commit();
  } finally {
    output.close();
  }
}
