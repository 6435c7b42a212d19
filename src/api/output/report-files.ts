// The files in which a run leaves its report. From the start of the run on, those that hold a verdict tell of this run.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, isError, messageOf } from '../../errors.js';
import { destinationOf, existingIdentity } from '../../files/destination.js';
import { writeOutput } from '../../files/write.js';
import type { Figure, Table } from '../../harness/exhibits.js';
import type { Report } from '../../harness/report.js';
import { distinctNames, slug } from '../../report/safe-names.js';
import { objectionToReplacing } from './guard.js';
import type { Output, ReportFormat, RunFiles } from './run-files.js';

const tablesOf = (report: Report<unknown>): Table[] => [report, ...report.checks].flatMap((part) => part.tables ?? []);
const figuresOf = (report: Report<unknown>): Figure[] =>
  [report, ...report.checks].flatMap((part) => part.figures ?? []);

/** Each renderer is loaded only when its file is written. */
const RENDERERS: Record<Exclude<ReportFormat, 'svg'>, (report: Report<unknown>) => Promise<string>> = {
  junit: async (report) => (await import('../../report/files/junit.js')).renderJUnit(report),
  html: async (report) => (await import('../../report/html/page.js')).renderHtml(report),
  json: async (report) => `${JSON.stringify(report)}\n`,
  csv: async (report) => (await import('../../report/files/csv.js')).renderCsv(tablesOf(report)),
  latex: async (report) => (await import('../../report/files/latex.js')).renderLatex(tablesOf(report)),
};

export const holdsVerdict = ({ format }: Output): boolean => ['junit', 'html', 'json'].includes(format);

/** The files of one output, each with a function that gives its text. */
function filesOf(output: Output, report: Report<unknown>): [path: string, render: () => Promise<string>][] {
  const { path, format } = output;
  if (format !== 'svg')
    return format in RENDERERS ? [[path, () => RENDERERS[format as keyof typeof RENDERERS](report)]] : [];
  const distinct = distinctNames();
  return figuresOf(report).map((figure) => [
    join(path, `${distinct(slug(figure.name, 'figure'))}.svg`),
    async () => (await import('../../report/plot/figure.js')).renderSvg(figure),
  ]);
}

/** A warning for each kind of output for which the report has nothing. */
export function emptyOutputs(outputs: readonly Output[], report: Report<unknown>): string[] {
  const wanted = (...formats: string[]): boolean => outputs.some(({ format }) => formats.includes(format));
  return [
    wanted('svg') && figuresOf(report).length === 0 && 'plots, so --svg wrote nothing',
    wanted('csv', 'latex') && tablesOf(report).length === 0 && 'tables, so their file is empty',
  ].flatMap((lack) => (lack ? [`This report has no ${lack}.`] : []));
}

/** By path, how to put back what stood there before the run. */
export type Originals = Map<string, () => void>;

/**
 * Puts the report of an unfinished run in each file that holds a verdict. A signal handler could not do that for
 * kill -9, on Windows, or while this thread computes.
 */
export async function markUnfinished(outputs: readonly Output[], report: Report<unknown>): Promise<Originals> {
  const originals: Originals = new Map();
  for (const output of outputs.filter(holdsVerdict)) {
    const [destination, [[path, render]]] = [destinationOf(output.path), filesOf(output, report)];
    if (destination.kind !== 'file') continue;
    try {
      const old = existingIdentity(path) === undefined ? undefined : readFileSync(path);
      const restore = (): void => (old ? writeOutput(path, old) : rmSync(destination.path, { force: true }));
      // Tried first, so that a file is left alone where there would be no room to put it back.
      restore();
      writeOutput(path, await render());
      originals.set(path, restore);
    } catch (error) {
      // The write at the end will fail too, and say so. The run's verdict can still be printed.
      if (!isError(error, 'InputError')) throw error;
    }
  }
  return originals;
}

/** Whether the file is now as it was before the run. If not, it goes on saying that the run has not finished. */
function putBack(restore?: () => void): boolean {
  try {
    restore?.();
    return true;
  } catch {
    return false;
  }
}

/** Writes the report to these outputs. One that fails is left as it was before the run, and costs no other. */
export async function writeReport(
  report: Report<unknown>,
  { inputs, outputs }: RunFiles,
  originals?: Originals,
): Promise<InputError[]> {
  const failures: InputError[] = [];
  for (const output of outputs) {
    for (const [path, render] of filesOf(output, report)) {
      try {
        // The names of plots are known only now, and a long run leaves time for a file to appear.
        const objection = objectionToReplacing({ ...output, path }, inputs);
        if (objection === undefined) writeOutput(path, await render());
        else failures.push(new InputError(objection));
      } catch (error) {
        const cause = isError(error, 'InputError') ? error.message : `Cannot make ${path} (${messageOf(error)}).`;
        const isOld = putBack(originals?.get(path));
        const stale = isOld && holdsVerdict(output) && existingIdentity(path) && destinationOf(path).kind === 'file';
        failures.push(new InputError(stale ? `${cause} The file still tells of an earlier run.` : cause));
      }
    }
  }
  return failures;
}
