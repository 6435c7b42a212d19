import { once } from 'node:events';
import { type Content, openOutput } from '../../files/write.js';

/** The ending of a file of paths until it is whole. */
export const PARTIAL = '.partial';

/** Bytes in one write. */
const CHUNK = 2 ** 16;

async function* inChunks(pieces: AsyncIterable<Content>): AsyncGenerator<Buffer> {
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

/** Writes content of any length, to standard output for `-`. A failure leaves an earlier file as it was. */
export async function streamOutput(path: string, pieces: AsyncIterable<Content>): Promise<void> {
  if (path === '-') {
    // The process ends here if the reader has seen enough, which is no failure.
    process.exitCode = 0;
    for await (const chunk of inChunks(pieces)) if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
    return;
  }
  const output = openOutput(path, PARTIAL);
  try {
    for await (const chunk of inChunks(pieces)) output.write(chunk);
    output.commit();
  } finally {
    output.close();
  }
}
