import { unlessMultiplied } from '../../../src/harness/examination/applicability.js';
import { type Run, showProblem } from '../../../src/harness/examination/equation.js';
import {
  type Drive,
  drivesOf,
  givenDrives,
  inPairs,
  UNREADABLE,
} from '../../../src/harness/examination/known-increments.js';
import { briefRun, modesWithNoise, unevenStarts } from '../../../src/harness/examination/own-noise.js';
import { reference } from '../../../src/harness/examination/reference.js';
import { gridsFrom } from '../../../src/harness/examination/step-limit.js';
import { examination } from '../../../src/harness/examination/subject.js';
import { minus } from '../../../src/harness/fields.js';
import { l2Norm } from '../../../src/numerics/norms.js';
import { percent } from '../../../src/text.js';
import { skippedFor, unlessNoisy } from '../../../src/harness/examination/own-start/start.js';
import { blame } from '../../../src/harness/diagnosis/clue.js';
import { traceGivenNoise } from '../../../src/harness/diagnosis/noise-slips.js';
import { withTraced } from '../../../src/harness/diagnosis/trace.js';

const [MODES, PATHS] = [4, 128];

/** What passes at once: a few times the brief run's own error. And what passes on the finest grid, if it has fallen. */
const [AIM, ENOUGH] = [0.01, 0.1];

/**
 * Over two refinements an honest error falls to a half or less; the slowest is that of white noise at an end. On these
 * paths, chance raises that ratio by a tenth.
 */
const FALLEN = 0.8;

/** The distance from the reference on the same grid and increments, as a share of the noise's effect. */
async function errorOn(drive: Drive, run: Run): Promise<number> {
  const { ends, increments } = await drive.solve(run, PATHS);
  const [seen, due] = [ends, reference(run, { increments })].map((paths) => inPairs(paths, MODES).flat());
  // Where g is zero on the whole start, the measure is the effect that g = 0.01 would have.
  return l2Norm(minus(seen, due)) / Math.max(l2Norm(due), 0.01 * run.sigma * Math.sqrt(run.time * PATHS));
}

/** One brief step moves the state by g(u) ΔW. */
export const limitMultiplier = examination({
  id: 'limit.multiplier',
  claim: 'The noise at each point is multiplied by g of the state there.',
  skip: unlessMultiplied,
  fromOwnStart: { unless: unlessNoisy },
  async examine(subject) {
    const [{ ownStart }, grids] = [subject, gridsFrom(subject, modesWithNoise(subject, 12), 3)];
    // From a fixed start its own draws are found by dividing by g, which would then be compared with itself.
    const drives = ownStart ? givenDrives(subject) : await drivesOf(subject);
    if (ownStart && drives.length === 0)
      return skippedFor(
        ownStart,
        'so its random numbers cannot be separated from the multiplier (see noise.multiplier)',
      );
    if (drives.length === 0) return { verdict: 'skipped', summary: UNREADABLE };
    const [low, high] = grids.at(-1)!.stencilRange(MODES);
    const stencil = grids.length < 3 ? high / low - 1 : 0;
    let worst = 0;
    for (const drive of drives) {
      for (const start of unevenStarts(subject)) {
        const runs = grids.map((grid) => briefRun(subject, { diffusion: 0.4, sigma: 1.7 }, { grid, steps: 1 }, start));
        const errors: number[] = [];
        for (const run of runs) if (!(errors.at(-1)! <= AIM)) errors.push(await errorOn(drive, run));
        const [error, run] = [errors.at(-1)!, runs[errors.length - 1]];
        const hasFallen = error <= FALLEN * errors[0];
        const seen = `On ${drive.name}, one short step is off by ${percent(error)} of the noise's effect at n = ${run.grid.n}`;
        const found = { evidence: { errors }, counterexample: showProblem(run) };
        if (!hasFallen && error > AIM + stencil) {
          const remedy = `Look at whether the noise is multiplied by ${subject.declared.noise.multiplier!.expression}: once, and point by point.`;
          const clue = blame('multiplier', `${seen}, and the error does not fall under refinement.`, { remedy });
          const isGiven = drive === drives[0] && givenDrives(subject).length > 0;
          return withTraced({ verdict: 'refuted', ...clue, ...found }, async () =>
            isGiven ? traceGivenNoise(subject) : undefined,
          );
        }
        if (error > ENOUGH)
          return {
            verdict: 'inconclusive',
            summary: `${seen}, and the grids tried do not show whether that error tends to 0.`,
            ...found,
          };
        worst = Math.max(worst, error);
      }
    }
    return {
      verdict: 'passed',
      summary: `One short step is off by at most ${percent(worst)} of the noise's effect, from ${ownStart ? 'the fixed initial value' : 'three initial values'} on ${drives.map(({ name }) => name).join(' and on ')}.`,
      evidence: { error: worst },
      power: `a multiplier that is off by ${percent(worst + AIM)} would not have passed`,
    };
  },
});
