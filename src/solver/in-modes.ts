import { createHash } from 'node:crypto';
import { gridToModes, modesToGrid } from '../numerics/basis.js';
import type { OpenSolver, Paths, SolveReply, SolveRequest } from './solver.js';

/** Numbers computed and returned for one request: at most 45 MB of JSON, and seconds for a slow solver. */
const NUMBERS_A_REQUEST = 2 ** 21;

/** The seed of the batch that starts at this path. It is hashed, so that it is not the next seed that a caller uses. */
function batchSeed(seed: number, firstPath: number): number {
  return firstPath === 0 ? seed : createHash('sha256').update(`${seed} ${firstPath}`).digest().readUInt32LE() >>> 1;
}

/**
 * Solves a request whose vectors are sine coefficients, whatever space the solver works in, and answers in the same.
 * A large request is put to the solver in batches of paths, which depend on the request alone.
 */
export async function solveInModes(solver: OpenSolver, request: SolveRequest): Promise<SolveReply> {
  const { n, steps, save, paths, initial, ou, increments, seed } = request;
  const onGrid = solver.space === 'grid';
  const convert = (given: Paths, transform: (vector: Float64Array) => Float64Array): Paths =>
    onGrid ? given.map((path) => path.map((vector) => transform(vector))) : given;
  const batch = Math.max(1, Math.floor(NUMBERS_A_REQUEST / (n * (steps + save.length))));
  const u: Paths = [];
  for (let first = 0; first < paths; first += batch) {
    const end = Math.min(first + batch, paths);
    const reply = await solver.solve({
      ...request,
      paths: end - first,
      initial: onGrid ? modesToGrid(initial) : initial,
      ...(ou && { ou: convert(ou.slice(first, end), modesToGrid) }),
      ...(increments && { increments: convert(increments.slice(first, end), modesToGrid) }),
      ...(seed !== undefined && { seed: batchSeed(seed, first) }),
    });
    for (const path of convert(reply.u, gridToModes)) u.push(path);
  }
  return { u };
}
