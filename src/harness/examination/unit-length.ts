// Any solver, seen as one on a domain of length 1.
//
// With x = L y, the equation on (0, L) is that on (0, 1) with the diffusion divided by L² and sigma by √L. Times, values
// and the drift stay as they are. So a check chooses its constants once, and they suit every length.
import { settingOf } from '../../setting/setting.js';
import type { OpenSolver, Paths } from '../../solver/solver.js';

/** What turns a check's figures into the solver's. `amplitude` multiplies sigma and the coefficients of modes. */
export interface Units {
  length: number;
  diffusion: number;
  amplitude: number;
}

export function onUnitLength(solver: OpenSolver): { solver: OpenSolver; units: Units } {
  const { length, boundary } = settingOf(solver).domain;
  const units = { length, diffusion: length ** 2, amplitude: Math.sqrt(length) };
  if (length === 1) return { solver, units };

  const { fixed = {} } = solver;
  const factor = solver.space === 'modes' ? units.amplitude : 1;
  const times = (paths: Paths, by: number): Paths =>
    by === 1 ? paths : paths.map((path) => path.map((state) => state.map((c) => by * c)));
  const solve: OpenSolver['solve'] = async (request) => {
    const { initial, ou, increments } = request;
    const { u } = await solver.solve({
      ...request,
      diffusion: fixed.diffusion ?? request.diffusion * units.diffusion,
      sigma: fixed.sigma ?? request.sigma * units.amplitude,
      initial: initial.map((c) => factor * c),
      ...(ou && { ou: times(ou, factor) }),
      ...(increments && { increments: times(increments, factor) }),
    });
    return { u: times(u, 1 / factor) };
  };
  const scaled = {
    drift: fixed.drift,
    diffusion: fixed.diffusion && fixed.diffusion / units.diffusion,
    sigma: fixed.sigma && fixed.sigma / units.amplitude,
  };
  return { solver: { ...solver, domain: { length: 1, boundary }, fixed: scaled, solve }, units };
}
