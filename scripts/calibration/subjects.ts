// The solvers and claims that the error rates are measured on.
import { fileURLToPath } from 'node:url';
import { createJiti } from 'jiti';
import type { Check } from '../../src/harness/check.js';
import { SCHEMES } from '../../src/solver/schemes/index.js';
import type { Solver, SolverSource } from '../../src/solver/solver.js';
import { shellCommand } from '../../src/text.js';

export const GROUPS = [
  'zoo',
  'unseen',
  'smallest',
  'correct',
  'builtin',
  'numpy',
  'settings',
  'fields',
  'honest',
  'functions',
] as const;
export type Group = (typeof GROUPS)[number];

export interface Specimen {
  name: string;
  solver: Solver | SolverSource;
  /** For a faulty solver, the check that points at its cause. */
  refutedBy?: string;
  /** And that cause. */
  cause?: string;
  /** Whether the usual test is run on it too. That is set on the paper's interval, and takes steps that are long for the grid. */
  hasBand?: boolean;
}

/** A path from the project's root; this file runs from dist/scripts/calibration. */
export const inProject = (path: string): string => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

const loader = createJiti(import.meta.url, { interopDefault: false });

export const CLAIM_FILES = ['numbers', 'fields', 'rounding', 'refinements'];

export async function claimsIn(file: string): Promise<Check[]> {
  return loader.import<Check[]>(inProject(`test/harness/claims/textbook/${file}.ts`), { default: true });
}

async function listIn<Item>(file: string, name: string): Promise<Item[]> {
  return (await loader.import<Record<string, Item[]>>(inProject(`test/faults/${file}`)))[name];
}

const inPython = (file: string, names: string[]): Specimen[] =>
  names.map((name) => ({
    name,
    solver: { kind: 'exec', command: shellCommand(['python3', inProject(`test/solvers/${file}`), name]) },
  }));

const withBand = (specimen: Specimen): Specimen => ({ ...specimen, hasBand: true });
const named = (solver: Solver): Specimen => ({ name: solver.name, solver });

const SUBJECTS: Record<Group, () => Specimen[] | Promise<Specimen[]>> = {
  zoo: async () => [
    ...(await listIn<Specimen>('zoo.ts', 'ZOO')).map(withBand),
    ...(await listIn<Specimen>('settings/zoo.ts', 'ZOO_IN_SETTINGS')),
    ...(await listIn<Specimen>('fields/zoo.ts', 'ZOO_OF_FIELDS')),
    ...(await listIn<Specimen>('state/zoo.ts', 'ZOO_OF_STATE')),
    ...(await listIn<Specimen>('local/zoo.ts', 'ZOO_OF_LOCAL_FAULTS')),
    ...(await listIn<Specimen>('stream/zoo.ts', 'ZOO_OF_STREAMS')),
    ...(await listIn<Specimen>('steps/zoo.ts', 'ZOO_OF_STEPS')),
    ...(await listIn<Specimen>('blind/zoo.ts', 'BLIND_ZOO')),
    ...(await listIn<Specimen>('subtle.ts', 'SUBTLE')).map((each) => ({
      ...each,
      ...inPython('subtle_solvers.py', [each.name])[0],
    })),
  ],
  unseen: async () =>
    (await listIn<Specimen>('unseen.ts', 'UNSEEN')).map((each) => ({
      ...each,
      ...inPython('unseen/serve.py', [each.name])[0],
    })),
  smallest: () => listIn<Specimen>('smallest.ts', 'SMALLEST'),
  correct: async () => [
    ...(await listIn<Solver>('correct.ts', 'CORRECT')).map(named).map(withBand),
    ...[
      ...(await listIn<Solver>('settings/correct.ts', 'CORRECT_IN_SETTINGS')),
      ...(await listIn<Solver>('fields/correct.ts', 'CORRECT_FIELDS')),
      ...(await listIn<Solver>('local/correct.ts', 'CORRECT_NEAR_LOCAL_FAULTS')),
      ...(await listIn<Solver>('stream/correct.ts', 'CORRECT_DRAWS')),
      ...(await listIn<Solver>('steps/correct.ts', 'CORRECT_STEPS')),
      ...(await listIn<Solver>('blind/correct.ts', 'CORRECT_BLIND')),
    ].map(named),
  ],
  builtin: () => SCHEMES.map(({ description: { name } }) => ({ name, solver: { kind: 'builtin', scheme: name } })),
  numpy: () => [
    ...inPython('numpy_solver.py', ['galerkin', 'exponential', 'finite-difference']),
    ...inPython('subtle_solvers.py', ['explicit', 'refuses-unstable-steps']),
  ],
  settings: () => [
    ...inPython('field_solvers.py', [
      'periodic-explicit',
      'neumann-centres',
      'neumann-ends',
      'dirichlet-ends',
      'periodic-ends',
    ]),
    ...inPython('styled_solvers.py', ['ghost-cells', 'roll', 'rfft', 'matrix', 'elements']),
  ],
  fields: () => [
    ...inPython('field_solvers.py', [
      'periodic-coloured',
      'dirichlet-coloured',
      'neumann-kernel',
      'one-brownian-motion',
      'anderson',
      'stratonovich',
      'plane-coloured',
      'plane-lattice',
    ]),
    ...inPython('styled_fields.py', [
      'circulant',
      'cholesky',
      'five-point',
      'heun',
      'milstein',
      'fft2',
      'corrected-euler',
    ]),
  ],
  honest: async () => [
    ...inPython('honest_solvers.py', [
      ...[
        'substeps',
        'substeps-drawn',
        'sbdf2',
        'sbdf2-plain',
        'ab2',
        'cnab',
        'rk4',
        'theta',
        'lie',
        'strang',
        'strang-outside',
      ],
      ...['elements', 'elements-neumann', 'elements-ring', 'elements-explicit'],
      ...['single', 'single-ring', 'single-explicit', 'tiny-step', 'tiny-step-explicit'],
    ]),
    ...inPython('unseen/serve.py', await listIn<string>('unseen.ts', 'UNSEEN_BASES')),
  ],
  functions: () =>
    [
      ...['ring', 'neumann', 'multistep', 'built_in', 'single', 'torus'].map((name) => `python/${name}.py`),
      ...['ring', 'cells'].map((name) => `matlab/${name}.m`),
    ].map((name) => ({ name, solver: { kind: 'module', path: inProject(`test/languages/${name}`) } })),
};

export const subjectsOf = async (group: Group): Promise<Specimen[]> => SUBJECTS[group]();

export async function subjectNamed(group: Group, name: string): Promise<Specimen> {
  return (await subjectsOf(group)).find((subject) => subject.name === name)!;
}
