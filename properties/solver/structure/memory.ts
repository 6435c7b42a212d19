import { isError, messageOf } from '../../../src/errors.js';
import { blame } from '../../../src/harness/diagnosis/clue.js';
import { onServedSizes } from '../../../src/harness/examination/applicability.js';
import { noiseFor, requestOf, showProblem } from '../../../src/harness/examination/equation.js';
import { AGREEMENT, gap, type Objection } from '../../../src/harness/examination/invariance.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import { onUnitLength } from '../../../src/harness/examination/unit-length.js';
import { deriveSeed } from '../../../src/harness/runner/run-check.js';
import { solveInModes } from '../../../src/solver/in-modes.js';
import type { OpenSolver, Paths } from '../../../src/solver/solver.js';
import { count, show } from '../../../src/text.js';
import { type Pair, pairsFor, type Question } from './memory-pairs.js';

/** The last states; or the solver's complaint. */
async function ask(solver: OpenSolver, question: Question): Promise<Paths | Error> {
  const { kind, seed, paths } = question;
  const noise = kind === 'seed' ? seed : noiseFor(question, { seed, paths, only: kind })[kind];
  try {
    return (await solveInModes(solver, { ...requestOf(question, paths), [kind]: noise })).u;
  } catch (error) {
    if (isError(error, 'SolverError') || isError(error, 'BlowUpError')) return error;
    throw error;
  }
}

/** How an answer differs from a sound one, as the end of a sentence. */
function difference(answer: Paths | Error, sound: Paths): string | undefined {
  if (answer instanceof Error) return `fails: "${messageOf(answer).split('\n')[0]}"`;
  const off = gap(answer, sound);
  return off && `differs by ${off}`;
}

/** Asks these in turn of one copy of the solver. */
type Session = (questions: Question[]) => Promise<(Paths | Error)[]>;

const inTurn = async (solver: OpenSolver, questions: Question[]): ReturnType<Session> => {
  const answers = [];
  for (const question of questions) answers.push(await ask(solver, question));
  return answers;
};

const inFreshProcess =
  (openAgain: () => Promise<OpenSolver>): Session =>
  async (questions) => {
    const copy = await openAgain();
    try {
      return await inTurn(onUnitLength(onServedSizes(copy)), questions);
    } finally {
      await copy.close();
    }
  };

/** Nothing if no second copy can run beside the first, as with a single licence or a lock. */
async function answersOfCopy(session: Session, questions: Question[]): Promise<(Paths | Error)[] | undefined> {
  try {
    const answers = await session(questions);
    return answers.every((answer) => answer instanceof Error) ? undefined : answers;
  } catch (error) {
    if (isError(error, 'SolverError')) return undefined;
    throw error;
  }
}

/** Far below what counts as a difference, and far above rounding. */
const NUDGE = 1e-9;

/** Without a fresh process, the next best: a request that shares no number with these, and then ones that no cache has seen. */
function inThisProcess({ solver, domain, equation, seed }: Subject, unrelated: Question): Session {
  let sessions = 0;
  return async (questions) => {
    const factor = 1 - NUDGE * (1 + deriveSeed(seed, ++sessions) / 2 ** 31);
    const nudged = questions.map((question) => {
      const { diffusion, sigma, time, drift } = question;
      return {
        ...question,
        ...equation({ drift, diffusion: factor * diffusion, sigma: factor * sigma }),
        time: factor * time,
      };
    });
    return (await inTurn(solver, [{ ...unrelated, grid: domain.grid(4) }, ...nudged])).slice(1);
  };
}

const WHERE =
  "Look at each cache and global variable, such as a stored matrix, amplitude or drift. A cache's key must include everything that the cached value depends on.";

/** For an answer that changes even after the very same request. */
async function blameRepetition(question: Question, session: Session, measured: string): Promise<Objection> {
  const silent = { ...question, sigma: 0 };
  const [one, other] = question.kind === 'seed' ? await session([silent, silent]) : [];
  // A fixed sigma refuses the request, and leaves the generator as the likelier cause.
  const isOfGenerator = one !== undefined && (one instanceof Error || !difference(other, one));
  if (!isOfGenerator)
    return blame('kept-state', measured, {
      remedy: 'Look for an array or a counter that is changed in place, and never reset.',
    });
  return blame('unseeded', measured, {
    statement: "The solver's random number generator continues from the previous request.",
    remedy: 'Seed it anew from the seed of each request.',
  });
}

