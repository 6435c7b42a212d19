// The manual's examples are run, and its flags and links checked.
import '../support/uncounted.js';
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cli, ROOT } from '../support/cli.js';
import { blocksOf, expectExamplesToRun, linesOf, read } from './manual.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' }).flatMap((f) =>
    f.endsWith('.md') ? `docs/${f}` : [],
  ),
];
const COMMANDS = ['verify', 'drift', 'audit', 'order', 'inspect', 'converge', 'merge', 'solve', 'serve', 'init'];

const flagsIn = (text) => text.match(/(?<![\w-])--[a-z][a-z-]*/g) ?? [];
const FLAGS = Object.fromEntries(COMMANDS.map((name) => [name, flagsIn(cli([name, '--help']).stdout)]));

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

  // tutorial.long.test.ts runs the tutorial.
  test.runIf(page !== 'docs/tutorial.md' && blocks.some(({ language, file }) => language === 'sh' || file))(
    'its examples run',
    () => {
      expectExamplesToRun(page);
    },
  );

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
