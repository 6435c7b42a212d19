// The files that a solver's command names.
import { homedir } from 'node:os';
import { resolve } from 'node:path';

/** Quoted stretches, and all else up to a space or an operator of the shell. A backslash escapes only on POSIX. */
const WORD = process.platform === 'win32' ? /(?:"[^"]*"|[^\s"&|<>()])+/g : /(?:"[^"]*"|'[^']*'|\\.|[^\s"';&|<>()`])+/gs;
const QUOTING = process.platform === 'win32' ? /"([^"]*)"/g : /"([^"]*)"|'([^']*)'|\\(.)/gs;

function wordsOf(command: string): string[] {
  return (command.match(WORD) ?? []).flatMap((raw) => {
    const word = raw.replace(QUOTING, (_, ...parts: unknown[]) => parts.find((part) => part !== undefined) as string);
    // What was quoted may be a command itself, as after sh -c.
    return word === raw ? [word] : [word, ...wordsOf(word)];
  });
}

function expanded(word: string): string {
  return word
    .replace(/^~(?=$|\/)/, homedir)
    .replace(/\$\{?(\w+)\}?/g, (whole, name: string) => process.env[name] ?? whole);
}

/**
 * Every path that a word of the command may mean: itself or the part after its `=`, from here or from a folder that the
 * command changes to. Most do not exist. No shell is run, so what a script or a pattern names is not among them.
 */
export function pathsNamedBy(command: string): string[] {
  const typed = wordsOf(command);
  const words = typed
    .flatMap((word) => [word, word.slice(word.indexOf('=') + 1)])
    .flatMap((word) => [word, expanded(word)]);
  const entered = typed.filter((_, i) => typed[i - 1] === 'cd');
  const folders = ['.', ...entered.map((_, i) => resolve(...entered.slice(0, i + 1).map(expanded)))];
  return [...new Set(words)].flatMap((word) => folders.map((folder) => resolve(folder, word)));
}
