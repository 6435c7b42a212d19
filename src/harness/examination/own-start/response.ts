// Whether the diffusion and the drift act as they should on the states that the noise makes.
import { l2Norm } from '../../../numerics/norms.js';
import type { Decision } from '../../../stats/sequential.js';
import { count, percent, show } from '../../../text.js';
import type { Finding } from '../../check.js';
import { type Field, minus } from '../../fields.js';
import { deriveSeed } from '../../runner/run-check.js';
import { givenKinds } from '../applicability.js';
import { type Run, showProblem, type TestProblem, waveRate } from '../equation.js';
import { FAINT } from '../quiet-limit.js';
import { refined } from '../step-limit.js';
import type { Subject } from '../subject.js';
import { type Balance, balanceOf, wrongFactor } from './balance.js';
import { roundingOf } from './draws.js';
import { SHOWN } from './motion.js';
import { fewestSteps, readOver, type Steps, stepsOf } from './steps.js';
import { blame } from '../../diagnosis/clue.js';

/** What passes at once: twice a stencil's error in the watched modes at n = 32. And what passes at the last level, if it has fallen. */
const [AIM, ENOUGH] = [0.025, 0.1];

/**
 * Over two refinements an honest error falls to a quarter or less, and a fault stays. Chance may double that ratio where a
 * few large values carry the error. So above the first figure both levels get three times the paths, and the second decides.
 */
const [FALLEN, STAYED, MORE_DRAWS] = [0.4, 0.65, 3];

/**
 * Schemes agree on the curved part of the drift only where the grid smooths the noise: where its highest mode decays this
 * many times over in the run. To judge the drift, the first grid is chosen for that, up to a size that leaves three refinements affordable.
 */
const [SMOOTHED, FIRST_MODES] = [10, { fewest: 16, most: 128 }];

/** The share that the taming of multiplied noise may cause on every level, where that noise cannot be made faint. */
const BY_TAMING = 0.25;

export interface Response {
  term: 'diffusion' | 'drift';
  problem: TestProblem;
  /** Where to look when no single constant explains a fault. */
  advice: string;
}

interface Look {
  run: Run;
  steps: Steps;
  balance: Balance;
  /** Of the term, and whether it stands out beside the other. */
  effect: number;
  isShown: boolean;
  /** What the error is a share of. */
  scale: number;
  error: number;
}

/** A few slow waves along each axis. Where a fixed diffusion outweighs the drift, a stencil's error in any but the slowest would hide it. */
export function watchedFor({ domain }: Subject, term: Response['term']): number {
  if (domain.dimension > 1) return term === 'drift' ? 4 : 9;
  return (term === 'drift' ? 2 : 4) + domain.conserved;
}

/** The share of the scale that says nothing against the solver: what its stencil, its taming, its rounding and the reading of its seed may cause. */
async function doubtOf(subject: Subject, { term }: Response, [earlier, before, last]: Look[]): Promise<number> {
  const [{ run, balance, scale }, { noise }] = [last, subject.setting];
  const isFinest = run.grid.n === before.run.grid.n;
  const decays = earlier.run.grid.modes.at(-1)!.eigenvalue * run.diffusion * run.time;
  const reread = givenKinds(subject.solver).length > 0 ? undefined : await stepsOf(subject, run, 9 * readOver(subject));
  const [size, tau] = [Math.max(...balance.range.map(Math.abs)), run.time / run.steps];
  const excessOf = (steps: Steps): Field => balanceOf(run, steps, watchedFor(subject, term)).excess;
  const misread = (again: Steps): number => l2Norm(minus(excessOf(again), excessOf(last.steps.slice(0, again.length))));
  const parts = [
    isFinest ? l2Norm(balance.byStencil) : 0,
    l2Norm(balance.byTaming),
    noise.hasLimit && decays >= SMOOTHED && !isFinest ? 0 : l2Norm(balance.curved),
    // Two readings differ by about the error of each, which is doubled to be sure.
    reread ? 2 * misread(reread) * Math.sqrt(last.steps.length / reread.length) : 0,
    ((await roundingOf(subject, { ...run, time: tau })) * size * Math.sqrt(balance.excess.length)) / tau,
  ];
  const isTamed = noise.multiplier?.variesAt !== undefined && subject.solver.fixed?.sigma !== undefined;
  return parts.reduce((a, b) => a + b) / scale + (isTamed ? BY_TAMING : 0);
}

