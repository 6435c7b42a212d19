// The work of `drift`: formulas, typed or in files.
import { statSync } from 'node:fs';
import { type Given, readGiven } from '../../drift/claimed-constants.js';
import { isRemark } from '../../drift/reading/comments.js';
import { plainName } from '../../drift/reading/notation.js';
import { parseSettings } from '../../drift/parse.js';
import { MAX_LENGTH, readFormula } from '../../drift/reading/read.js';
import { definesFunction } from '../../drift/reading/statements.js';
import { InputError, isError } from '../../errors.js';
import { selectChecks } from '../../harness/runner/run-check.js';
import { prepared } from './formula-report.js';
import { DRIFT_STATEMENTS, joinDriftReports } from './report.js';
import { decode, readBytes } from '../../tables/formats/decode.js';
import { count } from '../../text.js';
import type { Caller, Outcome } from '../caller.js';
import { replayCommand } from '../replay.js';

export interface DriftFlags extends Given<string> {
  file?: string;
  set?: string[];
  potential?: boolean;
  only?: string[];
  seed: number;
}

const MAX_FORMULAS = 1000;

interface Source {
  text: string;
  /** Where it stands, if there are several. */
  place?: string;
}

/** No formula ends as the name of a file does, but for the likes of np.pi. */
function namesFile(word: string): boolean {
  if (word === '-' || /\.(txt|lst|list)$/i.test(word)) return true;
  return /^[\w./-]{1,200}\.[a-z]+$/i.test(word) && statSync(word, { throwIfNoEntry: false })?.isFile() === true;
}

/** A file holds one function with a body, or a formula a line. A LaTeX environment may run over several. */
async function linesOf(path: string): Promise<Source[]> {
  const name = path === '-' ? 'standard input' : path;
  const content = decode(await readBytes(path));
  if (definesFunction(content)) return [{ text: content, place: name }];
  const lines: Source[] = [];
  const isOpen = ({ text }: Source): boolean => text.split('\\begin{').length > text.split('\\end{').length;
  content.split(/\r\n?|\n/).forEach((line, k) => {
    const last = lines.at(-1);
    if (last && last.text.length <= MAX_LENGTH && isOpen(last)) last.text += `\n${line}`;
    else if (!isRemark(line)) lines.push({ text: line.trim(), place: `${name}, line ${k + 1}` });
  });
  if (lines.length === 0) throw new InputError(`There is no formula in ${name}. Write one a line.`);
  return lines;
}

function at<Value>({ place }: Source, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw place && isError(error, 'InputError') ? new InputError(`${place}: ${error.message}`) : error;
  }
}

export async function runDrift(words: readonly string[], flags: DriftFlags, { launcher }: Caller): Promise<Outcome> {
  const option = words.find((word) => /^--[a-z]/i.test(word));
  if (option) throw new InputError(`There is no option ${option}. See spde-check drift --help.`);
  const operator = words.find((word) => /^[-+*/^=−]+$/.test(word));
  if (operator && words.length > 1) {
    throw new InputError(`A lone ${operator} is not a formula. Put the formula in quotes, as in "u - u^3".`);
  }
  const files = [...words.filter(namesFile), ...(flags.file === undefined ? [] : [flags.file])];
  const [parameters, given] = [parseSettings(flags.set), readGiven(flags)];
  selectChecks(DRIFT_STATEMENTS, flags.only);

  const typed = words.filter((word) => !files.includes(word));
  const sources: Source[] = [
    ...typed.map((text, k) => ({
      text,
      place: typed.length > 1 ? `Formula ${k + 1} of ${typed.length} (quote a formula that has spaces)` : undefined,
    })),
    ...(await Promise.all(files.map(linesOf))).flat(),
  ];
  if (sources.length === 0) throw new InputError('No formula was given. Try: spde-check drift "u - u^3".');
  if (sources.length > MAX_FORMULAS) {
    throw new InputError(
      `There are ${count(sources.length, 'formula')}. The limit is ${MAX_FORMULAS}: split the list.`,
    );
  }
  // All are read before any is decided, so that a slip in the last line costs no wait.
  const readings = sources.map((source) =>
    at(source, () => {
      const reading = readFormula(source.text, parameters);
      return { ...reading, ...source, ...prepared(reading, flags.potential === true) };
    }),
  );
  const reports = readings.map(({ report, text }) =>
    report(given, {
      seed: flags.seed,
      only: flags.only,
      replay: replayCommand([...launcher, 'drift', text], flags, ['file', 'seed']),
    }),
  );
  const report = files.length === 0 && reports.length === 1 ? reports[0] : joinDriftReports(reports);
  const unused = Object.keys(parameters).filter((name) => !readings.some(({ used }) => used.includes(plainName(name))));
  const warnings = [...report.warnings, ...unused.map((name) => `${name} is set, but no formula uses it.`)];
  return { report: { ...report, warnings } };
}
