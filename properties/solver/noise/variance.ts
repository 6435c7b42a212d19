import { unlessOwnNoise } from '../../../src/harness/examination/applicability.js';
import { showProblem, vector } from '../../../src/harness/examination/equation.js';
import { briefVarianceRange } from '../../../src/harness/examination/noise-due.js';
import {
  briefRun,
  drawnNormals,
  energy,
  faintest,
  modesWithNoise,
} from '../../../src/harness/examination/own-noise.js';
import { type ModeRatio, objectionToProfile } from '../../../src/harness/examination/profile.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import { deriveSeed } from '../../../src/harness/runner/run-check.js';
import type { Grid } from '../../../src/setting/grid.js';
import { gaussianVarianceInterval, type Interval, mean } from '../../../src/stats/estimate.js';
import { count, percent } from '../../../src/text.js';
import { unlessReadable } from '../../../src/harness/examination/own-start/start.js';
import { blame } from '../../../src/harness/diagnosis/clue.js';
import { traceOwnNoise } from '../../../src/harness/diagnosis/noise-slips.js';
import { withTraced } from '../../../src/harness/diagnosis/trace.js';
import type { Wording } from '../../../src/harness/diagnosis/causes.js';
import type { Finding } from '../../../src/harness/check.js';

/** A cell size of 1/n for 1/(n+1) shows on the smallest grid, and noise that stops at some mode on the largest. */
const CASES = [
  { modes: 8, steps: 16, paths: 2048, sigma: 0.4, diffusion: 3 },
  { modes: 25, steps: 10, paths: 800, sigma: 1, diffusion: 1 },
  { modes: 128, steps: 3, paths: 100, sigma: 2.5, diffusion: 0.02 },
];

/** A slip explains the lowest modes if it gives each its variance to this share. */
const FITS = 0.06;

function likelyCause(subject: Subject, grid: Grid, profile: readonly ModeRatio[]): Partial<Wording> {
  const [{ noise, domain }, floor] = [subject.declared, faintest(subject)];
  const rows = domain.dimension > 1 ? ' Give each cell its own random number, in every row and column.' : '';
  if (noise.isWhite)
    return { remedy: `Look at the cell size, and at which modes get noise and how they are scaled.${rows}` };
  const [q, { variances }] = [noise.power, subject.setting.noise.on(grid)];
  const next = 1 + Number(domain.mode(2).halfWaves === domain.mode(3).halfWaves);
  const slips: [string, (k: number) => number][] = [
    ['The normal numbers are multiplied by the variance q, not by its root.', (k) => q(k) ** 2],
    ['The root of the variance is taken twice.', (k) => Math.sqrt(q(k))],
    ['The noise is white.', () => 1],
    ['Each mode gets the variance of the next: look at where k starts.', (k) => q(k + next)],
    ['Each mode gets the variance of the one before: look at where k starts.', (k) => q(Math.max(k - next, 1))],
  ];
  const seen = (k: number): number => profile[k - 1].value * (variances[k - 1] + floor);
  const fits = (power: (k: number) => number): boolean =>
    [2, 3, 4, 5].every((k) => Math.abs(seen(k) / (power(k) / noise.level + floor) - 1) < FITS);
  const advice = noise.isDiagonal
    ? 'Look at the wave numbers in the spectrum, and at the normalisation of the transform.'
    : 'Look at the correlation length, at the distances, and at the factor of the covariance matrix.';
  const slip = noise.isDiagonal && !fits(q) ? slips.find(([, power]) => fits(power)) : undefined;
  return { statement: slip?.[0], remedy: advice };
}

export const noiseVariance = examination({
  id: 'noise.variance',
  claim: "The solver's own noise gives each mode, low or high, the variance declared, for any n, σ and ν.",
  skip: unlessOwnNoise,
  fromOwnStart: { unless: unlessReadable },
  async examine(subject) {
    const [{ alpha, budget, solver }, { noise }] = [subject, subject.setting];
    const silent = briefRun(subject, { sigma: 0 }, { grid: subject.domain.grid(8), steps: 4 });
    if (solver.fixed?.sigma === undefined) {
      const [[one], [calm]] = [
        await subject.seeded(silent, subject.seed, 1),
        await subject.seeded(silent, deriveSeed(subject.seed), 1),
      ];
      const clue = blame('noise-sigma', 'With sigma = 0 the solver still adds noise.', {
        remedy: 'Look for a default that replaces 0, or for a sigma that is built in, which "fixed" can declare.',
      });
      if (one.some((state, m) => energy(state, 1, state.length, [...calm[m]]) > 1e-6 * silent.time))
        return { verdict: 'refuted', ...clue, counterexample: showProblem(silent) };
    }
    const seen = [];
    let tried = 0;
    for (const { modes, steps, paths, ...wish } of CASES) {
      const grid = subject.domain.grid(modesWithNoise(subject, modes));
      const run = briefRun(subject, wish, { grid, steps });
      // A far finer grid than was wished for gets fewer paths, and so at most four times the numbers; a rectangle half that.
      const affordable = Math.ceil((paths * budget * Math.min((4 * modes) / grid.size, 1)) / subject.domain.dimension);
      const draws = (await drawnNormals(subject, run, deriveSeed(subject.seed, modes), affordable)).flat();
      const [low, high] = gaussianVarianceInterval(1, draws.length, alpha / (CASES.length * grid.size));
      const { variances } = noise.on(grid);
      const profile = vector(grid.size, (k): ModeRatio => {
        const variance = mean(draws.map((draw) => draw[k - 1] ** 2));
        const [due, floor] = [variances[k - 1], faintest(subject)];
        const share = (each: number): number => (each + floor) / (due + floor);
        return {
          value: Math.abs(variance - due) < floor ? 1 : share(variance),
          seen: [share(low * variance), share(high * variance)],
          allowed: briefVarianceRange(subject, grid, k).map(share) as Interval,
        };
      });
      const objection = objectionToProfile(
        grid,
        profile,
        "The noise's variance",
        noise.isDiagonal ? high - 1 : Infinity,
      );
      const evidence = { draws: draws.length, lowestModes: profile.slice(0, 8).map(({ value }) => value) };
      if (objection) {
        const clue = blame('noise-spectrum', objection, likelyCause(subject, grid, profile));
        const finding: Finding = {
          verdict: 'refuted',
          ...clue,
          evidence,
          counterexample: showProblem(run),
          level: alpha,
        };
        return withTraced(finding, () => traceOwnNoise(subject));
      }
      seen.push(`${percent(1.4 * (high - 1))} at n = ${grid.n}`);
      tried += grid.size;
    }
    return {
      verdict: 'passed',
      summary: `Each of ${count(tried, 'mode')} on ${CASES.length} grids has the declared variance.`,
      level: alpha,
      power: `one mode's variance off by ${seen.join(', ')} would have been detected${solver.space === 'grid' ? ', beyond the error of a finite-difference stencil' : ''}`,
    };
  },
});
