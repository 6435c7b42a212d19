// The HDF5 library as h5wasm compiles it, from the National Institute of Standards and Technology. This is its build
// for browsers, which has a file system of its own in memory. It sees only the file that it is handed, so no link or
// external storage can lead it to another.
import { readSync } from 'node:fs';
import { ready } from 'h5wasm';

/** The type of a dataset's entries, or of one member of them. `type` is the number of HDF5's class. */
export interface EntryType {
  type: number;
  size: number;
  signed: boolean;
  compound_type?: { members: (EntryType & { name: string; offset: number })[] };
}

export interface Dataset extends EntryType {
  shape: number[] | null;
  chunks: number[] | null;
  virtual_sources?: unknown[];
}

export interface Hdf5File {
  /** Of every group, dataset and link. No link is followed. */
  paths: () => string[];
  kindOf: (path: string) => 'dataset' | 'external' | 'other';
  dataset: (path: string) => Dataset;
  filters: (path: string) => { id: number; name: string }[];
  attributes: (path: string) => string[];
  /** An attribute that is a short string of fixed length. */
  text: (path: string, attribute: string) => string | undefined;
  /** Fills the target with a box of a dataset, little-endian. */
  read: (path: string, at: number[], size: number[], target: Uint8Array) => void;
  close: () => void;
}

const [STRING, LONGEST_TEXT] = [3, 256];

/** Every call throws an Error with HDF5's own account if it fails, and prints nothing. */
export async function openHdf5File(descriptor: number, size: number): Promise<Hdf5File> {
  const h5 = await ready;
  h5.activate_throwing_error_handler();
  const name = `/${crypto.randomUUID()}`;
  h5.FS.writeFile(name, '');
  const node = h5.FS.lookupPath(name, {}).node as unknown as { stream_ops: object };
  const read = (_: unknown, heap: Int8Array, offset: number, length: number, position: number): number =>
    readSync(descriptor, heap, offset, length, position);
  Object.assign(node, { usedBytes: size, stream_ops: { ...node.stream_ops, read } });
  let id: bigint;
  try {
    id = h5.open(name, h5.H5F_ACC_RDONLY, false, -1, -1);
  } finally {
    h5.FS.unlink(name);
  }

  function copyOut(target: Uint8Array, produce: (pointer: bigint) => unknown): void {
    const pointer = h5._malloc(target.length);
    if (pointer === 0) throw new Error('out of memory');
    try {
      // Where a file asks for no fill value, what was never written is left as it is.
      h5.HEAPU8.fill(0, pointer, pointer + target.length);
      produce(BigInt(pointer));
      target.set(h5.HEAPU8.subarray(pointer, pointer + target.length));
    } finally {
      h5._free(pointer);
    }
  }

  return {
    paths: () => h5.get_names(id, '/', true),
    kindOf(path) {
      if (h5.get_external_link(id, path).filename !== undefined) return 'external';
      return h5.get_symbolic_link(id, path) === null && h5.get_type(id, path) === h5.H5G_DATASET ? 'dataset' : 'other';
    },
    dataset: (path) => h5.get_dataset_metadata(id, path),
    filters: (path) => h5.get_dataset_filters(id, path),
    attributes: (path) => h5.get_attribute_names(id, path),
    text(path, attribute) {
      const { type, vlen, size: length, total_size: entries } = h5.get_attribute_metadata(id, path, attribute);
      if (type !== STRING || vlen || entries !== 1 || length > LONGEST_TEXT) return undefined;
      const text = Buffer.alloc(length);
      copyOut(text, (pointer) => h5.get_attribute_data(id, path, attribute, pointer));
      return text.toString().split('\0')[0];
    },
    read(path, at, sizes, target) {
      const [counts, offsets, strides] = [sizes, at, at.map(() => 1)].map((list) => list.map(BigInt));
      copyOut(target, (pointer) => h5.get_dataset_data(id, path, counts, offsets, strides, pointer));
    },
    close: () => void h5.close_file(id),
  };
}
