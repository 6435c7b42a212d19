// Installs the package in an empty folder outside the checkout, and uses every part of it as a user would.
//
//   npm run test:package                  from the tarball of `npm pack`
//   npm run test:package -- --git         from this repository's git URL, which holds what is committed
//   npm run test:package -- --node 24     on another release of Node, taken from the npm package `node`
import assert from 'node:assert/strict';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { commitAndClone, root, runner, runWorkflow, tryFunction } from './trial.mjs';

const { values } = parseArgs({ options: { git: { type: 'boolean' }, node: { type: 'string' } } });
const top = mkdtempSync(join(tmpdir(), 'spde-check-package-'));
const project = join(top, 'project');
const INSTALL = 'npm install --prefer-offline --no-audit --no-fund';

// `npm run` puts the checkout's own tools on the path and its settings in the environment; a user has neither.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|config_local)/.test(name)),
);
env.PATH = [
  join(top, 'node_modules/node/bin'),
  join(project, 'node_modules/.bin'),
  ...env.PATH.split(delimiter).filter((folder) => !folder.startsWith(root)),
].join(delimiter);

const run = runner({ cwd: project, env });

function newProject(folder, manifest) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, ...manifest }));
  return folder;
}

function megabytes(folder) {
  const files = readdirSync(folder, { recursive: true }).map((name) => statSync(join(folder, name)));
  return (files.reduce((sum, file) => sum + (file.isFile() ? file.size : 0), 0) / 1e6).toFixed(1);
}

function install() {
  newProject(top, {});
  if (values.node) run(`${INSTALL} node@${values.node}`, { cwd: top });
  console.log(run('node --version', { cwd: top }).trim());
  let source = `git+${pathToFileURL(root).href}`;
  if (!values.git) {
    source = join(top, JSON.parse(run(`npm pack --json --pack-destination "${top}"`, { cwd: root }))[0].filename);
    run(`npx publint --strict "${source}"`, { cwd: root });
    // The package is ESM alone. Node 20.19 and later can require it, which the other profiles do not know.
    run(`npx attw --profile esm-only "${source}"`, { cwd: root });
  }
  run(`${INSTALL} "${source}"`, { cwd: newProject(project, { type: 'module' }) });
  const packages = run('npm ls --all --parseable').trim().split('\n').length - 1;
  console.log(`Installed: ${packages} packages, ${megabytes(join(project, 'node_modules'))} MB.`);
}

function tryCommands() {
  assert(!existsSync(join(project, 'node_modules/vitest')), 'The command line must not need vitest.');
  run('npx --no-install spde-check --version');
  run(
    'spde-check verify --only scheme.residual,golden.trajectories,golden.closed-forms --workers 2 --html verify.html',
  );
  run('spde-check verify --exec "spde-check serve" --only golden.trajectories');
  run('spde-check drift "sin(u) - u^3" --html drift.html');
  assert.match(run('spde-check drift "u^2"', { exit: 1 }), /manual: docs\/checks\/paper\.md/);
  run('spde-check audit --only ou.tail-lower --junit audit.xml --svg plots');
  run('spde-check solve --out paths.csv');
  const study = 'spde-check converge --paths 32 --steps 8,16,32 --modes 8';
  for (const shard of [1, 2]) run(`${study} --shard ${shard}/2 --out shard-${shard}.json`);
  const [merged, whole] = ['spde-check merge shard-1.json shard-2.json', `${study} --workers 2`].map(
    (command) => JSON.parse(run(`${command} --json --out study.json`)).result,
  );
  assert.deepEqual(merged, whole);
  run('spde-check order study.json');
  // The readers of archives and of HDF5 are bundles that only such a file loads. These few frames decide nothing.
  for (const name of ['compressed.npz', 'chunked.h5'])
    run(`spde-check inspect "${join(root, 'test/recordings/fixtures', name)}" --dt 0.1`, { exit: 3 });
}

/** The starter, the library, their types and the vitest entry, in a project of this module `type`. */
function tryProject(type) {
  const cwd = newProject(join(project, type), { type });
  const imports = { module: "await import('spde-check')", commonjs: "require('spde-check')" };
  writeFileSync(
    join(cwd, 'use.js'),
    `(async () => {
       const { checkDrift, solve, verify } = ${imports[type]};
       const [report, { u }] = await Promise.all([
         verify({ solver: './solver.ts', only: 'structure', skip: 'structure.clock,structure.memory', workers: 2 }),
         solve({ steps: 4, modes: 3, paths: 2 }),
       ]);
       console.log(checkDrift('u - u^3').verdict, report.verdict, u.flat(2).length);
     })();`,
  );
  run('spde-check init', { cwd });
  assert.equal(run('node use.js', { cwd }).trim(), 'proved passed 30');
  run('spde-check verify ./solver.ts --only structure.initial,structure.repeat --workers 2', { cwd });
  writeFileSync(
    join(cwd, 'drift.test.ts'),
    `import 'spde-check/vitest';
     import { expect, test } from 'vitest';
     test('a drift', async () => await expect('u - u^3').toSatisfyAssumption());`,
  );
  run('tsc --noEmit --strict --skipLibCheck --module nodenext solver.ts solver.test.ts drift.test.ts', { cwd });
  run('vitest run -t "structure.repeat|a drift"', { cwd });
}

/** The README's way into a project, and then the starter's workflow in a clone from which nothing else can be reached. */
function tryFreshClone() {
  const home = mkdtempSync(join(tmpdir(), 'spde-check-home-'));
  const [cwd, clone] = [join(home, 'mine'), join(top, 'clone')];
  // Nothing of the installation above may help.
  const own = {
    ...env,
    PATH: env.PATH.replace(join(project, 'node_modules/.bin'), ''),
    npm_config_prefer_offline: 'true',
  };
  try {
    mkdirSync(cwd);
    symlinkSync(root, join(home, 'spde-check'));
    const [, route] = /## Install.*?```sh\n(.*?)\n```/s.exec(readFileSync(join(root, 'README.md'), 'utf8'));
    for (const line of route.split('\n')) run(line, { cwd, env: own });
    commitAndClone(run, cwd, run('npx --no-install spde-check init', { cwd, env: own }), clone);
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
  // npm would find the tarball in its cache by its digest, which another machine's cache does not hold.
  const { resolved } = JSON.parse(readFileSync(join(clone, 'package-lock.json'), 'utf8')).packages[
    'node_modules/spde-check'
  ];
  assert(/^file:[^/]+$/.test(resolved) && existsSync(join(clone, resolved.slice('file:'.length))), resolved);
  runWorkflow(run, clone, { env: own });
}

try {
  install();
  tryCommands();
  tryFunction(run, join(project, 'example'));
  run(`${INSTALL} vitest@4 typescript@7`);
  tryProject('module');
  tryProject('commonjs');
  tryFreshClone();
  console.log('The installed package works.');
} finally {
  rmSync(top, { recursive: true, force: true });
}
