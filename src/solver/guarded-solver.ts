import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { BlowUpError, type FailedRequest, InputError, isError, messageOf, SolverError } from '../errors.js';
import { writeOutput } from '../files/write.js';
import { count } from '../text.js';
import type { Connection } from './adapters/connection.js';
import { readDescription } from './protocol/description.js';
import { connectCommand } from './adapters/command.js';
import { connectModule } from './adapters/module.js';
import { connectObject } from './adapters/object.js';
import { unpackPaths } from './protocol/packing.js';
import { describeRequest, objection } from './protocol/request.js';
import {
  DEFAULT_TIMEOUT_SECONDS,
  type KnownDescription,
  type OpenSolver,
  type SolveReply,
  type Solver,
  type SolveRequest,
  type SolverSource,
} from './solver.js';
import { withSpareSeed } from './adapters/spare-seed.js';
import { requestLine } from './protocol/wire.js';

function isSource(given: SolverSource | Solver): given is SolverSource {
  return 'kind' in given && !('solve' in given);
}

async function connect(source: SolverSource): Promise<Connection> {
  if (source.kind === 'builtin')
    return connectObject((await import('./schemes/builtin.js')).builtinSolver(source.scheme, source.setting), true);
  const seconds = source.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS;
  return source.kind === 'exec'
    ? withSpareSeed(() => connectCommand(source.command, seconds))
    : connectModule(source.path, seconds);
}

/** Saves the request under the digest of its text, so that threads do not overwrite each other's. */
function saveForReplay(request: SolveRequest, connection: Connection): Pick<FailedRequest, 'file' | 'replay'> {
  const line = requestLine(request);
  const file = join('.spde-check', `request-${createHash('sha256').update(line).digest('hex').slice(0, 12)}.json`);
  writeOutput(file, line);
  return { file, replay: connection.replay(file) };
}

/** A connection's complaint, with the solver's name and the end of its log. */
async function explained(error: Error, connection: Connection): Promise<SolverError> {
  const lines = [`The solver "${connection.label}" ${error.message}`, await connection.lastWords()];
  return new SolverError(lines.filter(Boolean).join('\n'));
}

/** Adds the request to the complaint, and how to put it again. */
function blame(error: SolverError, connection: Connection, given: SolveRequest, answered: number): SolverError {
  const request: FailedRequest = { description: describeRequest(given), answered };
  let saved: string;
  try {
    const { file, replay } = Object.assign(request, saveForReplay(given, connection));
    saved = replay === undefined ? `It is saved in ${file}.` : `It is saved; to replay it: ${replay}`;
  } catch (failure) {
    saved = `The request could not be saved. ${messageOf(failure)}`;
  }
  const earlier = `The solver had answered ${count(answered, 'request')} before it. If the replay shows no fault, look at what it keeps between requests.`;
  const lines = [error.message, `The request: ${request.description}.`, ...(answered > 0 ? [earlier] : []), saved];
  return Object.assign(new SolverError(lines.join('\n')), { request });
}

function finiteStates(flat: Float64Array, request: SolveRequest): SolveReply {
  const { paths, save, n } = request;
  for (let i = 0; i < flat.length; i++) {
    if (Number.isFinite(flat[i])) continue;
    const state = Math.floor(i / n);
    const step = save[state % save.length];
    const where = `path ${Math.floor(state / save.length)} is NaN or infinite at step ${step}`;
    const hint =
      step === 0
        ? 'That is the initial value: is it saved as a copy, which later steps cannot change?'
        : 'If the time step is too long for it, declare maxStep.';
    throw new BlowUpError(`The solver blew up: ${where}, for ${describeRequest(request)}. ${hint}`);
  }
  return { u: unpackPaths(flat, paths, save.length, n) };
}

function guard(description: KnownDescription, connection: Connection): OpenSolver {
  // A process that has died gives the same complaint from then on; the request to blame is the first.
  let last: { complaint: Error; explanation: SolverError } | undefined;
  let answered = 0;

  async function solve(request: SolveRequest): Promise<SolveReply> {
    const reason = objection(description, request);
    if (reason !== undefined) {
      throw new InputError(`The solver "${description.name}" ${reason}. Ask for what its description allows.`);
    }
    try {
      const states = await connection.ask(request);
      answered++;
      return finiteStates(states, request);
    } catch (complaint) {
      if (!isError(complaint, 'SolverError')) throw complaint;
      if (last?.complaint !== complaint)
        last = { complaint, explanation: blame(await explained(complaint, connection), connection, request, answered) };
      throw last.explanation;
    }
  }

  let queue: Promise<unknown> = Promise.resolve();
  return {
    ...description,
    solve(request) {
      const reply = queue.then(() => solve(request));
      queue = reply.catch(() => {}).then(() => {});
      return reply;
    },
    close: () => connection.close(),
  };
}

/** Starts a solver and checks its description. Requests are answered one at a time, in the order made. */
export async function openSolver(source: SolverSource | Solver): Promise<OpenSolver> {
  const connection = isSource(source) ? await connect(source) : connectObject(source);
  const run = isSource(source) && source.kind !== 'builtin' ? source : {};
  try {
    return guard(await readDescription(await connection.describe(), run), connection);
  } catch (error) {
    const failure = isError(error, 'SolverError') ? await explained(error, connection) : error;
    await connection.close();
    throw failure;
  }
}
