import type { Report } from '../../harness/report.js';
import type { Failure } from '../../api/unfinished.js';

/** What the work of a command comes to. */
export interface Outcome {
  /** None where the command's output takes the report's place. */
  report?: Report<unknown>;
  /** What ended the run early; the report then holds what was found until then. */
  failure?: Failure;
  /** Called once every output is written. If it throws, the exit code is 2. */
  onceSaved?: () => void;
}

/** Where the user wants it. */
export interface OutputOptions {
  json?: boolean;
  verbose?: boolean;
  junit?: string;
  html?: string;
  svg?: string;
  csv?: string;
  latex?: string;
}
