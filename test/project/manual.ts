// Runs a page of the manual: a block marked `file=NAME` is written, and each `sh` block is executed beside those files.
// A command that is to exit other than 0 ends in `# exit N`. A `text` block that is the next after an `sh` block quotes
// its output, with `...` for what is left out.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { expect } from 'vitest';
import { MAIN, ROOT, scratch } from '../support/cli.js';

export const read = (page) => readFileSync(join(ROOT, page), 'utf8');
export const linesOf = (body) => body.replaceAll('\\\n', ' ').split('\n');

export function blocksOf(page) {
  const blocks = [...read(page).matchAll(/^```(\w*)(?: file=(\S+))?\n(.*?)^```$/gms)];
  const quoteIn = ([, language, file, body] = []) => (language === 'text' && !file ? body : '');
  return blocks.map(([, language, file, body], i) => ({ language, file, body, quoted: quoteIn(blocks[i + 1]) }));
}

/** The quoted lines that the output lacks. Columns are as wide as the checks that ran make them, so spaces do not count. */
function misquoted(quoted, output) {
  const squeezed = (text) => text.replace(/\s+/g, ' ').trim();
  return quoted
    .split('\n')
    .filter((line) => line.split('...').some((part) => !squeezed(output).includes(squeezed(part))));
}

/** An empty project in which this build is installed. */
function project() {
  const cwd = scratch();
  mkdirSync(join(cwd, 'node_modules/.bin'), { recursive: true });
  symlinkSync(ROOT, join(cwd, 'node_modules/spde-check'));
  symlinkSync(MAIN, join(cwd, 'node_modules/.bin/spde-check'));
  for (const part of ['vitest', 'fast-check', '@types', '.bin/vitest', '.bin/tsc'])
    symlinkSync(join(ROOT, 'node_modules', part), join(cwd, 'node_modules', part));
  writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }');
  const env = { ...process.env, PATH: join(cwd, 'node_modules/.bin') + delimiter + process.env.PATH };
  // The examples repeat what other tests cover, and run faster unmeasured.
  env.NODE_V8_COVERAGE = '';
  return {
    cwd,
    expectExit: (command, code) => {
      const run = spawnSync(command.replaceAll('npx --no-install ', ''), { cwd, env, shell: 'bash', encoding: 'utf8' });
      expect(run.status, `${command}\n${run.stdout}\n${run.stderr}`).toBe(code);
      return run.stdout + run.stderr;
    },
  };
}

export function expectExamplesToRun(page) {
  const blocks = blocksOf(page);
  const { cwd, expectExit } = project();
  for (const { language, file, body, quoted } of blocks) {
    if (file) {
      mkdirSync(dirname(join(cwd, file)), { recursive: true });
      writeFileSync(join(cwd, file), body);
    } else if (language === 'sh') {
      // Installing, starting and testing from a clone are what CI itself does.
      const commands = linesOf(body)
        .map((line) => line.replace(/^npm start -- /, 'spde-check verify '))
        .filter((line) => line.trim() && !/^(#|npm |git clone)/.test(line));
      const output = commands.map((command) => expectExit(command, Number(/# exit (\d)/.exec(command)?.[1] ?? 0)));
      if (commands.length > 0) expect.soft(misquoted(quoted, output.join('')), output.join('')).toEqual([]);
    }
  }
  const typed = blocks.flatMap(({ file }) => (file?.endsWith('.ts') ? file : []));
  if (typed.length > 0)
    expectExit(`tsc --noEmit --strict --skipLibCheck --types node --module nodenext ${typed.join(' ')}`, 0);
}
