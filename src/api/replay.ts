// Commands that repeat a run.
import { shellCommand } from '../text.js';
import { FILES } from './options/commands.js';

/** Options that change where results go, how fast they come or which of them are wanted, but not what they are. */
const NOT_REPLAYED = [...Object.keys(FILES), 'json', 'verbose', 'workers', 'only', 'skip', 'update'];

/** The library's names for the argument of a command. */
const ARGUMENTS = ['solver', 'claims', 'recording'];

function wordsOf([name, value]: [string, unknown]): string[] {
  const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  if (value === undefined || typeof value === 'boolean') return value ? [flag] : [];
  // Repeatable options hold lists of strings; a list of numbers was given once, with commas. An object is a shard.
  if (Array.isArray(value))
    return typeof value[0] === 'string' ? value.flatMap((each) => [flag, each]) : [flag, value.join(',')];
  return [flag, typeof value === 'object' ? Object.values(value!).join('/') : `${value as string | number}`];
}

/** The arguments among a run's options. An object is something that no command line can name. */
export function argumentsIn(options: object): unknown[] {
  return ARGUMENTS.flatMap((name) => [(options as Record<string, unknown>)[name]]).filter(
    (given) => given !== undefined,
  );
}

/** A command line that starts with `words` and has all these options but those to `omit`, in their order. */
export function commandLine(words: readonly string[], options: object, omit: readonly string[] = []): string {
  const flags = Object.entries(options).filter(([name]) => !omit.includes(name) && !ARGUMENTS.includes(name));
  return shellCommand([...words, ...argumentsIn(options).map(String), ...flags.flatMap(wordsOf)]);
}

/** The same with only the options on which a result depends. */
export function replayCommand(words: readonly string[], options: object, omit: readonly string[] = []): string {
  return commandLine(words, options, [...NOT_REPLAYED, ...omit]);
}

/** Whether the run has a solver or claims in memory, so that it can be neither typed nor sent to a thread. */
export function holdsObjects(options: object): boolean {
  return argumentsIn(options).some((given) => typeof given !== 'string');
}

/** What stands for the replay command of such a run. */
export const SAME_CALL = 'make the same call again; it is seeded';
