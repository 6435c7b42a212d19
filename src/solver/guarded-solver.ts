import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { unlessAborted } from '../abort.js';
import { BlowUpError, type FailedRequest, InputError, isError, messageOf, Refusal, SolverError } from '../errors.js';
import { writeOutput } from '../files/write.js';
import { count } from '../text.js';
import type { Connection } from './adapters/connection.js';
import { readDescription } from './protocol/description.js';
import { connectCommand } from './adapters/command.js';
import { connectFunction, isFunctionFile } from './adapters/function/connect.js';
import { connectModule } from './adapters/module.js';
import { connectObject } from './adapters/object.js';
import type { Oversight } from './oversight.js';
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
  type StepLimits,
} from './solver.js';
import { withSpareSeed } from './adapters/spare-seed.js';
import { requestLine } from './protocol/wire.js';

export function isSource(given: SolverSource | Solver): given is SolverSource {
  return 'kind' in given && !('solve' in given);
}

async function connect(source: SolverSource, { warn, onProcess }: Oversight): Promise<Connection> {
  if (source.kind === 'builtin')
    return connectObject((await import('./schemes/builtin.js')).builtinSolver(source.scheme, source.setting), true);
  onProcess?.();
  const seconds = source.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS;
  if (source.kind === 'exec') return withSpareSeed(() => connectCommand(source.command, seconds), warn);
  return isFunctionFile(source.path) ? connectFunction(source, seconds) : connectModule(source.path, seconds);
}

/** Saves the request under the digest of its text, so that threads do not overwrite each other's. */
function saveForReplay(request: SolveRequest, connection: Connection): Pick<FailedRequest, 'file' | 'replay'> {
  const line = connection.write?.(request) ?? requestLine(request);
  const file = join('.spde-check', `request-${createHash('sha256').update(line).digest('hex').slice(0, 12)}.json`);
  writeOutput(file, line);
  return { file, replay: connection.replay(file) };
}

/** A connection's complaint, with the solver's name and the end of its log. */
async function explained(error: SolverError, connection: Connection): Promise<SolverError> {
  const lines = [`The solver "${connection.label}" ${error.message}`, await connection.lastWords()];
  return Object.assign(new SolverError(lines.filter(Boolean).join('\n')), { waited: error.waited });
}

/** Saves the request, notes in `request` where, and says how to put it again. */
function howToReplay(request: FailedRequest, given: SolveRequest, connection: Connection): string {
  try {
    const { file, replay } = Object.assign(request, saveForReplay(given, connection));
    return replay === undefined ? `It is saved in ${file}.` : `It is saved; to replay it: ${replay}`;
  } catch (failure) {
    return `The request could not be saved. ${messageOf(failure)}`;
  }
}

/** Adds the request to the complaint. `save` keeps it, and says where. */
function blame(error: SolverError, request: FailedRequest, save?: (request: FailedRequest) => string): SolverError {
  const { description, answered } = request;
  const earlier = `The solver had answered ${count(answered, 'request')} before it.`;
  const hint = ' If the replay shows no fault, look at what it keeps between requests.';
  const lines = [
    error.message,
    `The request: ${description}.`,
    answered > 0 && earlier + (save ? hint : ''),
    save?.(request),
  ];
  return Object.assign(new SolverError(lines.filter(Boolean).join('\n')), { request, waited: error.waited });
}

function finiteStates(flat: Float64Array, request: SolveRequest): SolveReply {
  const [{ paths, save }, n] = [request, request.initial.length];
  for (let i = 0; i < flat.length; i++) {
    if (Number.isFinite(flat[i])) continue;
    const state = Math.floor(i / n);
    const step = save[state % save.length];
    const where = `path ${Math.floor(state / save.length)} is NaN or infinite at step ${step}`;
    const hint =
      step === 0
        ? 'That is the initial value: is it saved as a copy, which later steps cannot change?'
        : 'If the step size is above its stability limit, declare that limit: as cfl (the largest diffusion·dt/dx²) for an explicit scheme, or else as maxStep.';
    throw new BlowUpError(`The solver blew up: ${where}, for ${describeRequest(request)}. ${hint}`);
  }
  return { u: unpackPaths(flat, paths, save.length, n) };
}

function declaration({ protocol }: KnownDescription, connection: Connection, limits: StepLimits): string {
  const fields = Object.entries(limits);
  if (connection.declare) return fields.map(([name, value]) => connection.declare!(name, value)).join(' and ');
  // Only a command writes its requests, and only a command that gives no protocol has the first.
  const isFirst = (protocol ?? (connection.write ? 1 : 2)) === 1;
  const all = isFirst && limits.cfl !== undefined ? [['protocol', 2], ...fields] : fields;
  return `${all.map(([name, value]) => `"${name}": ${value}`).join(', ')} in the description`;
}

