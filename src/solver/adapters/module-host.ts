// The process in which a user's solver module runs: see module.ts.
import { createJiti } from 'jiti';
import { isError, SolverError } from '../../errors.js';
import { callSolver, describeThrown } from './object.js';
import { type PackedRequest, unpackRequest } from '../protocol/packing.js';
import { fieldsOf } from '../protocol/fields.js';
import type { Solver } from '../solver.js';

export interface HostMessage {
  from: 'spde-check';
  value?: unknown;
  error?: { name: string; message: string };
}

async function load(path: string): Promise<Solver> {
  // With interopDefault, every call between the user's files goes through a proxy, at 15 times the cost.
  const exports = await createJiti(import.meta.url, { interopDefault: false }).import<{
    default?: { default?: unknown };
  }>(path);
  // CommonJS compiled from an ES module has its default export one level further down.
  const candidates = [exports?.default, exports?.default?.default, exports] as (Partial<Solver> | undefined)[];
  const solver = candidates.find((candidate) => typeof candidate?.solve === 'function');
  if (solver) return solver as Solver;
  throw new SolverError('exports no solver. End it with: export default { name, space, noise, orders, solve }.');
}

async function tell(doing: string, work: () => Promise<unknown>): Promise<void> {
  const message: HostMessage = { from: 'spde-check' };
  try {
    message.value = await work();
  } catch (thrown) {
    const error =
      isError(thrown, 'SolverError') || isError(thrown, 'BlowUpError')
        ? thrown
        : new SolverError(`failed while ${doing}: ${describeThrown(thrown)}`);
    message.error = { name: error.name, message: error.message };
  }
  process.send?.(message);
}

process.stdin.on('end', () => process.exit()).resume();

await tell('loading', async () => {
  const solver = await load(process.argv[2]);
  process.on('message', (packed: PackedRequest) => {
    const request = unpackRequest(packed);
    void tell('answering', () => callSolver(solver, { ...request, save: [...request.save] }, request));
  });
  return JSON.parse(JSON.stringify(fieldsOf(solver))) as unknown;
});
