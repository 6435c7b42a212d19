// The options of converge, merge and solve. Like the command files, this loads nothing heavy.
import { type Command, Option } from 'commander';
import { InputError } from '../errors.js';
import { DEFAULT_ALPHA } from '../harness/report.js';
import { DEFAULTS, LIMITS } from '../study/plan/limits.js';
import { type Expectation, type Norm, NORMS } from '../study/study.js';
import { integerOption, numberOption, positiveNumber, seedOption, setOption } from './options.js';
import { addSolverOptions, type SolverOptions } from './solver-options.js';

export interface ProblemOptions extends SolverOptions {
  drift?: string;
  initial?: string;
  set?: string[];
  time?: number;
  diffusion?: number;
  sigma?: number;
  paths?: number;
  seed: number;
}

export function addProblemOptions(command: Command, defaultPaths: number): Command {
  return addSolverOptions(command)
    .optionsGroup('Problem, du = (diffusion u_xx + f(u)) dt + sigma dW:')
    .option('--drift <formula>', `the drift f (default: "${DEFAULTS.drift}")`)
    .option('--initial <data>', 'a formula in x, "sin(pi*x)"; one in k, "1/k^2"; or coefficients, 1,0,0.5 (default: 0)')
    .addOption(setOption())
    .option('--time <t>', 'the final time (default: 1)', positiveNumber)
    .option('--diffusion <nu>', '(default: 1)', positiveNumber)
    .option(
      '--sigma <size>',
      '(default: 1)',
      numberOption('a number of at least 0', (sigma) => sigma >= 0),
    )
    .option('--paths <n>', `(default: ${defaultPaths})`, integerOption(1, LIMITS.paths))
    .addOption(seedOption());
}

export interface ExpectOptions {
  expect?: number;
  margin?: number;
  norm?: Norm;
  alpha?: number;
}

export function addExpectOptions(command: Command): Command {
  return command
    .optionsGroup('Assertion:')
    .option('--expect <order>', 'claim at least this order', positiveNumber)
    .option('--margin <width>', 'claim instead that the order is this close to --expect', positiveNumber)
    .addOption(new Option('--norm <name>', 'the norm of the claim (default: supL2)').choices(NORMS))
    .option(
      '--alpha <chance>',
      `chance of a wrong verdict (default: ${DEFAULT_ALPHA})`,
      numberOption('a number from 1e-9 to 0.2', (alpha) => alpha >= 1e-9 && alpha <= 0.2),
    );
}

export function expectationOf(options: ExpectOptions): Expectation | undefined {
  const { expect: order, margin, norm = 'supL2', alpha = DEFAULT_ALPHA } = options;
  if (order !== undefined) return { order, margin, norm, alpha };
  const stray = (['margin', 'norm', 'alpha'] as const).find((name) => options[name] !== undefined);
  if (stray) throw new InputError(`--${stray} qualifies a claim, and none is made. Add one, such as --expect 0.5.`);
  return undefined;
}
