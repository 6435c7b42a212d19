// The one pass over every value of an array.
import { InputError } from '../../errors.js';
import { show } from '../../text.js';
import type { Numbers } from '../formats/stored.js';
import type { Layout } from '../layout/axes.js';
import { fingerprints } from './fingerprints.js';
import { eachRow, type Place, type Placed, placed, stepsOf } from './placement.js';
import { gather, type Sample } from './sample.js';

/** The share of the real parts up to which imaginary ones are the rounding of many transforms. */
const roundingOf = (epsilon: number): number => Math.max(1e-9, 1000 * epsilon);

interface Flaw {
  place: Place;
  value: number;
}

const precedes = (a: Place, b: Place): boolean => (a[0] - b[0] || a[1] - b[1] || a[2] - b[2]) < 0;

/** The largest magnitude; it is not finite if any value is not. */
function largestIn(values: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) {
    const size = Math.abs(values[i]);
    if (size <= largest) continue;
    if (Number.isNaN(size)) return NaN;
    largest = size;
  }
  return largest;
}

/** The first value that is not finite, by path, frame and point, of those in the block and one found before. */
function firstFlaw(block: Placed, known: Flaw | undefined): Flaw | undefined {
  const { size, stride, step } = block.row;
  let first = known;
  eachRow(block, (index, ...start) => {
    if (first && !precedes(start, first.place)) return;
    let i = 0;
    while (i < size && Number.isFinite(block.values[index + i * stride])) i++;
    const place = start.map((at, part) => at + i * step[part]) as Place;
    if (i < size && (!first || precedes(place, first.place)))
      first = { place, value: block.values[index + i * stride] };
  });
  return first;
}

function notFinite(name: string, { n, dimension }: Layout, { place: [path, frame, point], value }: Flaw): InputError {
  const where = dimension === 1 ? point : `(${Math.floor(point / n)}, ${point % n})`;
  return new InputError(
    `${name} holds ${value} at path ${path}, frame ${frame}, point ${where}, counting from 0. Find why the run blew up or left a gap, or save only the frames before it.`,
  );
}

/** Fills the sample, and returns the first two paths that are equal. Throws unless all values are finite and real. */
export async function scan(
  name: string,
  numbers: Numbers,
  layout: Layout,
  sample: Sample,
  signal: AbortSignal | undefined,
): Promise<[number, number] | undefined> {
  const steps = stepsOf(layout, numbers.isReversed);
  const prints = layout.paths > 1 ? fingerprints(layout) : undefined;
  const moving = steps.filter((step) => step.some(Boolean));
  const isInOrder =
    !numbers.isScattered && moving.every((step, axis) => axis === 0 || precedes(step, moving[axis - 1]));
  let [real, imaginary] = [0, 0];
  let flaw: Flaw | undefined;

  for await (const stored of numbers.blocks()) {
    signal?.throwIfAborted();
    const block = placed(steps, stored);
    if (flaw && !precedes(block.corner, flaw.place)) continue;
    const largest = largestIn(block.values);
    if (!Number.isFinite(largest)) flaw = firstFlaw(block, flaw);
    if (flaw && isInOrder) break;
    if (stored.isImaginary) imaginary = Math.max(imaginary, largest);
    else if (!flaw) {
      real = Math.max(real, largest);
      prints?.add(block);
      gather(sample, block);
    }
  }
  if (flaw) throw notFinite(name, layout, flaw);
  if (imaginary > roundingOf(numbers.epsilon) * real) {
    throw new InputError(
      `${name} is complex, with imaginary parts up to ${show(imaginary, 2)} beside real parts up to ${show(real, 2)}. Save the real values at the points, after any inverse transform.`,
    );
  }
  return prints?.twins();
}