/** The objection, if the second of this pair gets one answer when it is asked first, and another after the first. */
async function objectionTo(
  { changed, where, questions }: Pair,
  session: Session,
  alone: string,
): Promise<Objection | undefined> {
  const [, second] = questions;
  const [sound] = await session([second]);
  if (sound instanceof Error) return undefined;
  const off = difference((await session(questions))[1], sound);
  if (!off) return undefined;
  const [again, repeated] = await session([second, second]);
  // Answers that differ from the start are the business of structure.repeat.
  if (difference(again, sound)) return undefined;
  const against = `compared with the answer ${alone}.`;
  const twice = difference(repeated, sound);
  if (twice) return blameRepetition(second, session, `When a request is repeated, the answer ${twice}, ${against}`);
  return blame(
    'kept-state',
    `After a request that differs only in ${changed}${where ? ` (${where})` : ''}, the answer ${off}, ${against}`,
    {
      statement: `The solver keeps something from one request to the next that should change with ${changed}.`,
      remedy: WHERE,
    },
  );
}

/** At most this many pairs are tried by themselves. Each takes up to three fresh processes. */
const MOST_TRIED = 16;

/** A sound loop over time may round otherwise after a nudge, and then draw other numbers. It does not do so this often in the same way. */
const CONFIRMATIONS = 8;

/**
 * Two copies are asked the same questions in opposite orders. Whatever is cached under too short a key is then filled by one
 * question here and by another there. A pair whose answers differ is tried again by itself, which names the change.
 */
export const structureMemory = examination({
  id: 'structure.memory',
  claim: 'An answer does not depend on earlier requests: it is the one that a fresh process gives.',
  respondsTo: ['initial', 'noise', 'time'],
  fromOwnStart: {},
  async examine(subject) {
    const [pairs, { openAgain }] = [pairsFor(subject), subject.solver];
    const all = pairs.flatMap(({ questions }) => questions);
    const here = await inTurn(subject.solver, all);
    const fresh = openAgain && inFreshProcess(openAgain);
    const ofCopy = fresh && (await answersOfCopy(fresh, all.toReversed()));
    const session = ofCopy ? fresh : inThisProcess(subject, { ...all[0], time: all[0].time / 3, steps: 2 });
    const alone = ofCopy ? 'in a fresh process' : 'after an unrelated request';
    const there = (ofCopy ?? (await session(all.toReversed()))).toReversed();
    const isOff = (i: number): boolean => there[i] instanceof Error || difference(here[i], there[i]) !== undefined;
    const suspects = pairs.filter((_, i) => isOff(2 * i) || isOff(2 * i + 1));
    for (const pair of suspects.slice(0, MOST_TRIED)) {
      let objection = await objectionTo(pair, session, alone);
      for (let i = 1; objection && !ofCopy && i < CONFIRMATIONS; i++)
        objection = await objectionTo(pair, session, alone);
      if (objection)
        return { verdict: 'refuted', ...objection, counterexample: pair.questions.map(showProblem).join('; then ') };
    }
    const failure = [...here, ...there].find((answer) => answer instanceof Error);
    if (failure) throw failure;
    if (suspects.length > 0) {
      const summary = "The solver's answers change with the order of the requests, and no single change explains that";
      return ofCopy
        ? { verdict: 'inconclusive', summary: `${summary}: see structure.repeat.` }
        : {
            verdict: 'skipped',
            summary: `${summary}. Finding the cause needs a fresh process: give the solver as a file, and let two copies run at once.`,
          };
    }
    return {
      verdict: 'passed',
      summary: `${count(pairs.length, 'pair')} of requests, each with one thing changed, get the same answers in the opposite order${ofCopy ? ' in a fresh process' : ''}.`,
      evidence: { pairs: pairs.length },
      power: `a difference of ${show(AGREEMENT)} of the state's size would have been detected${ofCopy ? '' : '. The solver could be run in no second process, so what it keeps from its very first request is left to the other checks'}`,
    };
  },
});
