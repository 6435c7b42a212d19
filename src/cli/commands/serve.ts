import type { Command } from 'commander';
import type { solverOf } from '../../api/options/solver.js';
import { setOption } from '../options.js';
import { warn } from '../process.js';
import { addSolverOptions } from '../solver-options.js';

export function register(program: Command): void {
  const command = program
    .command('serve')
    .description('offer the built-in solver, or your module, on the protocol: JSON Lines on standard input and output');
  addSolverOptions(command)
    .addOption(setOption())
    .action(async (module: string | undefined, options: Parameters<typeof solverOf>[0]) => {
      const [named, { openSolver }, { serve }] = await Promise.all([
        import('../../api/options/solver.js'),
        import('../../solver/guarded-solver.js'),
        import('../../solver/protocol/serve.js'),
      ]);
      const solver = await openSolver(named.solverOf({ ...options, solver: module }), { warn });
      // The reader may leave at any time.
      process.exitCode = 0;
      try {
        await serve({ ...solver, warnings: undefined }, process.stdin, process.stdout, process.stderr);
      } finally {
        await solver.close();
      }
    });
}
