// The manual is run: a block marked `file=NAME` is written, and each `sh` block is executed beside those files.
// A command that is to exit other than 0 ends in `# exit N`. A `text` block that directly follows an `sh` block quotes
// its output, with `...` for what is left out. Other blocks are only checked for unknown flags.
import '../support/uncounted.js';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cli, MAIN, ROOT, scratch } from '../support/cli.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true }).flatMap((f) => (f.endsWith('.md') ? `docs/${f}` : [])),
];
const COMMANDS = ['verify', 'drift', 'audit', 'order', 'inspect', 'converge', 'merge', 'solve', 'serve', 'init'];

const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const flagsIn = (text) => text.match(/(?<![\w-])--[a-z][a-z-]*/g) ?? [];
const FLAGS = Object.fromEntries(COMMANDS.map((name) => [name, flagsIn(cli([name, '--help']).stdout)]));
const linesOf = (body) => body.replaceAll('\\\n', ' ').split('\n');

function blocksOf(page) {
  const blocks = read(page).matchAll(/^```(\w*)(?: file=(\S+))?\n(.*?)^```$(?:\n\n```text\n(.*?)^```$)?/gms);
  return [...blocks].map(([, language, file, body, quoted = '']) => ({ language, file, body, quoted }));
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

function anchorsOf(page) {
  const headings =
    read(page)
      .replace(/^```.*?^```$/gms, '')
      .match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

describe.each(PAGES)('%s', (page) => {
  const blocks = blocksOf(page);

  test.runIf(blocks.some(({ language, file }) => language === 'sh' || file))('its examples run', () => {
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
  });

  test('its commands use only flags that exist', () => {
    const unknown = blocks
      .flatMap(({ body }) => linesOf(body))
      .flatMap((line) => {
        const [, name, rest] = /spde-check (\w+)([^|#;>]*)/.exec(line.replace(/"[^"]*"/g, '')) ?? [];
        return COMMANDS.includes(name) ? flagsIn(rest).filter((flag) => !FLAGS[name].includes(flag)) : [];
      });
    expect(unknown).toEqual([]);
  });

  test('its links lead somewhere', () => {
    const links = [...read(page).matchAll(/\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)/g)];
    const broken = links.filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test("the README's example is the one in the repository", () => {
  const { body } = blocksOf('README.md').find(({ file }) => file === 'examples/solver.py');
  expect(read('examples/solver.py').replace(/\n+/g, '\n')).toBe(body.replace(/\n+/g, '\n'));
});

test('the reference names every flag, and the README every page', () => {
  const documented = flagsIn(read('docs/cli.md'));
  expect(
    Object.values(FLAGS)
      .flat()
      .filter((flag) => !documented.includes(flag)),
  ).toEqual([]);
  expect(PAGES.slice(1).filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});
