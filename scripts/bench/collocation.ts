// `solve --scheme collocation` beside XMDS2, each as a whole process on one core.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { count } from '../../src/text.js';
import { inProject } from '../calibration/subjects.js';
import { figure, inTemporaryFolder, median, optional, printTable, run, runCommand } from './measure.js';

/** The problem of paths.xmds. */
const PATHS = 32;
const PROBLEM = { points: 'centres', drift: 'u^4 - u^5', modes: 512, steps: 8192, paths: PATHS };

/** Keeps the last state alone. */
export function collocate(changes: Record<string, string | number> = {}): ReturnType<typeof runCommand> {
  const every = changes.steps ?? PROBLEM.steps;
  return runCommand('solve', { scheme: 'collocation', ...PROBLEM, every, workers: 1, ...changes });
}

/** The other rows show what the first depends on: steps that damp the noise of most modes, and a grid of 2^j cells. */
const OURS: [name: string, changes: Record<string, string | number>][] = [
  ['spde-check', {}],
  ['the same up to time 0.1, where the noise of every mode counts', { time: 0.1 }],
  ['the same with `--points interior`', { points: 'interior' }],
];

export function besideXmds(rounds: number): void {
  const results = inTemporaryFolder((cwd) => {
    const xmds = (): number => run(join(cwd, 'paths'), [], { cwd }).seconds;
    // Its first run plans the FFTs for later ones, so neither that nor the compilation is counted.
    const first = optional(() => {
      copyFileSync(inProject('scripts/bench/paths.xmds'), join(cwd, 'paths.xmds'));
      run('xmds2', ['paths.xmds'], { cwd });
      return xmds();
    }, 'XMDS2 (Debian: xmds2)');
    return Array.from({ length: rounds }, () => [
      Number.isNaN(first) ? NaN : xmds(),
      ...OURS.map(([, changes]) => collocate(changes).seconds),
    ]);
  });
  printTable(
    [`Collocation, ${count(PATHS, 'path')}`, 'Seconds a path', 'Speed over XMDS2'],
    ['XMDS2', ...OURS.map(([name]) => name)].map((name, i) => [
      name,
      figure(median(results.map((round) => round[i] / PATHS))),
      figure(median(results.map((round) => round[0] / round[i])), '×'),
    ]),
  );
}
