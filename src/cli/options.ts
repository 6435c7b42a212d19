// Options that several commands share. Like the command files, this loads nothing heavy: --help must be quick.
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Caller, Outcome } from '../api/caller.js';
import { defaultWorkers, type Rules, SUITE, SUITE_DEFAULTS } from '../api/options/commands.js';
import { type Rule, whole } from '../api/options/rules.js';
import { messageOf } from '../errors.js';

/** A rule as the parser of a flag's text. */
export function parser<Value>(rule: Rule<Value>): (text: string) => Value {
  return (text) => {
    try {
      return rule(text);
    } catch (error) {
      throw new InvalidArgumentError(messageOf(error));
    }
  };
}

/** A flag that is read by the rule of its name, as the library's option is. */
export function flag(rules: Rules, flags: string, description: string): Option {
  const option = new Option(flags, description);
  const rule = rules[option.attributeName()];
  return 'choices' in rule ? option.choices(rule.choices as string[]) : option.argParser(parser(rule));
}

export function integerOption(least: number, most: number): (text: string) => number {
  return parser(whole(least, most));
}

/** A parser for an option that may be given several times. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function seedOption(): Option {
  return flag(SUITE, '--seed <n>', 'seed of every random choice').default(SUITE_DEFAULTS.seed);
}

let processors: number | undefined;

export function workersOption(): Option {
  processors ??= defaultWorkers();
  return flag(SUITE, '--workers <n>', 'threads to use; results do not depend on it').default(
    processors,
    `${processors}, the available processors`,
  );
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

/** The options that the user gave, and the seed, in the order of the flags. The work knows the other defaults. */
function givenOptions(command: Command): Record<string, unknown> {
  const names = command.options.map((option) => option.attributeName());
  const given = names.filter((name) => name === 'seed' || command.getOptionValueSource(name) === 'cli');
  return Object.fromEntries(given.map((name) => [name, command.getOptionValue(name)]));
}

/** Gives the command its output options, and `work` as its action. */
export function addReportingAction<Options>(
  command: Command,
  work: (args: string[], options: Options, caller: Caller) => Promise<Outcome>,
): Command {
  return addOutputOptions(command).action(async () => {
    const { reporting } = await import('./reporting.js');
    await reporting(command, (caller) => work(command.args, givenOptions(command) as Options, caller));
  });
}
