// Floating-point sums depend on their order. So paths are always added along one binary tree, ((0+1)+(2+3))+...,
// whoever computed them and whenever: that is why workers, shards and interruptions change no digit.
import { groupOf } from './layout.js';

/** The paths first, first + 1, ..., end - 1. */
export interface Span {
  first: number;
  end: number;
}

/** Sums over the paths of one node of the tree. `layout.ts` says what the numbers are. */
export interface Tally extends Span {
  squares: Float64Array;
  /** The sums of each group that the span touches. */
  groups: Float64Array[];
}

function addInto(sum: Float64Array, term: Float64Array): void {
  for (let i = 0; i < sum.length; i++) sum[i] += term[i];
}

function areSiblings(left: Span, right: Span, paths: number): boolean {
  const size = left.end - left.first;
  return left.end === right.first && left.first % (2 * size) === 0 && right.end === Math.min(left.end + size, paths);
}

/** Adds a node to `tallies`, which stay in order of paths, and joins siblings. It takes over the node's arrays. */
export function addTally(tallies: Tally[], tally: Tally, paths: number): void {
  tallies.splice(tallies.findLastIndex(({ first }) => first < tally.first) + 1, 0, tally);
  for (let i = 0; i + 1 < tallies.length; i++) {
    const [left, right] = [tallies[i], tallies[i + 1]];
    if (!areSiblings(left, right, paths)) continue;
    const shared = groupOf(left.end - 1, paths) === groupOf(right.first, paths);
    addInto(left.squares, right.squares);
    if (shared) addInto(left.groups[left.groups.length - 1], right.groups[0]);
    left.groups.push(...right.groups.slice(shared ? 1 : 0));
    left.end = right.end;
    tallies.splice(i + 1, 1);
    i = Math.max(i - 2, -1);
  }
}

export function pathsIn(spans: readonly Span[]): number {
  return spans.reduce((sum, { first, end }) => sum + end - first, 0);
}

/** Cuts what `done` leaves of `span` into nodes of the tree, of at most `largest` paths, a power of two. */
export function* nodesLeft(span: Span, done: readonly Span[], largest: number, paths: number): Generator<Span> {
  let first = span.first;
  for (const next of [...done, { first: span.end, end: span.end }]) {
    while (first < next.first) {
      let size = largest;
      while (first % size !== 0 || Math.min(first + size, paths) > next.first) size /= 2;
      const end = Math.min(first + size, paths);
      yield { first, end };
      first = end;
    }
    first = next.end;
  }
}
