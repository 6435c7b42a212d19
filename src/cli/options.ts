// Options that several commands share. Like the command files, this loads nothing heavy: --help must be quick.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_SEED } from '../harness/report.js';
import { usableProcessors } from '../machine/processors.js';
import type { Outcome } from './output/outcome.js';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** A parser for a finite number, written as a decimal, a fraction (1/4) or a power (2^-13), that `accepts` agrees to. */
export function numberOption(
  wanted: string,
  accepts: (value: number) => boolean = () => true,
): (text: string) => number {
  return (text) => {
    const parts = text.trim().split(/([/^])/);
    const [left, right] = [parts[0], parts[2] ?? '1'].map((part) => (DECIMAL.test(part) ? Number(part) : NaN));
    const value = parts[1] === '^' ? left ** right : left / right;
    if (parts.length > 3 || Number.isNaN(left + right) || !Number.isFinite(value) || !accepts(value)) {
      throw new InvalidArgumentError(`Give ${wanted}.`);
    }
    return value;
  };
}

export function integerOption(least: number, most: number): (text: string) => number {
  return numberOption(`a whole number from ${least} to ${most}`, (n) => Number.isInteger(n) && n >= least && n <= most);
}

export const positiveNumber = numberOption('a number above 0', (value) => value > 0);

/** A parser for an option that may be given several times. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function seedOption(): Option {
  return new Option('--seed <n>', 'seed of every random choice')
    .argParser(integerOption(0, 2 ** 32 - 1))
    .default(DEFAULT_SEED);
}

let processors: number | undefined;

export function workersOption(): Option {
  processors ??= Math.min(usableProcessors(), 256);
  return new Option('--workers <n>', 'threads to use; results do not depend on it')
    .argParser(integerOption(1, 256))
    .default(processors, `${processors}, the processors that it may use`);
}

export function setOption(): Option {
  return new Option('--set <name=value>', 'give a parameter of the formula its value; repeatable').argParser(repeated);
}

function addOutputOptions(command: Command): Command {
  return command
    .optionsGroup('Output:')
    .option('--json', 'print the report as one JSON object')
    .option('--verbose', "show every check's claim, power and replay command")
    .option('--junit <file>', 'also write JUnit XML')
    .option('--html <file>', 'also write a self-contained HTML page')
    .option('--svg <folder>', 'also write each plot as an SVG file')
    .option('--csv <file>', 'also write the tables as CSV')
    .option('--latex <file>', 'also write the tables as LaTeX');
}

/** Gives the command its output options, and `work` as its action. `work` gets the arguments of an action. */
export function addReportingAction<Arguments extends unknown[]>(
  command: Command,
  work: (...given: Arguments) => Promise<Outcome>,
): Command {
  return addOutputOptions(command).action(async (...given: unknown[]) => {
    await (await import('./output/reporting.js')).reporting(command, () => work(...(given as Arguments)));
  });
}
