// A solver that is a plain function in a Python or MATLAB file. A host from src/languages calls it: see docs/functions.md.
import { statSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { SolverError } from '../../../errors.js';
import { settingOf } from '../../../setting/setting.js';
import { INSTALLED_COMMAND, shellCommand } from '../../../text.js';
import { packPaths } from '../../protocol/packing.js';
import { fileWords, type Interpreters, type KnownDescription } from '../../solver.js';
import type { Connection } from '../connection.js';
import type { Callee } from './calls.js';
import { explain, isFault } from './faults.js';
import type { Greeting, Language } from './language.js';
import { MATLAB } from './matlab.js';
import { probe } from './probe.js';
import { PYTHON } from './python.js';
import { readSignature, type Signature } from './signature.js';
import { type Habits, statesFor } from './states.js';

const LANGUAGES: Record<string, Language> = { '.py': PYTHON, '.m': MATLAB };

const languageOf = (path: string): Language => LANGUAGES[extname(path).toLowerCase()];

export const isFunctionFile = (path: string): boolean =>
  Boolean(languageOf(path) && statSync(path, { throwIfNoEntry: false })?.isFile());

/** What the trial calls have shown. */
interface Learnt extends Pick<Callee, 'layout'> {
  habits: Habits;
  found: Partial<KnownDescription>;
}

export function connectFunction(
  source: { path: string } & Interpreters,
  timeoutSeconds: number,
  known?: Learnt,
): Connection {
  const [{ path }, language] = [source, languageOf(source.path)];
  const channel = language.start(path, source, timeoutSeconds);
  let signature: Signature;
  let callee: Callee;
  let learnt: Learnt;

  return {
    label: path,
    async describe() {
      const greeting = await channel.exchange('its description');
      if (isFault(greeting)) throw new SolverError(explain(greeting, 'while it was loaded', path, language));
      const { fields } = greeting as Greeting;
      signature = readSignature(basename(path), fields, language.parameters(greeting as Greeting), language);
      return signature.description;
    },
    async prepare(description) {
      const { names } = signature;
      if (names.includes('coefficients') && description.fixed?.drift && !description.fixed.drift.coefficients) {
        throw new SolverError(
          'takes the argument coefficients, but declares a drift that is not a polynomial. Remove the argument or the declared drift.',
        );
      }
      callee = { path, language, channel, names, domain: settingOf(description).domain, layout: known?.layout };
      learnt = known ?? { ...(await probe(callee, description, signature.optionalNoise)), layout: callee.layout };
      return learnt.found;
    },
    ask: async (request) =>
      packPaths(await statesFor(callee, request, learnt.habits), { ...request, steps: request.save.length }),
    lastWords: () => channel.lastWords(),
    replay: (file) =>
      `${shellCommand([...INSTALLED_COMMAND, 'serve', ...fileWords(source)])} < ${shellCommand([file])}`,
    declare: language.words.declare,
    twin: () => connectFunction(source, timeoutSeconds, learnt),
    close: () => channel.close(),
  };
}
