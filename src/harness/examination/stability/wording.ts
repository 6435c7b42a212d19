// What is said of a limit that has been measured.
import { settingOf } from '../../../setting/setting.js';
import type { KnownDescription, OpenSolver } from '../../../solver/solver.js';
import { show } from '../../../text.js';
import type { Finding } from '../../check.js';
import { blame } from '../../diagnosis/clue.js';
import { showProblem } from '../equation.js';
import { limitsOf, type Measured, type Measurement } from './measure.js';

/** What a cfl bounds. */
export const numberName = (solver: KnownDescription): string =>
  settingOf(solver).domain.dimension > 1 ? 'diffusion·dt·(1/dx² + 1/dy²)' : 'diffusion·dt/dx²';

function clause(solver: KnownDescription, { field, limit, sizes, isRefused }: Measured): string {
  const bound = field === 'cfl' ? `${numberName(solver)} = ${show(limit, 3)}` : `dt = ${show(limit, 2)}`;
  return `${isRefused ? 'refuses steps' : 'is unstable'} beyond ${bound} (at n = ${[...new Set(sizes)].join(' and ')})`;
}

/** A sentence without its full stop. */
export const describeLimits = (solver: KnownDescription, { found }: Measurement): string =>
  `The solver ${found.map((each) => clause(solver, each)).join(', and ')}`;

export const remedyFor = (solver: OpenSolver, measurement: Measurement): string =>
  `Declare ${solver.declaration(limitsOf(measurement))}.`;

export const adviceOn = (solver: OpenSolver, measurement: Measurement): string =>
  `The solver has a limit on its step size that it does not declare, so the checks stay within the measured limit. ${remedyFor(solver, measurement)}`;

export const evidenceOf = ({ found }: Measurement): Finding['evidence'] =>
  Object.fromEntries(
    found.flatMap(({ field, limit, value }) => Object.entries({ [field]: limit, [`${field}ToDeclare`]: value })),
  );

/** The refutation, if the description says that the solver bears more than the cfl that was measured. */
export function contradiction(solver: OpenSolver, measurement: Measurement): Finding | undefined {
  const run = measurement.found.find(({ field }) => field === 'cfl')?.run;
  const isPaper = solver.cfl === undefined;
  if (!run || (isPaper && solver.scheme !== 'backward-euler-galerkin')) return undefined;
  const claim = isPaper
    ? "claims the paper's scheme, which is stable at every step size"
    : `declares a cfl of ${solver.cfl}`;
  const remedy = `${isPaper ? 'Leave "scheme" out. ' : ''}${remedyFor(solver, measurement)}`;
  return {
    verdict: 'refuted',
    ...blame('step-limit', `${describeLimits(solver, measurement)}, although it ${claim}.`, { remedy }),
    evidence: evidenceOf(measurement),
    counterexample: showProblem(run),
  };
}
