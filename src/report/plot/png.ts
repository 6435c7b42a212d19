import { crc32, deflateSync } from 'node:zlib';

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([uint32(data.length), body, uint32(crc32(body))]);
}

/** A data URL of the PNG whose pixels, row by row from the top, are indices into `palette`: up to 256 of #rrggbb. */
export function indexedPng(rows: number[][], palette: string[]): string {
  const [bitDepth, indexedColour, noFilter] = [8, 3, 0];
  const file = Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', Buffer.from([...uint32(rows[0].length), ...uint32(rows.length), bitDepth, indexedColour, 0, 0, 0])),
    chunk('PLTE', Buffer.from(palette.join('').replaceAll('#', ''), 'hex')),
    chunk('IDAT', deflateSync(Buffer.from(rows.flatMap((row) => [noFilter, ...row])), { level: 9 })),
    chunk('IEND', Buffer.alloc(0)),
  ]);
  return `data:image/png;base64,${file.toString('base64')}`;
}
