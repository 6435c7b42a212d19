// Findings on a solver's limit: several problems, each refined until it settles, and the likely cause of a plateau.
import { decideAll } from '../../stats/sequential.js';
import { count, percent, show } from '../../text.js';
import type { Finding } from '../check.js';
import type { Cause } from '../diagnosis/causes.js';
import { blame } from '../diagnosis/clue.js';
import { dot, type Field, minus, squaredNorm } from '../fields.js';
import { alwaysNoisy, tooFewSizes } from './applicability.js';
import { showProblem, type TestProblem } from './equation.js';
import { COARSEST_PASS, type Ladder, type Settled, settle } from './settle.js';
import type { Subject } from './subject.js';

export interface Limit extends Ladder {
  problem: TestProblem;
  /** For each constant that may be wrong, the change of the true figures per unit of its relative error. */
  suspects?: () => Record<string, Field>;
  /** What a plateau points to here, if not what it does in the check's other problems. */
  cause?: Cause;
  /** The same question over a far shorter time, which is asked before the solver is blamed. */
  sooner?: () => Limit;
}

export interface Wording {
  /** The check's id. */
  name: string;
  /** What errors are a share of, such as "the drift's effect". */
  scale: string;
  /** What a plateau points to, and where to look, when no single constant explains it. */
  cause: Cause;
  advice: string;
}

/** Any other suspect is the one that the check is about. */
const CAUSE_OF: Record<string, Cause | undefined> = {
  'the diffusion': 'diffusion',
  'the drift': 'drift',
  'the time step': 'clock',
  'the output': 'output',
};

/** The one constant, if any, whose error would account for nineteen twentieths of the squared error. */
function wrongConstant({ suspects, truth }: Limit, { rungs }: Settled): { name: string; factor: number } | undefined {
  const error = minus(rungs.at(-1)!.values, truth.values);
  const fits = Object.entries(suspects?.() ?? {}).flatMap(([name, change]) => {
    const factor = dot(error, change) / squaredNorm(change);
    const explained = (factor * dot(error, change)) / squaredNorm(error);
    return explained > 0.95 && Math.abs(factor) >= 5e-4 ? { name, factor, explained } : [];
  });
  // Of two that fit alike the earlier is named: the term under test, or else the simpler.
  const best = fits.find(({ explained }) => fits.every((other) => other.explained < explained + 0.002));
  return best && { name: best.name, factor: 1 + best.factor };
}

function exhibits(name: string, { rungs }: Settled, scale: string): Pick<Finding, 'tables' | 'figures'> {
  const [slug, title] = [name.replace('.', '-'), `The error under refinement, as a share of ${scale}`];
  const points = rungs.filter(({ error }) => error > 0).map(({ grid, error }) => ({ x: grid.n, y: error }));
  const rows = rungs.map(({ grid, steps, error, move }, i) => [grid.n, steps, error, i === 0 ? null : move]);
  const axes = { x: { label: 'n', log: true }, y: { label: 'error', log: true } };
  return {
    tables: [{ name: slug, title, columns: ['n', 'steps', 'error', 'change from the previous level'], rows }],
    figures: [{ kind: 'lines', name: slug, title, ...axes, series: [{ label: 'observed', style: 'data', points }] }],
  };
}

/** An error beyond this multiple of its scale is given no figure. */
const GROSS = 100;

function describe(limit: Limit, settled: Settled, problems: number, wording: Wording): Omit<Finding, 'verdict'> {
  const { decision, rungs, within, curable, gridError } = settled;
  const { grid, steps, error, radius } = rungs.at(-1)!;
  const seen = `${percent(error)}${radius > 0 ? ` ± ${percent(radius)}` : ''} of ${wording.scale} at n = ${grid.n} and ${count(steps, 'step')}`;
  if (decision === 'passed') {
    return {
      summary: `The error is ${problems > 1 ? `at most ` : ''}${seen}${problems > 1 ? `, over ${problems} problems` : ''}.`,
      power: `convergence to a limit that is off by ${percent(Math.max(within, limit.aim) + gridError)} of ${wording.scale} would not have passed`,
    };
  }
  const counterexample = showProblem(limit.problem);
  if (decision === 'inconclusive' && gridError > limit.aim) {
    return {
      summary: `The error is ${seen}. That is the solver's finest grid, where the discretisation error in space could be up to ${percent(gridError)}: add a larger n to "sizes", as far as the checks go. The problem: ${counterexample}.`,
    };
  }
  if (decision === 'inconclusive') {
    return {
      summary: `The error is ${seen}, and the result still changes under refinement, so its limit is known only to within ${percent(within)}. --budget 8 adds a refinement level. The problem: ${counterexample}.`,
    };
  }
  const why =
    error > GROSS
      ? `The error does not tend to 0. At n = ${grid.n} and ${count(steps, 'step')} it is over ${GROSS} times ${wording.scale}, far more than any discretisation error.`
      : curable < error - radius
        ? `The error does not tend to 0: it levels off at ${seen}, and further refinement could remove at most ${show(100 * curable, 2)} percentage points.`
        : `The error does not fall under refinement: it is ${seen}.`;
  const [constant, { cause = wording.cause }] = [wrongConstant(limit, settled), limit];
  if (!constant) return { ...blame(cause, why, { remedy: wording.advice }), counterexample };
  const { name, factor } = constant;
  // A constant that is wrong would have shown in the problems before this one.
  const statement = `${problems === 1 ? 'The solver' : 'Here the solver'} behaves as if ${name} were ${Number(factor.toFixed(3))} times what was asked.`;
  const clue =
    problems === 1
      ? blame(CAUSE_OF[name] ?? cause, why, { statement, factor })
      : blame(cause, `${why} ${statement}`, { remedy: wording.advice });
  return { ...clue, counterexample };
}

