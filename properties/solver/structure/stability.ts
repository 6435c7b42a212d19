import type { Finding } from '../../../src/harness/check.js';
import { showProblem } from '../../../src/harness/examination/equation.js';
import { measurementOf, type Probed } from '../../../src/harness/examination/stability/adopt.js';
import { atTheCfl, SHARE } from '../../../src/harness/examination/stability/screens.js';
import { tryStep } from '../../../src/harness/examination/stability/trial.js';
import {
  adviceOn,
  contradiction,
  describeLimits,
  evidenceOf,
  numberName,
} from '../../../src/harness/examination/stability/wording.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import { percent, show } from '../../../src/text.js';

/** A growth beyond this is given no figure. */
const BLOW_UP = 1e4;

async function examineCfl(subject: Subject): Promise<Finding> {
  const { solver, ownStart } = subject;
  if (solver.cfl === undefined)
    return {
      verdict: 'skipped',
      summary: 'The solver declares no stability limit (cfl), and none was found at the step sizes tried.',
    };
  const trial = atTheCfl(subject);
  if (!trial) {
    const summary =
      "On the solver's grids, maxStep or its fixed drift limits the step size before the stability limit (cfl) does.";
    return { verdict: 'skipped', summary };
  }
  const { run, growth, isBorne, excess } = await tryStep(subject, trial);
  const where = `in ${run.steps} steps with ${numberName(solver)} = ${show(SHARE * solver.cfl)}`;
  if (!isBorne) {
    const seen = growth < BLOW_UP ? `grows by a factor of ${show(growth, 2)}` : 'blows up';
    const summary = `The state ${seen} ${where}, and no stability limit of the form τ ≤ C h²/diffusion explains that: see limit.diffusion.`;
    return { verdict: 'refuted', summary, counterexample: showProblem(run) };
  }
  return {
    verdict: 'passed',
    summary: `The solver is stable ${where}: the state ends at ${show(growth, 2)} times ${ownStart ? 'the largest size expected of a stable run' : 'its initial size'}.`,
    evidence: { growth },
    power: `a cfl that is ${percent((1 + excess) / SHARE - 0.99, 1)} too large for Euler's method would not have passed`,
  };
}

/** A limit that is only left out is no fault. One that contradicts the description is. */
async function examineMeasured(subject: Subject, probed: Probed): Promise<Finding> {
  const refutation = contradiction(probed.declared, probed);
  if (refutation) return refutation;
  const within = await examineCfl(subject);
  const isTried = within.verdict !== 'skipped';
  return {
    ...within,
    verdict: isTried ? within.verdict : 'passed',
    summary: `${describeLimits(probed.declared, probed)}.${isTried ? ` ${within.summary}` : ''}`,
    evidence: { ...within.evidence, ...evidenceOf(probed) },
    warnings: [adviceOn(probed.declared, probed)],
  };
}

/** The other checks keep to half the limit, and the solver's users may not. */
export const structureStability = examination({
  id: 'structure.stability',
  claim: 'No mode grows at the largest step size within the stability limit (cfl), declared or else measured.',
  respondsTo: ['initial', 'time'],
  fromOwnStart: {},
  async examine(subject) {
    const probed = await measurementOf(subject);
    const { found, unexplained } = probed;
    if (unexplained) {
      const summary =
        'The state blows up, and no stability limit of the form τ ≤ C h²/diffusion explains that: see limit.diffusion.';
      return { verdict: 'refuted', summary, counterexample: showProblem(unexplained) };
    }
    return found.length > 0 ? examineMeasured(subject, probed) : examineCfl(subject);
  },
});
