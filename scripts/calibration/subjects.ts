// The solvers that the error rates are measured on.
import { fileURLToPath } from 'node:url';
import { createJiti } from 'jiti';
import { SCHEMES } from '../../src/solver/schemes/index.js';
import type { Solver, SolverSource } from '../../src/solver/solver.js';
import { shellCommand } from '../../src/text.js';

export type Group = 'zoo' | 'correct' | 'builtin' | 'numpy';

export interface Specimen {
  name: string;
  solver: Solver | SolverSource;
  /** For a faulty solver, the check that points at its cause. */
  refutedBy?: string;
}

/** A path from the project's root; this file runs from dist/scripts/calibration. */
export const inProject = (path: string): string => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

const loader = createJiti(import.meta.url, { interopDefault: false });
const faults = <Exports>(file: string): Promise<Exports> => loader.import<Exports>(inProject(`test/faults/${file}`));

export async function subjectsOf(group: Group): Promise<Specimen[]> {
  if (group === 'zoo') return (await faults<{ ZOO: Specimen[] }>('zoo.ts')).ZOO;
  if (group === 'correct') {
    return (await faults<{ CORRECT: Solver[] }>('correct.ts')).CORRECT.map((solver) => ({ name: solver.name, solver }));
  }
  if (group === 'builtin') {
    return SCHEMES.map(({ description: { name } }) => ({ name, solver: { kind: 'builtin', scheme: name } }));
  }
  return ['galerkin', 'exponential', 'finite-difference'].map((name) => ({
    name,
    solver: { kind: 'exec', command: shellCommand(['python3', inProject('test/solvers/numpy_solver.py'), name]) },
  }));
}

export async function subjectNamed(group: Group, name: string): Promise<Specimen> {
  return (await subjectsOf(group)).find((subject) => subject.name === name)!;
}
