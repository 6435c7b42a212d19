import type { Command } from 'commander';
import { solverOf } from '../../api/options/solver.js';
import { warn } from '../process.js';
import { addSolverOptions } from '../solver-options.js';

export function register(program: Command): void {
  const command = program
    .command('serve')
    .description('offer the built-in solver, or your module, on protocol 1: JSON Lines on standard input and output');
  addSolverOptions(command).action(async (module: string | undefined, options: Parameters<typeof solverOf>[0]) => {
    const [{ openSolver }, { serve }] = await Promise.all([
      import('../../solver/guarded-solver.js'),
      import('../../solver/protocol/serve.js'),
    ]);
    const solver = await openSolver(solverOf({ ...options, solver: module }), { warn });
    // The reader may leave at any time.
    process.exitCode = 0;
    try {
      await serve({ ...solver, warnings: undefined }, process.stdin, process.stdout, process.stderr);
    } finally {
      await solver.close();
    }
  });
}
