// What MATLAB and Octave hold in place of a full array of numbers, in whichever format.
import { notNumbers, type Obstacle } from '../stored.js';

export const OBSTACLES = {
  cell: { what: 'a cell array', remedy: 'Join its cells with cat(3, u{:}), and save that.' },
  structs: { what: 'an array of structs', remedy: 'Join its fields with cat(3, s.u), and save that.' },
  sparse: { what: 'a sparse matrix', remedy: 'Save full(u).' },
  logical: notNumbers('a logical array'),
  char: notNumbers('text'),
  object: notNumbers('an object'),
} satisfies Record<string, Obstacle>;
