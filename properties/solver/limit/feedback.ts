import { unlessMultiplied } from '../../../src/harness/examination/applicability.js';
import { type Run, withinDriftTime } from '../../../src/harness/examination/equation.js';
import { type Drive, drivesOf, inPairs, UNREADABLE } from '../../../src/harness/examination/known-increments.js';
import { examineLimits, type Limit } from '../../../src/harness/examination/limit.js';
import { reference } from '../../../src/harness/examination/reference.js';
import { factorOf, type Reading } from '../../../src/harness/examination/settle.js';
import { refined } from '../../../src/harness/examination/step-limit.js';
import { examination } from '../../../src/harness/examination/subject.js';
import type { Field } from '../../../src/harness/fields.js';
import { stateAt } from '../../../src/setting/setting.js';
import { multiplierVaries, unlessNoisy, unseen } from '../../../src/harness/examination/own-start/start.js';

const [MODES, PATHS] = [4, 192];

/** The variance that the noise adds to a state of size 1. */
const STRENGTH = 0.01;

/** With less, the response beyond the linear one would drown in rounding. */
const LEAST_STRENGTH = 1e-9;

/** The part of the reference's response that is even in the noise, and that the solver shows. */
async function shareShown(drive: Drive, run: Run, alpha: number): Promise<Reading> {
  const { ends, increments } = await drive.solve(run, PATHS / run.setting.domain.dimension);
  const opposite = increments.map((path) => path.map((increment) => increment.map((c) => -c)));
  const [seen, due, mirrored] = [ends, reference(run, { increments }), reference(run, { increments: opposite })].map(
    (paths) => inPairs(paths, MODES),
  );
  const lessOddPart = (pairs: Field[]): Field[] =>
    pairs.map((pair, p) => pair.map((c, i) => c - (due[p][i] - mirrored[p][i]) / 2));
  return factorOf({ seen: lessOddPart(seen), due: lessOddPart(due) }, alpha);
}

/** The noise moves the state, and with it g. That adds g g' ∫ W dW to a path, which a g that is taken once would lack. */
export const limitFeedback = examination({
  id: 'limit.feedback',
  claim: 'The multiplier g(u) is evaluated at the current state as the noise changes that state.',
  skip: unlessMultiplied,
  fromOwnStart: { unless: unlessNoisy },
  async examine(subject) {
    const [{ domain, noise }, drives] = [subject.setting, await drivesOf(subject)];
    const [{ ownStart }, what] = [subject, "The multiplier's change with the state"];
    if (ownStart && !multiplierVaries(ownStart, subject))
      return unseen(ownStart, what, "on which g g' is next to zero");
    if (ownStart && drives.length === 0)
      return unseen(ownStart, what, 'from which the noise of each step cannot be recovered');
    if (drives.length === 0) return { verdict: 'skipped', summary: UNREADABLE };
    const { diffusion } = subject.equation({ diffusion: 0.01 });
    // So short that no stencil matters, on a lattice too.
    const time = 0.2 / domain.eigenvalue(domain.grid(32).size, diffusion);
    const slopes = (ownStart?.values ?? [noise.multiplier!.variesAt!]).map((u) => noise.multiplier!.dg(u) ** 2);
    const variance = noise.trace(domain.grid(32).size) * time * Math.max(...slopes);
    const equation = subject.equation({ diffusion, sigma: Math.sqrt(STRENGTH / variance) });
    // Weak noise moves its multiplier by about σ√t, which has to stand out from a scheme's own error of about λt.
    const pace = (equation.sigma ** 2 * variance) / time;
    const soon = Math.max(pace / domain.eigenvalue(MODES, diffusion) ** 2, LEAST_STRENGTH / pace);
    const wish = withinDriftTime(
      { ...equation, initial: stateAt(domain, noise.multiplier!.variesAt!), time: Math.min(time, soon) },
      4 * STRENGTH,
    );
    const { problem, levels } = refined(subject, wish, { coarsest: { modes: 6, steps: 4 }, levels: 3 });
    const limits = drives.map((drive): Limit => ({
      problem,
      levels,
      watched: MODES,
      read: (level, alpha) => shareShown(drive, { ...problem, ...level }, alpha),
      truth: { values: [1], radius: 0 },
      scale: 1,
      aim: 0.3,
      enough: 0.5,
    }));
    return examineLimits(subject, limits, {
      name: 'limit.feedback',
      scale: "the second-order noise term g g' ∫ W dW",
      cause: 'multiplier',
      advice: 'If limit.multiplier and noise.calculus pass, look at whether g is evaluated anew in each step.',
    });
  },
});
