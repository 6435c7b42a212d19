import { join } from 'node:path';
import { expect, test } from 'vitest';
import { NORMS } from '../../../src/study/study.js';
import { cli, cliJson, scratch } from '../../support/cli.js';
import spectral from '../solvers/spectral.mjs';
import { gap, refusal, SOLVERS, study, words } from '../support.js';

const SMALL = { drift: '0', initial: 'x*(1-x)', steps: [2, 4, 8], modes: [6], paths: 19 };

test.each([
  ['time', {}],
  ['space', { steps: [16], modes: [2, 4, 7] }],
  ['both', { modes: [2, 3, 4], reference: 'builtin' }],
])("a user's implicit Euler has the errors of the built-in one, refining %s", async (_, levels) => {
  const theirs = await study({ ...SMALL, ...levels, solver: spectral });
  const ours = await study({ ...SMALL, ...levels, solver: { kind: 'builtin', scheme: 'implicit-euler' } });
  // The same noise and the same recursion: only rounding differs.
  for (const norm of NORMS) expect(gap(theirs.errors[norm], ours.errors[norm])).toBeLessThan(1e-11);
});

test.each([
  ['a module in modes', { kind: 'module', path: join(SOLVERS, 'spectral.mjs') }],
  ['a command on a grid', { kind: 'exec', command: `node "${join(SOLVERS, 'differences.mjs')}"` }],
])('%s gives the same digits from one thread and from two', async (_, solver) => {
  const spec = { solver, steps: [2, 4], modes: [6], referenceSteps: 8, paths: 21 };
  expect(await study(spec, { workers: 2 })).toEqual(await study(spec));
});

test('a solver on a grid is measured in sine modes', async () => {
  const solver = { kind: 'exec', command: `node "${join(SOLVERS, 'differences.mjs')}"` };
  const spec = { solver, sigma: 0, initial: [1], time: 0.1, steps: [8], modes: [3, 7, 15], reference: 'builtin' };
  const { errors } = await study(spec);
  // sin(πx) is an eigenvector of the second difference, with this eigenvalue in place of π².
  const eigenvalue = (n) => (2 * (n + 1) * Math.sin(Math.PI / (2 * (n + 1)))) ** 2;
  const decay = (lambda) => (1 + (0.1 / 8) * lambda) ** -8;
  const exact = spec.modes.map((n) => decay(eigenvalue(n)) - decay(Math.PI ** 2));
  // Rounding of 1e-15 in errors of 1e-3.
  expect(gap(errors.finalL2, exact)).toBeLessThan(1e-10);
});

test('a solver that takes only a seed is refused, as its levels cannot share noise', async () => {
  await expect(study({ solver: { ...spectral, noise: ['seed'] } })).rejects.toEqual(refusal(/takes only a seed/));
});

test('a request too large for a solver is refused before anything is asked', async () => {
  const solver = { ...spectral, solve: () => expect.unreachable() };
  await expect(study({ solver, modes: [4096] })).rejects.toEqual(refusal(/limit is 4,194,304 values a path/));
});

/** A command that describes itself, and then does `reply` for each request of several paths. */
function failing(reply) {
  const script = `console.log(JSON.stringify(${JSON.stringify({ protocol: 1, ...spectral })}));
    require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
      const { paths, save, n } = JSON.parse(line);
      const all = (value) => console.log(JSON.stringify({ u: Array(paths).fill(save.map(() => Array(n).fill(value))) }));
      if (paths === 1) all(0); else ${reply};
    })`;
  return ['converge', '--exec', `node -e '${script}'`, ...words('--steps 4,8 --modes 2 --paths 32 --workers 2')];
}

test('a solver that blows up in a thread is refuted, at the first paths that do', () => {
  const { status, report } = cliJson(failing('all(null)'), { cwd: scratch() });
  expect([status, report.checks[0].id, report.verdict]).toEqual([1, 'study.finite', 'refuted']);
  expect(report.checks[0].summary).toMatch(/^Among paths 0 to 15 of the study: The solver blew up/);
});

test('a solver that crashes in a thread is no finding', () => {
  const { status, stdout, stderr } = cli(failing('process.exit(7)'), { cwd: scratch() });
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^error: The solver .*\b7\b/s);
});

test('what a solver has fixed cannot be asked otherwise', async () => {
  await expect(study({ solver: spectral, drift: '-u^3' })).rejects.toEqual(refusal(/drift fixed at 0/));
});
