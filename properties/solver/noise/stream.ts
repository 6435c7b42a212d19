import { unlessOwnNoise } from '../../../src/harness/examination/applicability.js';
import { readableRun, roundedAway } from '../../../src/harness/examination/draws/increments.js';
import { modesWithNoise } from '../../../src/harness/examination/own-noise.js';
import { unlessNoisy } from '../../../src/harness/examination/own-start/start.js';
import { examinePath } from '../../../src/harness/examination/stream/along-path.js';
import { examineEnd } from '../../../src/harness/examination/stream/from-end.js';
import { affordableSteps } from '../../../src/harness/examination/stream/pace.js';
import { objectionToStep } from '../../../src/harness/examination/stream/resolution.js';
import { examination } from '../../../src/harness/examination/subject.js';
import { count } from '../../../src/text.js';

/** Where only the last state is read, its entries are the whole sample, so there are more of them. */
const MODES = { alongPath: 64, fromEnd: 256 };

/** Enough for a chunk of 10,000 steps to come a third time, and for a quarter more than 2²⁰ draws. */
const STEPS = 21_000;

/** Values times steps: a far finer grid than was wished for gets fewer steps, and a coarser one more. */
const WORK = { least: 64 * STEPS, most: 2 ** 23 };

export const noiseStream = examination({
  id: 'noise.stream',
  claim: "Over a long run of short steps, each step of the solver's own noise has new random numbers.",
  skip: unlessOwnNoise,
  fromOwnStart: { unless: unlessNoisy },
  async examine(subject) {
    const { domain, solver, budget, alpha } = subject;
    const modes = modesWithNoise(subject, solver.lastStateOnly ? MODES.fromEnd : MODES.alongPath);
    const grid = domain.gridAlong(Math.ceil(modes ** (1 / domain.dimension)));
    const steps = Math.min(Math.max(STEPS, WORK.least / grid.size), WORK.most / grid.values) * Math.max(budget, 1);
    // An odd number of steps is no factor of a round period, which would then repeat numbers only within a step.
    const wished = await readableRun(subject, grid, 2 * Math.floor(steps / 2) + 1);
    if (!wished) return roundedAway('The random number generator');
    const stale = await objectionToStep(subject, wished, alpha / 4);
    if (stale) return stale;
    const taken = await affordableSteps(subject, wished);
    const run = { ...wished, steps: taken, time: wished.time * (taken / wished.steps) };
    const finding = await (solver.lastStateOnly ? examineEnd : examinePath)(subject, run, (3 * alpha) / 4);
    if (taken === wished.steps || finding.verdict === 'refuted') return finding;
    const cut = `The solver is slow, so its random number generator is tested for ${count(taken, 'step')} only, and a later restart or a longer period may go unnoticed. Raise --budget and --timeout.`;
    return { ...finding, warnings: [cut] };
  },
});
