// The vectors of times and of coordinates that a file holds beside the simulation.
import { count } from '../../text.js';
import { hasNumbers, inMemory, type Label, type NumericArray, product, type StoredArray } from '../formats/stored.js';
import { MOST_TIMES } from '../limits.js';
import type { Stated } from '../recording.js';
import { type Layout, longAxes, type Roles } from './axes.js';
import { spacingOf } from './times.js';

const plainly = (stem: string): RegExp =>
  new RegExp(
    `^(?:(?:grid|saved?)_?)?(?:${stem})(?:[_-]?(?:s|grid|vec|vals|values|points|eval|span|out|saved?|list|arr|array|axis|coords?|coordinates?))?$`,
    'i',
  );

const NAMES = { t: plainly('tt?|time'), x: plainly('xx?|grid'), y: plainly('yy?') };

export type Vectors = Partial<Record<keyof typeof NAMES, NumericArray>>;

export const sizeOf = ({ shape }: StoredArray): number => product(shape);

/** The group or struct in which a name lies, and the rest of it. */
const partsOf = (name: string): string[] =>
  /^(.*[/.])?(.*)$/s
    .exec(name)!
    .slice(1)
    .map((part) => part ?? '');

/**
 * Of each kind, the vector nearest to the array, and then one whose length fits. Those in another group count only if
 * that group is for the grid, as it may otherwise be another run.
 */
export function vectorsBeside(array: StoredArray, arrays: StoredArray[]): Vectors {
  const isNear = (group: string): boolean =>
    array.name.startsWith(group) || /^(grid|mesh|coords?|coordinates|axes|scales)[/.]$/i.test(group);
  const rank = (vector: StoredArray): number => {
    const [group] = partsOf(vector.name);
    return 2 * (array.name.startsWith(group) ? group.length : 0) + Number(array.shape.includes(sizeOf(vector)));
  };
  const vectors = arrays
    .filter(hasNumbers)
    .filter(
      ({ name, shape, content }) => longAxes(shape).length === 1 && !content.isComplex && isNear(partsOf(name)[0]),
    )
    .sort((a, b) => rank(b) - rank(a));
  const [t, x, y] = Object.values(NAMES).map((pattern) => vectors.find(({ name }) => pattern.test(partsOf(name)[1])));
  return { t, x, y };
}

/** A table's labels under the names that it gives them; or, once the axes have roles, under those. */
export function labelVectors(labels: Label[], roles?: Roles): Vectors {
  const vectors: Vectors = {};
  for (const { axis, role: own, values } of labels) {
    const role = own === 'y' || !roles ? own : roles.at(axis);
    if (role && role !== 'path')
      vectors[role] = inMemory(`the ${axis === -1 ? 'header' : 'list'} of ${role}`, [values.length], values);
  }
  return vectors;
}

async function valuesOf(vector: NumericArray): Promise<Float64Array> {
  const all = new Float64Array(sizeOf(vector));
  for await (const { at, values } of vector.content.blocks()) all.set(values, Math.max(...at));
  return all;
}

/** The time between frames, and how many frames keep to it. */
export async function statedTimes(
  file: string,
  { t }: Vectors,
  { frames }: Layout,
  notes: string[],
): Promise<{ dt?: number; frames: number }> {
  if (!t) return { frames };
  if (sizeOf(t) !== frames || frames > MOST_TIMES) {
    const cause = sizeOf(t) === frames ? 'more than the limit' : `but there are ${count(frames, 'frame')}`;
    notes.push(`Did not use ${t.name}, which has ${count(sizeOf(t), 'time')}, ${cause}.`);
    return { frames };
  }
  const spacing = spacingOf(`${file} (${t.name})`, await valuesOf(t), t.content.epsilon);
  if (spacing.frames < frames)
    notes.push('Left out the last frame, as the time before it differs from that between the others.');
  return spacing;
}

export async function statedCoordinates(
  { x, y }: Vectors,
  { n, points, dimension }: Layout,
  notes: string[],
): Promise<Pick<Stated, 'coordinates'>> {
  const coordinates: number[][] = [];
  for (const [axis, vector] of [x, y].slice(0, dimension).entries()) {
    if (!vector) continue;
    const values = [n, points].includes(sizeOf(vector)) ? await valuesOf(vector) : undefined;
    // A rectangle's may be listed for every point.
    const stride = axis === 0 ? sizeOf(vector) / n : 1;
    const along = values && Array.from({ length: n }, (_, i) => values[i * stride]);
    if (along?.every(Number.isFinite) && new Set(along).size === n) coordinates.push(along);
    else notes.push(`Did not use ${vector.name}, which does not give the coordinates of ${count(n, 'point')}.`);
  }
  return coordinates.length === dimension ? { coordinates } : {};
}
