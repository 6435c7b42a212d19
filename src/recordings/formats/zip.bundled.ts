import { fromFdPromise } from 'yauzl';

export interface Member {
  name: string;
  /** Where its packed bytes lie in the file. */
  start: number;
  packedSize: number;
  size: number;
  checksum: number;
  /** 0 if it is stored as it is, and 8 if deflated. */
  method: number;
  isEncrypted: boolean;
}

/** The directory of a zip archive. The descriptor stays open, and `onCount` may throw before any entry is read. */
export async function listZip(descriptor: number, onCount: (members: number) => void): Promise<Member[]> {
  const zip = await fromFdPromise(descriptor, { autoClose: false });
  onCount(zip.entryCount);
  const members: Member[] = [];
  for await (const entry of zip.eachEntry()) {
    members.push({
      name: entry.fileName,
      start: (await zip.readLocalFileHeaderPromise(entry, { minimal: true })).fileDataStart,
      packedSize: entry.compressedSize,
      size: entry.uncompressedSize,
      checksum: entry.crc32,
      method: entry.compressionMethod,
      isEncrypted: entry.isEncrypted(),
    });
  }
  return members;
}
