// A run that does not reach its end still has a report, and that report is never green.
import { isError, isExplained, messageOf, type SolverError } from '../errors.js';
import type { CheckResult } from '../harness/check.js';
import { withManual } from '../harness/manual.js';
import { createReport, type Report } from '../harness/report.js';
import { count } from '../text.js';

/** The run, as far as its command line tells. */
export interface Run {
  command: string;
  seed?: number;
  /** The command that repeats it. */
  replay: string;
}

export interface Failure {
  error: unknown;
  /** The ids of the checks that it left without a verdict. */
  unfinished?: string[];
  /** A command that runs those. */
  goOn?: string;
}

const FINISHED = { id: 'run.finished', claim: 'The run reaches its end.', verdict: 'inconclusive' } as const;
const ANSWERS = {
  id: 'solver.answers',
  claim: 'The solver answers every request, so that it can be judged.',
  verdict: 'inconclusive',
} as const;

function failureCheck({ error }: Failure, replay: string): CheckResult {
  if (!isError(error, 'SolverError')) {
    const summary = `${isExplained(error) ? '' : 'A fault in spde-check ended the run: '}${messageOf(error)}`;
    return { ...FINISHED, summary, replay };
  }
  const { message: summary, request }: SolverError = error;
  if (!request) return { ...ANSWERS, summary, replay };
  const { description, answered, file = null } = request;
  const evidence = { request: description, requestFile: file, requestsAnswered: answered, wholeRun: replay };
  return { ...ANSWERS, summary, evidence, replay: request.replay ?? replay };
}

/** The verdicts that were `reached`, if any, and after them one inconclusive check that tells of the failure. */
export function failedReport({ replay, ...run }: Run, failure: Failure, reached?: Report<unknown>): Report<unknown> {
  const { error, unfinished = [], goOn } = failure;
  const title = isError(error, 'SolverError') ? 'The solver could not be run' : 'The run could not be carried out';
  const missing = `The run ended early, and left ${count(unfinished.length, 'check')} without a verdict: ${unfinished.join(', ')}.${goOn ? ` To go on with those: ${goOn}` : ''}`;
  return createReport(
    {
      ...(reached ?? { ...run, title, result: {} }),
      checks: [...(reached?.checks ?? []), withManual(failureCheck(failure, replay))],
      warnings: [...(reached?.warnings ?? []), ...(unfinished.length > 0 ? [missing] : [])],
    },
    false,
  );
}

/** What stands in the report's files from the start of a run until its end. */
export function runningReport({ replay, ...run }: Run): Report<unknown> {
  const summary =
    'The run has not finished: it was interrupted or killed, or is still going on. It has no verdict yet.';
  return createReport({
    ...run,
    title: 'The run has not finished',
    checks: [{ ...FINISHED, summary, replay }],
    result: {},
  });
}
