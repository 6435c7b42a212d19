import type { Check } from '../../../src/harness/check.js';
import { minus, squaredNorm } from '../../../src/harness/fields.js';
import { type GoldenTrajectory, readGolden } from '../../../src/harness/golden.js';
import { SCHEME_TOLERANCE, unlessPaperScheme } from '../../../src/harness/paper/scheme-trial.js';
import { solveInModes } from '../../../src/solver/in-modes.js';
import { objection } from '../../../src/solver/protocol/request.js';
import type { KnownDescription, OpenSolver, SolveRequest } from '../../../src/solver/solver.js';
import { count, show } from '../../../src/text.js';

function requestOf({ n, steps, time, diffusion, sigma, drift, initial, ou }: GoldenTrajectory): SolveRequest {
  const given = { initial: Float64Array.from(initial), ou: [ou.map((values) => Float64Array.from(values))] };
  return { n, steps, time, diffusion, sigma, drift, ...given, paths: 1, save: ou.map((_, m) => m + 1) };
}

/** The largest distance from the golden states, as a share of 1 + their size, and the step where it is. */
async function distance(solver: OpenSolver, trajectory: GoldenTrajectory): Promise<[number, number]> {
  const { u } = await solveInModes(solver, requestOf(trajectory));
  const distances = trajectory.u.map(
    (state, m) => Math.sqrt(squaredNorm(minus(state, [...u[0][m]]))) / (1 + Math.sqrt(squaredNorm(state))),
  );
  const largest = Math.max(...distances);
  return [largest, distances.indexOf(largest) + 1];
}

/** Our own solver is held to 1e-9; others to what the protocol's claim promises. */
export function goldenTrajectories(tolerance = SCHEME_TOLERANCE): Check {
  const casesFor = (solver: KnownDescription): GoldenTrajectory[] =>
    readGolden('trajectories').filter((each) => objection(solver, requestOf(each)) === undefined);
  return {
    id: 'golden.trajectories',
    claim: 'On given noise the solver follows trajectories computed by another method in another language.',
    source: 'golden/trajectories.json',
    skip: (subject) =>
      unlessPaperScheme(subject) ??
      (casesFor(subject.solver).length > 0
        ? undefined
        : 'The solver\'s description allows none of the stored problems, which need "ou" noise.'),
    async run({ solver }) {
      const cases = casesFor(solver);
      let worst = 0;
      for (const each of cases) {
        const [largest, step] = await distance(solver, each);
        if (!(largest <= tolerance)) {
          return {
            verdict: 'refuted',
            summary: `The state is off by ${show(largest, 2)} at step ${step}, where ${tolerance} is allowed. See scheme.residual for a smaller case.`,
            counterexample: `"${each.name}": f = ${each.drift.expression}, n = ${each.n}, ${each.steps} steps to time ${each.time}`,
          };
        }
        worst = Math.max(worst, largest);
      }
      const left = readGolden('trajectories').length - cases.length;
      return {
        verdict: 'passed',
        summary: `${count(cases.length, 'trajectory agrees', 'trajectories agree')} to ${show(worst, 2)}${left > 0 ? `; the solver's description rules out ${left} more` : ''}.`,
        evidence: { trajectories: cases.length, largestDifference: worst },
        power: `a relative difference of ${tolerance} at any step would have been detected`,
      };
    },
  };
}
