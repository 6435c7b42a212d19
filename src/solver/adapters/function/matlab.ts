import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError, SolverError } from '../../../errors.js';
import { fileChannel } from './channel.js';
import { findProgram, type Greeting, type Language, type Parameter, withOneThread } from './language.js';

const HOSTS = fileURLToPath(new URL('../../../languages/matlab', import.meta.url));

/** Paths come through the environment, so that no name of a file is ever read as code. */
const STATEMENT = "addpath(getenv('SPDE_CHECK_HOST')); spde_check_host";

const OCTAVE_FLAGS = ['--no-gui', '--no-history', '--quiet', '--eval'];
/** On Windows, -wait ties the command to the end of MATLAB. */
const MATLAB_FLAGS = process.platform === 'win32' ? ['-wait', '-batch'] : ['-batch'];

const FORM = 'function [description, solve] = solver(), which returns a struct and a function handle';

const noSolver = (path: string): string =>
  `is not of the form ${FORM}. If the file speaks the protocol, run it with --exec "octave-cli -q --eval ${basename(path, '.m')}".`;

function findMatlab(asked?: string): string {
  const found = (asked === undefined ? ['matlab', 'octave-cli', 'octave'] : [asked]).map(findProgram).find(Boolean);
  if (found) return found;
  const cause = asked === undefined ? 'Neither MATLAB nor Octave is on the path' : `--matlab ${asked} names no program`;
  throw new InputError(`${cause}. Give the program with --matlab, as in --matlab /usr/local/MATLAB/R2024a/bin/matlab.`);
}

/** A file's code without its comments, and with continued lines joined. */
function codeIn(path: string): string {
  return readFileSync(path, 'utf8')
    .replace(/^\s*[%#]\{\s*$[^]*?^\s*[%#]\}\s*$/gm, '')
    .replace(/[%#].*|(\.\.\..*\r?\n)/g, (_, continued?: string) => (continued ? ' ' : ''))
    .trim();
}

/** A script or a function without outputs would be run for nothing, and might never end. */
function refuseOtherForms(path: string): void {
  const name = basename(path).slice(0, -'.m'.length);
  if (!/^[a-z]\w*$/i.test(name)) {
    throw new InputError(`MATLAB cannot call a file named ${name}.m. Use a letter, and then letters, digits and _.`);
  }
  if (!/^function\b[^=(\n]*=/.test(codeIn(path))) throw new InputError(`${path} ${noSolver(path)}`);
}

/** An anonymous function shows its parameters. Those of a named one stand in its file. */
function parameters(greeting: Greeting): Parameter[] {
  const { handle, files } = greeting as Greeting & { handle: string; files: string[] };
  const name = /\w*$/.exec(handle)![0];
  const heading = new RegExp(String.raw`\bfunction\b[^=(\n]*=\s*${name}\s*\(([^)]*)\)`);
  const inFile = (): RegExpExecArray | undefined =>
    files.flatMap((file) => (file.endsWith('.m') ? [heading.exec(codeIn(file))] : [])).find(Boolean) ?? undefined;
  const list = (/^@\s*\(([^)]*)\)/.exec(handle) ?? inFile())?.[1];
  if (list === undefined) {
    throw new SolverError(
      `returns a handle of ${handle}, whose arguments cannot be read. Name them, as in @(u0, dx, dt, steps, sigma) ${name}(u0, dx, dt, steps, sigma).`,
    );
  }
  const names = list.split(/[\s,]+/).filter((each) => each !== '' && each !== 'varargin');
  if (names.includes('rng')) {
    throw new SolverError(
      'takes the argument rng, which only Python solvers get. Remove it: randn is seeded for each call.',
    );
  }
  return names.map((each) => ({ name: each }));
}

export const MATLAB: Language = {
  start(path, { matlab }, timeoutSeconds) {
    refuseOtherForms(path);
    const program = findMatlab(matlab);
    const flags = /octave/i.test(basename(program)) ? OCTAVE_FLAGS : MATLAB_FLAGS;
    const env = {
      ...withOneThread({}),
      SPDE_CHECK_HOST: HOSTS,
      SPDE_CHECK_HERE: process.cwd(),
      SPDE_CHECK_SOLVER: resolve(path),
    };
    return fileChannel([program, ...flags, STATEMENT], timeoutSeconds, env);
  },
  parameters,
  isColumnMajor: true,
  syntax: { operators: { '*': '.*', '/': './', '^': '.^', '!=': '~=' }, call: (name) => name },
  words: {
    declare: (name, value) => `'${name}', ${typeof value === 'string' ? `'${value}'` : value} in the description`,
    noSolver,
    ownNoise: "Draw with randn, and leave out rng('shuffle')",
    real: 'real(u)',
    copy: 'each state as it is computed',
  },
};
