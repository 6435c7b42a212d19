// What Octave's `save` writes by default: each variable as lines of `# keyword: value`, and then its numbers.
import { count } from '../../../text.js';
import { requireMembers } from '../../limits.js';
import { epsilonOf } from '../binary-numbers.js';
import { OBSTACLES } from '../matlab/classes.js';
import {
  type Block,
  blocksOf,
  type Contents,
  damaged,
  type Obstacle,
  product,
  showShape,
  type StoredArray,
} from '../stored.js';
import { numberIn, requireNumbers } from './cells.js';

const NUMERIC = /^(?:float |u?int\d+ )?(?:complex )?(?:matrix|scalar)$|range$/;

const OTHER_TYPES: [RegExp, Obstacle][] = [
  [/^cell/, OBSTACLES.cell],
  [/^struct/, OBSTACLES.structs],
  [/^sparse|diagonal|permutation/, OBSTACLES.sparse],
  [/^bool/, OBSTACLES.logical],
  [/string/, OBSTACLES.char],
];

interface Section {
  type: string;
  shape: number[];
  /** Whether the numbers run along rows, as those of a matrix do. With more axes the first varies fastest. */
  isByRows: boolean;
  /** The sections that follow and belong to this one. */
  children: number;
  data: string;
}

function sectionOf(text: string): Section {
  const head = /^.*\s+(?:#.*\s*)*/.exec(text)?.[0] ?? text;
  const keyword = (name: string, within = head): string | undefined =>
    new RegExp(`^# ${name}: (.*)`, 'm').exec(within)?.[1];
  const type = (keyword('type') ?? '').replace(/^global /, '');
  let data = text.slice(head.length);
  let shape = [keyword('rows'), keyword('columns')].map((size) => Number(size ?? 1));
  if (keyword('ndims')) {
    const [sizes] = /^.*/.exec(data)!;
    [shape, data] = [sizes.trim().split(/\s+/).map(Number), data.slice(sizes.length)];
  } else if (type.endsWith('range')) {
    const [first, last, step] = data.trim().split(/\s+/).map(Number);
    shape = [1, Math.max(0, Math.floor(((last - first) / step) * (1 + 1e-14)) + 1) || 0];
  }
  const hasFields = /struct|class|function/.test(type);
  const children = type === 'cell' ? product(shape) : hasFields ? Number(keyword('length', text) ?? 0) : 0;
  return { type, shape, isByRows: !keyword('ndims'), children, data };
}

function* numbersOf(file: string, name: string, { type, shape, isByRows, data }: Section): Generator<Block> {
  const [total, parts] = [product(shape), type.includes('complex') ? 2 : 1];
  const short = (): Error =>
    damaged(
      file,
      `${name} claims the size ${showShape(shape)}, or ${count(total, 'number')}, which its lines do not have`,
    );
  if (!type.endsWith('range') && !(total <= data.length)) throw short();
  requireNumbers(file, total * parts);
  const values = Array.from({ length: parts }, () => new Float64Array(total));
  if (type.endsWith('range')) {
    const [first, , step] = data.trim().split(/\s+/).map(Number);
    values[0] = values[0].map((_, i) => first + i * step);
  } else {
    let i = 0;
    for (const [word] of data.matchAll(/[^\s(),]+/g)) {
      const value = numberIn(word);
      if (value === undefined) throw damaged(file, `${name} has "${word.slice(0, 40)}" among its numbers`);
      values[i % parts][Math.floor(i++ / parts)] = value;
    }
    if (i !== total * parts) throw short();
  }
  for (const [part, each] of values.entries())
    for (const block of blocksOf(isByRows ? shape : shape.toReversed(), 0, each))
      yield { ...block, isImaginary: part === 1 };
}

export function octaveVariables(file: string, text: string): Contents {
  const texts = text.split(/^# name: /m).slice(1);
  requireMembers(file, texts.length);
  const arrays: StoredArray[] = [];
  /** The structs and cells that are open; only the fields of single structs have names. */
  const open: { prefix?: string; left: number }[] = [];
  for (const each of texts) {
    while (open.at(-1)?.left === 0) open.pop();
    const parent = open.at(-1) ?? { prefix: '', left: 0 };
    parent.left--;
    const section = sectionOf(each);
    const { type, shape, isByRows, children } = section;
    const name = parent.prefix === undefined ? undefined : parent.prefix + /^.*/.exec(each)![0];
    const isStruct = type === 'scalar struct';
    if (children > 0) open.push({ prefix: isStruct && name ? `${name}.` : undefined, left: children });
    if (name === undefined || isStruct) continue;
    if (!shape.every((size) => Number.isInteger(size) && size >= 0)) throw damaged(file, `${name} has no proper size`);
    const content = NUMERIC.test(type)
      ? {
          isReversed: !isByRows,
          isComplex: type.includes('complex'),
          epsilon: epsilonOf(type.startsWith('float') ? 'f4' : 'f8'),
          blocks: () => numbersOf(file, name, section),
        }
      : (OTHER_TYPES.find(([pattern]) => pattern.test(type))?.[1] ?? OBSTACLES.object);
    arrays.push({ name, shape, content });
  }
  return { arrays };
}
