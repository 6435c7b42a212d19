// A state that is still finite may have blown up all the same, and figures taken from it would mean nothing.
import { BlowUpError } from '../../../errors.js';
import { settingOf } from '../../../setting/setting.js';
import { describeRequest } from '../../../solver/protocol/request.js';
import type { OpenSolver, Paths, SolveRequest } from '../../../solver/solver.js';

/** Checks keep to times in which a drift or a multiplier enlarges the state by far less than this. */
const EXPLOSION = 1e4;

function largestIn(paths: Paths): number {
  let largest = 0;
  for (const path of paths)
    for (const state of path) for (let i = 0; i < state.length; i++) largest = Math.max(largest, Math.abs(state[i]));
  return largest;
}

/** The size of a state that the start and the noise can account for. */
function soundSize(solver: OpenSolver, { initial, sigma, time, steps, increments, ou }: SolveRequest): number {
  const { domain, noise } = settingOf(solver);
  const drawn = sigma * Math.abs(noise.gain) * Math.sqrt((time * noise.level * initial.length) / domain.volume);
  const given = Math.sqrt(steps) * largestIn(increments ?? ou ?? []);
  return (solver.space === 'modes' ? Math.sqrt(domain.volume) : 1) + largestIn([[initial]]) + drawn + given;
}

export function withoutExplosions(solver: OpenSolver): OpenSolver {
  return {
    ...solver,
    async solve(request) {
      const reply = await solver.solve(request);
      const largest = largestIn(reply.u);
      if (largest <= EXPLOSION || largest <= EXPLOSION * soundSize(solver, request)) return reply;
      throw new BlowUpError(
        `The solver blew up: its state grows to thousands of times the size of the initial value and the noise, for ${describeRequest(request)}. See structure.stability.`,
      );
    },
  };
}
