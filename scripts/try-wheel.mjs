// Builds the wheel, installs it in a fresh virtual environment outside the checkout, and uses it as a user would.
//
//   npm run test:wheel
//   npm run test:wheel -- --python python3.9     with another interpreter
import assert from 'node:assert/strict';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { parseArgs } from 'node:util';
import { commitAndClone, root, runner, runWorkflow, tryFunction } from './trial.mjs';

const { values } = parseArgs({ options: { python: { type: 'string', default: 'python3' } } });
const top = mkdtempSync(join(tmpdir(), 'spde-check-wheel-'));
const bin = join(top, 'venv/bin');
const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const wheel = `spde_check-${version}-py3-none-any.whl`;

function folder(name) {
  mkdirSync(join(top, name));
  return join(top, name);
}

const system = process.env.PATH.split(delimiter).filter((entry) => !entry.startsWith(root));
const env = {
  ...process.env,
  VIRTUAL_ENV: join(top, 'venv'),
  PATH: [bin, ...system].join(delimiter),
  // Byte-compiling all of NumPy would take longer than the install. What is used is compiled once, when imported.
  PIP_COMPILE: '0',
  PYTHONDONTWRITEBYTECODE: '',
};
const run = runner({ cwd: top, env });

// The commands see Node, but neither npm nor any other program of the system.
const onlyNode = folder('node');
symlinkSync(process.execPath, join(onlyNode, 'node'));
const runBare = runner({ cwd: top, env: { ...env, PATH: [bin, onlyNode].join(delimiter) } });

function install() {
  run(`${values.python} -m venv venv`, { env: process.env });
  run(`npm run wheel -- --wheel-dir "${top}"`, { cwd: root });
  run(`pip install ./${wheel}`);
  run('python -c "import numpy.random"');
}

/** Each part that is a file of its own or a library: threads, the kernel, golden data, plots and TypeScript. */
function tryCommands() {
  assert(!existsSync(join(bin, 'pytest')), 'The command line must not need pytest.');
  assert.equal(runBare('python -m spde_check --version').trim(), version);
  runBare('spde-check verify --only scheme.residual,golden.trajectories --workers 2 --html verify.html');
  assert.match(readFileSync(join(top, 'verify.html'), 'utf8'), /golden\.trajectories/);
  runBare('spde-check order - --csv order.csv', { input: 'h,error\n0.4,0.16\n0.2,0.04\n0.1,0.01' });
  assert.match(runBare('spde-check explain noise.scale'), /If it refutes/);
  const cwd = folder('typescript');
  runBare('spde-check init --language typescript', { cwd });
  runBare('spde-check verify ./solver.ts --only noise.scale', { cwd });
  assert.match(tryFunction(runBare, folder('example')), /replay:? +spde-check verify solver\.py/);
}

/** The end of the tutorial: its mended solver's workflow, in a clone that has to install spde-check and pytest for itself. */
function tryFreshClone() {
  const [cwd, clone] = [folder('mine'), join(top, 'clone')];
  cpSync(join(top, wheel), join(cwd, wheel));
  const tutorial = readFileSync(join(root, 'docs/tutorial.md'), 'utf8');
  for (const [, name, text] of tutorial.matchAll(/^```python file=(\S+)\n(.*?)^```$/gms))
    writeFileSync(join(cwd, name), text);
  runBare('spde-check verify solver.py --golden baseline --only baseline --update', { cwd });
  commitAndClone(run, cwd, runBare('spde-check init solver.py --golden baseline', { cwd }), clone);
  rmSync(cwd, { recursive: true });
  run('pip uninstall --yes spde-check');
  runWorkflow(run, clone);
  assert(readdirSync(join(clone, '.spde-check')).includes('report.html'));
  assert.match(readFileSync(join(clone, 'spde-check.xml'), 'utf8'), /baseline\.pathwise/);
}

try {
  install();
  tryCommands();
  tryFreshClone();
  run('pip install pytest-xdist');
  console.log(run(`pytest -q -p no:cacheprovider "${join(root, 'test/wheel')}"`));
  console.log('The installed wheel works.');
} finally {
  rmSync(top, { recursive: true, force: true });
}
