import type { Command } from 'commander';
import { admit } from '../drift/assumption.js';
import { parseDrift, parseSettings } from '../drift/parse.js';
import { runSuite, type SuiteRun, type SuiteResults } from '../harness/runner/suite.js';
import { showProgress } from './progress.js';
import { replayCommand } from './replay.js';
import type { SuiteOptions } from './suite-options.js';

/** Runs a suite as the command line asks, showing its progress. An inadmissible drift stops it with the reason. */
export async function runFromCommand(
  command: Command,
  run: Pick<SuiteRun, 'suite' | 'solver'> & Partial<Pick<SuiteRun, 'full' | 'only' | 'replay'>>,
): Promise<SuiteResults> {
  const options = command.opts<SuiteOptions>();
  const { only, seed, alpha, budget, workers } = options;
  const drift = admit(parseDrift(options.drift, parseSettings(options.set ?? [])));
  const progress = showProgress('check');
  const onProgress = (done: number, total: number): void => progress.update(done, total);
  try {
    return await runSuite({
      drift,
      only,
      seed,
      alpha,
      budget,
      workers,
      replay: replayCommand(command),
      onProgress,
      full: false,
      ...run,
    });
  } finally {
    progress.stop();
  }
}
