// The states of `solve`, held in memory for the library.
import { InputError } from '../../errors.js';
import { coordinates, inSpace, keptTime } from '../../report/files/paths.js';
import { keptCount } from '../../study/run/simulate.js';
import { count } from '../../text.js';
import type { Keeper } from '../study/solve.js';

export interface States {
  t: number[];
  x: number[];
  y?: number[];
  paths: number;
  /** Path after path, and state after state. */
  values: Float64Array;
}

/** Either comes to about 270 MB as arrays, which Node's heap has room for. */
const MOST = { numbers: 2 ** 25, states: 2 ** 22 };

/** Refuses what is too large, before any path is computed. `keep` is given the store that the states then fill. */
export function inMemory(keep: (states: States) => void): Keeper {
  return (simulation, space) => {
    const [{ paths }, kept, [x, y]] = [simulation, keptCount(simulation), coordinates(simulation, space)];
    const n = x.length;
    if (paths * kept > MOST.states || paths * kept * n > MOST.numbers) {
      throw new InputError(
        `${count(paths, 'path')} of ${count(kept, 'state')} with ${count(n, 'number')} each are too many to hold in memory: the limit is ${count(MOST.numbers, 'number')} in ${count(MOST.states, 'state')}. ` +
          'Keep fewer steps with `every`, ask for fewer paths, or stream them to a file with spde-check solve --out.',
      );
    }
    const values = new Float64Array(paths * kept * n);
    const t = Array.from({ length: kept }, (_, index) => keptTime(simulation, index));
    keep({ t, x, y, paths, values });
    // Adding 0 turns -0 into the 0 that a file of paths holds.
    return (state) =>
      values.set(
        inSpace(simulation, space, state).map((value) => value + 0),
        (state.path * kept + state.index) * n,
      );
  };
}
