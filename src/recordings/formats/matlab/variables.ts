// The variables of a file in MATLAB's format 5, and the fields of its structs.
import { createInflate } from 'node:zlib';
import { MOST_DEFLATION, MOST_DEPTH, requireBytes, requireMembers, showBytes } from '../../limits.js';
import { bytesOf, epsilonOf, streamBlocks } from '../binary-numbers.js';
import { plainBytes, type Source, unpackedBytes } from '../bytes.js';
import { type Block, type Contents, damaged, type Obstacle, product, showShape, type StoredArray } from '../stored.js';
import { OBSTACLES } from './classes.js';
import {
  COMPRESSED,
  type Cursor,
  MATRIX,
  numberTypeOf,
  readElement,
  readTag,
  skipTo,
  type Tag,
  wordsOf,
} from './elements.js';

const HEADER_BYTES = 128;
const CLASS = { cell: 1, struct: 2, char: 4, sparse: 5, double: 6, single: 7, uint64: 15, opaque: 17 };
const [COMPLEX, LOGICAL] = [0x800, 0x200];

const OTHER_CLASSES: Record<number, Obstacle> = {
  [CLASS.cell]: OBSTACLES.cell,
  [CLASS.struct]: OBSTACLES.structs,
  [CLASS.char]: OBSTACLES.char,
  [CLASS.sparse]: OBSTACLES.sparse,
};

/** One variable: how to read it from its start, and where to list what it holds. */
interface Variable {
  open: () => Cursor;
  add: (array: StoredArray) => void;
}

async function readNumbersTag(
  cursor: Cursor,
  { name, shape }: Omit<StoredArray, 'content'>,
  end: number,
): Promise<Tag> {
  const tag = await readTag(cursor);
  if (tag.length !== product(shape) * bytesOf(numberTypeOf(cursor, tag)) || cursor.bytes.position + tag.length > end)
    throw damaged(cursor.bytes.file, `${name} claims the size ${showShape(shape)}, which its data do not have`);
  return tag;
}

async function listFields(variable: Variable, cursor: Cursor, path: string[]): Promise<void> {
  const [width] = wordsOf(cursor, await readElement(cursor));
  const names = await readElement(cursor);
  let next = cursor.bytes.position;
  for (let start = 0; width > 0 && start < names.length; start += width) {
    await skipTo(cursor, next);
    const tag = await readTag(cursor);
    const field = names.toString('utf8', start, start + width).split('\0')[0];
    if (tag.length > 0) await listMatrix(variable, cursor, tag, [...path, field]);
    next = tag.end;
  }
}

/** `path` names a field; a variable has its name in itself. */
async function listMatrix(variable: Variable, cursor: Cursor, { type, end }: Tag, path?: string[]): Promise<void> {
  if (type !== MATRIX) throw damaged(cursor.bytes.file, 'something other than a variable stands in the place of one');
  const [flags] = wordsOf(cursor, await readElement(cursor));
  const kind = flags & 0xff;
  const shape = kind === CLASS.opaque ? [] : wordsOf(cursor, await readElement(cursor));
  const own = (await readElement(cursor)).toString();
  const names = path ?? [own];
  const name = names.join('.');
  // The workspace of function handles and objects has no name.
  if (name === '') return;
  if (kind === CLASS.struct && product(shape) === 1 && names.length < MOST_DEPTH)
    return listFields(variable, cursor, names);
  if (!(kind >= CLASS.double && kind <= CLASS.uint64))
    return variable.add({ name, shape, content: OTHER_CLASSES[kind] ?? OBSTACLES.object });
  if (flags & LOGICAL) return variable.add({ name, shape, content: OBSTACLES.logical });

  const [start, isComplex] = [cursor.bytes.position, (flags & COMPLEX) !== 0];
  if (product(shape) > 0) await readNumbersTag(cursor, { name, shape }, end);
  const blocks = async function* (): AsyncGenerator<Block> {
    const again = variable.open();
    try {
      let next = start;
      for (const isImaginary of isComplex ? [false, true] : [false]) {
        await skipTo(again, next);
        const tag = await readNumbersTag(again, { name, shape }, end);
        for await (const block of streamBlocks(again.bytes, numberTypeOf(again, tag), shape.toReversed()))
          yield { ...block, isImaginary };
        next = tag.end;
      }
      // A checksum follows compressed data, and is tested only by reading past them.
      await again.bytes.read(new Uint8Array(16));
    } finally {
      again.bytes.close();
    }
  };
  const epsilon = epsilonOf(kind === CLASS.single ? 'f4' : 'f8');
  variable.add({ name, shape, content: { isReversed: true, isComplex, epsilon, blocks } });
}

export async function openMat(source: Source, isLittleEndian: boolean): Promise<Contents> {
  const { file, size } = source;
  const arrays: StoredArray[] = [];
  const add = (array: StoredArray): void => requireMembers(file, arrays.push(array));
  for (let start = HEADER_BYTES, variables = 1; start < size; variables++) {
    requireMembers(file, variables);
    const [from, outer] = [start, await readTag({ bytes: plainBytes(source, start), isLittleEndian })];
    const held = size - from - 8;
    if (outer.length > held)
      throw damaged(file, `a variable claims ${showBytes(outer.length)}, and only ${showBytes(held)} follow`);
    const isPacked = outer.type === COMPRESSED;
    const open = (): Cursor => ({
      bytes: isPacked
        ? unpackedBytes(source, plainBytes(source, from + 8, outer.length), createInflate)
        : plainBytes(source, from, outer.end),
      isLittleEndian,
    });
    const cursor = open();
    try {
      const tag = await readTag(cursor);
      if (isPacked) requireBytes(`A compressed variable in ${file}`, tag.length, 'variable');
      if (tag.length > MOST_DEFLATION * outer.length)
        throw damaged(
          file,
          `a variable claims ${showBytes(tag.length)}, more than its ${showBytes(outer.length)} can unpack to`,
        );
      if (tag.length > 0) await listMatrix({ open, add }, cursor, tag);
    } finally {
      cursor.bytes.close();
    }
    start += outer.end;
  }
  return { arrays };
}