function lookAt(subject: Subject, term: Response['term'], run: Run, steps: Steps): Look {
  const balance = balanceOf(run, steps, watchedFor(subject, term));
  const [effect, other] = [balance[term], balance[term === 'drift' ? 'diffusion' : 'drift']].map(l2Norm);
  const scale = Math.max(effect, term === 'drift' ? FAINT * other : 0);
  return {
    run,
    steps,
    balance,
    effect,
    isShown: effect > SHOWN[term] * other,
    scale,
    error: l2Norm(balance.excess) / scale,
  };
}

async function withMorePaths(subject: Subject, term: Response['term'], { run, steps }: Look): Promise<Look> {
  const all = [...steps];
  for (let draw = 1; draw < MORE_DRAWS; draw++)
    all.push(...(await stepsOf({ ...subject, seed: deriveSeed(subject.seed, all.length) }, run)));
  return lookAt(subject, term, run, all);
}

function findingOf(verdict: Decision, { term, advice }: Response, looks: readonly Look[]): Finding {
  const { run, balance, effect, scale, error } = looks.at(-1)!;
  const [low, high] = balance.range.map((value) => show(value, 2));
  const seen = `On states generated by the noise, with values from ${low} to ${high}, a step is off by ${percent(error)} of the ${term}'s effect at n = ${run.grid.n} and ${count(run.steps, 'step')}`;
  const evidence = { errors: looks.map((look) => look.error), modes: looks.map((look) => look.run.grid.n) };
  if (verdict === 'refuted') {
    const { cause, ...particulars } = wrongFactor(balance, term) ?? { cause: term, remedy: advice };
    const clue = blame(cause, `${seen}, and the error does not fall under refinement.`, particulars);
    return { verdict, ...clue, evidence, counterexample: showProblem(run) };
  }
  if (verdict === 'inconclusive') {
    const summary = `${seen}, and the resolutions tried do not show whether that error tends to 0. --budget 8 adds a refinement level. The problem: ${showProblem(run)}.`;
    return { verdict, summary, evidence };
  }
  const within = ((error + AIM) * scale) / effect;
  const power = `a ${term} that is off by ${percent(within)} on these values would not have passed`;
  const curved = l2Norm(balance.curved) / effect / within;
  return { verdict, summary: `${seen}.`, power, evidence: { ...evidence, range: balance.range, curved } };
}

/** The finding; or else, as an `Obstacle`, why the noise does not show the term. */
export async function examineResponse(subject: Subject, response: Response): Promise<Finding | string> {
  const { term, problem: wish } = response;
  const wanted = Math.ceil(Math.sqrt((2 * SMOOTHED) / (waveRate(1, wish.diffusion) * wish.time)));
  const most = term === 'drift' && subject.domain.dimension === 1 ? FIRST_MODES.most : FIRST_MODES.fewest;
  const modes = Math.min(Math.max(wanted, FIRST_MODES.fewest), most);
  const { problem, levels } = refined(subject, wish, {
    coarsest: { modes, steps: fewestSteps(subject) },
    levels: 4,
    mayAddSteps: true,
  });
  const looks: Look[] = [];
  for (const [i, level] of levels.entries()) {
    const run = { ...problem, ...level };
    const look = (looks[i] = lookAt(subject, term, run, await stepsOf(subject, run)));
    if (l2Norm(look.balance.noise) === 0) return 'and the solver adds no noise that would change it (see noise.scale)';
    if (!look.isShown) return `and on what the noise adds to it the ${term} is too weak to be measured`;
    // On the first grid, a stencil's error could cancel a fault.
    if (i > 0 && look.error <= AIM) return findingOf('passed', response, looks);
    // An error that one constant explains does not vary by chance.
    const [isLast, isPlain] = [i === levels.length - 1, wrongFactor(look.balance, term) !== undefined];
    if (i < 2 || !(isLast || isPlain || look.error > 2 * ENOUGH)) continue;
    if (!isPlain && look.error > FALLEN * looks[i - 2].error)
      for (const j of [i - 2, i]) looks[j] = await withMorePaths(subject, term, looks[j]);
    const [{ error }, hasStayed] = [looks[i], looks[i].error > STAYED * looks[i - 2].error];
    const byTaming = l2Norm(looks[i].balance.byTaming) / looks[i].scale;
    if (isLast && error <= Math.min(ENOUGH, hasStayed ? AIM + byTaming : Infinity))
      return findingOf('passed', response, looks);
    if ((hasStayed || isLast) && error > AIM + (await doubtOf(subject, response, looks.slice(-3))))
      return findingOf(hasStayed ? 'refuted' : 'inconclusive', response, looks);
  }
  return `and its grids, its rounding, or the way it draws its noise, hide the ${term} on what the noise adds to it`;
}
