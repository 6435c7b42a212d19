// A user's own list of claims, from a TypeScript or JavaScript module or from memory.
import { Console } from 'node:console';
import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createJiti } from 'jiti';
import { InputError, isError, messageOf } from '../../errors.js';
import { printable } from '../../text.js';
import { type Check, type Finding, VERDICTS } from '../check.js';
import type { SuiteSource } from '../runner/suite.js';

const firstLine = (error: unknown): string =>
  messageOf(error)
    .replace(/\s*\n\s*/g, ' ')
    .slice(0, 400);

function isCheck(value: unknown): value is Check {
  const { id, claim, run } = (value ?? {}) as Partial<Check>;
  return typeof id === 'string' && /^[^\s,]+$/.test(id) && typeof claim === 'string' && typeof run === 'function';
}

const COMMON = 'id claim source tex knownFalse skip run';
const REFINEMENT = 'sizes variable sample norm paths';

/** What the builder of this claim reads. A module is not type-checked, and a stray field would silently change its claim. */
function fieldsOf(check: Check): string[] | undefined {
  const list = (names: string): string[] => `${COMMON} ${names}`.split(' ');
  if ('forAll' in check) return list('forAll where left right allowance cases search cause figures');
  if ('sizes' in check) {
    const isRate = ('order' in check || 'atLeast' in check) && !('left' in check || 'tooStrong' in check);
    return list(
      `${REFINEMENT} ${isRate ? 'error order atLeast margin weak limit' : 'left right tooStrong resolution'}`,
    );
  }
  return 'sample' in check ? list('sample mean variance margin resolution paths') : undefined;
}

function demandFields(check: Check, path: string): void {
  const refuse = (complaint: string): InputError => new InputError(`The claim ${check.id} in ${path} ${complaint}.`);
  const fields = fieldsOf(check);
  const stray = Object.entries(check).find(([name, value]) => value !== undefined && fields?.includes(name) === false);
  if (stray)
    throw refuse(`has a field \`${stray[0]}\` that its builder does not read. Check its spelling, or leave it out`);
  if (check.claim.trim() === '') throw refuse('says nothing. Give `claim`, the statement in words');
  if (check.skip !== undefined && typeof check.skip !== 'function') {
    throw refuse("has a `skip` that is not a function. Write it as () => 'the reason'");
  }
  const { source = '', tex = '', knownFalse } = check;
  if (typeof source !== 'string' || typeof tex !== 'string') throw refuse('needs text for `source` and `tex`');
  if (knownFalse && (typeof knownFalse.correction !== 'string' || typeof knownFalse.consequence !== 'string')) {
    throw refuse('is marked false without saying what holds. Give knownFalse: { correction, consequence }, as text');
  }
}

/** A promise that nothing is left to settle. It is told as it is, without the claim's name before it. */
class Unfinished extends InputError {}

/**
 * Runs the code of a module, in a process or a thread that is ours alone. If it would end that, by `process.exit` or
 * a promise that never settles, it is no success.
 */
async function watched<Value>(what: string, code: () => Value): Promise<Awaited<Value>> {
  const complaint = `${what} never finished. Settle every promise that it awaits.`;
  let stall = (): void => {};
  const stalled = new Promise<never>((_, reject) => (stall = () => reject(new Unfinished(complaint))));
  const ended = (): void => {
    process.exitCode = 2;
    process.stderr.write(`error: ${printable(complaint)}\n`);
  };
  const { exit } = process as { exit: typeof process.exit };
  process.exit = (): never => {
    throw new InputError('process.exit was called');
  };
  process.once('beforeExit', stall).once('exit', ended);
  try {
    return await Promise.race([code(), stalled]);
  } finally {
    process.exit = exit;
    process.off('beforeExit', stall).off('exit', ended);
  }
}

type Watch = <Value>(what: string, code: () => Value) => Value | Promise<Awaited<Value>>;

/** A fault in the user's code is bad input, named by its claim, and never a verdict. */
function guarded(check: Check, path: string, watch: Watch): Check {
  const name = `The claim ${check.id} in ${path}`;
  const fault = (error: unknown): InputError =>
    new InputError(`${name} could not be checked: ${firstLine(error).replace(`Claim ${check.id}: `, '')}`);
  return {
    ...check,
    skip(subject): string | undefined {
      try {
        const reason: unknown = check.skip?.(subject);
        if (!reason || typeof reason === 'string') return (reason as string) || undefined;
        throw new InputError('`skip` gave no reason. Return it as text, or nothing.');
      } catch (error) {
        throw fault(error);
      }
    },
    async run(context): Promise<Finding> {
      let finding: Finding | undefined;
      try {
        finding = await watch(name, () => check.run(context));
      } catch (error) {
        throw isError(error, 'BlowUpError') || error instanceof Unfinished ? error : fault(error);
      }
      if (VERDICTS.includes(finding?.verdict) && typeof finding.summary === 'string') return finding;
      throw new InputError(`${name} gave no verdict. Return { verdict, summary } from run.`);
    },
  };
}

/** Checks a list of claims, which messages call `path`. By default nothing global is touched to watch them. */
export function readClaims(checks: readonly unknown[], path: string, watch: Watch = (_, code) => code()): Check[] {
  const ids = new Set<string>();
  return checks.map((check, i) => {
    if (!isCheck(check)) {
      throw new InputError(
        `Entry ${i + 1} of ${path} is not a claim. Make it with a builder, with an id (no spaces or commas) and a claim in words.`,
      );
    }
    if (ids.has(check.id)) throw new InputError(`${path} has two claims with the id ${check.id}. Rename one.`);
    ids.add(check.id);
    demandFields(check, path);
    return guarded(check, path, watch);
  });
}

async function load(path: string): Promise<Check[]> {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new InputError(`There is no file ${path}. Name a module whose default export is a list of claims.`);
  }
  // What the claims print must not end up inside the report.
  globalThis.console = new Console(process.stderr);
  // The claims get this copy of the package, so that they work from any folder, installed there or not.
  const alias = {
    'spde-check': fileURLToPath(new URL('../../index.js', import.meta.url)),
    'fast-check': fileURLToPath(import.meta.resolve('fast-check')),
  };
  let exported: unknown;
  try {
    const jiti = createJiti(import.meta.url, { interopDefault: false, alias });
    exported = await watched(`Loading ${path}`, () => jiti.import(resolve(path), { default: true }));
  } catch (error) {
    throw error instanceof Unfinished ? error : new InputError(`${path} could not be loaded: ${firstLine(error)}`);
  }
  const checks: unknown[] = Array.isArray(exported) ? exported : isCheck(exported) ? [exported] : [];
  if (checks.length === 0) throw new InputError(`${path} exports no claims. End it with: export default [claim, ...].`);
  return readClaims(checks, path, watched);
}

const loaded = new Map<string, Promise<Check[]>>();

export function loadClaims(path: string): Promise<Check[]> {
  const checks = loaded.get(path) ?? load(path);
  loaded.set(path, checks);
  return checks;
}

export function claimsSuite(path: string): SuiteSource {
  return { module: import.meta.url, name: 'loadClaims', argument: path };
}
