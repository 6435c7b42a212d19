// The user's own solver and baseline, as `init` names them in a test and a workflow.
import { existsSync, statSync } from 'node:fs';
import { extname, isAbsolute, join, relative, sep } from 'node:path';
import { InputError } from '../errors.js';
import { INSTALLED_COMMAND, shellCommand } from '../text.js';
import type { Language, Subject } from './starter.js';

/** A path from this folder that needs no quoting in YAML, a shell, Python, Octave or TypeScript. */
function plainPath(given: string): string {
  const fromHere = relative('.', given);
  if (isAbsolute(fromHere) || fromHere.split(sep)[0] === '..')
    throw new InputError(`${given} is outside this folder, so a clone would lack it. Run init at your project's top.`);
  const path = fromHere.replaceAll(sep, '/') || '.';
  if (/^(?!-)[\p{L}\d_./+-]+$/u.test(path)) return path;
  throw new InputError(
    `init cannot write "${given}" into a workflow. Rename it with letters, digits, dots, hyphens and underscores only.`,
  );
}

function languageOf(file: string): Language {
  const ending = extname(file).toLowerCase();
  if (ending === '.py') return 'python';
  if (ending === '.m') return 'octave';
  if (/^\.[cm]?[jt]s$/.test(ending)) return 'typescript';
  throw new InputError(`${file} is not a Python, MATLAB, TypeScript or JavaScript file. Name your solver's file.`);
}

export function ownSolver(file: string, golden?: string): Subject {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new InputError(`There is no file ${file}. Name your solver's file, or none to have a small solver written.`);
  const [language, path] = [languageOf(file), plainPath(file)];
  if (golden !== undefined && !existsSync(join(golden, 'baseline.json'))) {
    const record = shellCommand([...INSTALLED_COMMAND, 'verify', file, '--golden', golden, '--update']);
    throw new InputError(`There is no baseline in ${golden}. Record it first: ${record}`);
  }
  const solver = language === 'typescript' ? `./${path}` : path;
  return { language, own: solver, golden: golden === undefined ? undefined : plainPath(golden) };
}