async function settleFairly(subject: Subject, limit: Limit): Promise<[Limit, Settled]> {
  const first = await settle(subject, limit);
  if (first.decision === 'passed' || !limit.sooner) return [limit, first];
  // A scheme that tames or cuts its drift may come into its own only at far shorter steps.
  const [sooner, second] = await settleFairly(subject, limit.sooner());
  const [before, after] = [first, second].map(({ rungs }) => rungs.at(-1)!);
  // A refutation stands unless the error then falls, and an error that grows as the time shrinks is rounding.
  const stands = first.decision === 'refuted' && after.error > 0.8 * before.error;
  const rounding = after.error > 2 * (before.error + before.radius);
  const isNews = second.decision === 'passed' || !(second.decision === first.decision || stands || rounding);
  return isNews ? [sooner, second] : [limit, first];
}

/** Settles each limit in turn, and reports the first that is refuted, or else the least certain. */
export async function examineLimits(subject: Subject, limits: readonly Limit[], wording: Wording): Promise<Finding> {
  const share = { ...subject, alpha: subject.alpha / (3 * limits.length) };
  const found: [Limit, Settled][] = [];
  for (const limit of limits) {
    found.push(await settleFairly(share, limit));
    if (found.at(-1)![1].decision === 'refuted') break;
  }
  const verdict = decideAll(found.map(([, { decision }]) => decision));
  const [[limit, settled]] = found
    .filter(([, { decision }]) => decision === verdict)
    .sort(([, a], [, b]) => b.rungs.at(-1)!.error - a.rungs.at(-1)!.error);
  const within = Math.max(...found.map(([, each]) => each.within));
  const { rungs, gridError } = settled;
  if (verdict === 'inconclusive' && gridError > 2 * COARSEST_PASS && rungs.at(-1)!.error < gridError / 2) {
    const needs = `on the finest of these grids the discretisation error in space could be ${percent(gridError)}, too much to test convergence`;
    return { verdict: 'skipped', summary: tooFewSizes(subject.declared, needs) };
  }
  if (verdict === 'inconclusive' && subject.rounding() > 0 && rungs.at(-1)!.radius > COARSEST_PASS) {
    const summary = `The solver answers in single precision, whose rounding hides ${wording.scale} at steps as short as these. Compute in double precision, or let it take longer steps. The problem: ${showProblem(limit.problem)}.`;
    return { verdict, summary };
  }
  const described = describe(limit, verdict === 'passed' ? { ...settled, within } : settled, found.length, wording);
  const hasTerm = verdict === 'refuted' && alwaysNoisy(subject.solver) && subject.setting.noise.multiplier;
  return {
    verdict,
    ...described,
    ...(hasTerm && {
      summary: `${described.summary} As the solver's sigma is fixed, a mix-up of Itô and Stratonovich would show here too: see noise.calculus.`,
    }),
    evidence: { errors: rungs.map(({ error }) => error), modes: rungs.map(({ grid }) => grid.n), within },
    ...(rungs[0].radius > 0 && { level: subject.alpha }),
    ...(rungs.at(-1)!.heavyTail && { warnings: [HEAVY_TAILS] }),
    ...exhibits(wording.name, settled, wording.scale),
  };
}

export const HEAVY_TAILS =
  'Heavy tails: a few paths carry most of the variance, so the confidence intervals may be too narrow. Raise --budget.';