/** `reconnect` starts the solver's process again, if it has one. */
function guard(
  description: KnownDescription,
  first: Connection,
  oversight: Oversight,
  reconnect?: () => Promise<Connection>,
): OpenSolver {
  const { signal, savesRequests = true } = oversight;
  let connection = first;
  // A process that has died gives the same complaint from then on; the request to blame is the first.
  let last: { complaint: Error; explanation: SolverError } | undefined;
  /** The last complaint of this process about an attempt. */
  let refusal: SolverError | undefined;
  let answered = 0;
  let isClosed = false;

  async function startAfresh(): Promise<void> {
    refusal = undefined;
    if (!reconnect || isClosed) return;
    await connection.close();
    [connection, answered] = [await reconnect(), 0];
    if (isClosed) await connection.close();
  }

  async function solve(request: SolveRequest, isAttempt: boolean): Promise<SolveReply> {
    const reason = objection(description, request);
    if (reason !== undefined) {
      throw new InputError(
        `The solver "${description.name}" ${reason}. Change the options to fit the solver, or correct its description.`,
      );
    }
    // A solver in this thread would otherwise leave no turn to whatever aborts the run.
    if (signal) await setImmediate();
    signal?.throwIfAborted();
    if (refusal && (refusal.isFinal || !isAttempt)) await startAfresh();
    try {
      const states = await unlessAborted(connection.ask(request), signal);
      answered++;
      return finiteStates(states, request);
    } catch (thrown) {
      if (isClosed || !isError(thrown, 'SolverError')) throw thrown;
      const complaint: SolverError = thrown;
      // A solver that hangs is not waited for a second time.
      if (isAttempt && complaint.waited === undefined && last?.complaint !== complaint) {
        // A process that reports an error and then leaves has not seen this request.
        const isUnseen = refusal && complaint.isFinal;
        refusal = complaint;
        if (isUnseen) return solve(request, true);
        throw new Refusal(`The solver "${connection.label}" ${complaint.message}`);
      }
      if (last?.complaint !== complaint) {
        const save = (failed: FailedRequest): string => howToReplay(failed, request, connection);
        const [error, failed] = [
          await explained(complaint, connection),
          { description: describeRequest(request), answered },
        ];
        last = { complaint, explanation: blame(error, failed, savesRequests ? save : undefined) };
      }
      throw last.explanation;
    }
  }

  let queue: Promise<unknown> = Promise.resolve();
  function inTurn(request: SolveRequest, isAttempt: boolean): Promise<SolveReply> {
    const reply = queue.then(() => solve(request, isAttempt));
    queue = reply.catch(() => {}).then(() => {});
    return reply;
  }
  return {
    ...description,
    solve: (request) => inTurn(request, false),
    attempt: (request) => inTurn(request, true),
    declaration: (limits) => declaration(description, connection, limits),
    warn: (text) => oversight.warn?.(text),
    close() {
      isClosed = true;
      return connection.close();
    },
  };
}

/** A new process of a solver that has been started before is the twin of its `first` connection, if that has one. */
async function start(
  source: SolverSource | Solver,
  oversight: Oversight,
  first?: Connection,
): Promise<[KnownDescription, Connection]> {
  const { signal, outside = {} } = oversight;
  signal?.throwIfAborted();
  const connection = first?.twin?.() ?? (isSource(source) ? await connect(source, oversight) : connectObject(source));
  const run = isSource(source) && source.kind !== 'builtin' ? source : outside;
  try {
    const declared = await readDescription(await unlessAborted(connection.describe(), signal), run);
    const found = connection.prepare && (await unlessAborted(connection.prepare(declared), signal));
    return [{ ...declared, ...found }, connection];
  } catch (error) {
    const failure = isError(error, 'SolverError') ? await explained(error, connection) : error;
    await connection.close();
    throw failure;
  }
}

async function open(source: SolverSource | Solver, oversight: Oversight, first?: Connection): Promise<OpenSolver> {
  const [description, connection] = await start(source, oversight, first);
  for (const text of description.warnings ?? []) oversight.warn?.(text);
  if (!isSource(source) || source.kind === 'builtin') return guard(description, connection, oversight);
  return {
    ...guard(description, connection, oversight, async () => (await start(source, oversight, connection))[1]),
    // The copy would only repeat the warnings.
    openAgain: () => open(source, { ...oversight, warn: undefined }, connection),
  };
}

/** Starts a solver and checks its description. Requests are answered one at a time, in the order made. */
export const openSolver = (source: SolverSource | Solver, oversight: Oversight = {}): Promise<OpenSolver> =>
  open(source, oversight);
