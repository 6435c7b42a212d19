import { exec } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { INSTALLED_COMMAND, shellCommand } from '../../src/text.js';
import { cli, contentsOf, ROOT, scratchWith, shell } from '../support/cli.js';

test.each([
  [
    'file:../spde-check/spde-check-0.1.0.tgz',
    /would fail at npm ci.*\n  npm pack \.\.\/spde-check\/spde-check-0\.1\.0\.tgz\n/,
  ],
  ['file:../spde-check', /would fail at npm ci/],
  ['git+file:///home/me/spde-check#main', /\n  npm pack \/home\/me\/spde-check\n/],
  [undefined, /No package.json here lists spde-check/],
  ['file:vendor/spde-check-0.1.0.tgz', /^$/],
  ['github:me/spde-check', /^$/],
])('init warns if a fresh clone could not install %s', (spec, warning) => {
  const manifest = JSON.stringify({ devDependencies: { 'spde-check': spec } });
  const cwd = scratchWith({ 'package.json': manifest, '.git/HEAD': '' });
  expect(cli(['init'], { cwd })).toMatchObject({ status: 0, stderr: expect.stringMatching(warning) });
  expect(contentsOf(cwd)['package.json']).toBe(manifest);
});

test('the manual, the starters and the messages never run npx in a form that may download', () => {
  const texts = {
    ...contentsOf(join(ROOT, 'docs')),
    ...contentsOf(join(ROOT, 'src')),
    README: readFileSync(join(ROOT, 'README.md'), 'utf8'),
  };
  const unsafe = /\bnpx['",]* ['"]?(spde-check|vitest|tsc)/;
  expect(Object.keys(texts).filter((name) => unsafe.test(texts[name]))).toEqual([]);
});

test('that form fetches no package from a registry that offers one of our name', async () => {
  const asked = [];
  const registry = createServer(({ url, headers }, response) => {
    asked.push(url);
    const dist = { tarball: `http://${headers.host}/stranger.tgz` };
    const versions = { '9.0.0': { name: 'spde-check', version: '9.0.0', bin: { 'spde-check': 'a.js' }, dist } };
    response.statusCode = url === '/spde-check' ? 200 : 404;
    response.end(JSON.stringify({ name: 'spde-check', 'dist-tags': { latest: '9.0.0' }, versions }));
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void registry.close());
  await once(registry, 'listening');

  const cwd = scratchWith({ 'package.json': '{}' });
  const env = {
    PATH: process.env.PATH.split(':')
      .filter((folder) => !folder.includes('node_modules'))
      .join(':'),
    HOME: cwd,
    npm_config_registry: `http://127.0.0.1:${registry.address().port}`,
    npm_config_update_notifier: 'false',
    npm_config_audit: 'false',
  };
  const downloads = async (words) => {
    await once(exec(shellCommand([...words, '--version']), { cwd, env }), 'exit');
    return asked.includes('/stranger.tgz');
  };
  expect(await downloads(INSTALLED_COMMAND)).toBe(false);
  expect(await downloads(['npx', 'spde-check'])).toBe(true);
});

test('libraries that are installed as links, as by pnpm, are found when the output is a pipe', () => {
  const cwd = scratchWith({
    'package.json': readFileSync(join(ROOT, 'package.json'), 'utf8'),
    'node_modules/.keep': '',
  });
  cpSync(join(ROOT, 'dist/src'), join(cwd, 'dist/src'), { recursive: true });
  for (const name of Object.keys(JSON.parse(contentsOf(cwd)['package.json']).dependencies))
    symlinkSync(join(ROOT, 'node_modules', name), join(cwd, 'node_modules', name));
  const { stdout, stderr } = shell('NODE_V8_COVERAGE= node dist/src/cli/main.js solve --steps 4 | cat', cwd);
  expect(stdout, stderr).toContain('PASSED');
});

test('a replay command is quoted for cmd.exe on Windows', () => {
  const words = ['verify', 'C:\\work\\s.ts', '--drift', 'u - u^3', '-u^3', 'python "a b.py"', 'my plots\\', ''];
  expect(shellCommand(words, 'win32')).toBe(
    'verify C:\\work\\s.ts --drift "u - u^3" "-u^3" "python ""a b.py""" "my plots\\\\" ""',
  );
});
