// What a host reports in place of an answer, in words that go on from "The solver ...".
import { shellCommand } from '../../../text.js';
import type { Language } from './language.js';

export interface Fault {
  fault: 'environment' | 'solvers' | 'raised' | 'type' | 'complex' | 'shape';
  /** A traceback, or what was returned. */
  text?: string;
  /** The interpreter, and a module that it lacks. */
  program?: string;
  lacks?: string | null;
  /** The functions that are marked as solvers. */
  names?: string[];
  /** Of the result of a call with so many steps. */
  shape?: number[];
  steps?: number;
}

export const isFault = (answer: unknown): answer is Fault => 'fault' in (answer as object);

const LONGEST_TEXT = 4000;

const OTHER_PYTHON = 'activate the environment that you work in, or name it with --python';

function traceback({ text = '', program, lacks }: Fault): string {
  const shown = text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text.trimEnd();
  const hint = program && lacks ? `\nIt was run by ${program}. If that is the wrong Python, ${OTHER_PYTHON}.` : '';
  return `${shown.replace(/^/gm, '  ')}${hint}`;
}

/** `when` says what it was doing, such as "while it was loaded". A wrong shape is explained in shape.ts. */
export function explain(fault: Fault, when: string, path: string, { words }: Language): string {
  const { text, program = '', lacks, names = [] } = fault;
  switch (fault.fault) {
    case 'environment':
      return lacks
        ? `is run by ${program}, which has no NumPy. Run ${shellCommand([program, '-m', 'pip', 'install', 'numpy'])}, or ${OTHER_PYTHON}.`
        : `is run by ${program}, which is older than Python 3.9. Install a later one, and ${OTHER_PYTHON}.`;
    case 'solvers':
      return words.noSolver(path, names);
    case 'type':
      return `returned ${text}, not an array of numbers. Return only the solution: the last state, or all steps + 1 states.`;
    case 'complex':
      return `returned complex values. If their imaginary parts are only rounding, return ${words.real}. If not, look for a root of a negative number, or for Fourier coefficients that are not transformed back.`;
    default:
      return `failed ${when}:\n${traceback(fault)}`;
  }
}
