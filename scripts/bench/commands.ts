// The time and the memory of the commands that users run most, each as a whole process.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { shellCommand } from '../../src/text.js';
import { inProject } from '../calibration/subjects.js';
import { figure, inTemporaryFolder, printTable, runWords } from './measure.js';

const words = (line: string): string[] => line.split(' ');

const VERDICTS = [
  ['verify'],
  words('verify src/cli/starters/python/solver.py'),
  words('verify src/cli/starters/octave/solver.m'),
  words('verify examples/solver.py'),
  words('verify test/languages/matlab/ring.m'),
  words('verify test/languages/python/torus.py'),
  words('audit --html audit.html'),
  words('audit --full'),
  ...['u - u^3', 'u^2*sin(u) - u^3', '(u + 0.3)^60 - (u - 0.123456789)^63'].map((formula) => ['drift', formula]),
];

const STUDIES = [
  words('converge --paths 200000 --modes 1 --steps 1,2 --reference-steps 4'),
  words('solve --paths 100 --out paths.npy'),
  words('solve --paths 1000 --out paths.npy'),
  ['converge', '--exec', 'node test/study/solvers/differences.mjs'],
  [
    'converge',
    '--exec',
    'node test/study/solvers/differences.mjs',
    ...words('--modes 512 --steps 512,1024 --reference-steps 8192 --paths 2'),
  ],
];

const FOLDERS = ['examples', 'src/cli/starters', 'test/languages', 'test/study/solvers'];

export function timeCommands(): void {
  inTemporaryFolder((cwd) => {
    for (const folder of FOLDERS) cpSync(inProject(folder), join(cwd, folder), { recursive: true });
    for (const commands of [VERDICTS, STUDIES]) {
      const rows = commands.map((command) => {
        const { seconds, megabytes } = runWords(command, cwd);
        return [`\`${shellCommand(command)}\``, figure(seconds), figure(megabytes)];
      });
      printTable(['Command', 'Seconds', 'Peak MB'], rows);
    }
  });
}
