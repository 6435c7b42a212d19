// Which of a file's arrays is the simulation.
import { InputError } from '../../errors.js';
import { count } from '../../text.js';
import { hasNumbers, type NumericArray, showShape, type StoredArray } from '../formats/stored.js';

const MOST_LISTED = 12;

const isField = ({ shape }: StoredArray): boolean => shape.filter((size) => size > 1).length > 1 && !shape.includes(0);

export const nameIn = (file: string, { name }: StoredArray): string => (name ? `${name} in ${file}` : file);

function listed(arrays: StoredArray[]): string {
  const names = arrays
    .toSorted((a, b) => Number(isField(b)) - Number(isField(a)))
    .slice(0, MOST_LISTED)
    .map(({ name, shape, content }) =>
      [name, shape.length > 0 && showShape(shape), 'what' in content && `[${content.what}]`].filter(Boolean).join(' '),
    );
  const rest = arrays.length - names.length;
  return names.join(', ') + (rest > 0 ? `, and ${count(rest, 'other')}` : '');
}

function named(file: string, arrays: StoredArray[], variable: string): StoredArray {
  const found = arrays.find(({ name }) => name === variable || `/${name}` === variable);
  if (found) return found;
  if (arrays.some(({ name }) => name === ''))
    throw new InputError(`${file} holds one array, which has no name. Leave out --variable.`);
  throw new InputError(`${file} has no array named ${variable}; it holds ${listed(arrays)}. Name one with --variable.`);
}

function onlyField(file: string, arrays: StoredArray[]): StoredArray {
  if (arrays.length === 1) return arrays[0];
  const fields = arrays.filter((array) =>
    'what' in array.content ? array.content.isRival && (array.shape.length === 0 || isField(array)) : isField(array),
  );
  if (fields.length === 1) return fields[0];
  if (fields.length > 1)
    throw new InputError(`${file} holds several arrays: ${listed(arrays)}. Pick one with --variable.`);
  throw new InputError(
    `${file} holds no array of numbers with two or more axes, only ${listed(arrays)}. Save the frames as one array of floats, with axes t,x or path,t,x.`,
  );
}

export function chooseArray(
  file: string,
  arrays: StoredArray[],
  variable: string | undefined,
  notes: string[],
): NumericArray {
  if (arrays.length === 0) throw new InputError(`${file} holds no arrays. Check the program that writes it.`);
  const array = variable === undefined ? onlyField(file, arrays) : named(file, arrays, variable);
  if ('what' in array.content)
    throw new InputError(`${nameIn(file, array)} is ${array.content.what}. ${array.content.remedy}`);
  if (!hasNumbers(array) || !isField(array)) {
    throw new InputError(
      `${nameIn(file, array)} has the shape ${showShape(array.shape)}, so it is not a series of frames. Save at least two frames of two points, with axes t,x or path,t,x.`,
    );
  }
  if (variable === undefined && arrays.length > 1)
    notes.push(`Read ${array.name}, the file's only array of numbers with two or more axes.`);
  return array;
}
