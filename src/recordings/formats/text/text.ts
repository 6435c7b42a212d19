// A file of text, which may be gzipped: our own JSON, Octave's text format, or a table.
import { createGunzip } from 'node:zlib';
import { InputError } from '../../../errors.js';
import { fromBytes } from '../../../tables/formats/decode.js';
import { MOST_BYTES, requireBytes, showBytes } from '../../limits.js';
import { plainBytes, type Source, take, unpackedBytes } from '../bytes.js';
import { refuseForeign } from '../foreign.js';
import type { Contents } from '../stored.js';
import { labelledTable } from './labels.js';
import { octaveVariables } from './octave.js';
import { readRows } from './rows.js';

const HEAD_BYTES = 4096;

const JSON_START = /^\s*[{[]/;

function requireText(file: string, head: Buffer, isPacked: boolean): void {
  if (isPacked) refuseForeign(file, head.toString('latin1'));
  if (!fromBytes(head).includes('\0') && !head.includes('NUMPY')) return;
  throw new InputError(
    isPacked
      ? `${file} is a gzipped file of something other than text. Unpack it with gunzip.`
      : `${file} is not .npy, .npz, .mat, HDF5 or text. Save the array in one of these, as raw bytes do not tell their shape.`,
  );
}

async function gunzipped(source: Source): Promise<Buffer> {
  const bytes = unpackedBytes(source, plainBytes(source), createGunzip);
  const pieces: Buffer[] = [];
  try {
    for (let size = HEAD_BYTES; ; size = 2 ** 20) {
      const piece = Buffer.allocUnsafe(size);
      pieces.push(piece.subarray(0, await bytes.read(piece)));
      if (pieces.length === 1) requireText(source.file, pieces[0], true);
      if (bytes.position > MOST_BYTES.text) {
        throw new InputError(
          `${source.file} unpacks to more than the limit of ${showBytes(MOST_BYTES.text)} for text. Save the array as .npy, which may be of any size.`,
        );
      }
      if (pieces.at(-1)!.length < size) return Buffer.concat(pieces);
    }
  } finally {
    bytes.close();
  }
}

async function whole(source: Source): Promise<Buffer> {
  const head = await take(plainBytes(source), Math.min(source.size, HEAD_BYTES));
  requireText(source.file, head, false);
  requireBytes(`The text of ${source.file}`, source.size, JSON_START.test(fromBytes(head)) ? 'json' : 'text');
  return take(plainBytes(source), source.size);
}

export async function openText(source: Source, isPacked: boolean): Promise<Contents> {
  const { file, signal } = source;
  const text = fromBytes(await (isPacked ? gunzipped(source) : whole(source)));
  if (JSON_START.test(text)) {
    requireBytes(`The text of ${file}`, text.length, 'json');
    return (await import('./own-json.js')).ownJson(file, text);
  }
  if (/^# name: .*\r?\n# type: /m.test(text.slice(0, HEAD_BYTES))) return octaveVariables(file, text);
  return labelledTable(file, await readRows(file, text, signal));
}
