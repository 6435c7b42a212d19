import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT, scratch } from './cli.js';

/** A user's project with these files, in which spde-check, vitest and TypeScript stand as npm would install them. */
export function project(files = {}) {
  const folder = scratch();
  const link = (target, path) => {
    mkdirSync(dirname(join(folder, 'node_modules', path)), { recursive: true });
    symlinkSync(target, join(folder, 'node_modules', path));
  };
  // A copy, as vitest treats a linked package as source of the project's own.
  for (const part of ['package.json', 'dist/src', 'dist/properties', 'golden', 'docs/checks']) {
    cpSync(join(ROOT, part), join(folder, 'node_modules/spde-check', part), { recursive: true });
  }
  link(join(ROOT, 'node_modules'), 'spde-check/node_modules');
  link('../spde-check/dist/src/cli/main.js', '.bin/spde-check');
  for (const name of ['vitest', '@types', '.bin/vitest', '.bin/tsc']) link(join(ROOT, 'node_modules', name), name);
  for (const [name, text] of Object.entries({ 'package.json': '{}', ...files }))
    writeFileSync(join(folder, name), text);

  // Our own vitest's settings, and the recording of coverage, are not the user's.
  const inherited = Object.entries(process.env).filter(([name]) => !/^(VITEST|NODE_V8_COVERAGE)/.test(name));
  const env = { ...Object.fromEntries(inherited), NO_COLOR: '1', npm_config_offline: 'true' };
  return {
    folder,
    read: (name) => readFileSync(join(folder, name), 'utf8'),
    /** Runs a line of the shell there. */
    run: (command) => {
      const { status, stdout, stderr } = spawnSync(command, { shell: true, cwd: folder, env, encoding: 'utf8' });
      return { status, output: stdout + stderr };
    },
  };
}
