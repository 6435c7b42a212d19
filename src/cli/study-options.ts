// The options of converge, merge and solve. Like the command files, this loads nothing heavy.
import type { Command } from 'commander';
import { EXPECT, PROBLEM } from '../api/options/commands.js';
import { DEFAULT_ALPHA } from '../harness/report.js';
import { DEFAULTS } from '../study/plan/limits.js';
import { flag, seedOption, setOption } from './options.js';
import { addSolverOptions } from './solver-options.js';

export function addProblemOptions(command: Command, defaults: { paths: string; time: string }): Command {
  return addSolverOptions(command)
    .optionsGroup('Problem, du = (diffusion Δu + f(u)) dt + sigma g(u) dW:')
    .option('--drift <formula>', `the drift f (default: "${DEFAULTS.drift}")`)
    .option(
      '--initial <data>',
      'a formula in x (and y), "sin(pi*x)"; one in k, "1/k^2"; or coefficients, 1,0,0.5 (default: 0, unless the multiplier is small at 0)',
    )
    .addOption(setOption())
    .addOption(flag(PROBLEM, '--time <t>', `the final time (default: ${defaults.time})`))
    .addOption(flag(PROBLEM, '--diffusion <nu>', 'the factor of the Laplacian (default: 1)'))
    .addOption(flag(PROBLEM, '--sigma <size>', 'the strength of the noise (default: 1)'))
    .addOption(flag(PROBLEM, '--paths <n>', `number of sample paths (default: ${defaults.paths})`))
    .addOption(seedOption());
}

export function addExpectOptions(command: Command): Command {
  return command
    .optionsGroup('Assertion:')
    .addOption(flag(EXPECT, '--expect <order>', 'test that the order is at least this'))
    .addOption(flag(EXPECT, '--margin <width>', 'test instead that the order is this close to --expect'))
    .addOption(
      flag(
        EXPECT,
        '--norm <name>',
        'the norm that --expect is about (default: supL2; with an observable, the weak order)',
      ),
    )
    .addOption(flag(EXPECT, '--alpha <chance>', `chance of a wrong verdict (default: ${DEFAULT_ALPHA})`));
}
