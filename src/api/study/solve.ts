import { parseSettings } from '../../drift/parse.js';
import { InputError, isError } from '../../errors.js';
import { l2Norm } from '../../numerics/norms.js';
import { PATH_FORMATS, type Space } from '../../report/files/paths.js';
import { withSolver } from '../../study/converge.js';
import { keptStep, planSimulation, simulate, type Simulation, type State } from '../../study/run/simulate.js';
import { type Caller, type Outcome, progressOf } from '../caller.js';
import { type Checked, defaultWorkers, type SOLVE } from '../options/commands.js';
import { type NamedSolver, solverOf } from '../options/solver.js';
import { pathsFormatOf } from '../output/run-files.js';
import { inChunks, streamOutput } from '../output/stream.js';
import { holdsObjects, replayCommand, SAME_CALL } from '../replay.js';
import { glimpseOf, solveBlowUpReport, solveReport } from './solve-report.js';
import { addStepAdvice, warnOfStep } from './step-advice.js';

export type SolveRun = Checked<typeof SOLVE> & NamedSolver & { json?: boolean };

/** Is shown the plan before any path is computed, and gives a function that is shown every state. */
export type Keeper = (simulation: Simulation, space: Space) => (state: State) => void;

function refuseClashes(options: SolveRun, { output }: Caller): void {
  const { csv, out } = options;
  if (csv !== undefined && out !== undefined)
    throw new InputError('csv and out both name a file for the paths. Give one.');
  if ((csv ?? out) !== '-') return;
  if (!output) throw new InputError('The library prints nothing, so the paths cannot go to "-". Name a file, or none.');
  const clash = (['json', 'html', 'svg', 'junit', 'latex'] as const).find((name) => options[name] !== undefined);
  if (clash)
    throw new InputError(
      `--${clash} cannot be used while the paths go to standard output, as no report is made. Write the paths to a file.`,
    );
}

export async function runSolve(options: SolveRun, caller: Caller, keeper?: Keeper): Promise<Outcome> {
  refuseClashes(options, caller);
  const { csv, out, space = 'grid', workers = defaultWorkers() } = options;
  const file = csv ?? out;
  const pipe = file === '-' ? caller.output : undefined;
  const format = PATH_FORMATS[pathsFormatOf(out)];
  const spec = { ...options, solver: solverOf(options), parameters: parseSettings(options.set) };
  const replay = holdsObjects(options) ? SAME_CALL : replayCommand([...caller.launcher, 'solve'], options, ['out']);

  const run: Parameters<typeof withSolver<Outcome>>[1] = async (opened) => {
    const simulation = planSimulation(spec, opened.solver);
    const keep = keeper?.(simulation, space);
    const [glimpse, progress] = [glimpseOf(simulation), progressOf(caller, 'step')];
    const { steps, paths } = simulation;
    const own = typeof opened.engine === 'string' ? undefined : opened.engine;
    let largest = 0;

    async function* states(): AsyncGenerator<State> {
      try {
        progress.update(0, paths * steps);
        for await (const state of simulate(simulation, opened, workers)) {
          glimpse.see(state);
          if (own) largest = Math.max(largest, l2Norm(state.modes));
          keep?.(state);
          if (!pipe?.isTerminal) progress.update(state.path * steps + keptStep(simulation, state.index), paths * steps);
          yield state;
        }
      } finally {
        progress.stop();
      }
    }

    try {
      if (file === undefined) for await (const _ of states());
      else if (pipe) await pipe.write(inChunks(format(simulation, space, states())));
      else await streamOutput(file, format(simulation, space, states()), caller.draftEnding);
    } catch (error) {
      await addStepAdvice(error, own);
      if (!isError(error, 'BlowUpError') || pipe) throw error;
      return { report: solveBlowUpReport(simulation, error.message, replay) };
    }
    if (own) await warnOfStep(largest, own);
    return pipe ? {} : { report: solveReport(simulation, glimpse, { space, file, replay }) };
  };
  return withSolver(spec, run, caller.oversight);
}
