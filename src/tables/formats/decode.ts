import { createReadStream } from 'node:fs';
import { InputError, isError, messageOf } from '../../errors.js';

const MOST_BYTES = 4 * 2 ** 20;
const MOST_LINES = 100_000;

function requireSize(bytes: number): void {
  if (bytes > MOST_BYTES) {
    throw new InputError('The input is larger than the limit of 4 MiB. Cut the table out of it, with grep or tail.');
  }
}

/** The bytes of a file, or of standard input for `-`. Reading stops as soon as the limit is passed. */
export async function readBytes(path: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of (path === '-' ? process.stdin : createReadStream(path)) as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      requireSize((size += chunk.length));
    }
  } catch (error) {
    if (isError(error, 'InputError')) throw error;
    throw new InputError(`Cannot read ${path} (${messageOf(error)}). Name a text file, or - for standard input.`);
  }
  return Buffer.concat(chunks);
}

/** UTF-16 shows by its byte-order mark or, as tables are mostly ASCII, by a zero in every other byte. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  const head = bytes.subarray(0, 400);
  const zeros = (parity: number): number => head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if ((head[0] === 0xff && head[1] === 0xfe) || zeros(1) > head.length / 4) return 'utf-16le';
  return (head[0] === 0xfe && head[1] === 0xff) || zeros(0) > head.length / 4 ? 'utf-16be' : undefined;
}

export function fromBytes(bytes: Uint8Array): string {
  try {
    return new TextDecoder(wideEncoding(bytes) ?? 'utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Windows code pages agree on digits and punctuation, so a wrong guess can garble a name but no number.
    // Node 20 reads this one as Latin-1, which lacks its two dashes.
    return new TextDecoder(wideEncoding(bytes) ?? 'windows-1252').decode(bytes).replace(/[\x96\x97]/g, '–');
  }
}

/** The input as clean text, if it is text and within the limits. */
export function decode(input: string | Uint8Array): string {
  requireSize(input.length);
  const text = typeof input === 'string' ? input : fromBytes(input);
  if (text.trim() === '')
    throw new InputError('The input is empty. Check that the program that writes it has finished.');
  if (text.includes('\0') || text.startsWith('%PDF')) {
    throw new InputError(
      'The input is not text in UTF-8, UTF-16 or a Windows code page. Save a workbook as CSV; copy a table out of a PDF.',
    );
  }
  if (text.split(/\r{0,2}\n|\r/, MOST_LINES + 2).length > MOST_LINES + 1) {
    throw new InputError(
      'The input is longer than the limit of 100,000 lines. Cut the table out of it, with grep or tail.',
    );
  }
  return cleaned(text);
}

/** Text with line feeds for line ends, and without colour codes, invisible marks or NumPy's wrappers of numbers. */
export function cleaned(text: string): string {
  return text
    .replace(/\b(?:np|numpy)\.(?:float|int)\d*\(([^()]{1,40})\)/gi, '$1')
    .replace(/\r{1,2}\n|[\r\u2028\u2029\f]/g, '\n')
    .replace(/\p{Cc}\[[\d;]{0,20}[mK]|[\ufeff\u200b-\u200f]|\p{Cc}(?<!\s)$/gu, '');
}
