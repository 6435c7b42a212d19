import type { Command } from 'commander';
import { recordingSuite, verifySuite } from '../../properties/suites.js';
import { InputError } from '../errors.js';
import { prepareBaseline, RECORD_ID, unusedBaseline } from '../harness/baseline/index.js';
import type { SuiteResults } from '../harness/runner/suite.js';
import { verifyReport } from '../api/suite/report.js';
import { openSolver } from '../solver/guarded-solver.js';
import type { SolverSource } from '../solver/solver.js';
import type { Outcome } from './output/outcome.js';
import { replayCommand } from './replay.js';
import { runFromCommand } from './run-suite.js';
import { type SolverOptions, solverSource } from './solver-options.js';
import type { SuiteOptions } from './suite-options.js';

interface VerifyOptions extends SuiteOptions, SolverOptions {
  golden?: string;
  update?: boolean;
}

const namesIn = ({ only }: VerifyOptions): string[] | undefined => only?.flatMap((list) => list.split(','));
const isBaseline = (name: string): boolean => /^baseline\b/.test(name.trim());

/** Runs the checks, and then records the baseline if none refuted the solver. `--only baseline` records at once. */
async function checkAndRecord(command: Command, solver: SolverSource, folder: string): Promise<SuiteResults> {
  const only = namesIn(command.opts<VerifyOptions>())?.filter((name) => !isBaseline(name));
  const suite = verifySuite({ builtin: solver.kind === 'builtin' });
  // These checks are replayed without the baseline, which may not exist yet.
  const replay = replayCommand(command, ['golden']);
  const checked = only?.length === 0 ? undefined : await runFromCommand(command, { suite, solver, only, replay });
  if (checked?.failure)
    return { ...checked, failure: { ...checked.failure, unfinished: [...checked.failure.unfinished, RECORD_ID] } };
  const checks = checked?.checks ?? [];
  const refuted = checks.filter(({ verdict }) => verdict === 'refuted').map(({ id }) => id);
  try {
    const recorded = await runFromCommand(command, {
      suite: recordingSuite(folder, refuted),
      solver,
      only: [],
      replay: `${replayCommand(command)} --update`,
    });
    return { ...recorded, checks: [...checks, ...recorded.checks] };
  } catch (error) {
    if (!checked) throw error;
    return { ...checked, failure: { error, unfinished: [RECORD_ID] } };
  }
}

export async function runVerify(command: Command, module: string | undefined): Promise<Outcome> {
  const options = command.opts<VerifyOptions>();
  const { golden, update } = options;
  const solver = solverSource(module, options);
  if (golden?.trim() === '' || (golden === undefined && (update || namesIn(options)?.some(isBaseline)))) {
    throw new InputError(`Name the baseline's folder, as in: --golden golden${update ? ' --update' : ''}.`);
  }
  if (golden !== undefined) {
    const open = await openSolver(solver);
    try {
      prepareBaseline({ folder: golden, update }, open);
    } finally {
      await open.close();
    }
  }
  const results =
    golden !== undefined && update
      ? await checkAndRecord(command, solver, golden)
      : await runFromCommand(command, { suite: verifySuite({ builtin: solver.kind === 'builtin', golden }), solver });
  const { checks, failure } = results;
  const warnings = golden === undefined || failure ? [] : unusedBaseline({ folder: golden }, checks);
  return { report: { ...verifyReport(results), warnings }, failure };
}
