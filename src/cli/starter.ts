// Copies a starter from starters/ into the current folder.
import { closeSync, lstatSync, mkdirSync, openSync, readFileSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError, messageOf } from '../errors.js';
import { writeAll } from '../files/descriptor.js';
import { INSTALLED_COMMAND, shellCommand } from '../text.js';

/** The installer for Windows provides no python3. */
const PYTHON = process.platform === 'win32' ? 'python' : 'python3';

const WORKFLOW = '.github/workflows/spde-check.yml';

const STARTERS = {
  typescript: {
    files: ['solver.ts', 'solver.test.ts'],
    needs: 'vitest (npm install --save-dev vitest@4)',
    solver: './solver.ts',
    test: 'npx --no-install vitest run',
  },
  python: {
    files: ['solver.py', 'test_solver.py'],
    needs: `NumPy (${PYTHON} -m pip install numpy)`,
    solver: `--exec "${PYTHON} solver.py"`,
    test: `${PYTHON} -m unittest`,
  },
  octave: {
    files: ['solver.m', 'test_solver.m'],
    needs: 'Octave 7 or later',
    solver: '--exec "octave-cli -q --eval solver"',
    test: 'octave-cli -q test_solver.m',
  },
};

export type Language = keyof typeof STARTERS;

export const LANGUAGES = Object.keys(STARTERS);

/** What stands where this file is to go: the file itself, even as a broken link, or a file in place of its folder. */
function obstacle(file: string): string | undefined {
  const parts = file.split('/');
  return parts
    .map((_, i) => parts.slice(0, i + 1).join('/'))
    .find(
      (path) =>
        lstatSync(path, { throwIfNoEntry: false }) &&
        (path === file || !statSync(path, { throwIfNoEntry: false })?.isDirectory()),
    );
}

/** Writes every file or none. */
function copyAll(files: string[], language: Language): void {
  const made: string[] = [];
  let remedy = 'Run init in an empty folder, and copy what you need.';
  try {
    const taken = files.flatMap((file) => obstacle(file) ?? []);
    if (taken.length > 0) throw new Error(`${taken.join(', ')} ${taken.length > 1 ? 'are' : 'is'} in the way`);
    remedy = 'Run init in a folder that you may write to, and that has room.';
    for (const file of files) {
      const template = new URL(`starters/${language}/${file === WORKFLOW ? 'workflow.yml' : file}`, import.meta.url);
      const newFolder = mkdirSync(dirname(file), { recursive: true });
      if (newFolder !== undefined) made.push(newFolder);
      const descriptor = openSync(file, 'wx');
      made.push(file);
      try {
        writeAll(descriptor, readFileSync(template));
      } finally {
        closeSync(descriptor);
      }
    }
  } catch (error) {
    for (const path of made) rmSync(path, { recursive: true, force: true });
    throw new InputError(`Nothing was written: ${messageOf(error)}. ${remedy}`);
  }
}

/** Writes the starter, and returns what to do next. `tarball` is the one that spde-check is installed from. */
export function writeStarter(language: Language, tarball?: string): string {
  const { files, needs, solver, test } = STARTERS[language];
  copyAll([...files, WORKFLOW], language);
  return `Wrote ${files.join(', ')} and ${WORKFLOW}.

  1. Have these installed:   spde-check, as a dependency in package.json, and ${needs}
  2. See it pass:            ${INSTALLED_COMMAND.join(' ')} verify ${solver}
  3. Put your scheme in ${files[0]}, at YOUR TIME STEP, and make the description there true of it.
  4. Run it as a test:       ${test}
  5. Commit these files with package.json and package-lock.json, and add node_modules/ and .spde-check/ to .gitignore.
${tarball === undefined ? '' : `  6. Commit the package too: ${shellCommand(['git', 'add', '-f', tarball])}\n`}`;
}
