import { parseSettings } from '../drift/parse.js';
import { InputError, isError } from '../errors.js';
import { PATH_FORMATS, type Space } from '../report/files/paths.js';
import { glimpseOf, solveBlowUpReport, solveReport } from '../api/study/solve-report.js';
import { withSolver } from '../study/converge.js';
import { keptStep, planSimulation, simulate, type State } from '../study/run/simulate.js';
import type { Outcome, OutputOptions } from './output/outcome.js';
import { pathsFormatOf } from './output/run-files.js';
import { streamOutput } from './output/stream.js';
import { showProgress } from './progress.js';
import { solverSource } from './solver-options.js';
import type { ProblemOptions } from './study-options.js';

export interface SolveOptions extends ProblemOptions, OutputOptions {
  out?: string;
  steps?: number;
  modes?: number;
  every?: number;
  space: Space;
  workers: number;
}

export async function solve(module: string | undefined, options: SolveOptions, replay: string): Promise<Outcome> {
  const { csv, out, space } = options;
  const file = csv ?? out;
  const piped = file === '-';
  const clash = (['json', 'html', 'svg', 'junit', 'latex'] as const).find((name) => options[name] !== undefined);
  if (piped && clash)
    throw new InputError(`Paths on standard output leave no room for a report, so not for --${clash}. Name a file.`);
  const format = PATH_FORMATS[pathsFormatOf(out)];
  const spec = { ...options, solver: solverSource(module, options), parameters: parseSettings(options.set) };

  return withSolver(spec, async (opened) => {
    const simulation = planSimulation(spec, opened.solver);
    const [glimpse, progress] = [glimpseOf(simulation), showProgress('step')];
    const { steps, paths } = simulation;

    async function* states(): AsyncGenerator<State> {
      try {
        progress.update(0, paths * steps);
        for await (const state of simulate(simulation, opened, options.workers)) {
          glimpse.see(state);
          if (!(piped && process.stdout.isTTY))
            progress.update(state.path * steps + keptStep(simulation, state.index), paths * steps);
          yield state;
        }
      } finally {
        progress.stop();
      }
    }

    try {
      if (file === undefined) for await (const _ of states());
      else await streamOutput(file, format(simulation, space, states()));
    } catch (error) {
      if (!isError(error, 'BlowUpError') || piped) throw error;
      return { report: solveBlowUpReport(simulation, error.message, replay) };
    }
    return piped ? {} : { report: solveReport(simulation, glimpse, { space, file, replay }) };
  });
}
