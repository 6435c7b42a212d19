// Commands that repeat a run.
import { relative } from 'node:path';
import type { Command } from 'commander';
import { INSTALLED_COMMAND, shellCommand } from '../text.js';

/** How this program was started, as a user would type it again. */
export function launcher(): string[] {
  const script = process.argv[1] ?? '';
  if (/node_modules[\\/]/.test(script)) return [...INSTALLED_COMMAND];
  return script.endsWith('.js') ? ['node', relative(process.cwd(), script)] : ['spde-check'];
}

/** Options that change where results go or how fast they come, but not what they are. */
const NOT_REPLAYED = new Set(['json', 'verbose', 'junit', 'html', 'svg', 'csv', 'latex', 'workers', 'only', 'update']);

/** A command line that repeats this run: its arguments, the options that the user gave, and the seed. */
export function replayCommand(command: Command, omit: readonly string[] = []): string {
  const options = command.options.flatMap((option) => {
    const name = option.attributeName();
    const given = command.getOptionValueSource(name) === 'cli' || name === 'seed';
    if (!given || NOT_REPLAYED.has(name) || omit.includes(name)) return [];
    const value: unknown = command.getOptionValue(name);
    const flag = option.long ?? '';
    if (typeof value === 'boolean') return value === option.negate ? [] : [flag];
    // Repeatable options hold lists of strings; a list of numbers was given once, with commas.
    const values: unknown[] = Array.isArray(value) && typeof value[0] === 'string' ? value : [value];
    return values.flatMap((each) => [flag, String(each)]);
  });
  return shellCommand([...launcher(), command.name(), ...command.args, ...options]);
}
