import { createHash } from 'node:crypto';
import { settingOf } from '../setting/setting.js';
import type { OpenSolver, Paths, SolveReply, SolveRequest } from './solver.js';

/** Numbers computed and returned for one request: at most 45 MB of JSON, and seconds for a slow solver. */
const NUMBERS_A_REQUEST = 2 ** 21;

/** The seed of the batch that starts at this path. It is hashed, so that it is not the next seed that a caller uses. */
function batchSeed(seed: number, firstPath: number): number {
  return firstPath === 0 ? seed : createHash('sha256').update(`${seed} ${firstPath}`).digest().readUInt32LE() >>> 1;
}

/**
 * Solves a request whose vectors are coefficients of the domain's modes, whatever space the solver works in, and answers
 * in the same. `n` still counts points; a state has one entry for each mode of that grid, which may be one or two fewer.
 * A large request is put to the solver in batches of paths, which depend on the request alone.
 */
export async function solveInModes(solver: OpenSolver, request: SolveRequest): Promise<SolveReply> {
  const { n, steps, save, paths, initial, ou, increments, seed } = request;
  const onGrid = solver.space === 'grid';
  const { toValues, toModes } = settingOf(solver).domain.withPoints(n);
  const convert = (given: Paths, transform: (vector: Float64Array) => Float64Array): Paths =>
    onGrid ? given.map((path) => path.map((vector) => transform(vector))) : given;
  const batch = Math.max(1, Math.floor(NUMBERS_A_REQUEST / (n * (steps + save.length))));
  const u: Paths = [];
  for (let first = 0; first < paths; first += batch) {
    const end = Math.min(first + batch, paths);
    const reply = await solver.solve({
      ...request,
      paths: end - first,
      initial: onGrid ? toValues(initial) : initial,
      ...(ou && { ou: convert(ou.slice(first, end), toValues) }),
      ...(increments && { increments: convert(increments.slice(first, end), toValues) }),
      ...(seed !== undefined && { seed: batchSeed(seed, first) }),
    });
    for (const path of convert(reply.u, toModes)) u.push(path);
  }
  return { u };
}
