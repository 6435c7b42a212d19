import { withFaintNoise } from '../../../src/harness/examination/additive.js';
import { unlessNoiseKnown } from '../../../src/harness/examination/applicability.js';
import {
  beyondTheIncrements,
  beyondTheNoise,
  isTelling,
  mostTelling,
  shortfallInTime,
  untested,
} from '../../../src/harness/examination/attainable.js';
import {
  type TestEquation,
  type TestProblem,
  waveRate,
  withinDriftTime,
} from '../../../src/harness/examination/equation.js';
import { atPace, orFiner } from '../../../src/harness/examination/long-domain.js';
import { examineOrder, isNoisy, type OrderStudy } from '../../../src/harness/examination/order.js';
import { alongCfl, hastened, withinLongestStep } from '../../../src/harness/examination/step-limit.js';
import { examination, type Subject } from '../../../src/harness/examination/subject.js';
import type { Grid } from '../../../src/setting/grid.js';
import { settingOf, startForNoise, stateAt } from '../../../src/setting/setting.js';
import { DEFAULT_MARGINS } from '../../../src/stats/judge/claim.js';
import { multiplierVaries } from '../../../src/harness/examination/own-start/start.js';

const STEPS = [16, 32, 64, 128];

/** The order 1/4 that white noise leaves to any scheme, less its margin. */
const LEAST_OF_WHITE = 1 / 4 - DEFAULT_MARGINS.declared(1 / 4);

/** Coloured noise may show its order only in shorter runs, whose steps outrun modes beyond its correlation length. */
const SHORTER = [1, 16, 256];

/** The waves on each axis of a rectangle that a study can afford. */
const MOST_A_SIDE = 28;

/** What sigma is multiplied by where there is a multiplier. Less would let single precision show in the differences. */
const FAINT = 0.1;

/** By the dimension: if maxStep shortens the run by more than this, the finest grid that is affordable has few modes that outrun a step. */
const MOST_CUT = [NaN, 16, 2];

function onSteps(subject: Subject, problem: TestProblem, grid: Grid, steps: number[]): OrderStudy {
  return {
    of: 'time',
    groups: [{ problem, levels: steps.map((m) => ({ grid, steps: m })) }],
    h: steps.slice(0, -1).map((m) => problem.time / m),
    axis: 'time step',
    over: `${steps[0]} to ${steps.at(-1)} steps at n = ${grid.n}`,
    shortfall: isNoisy(subject)
      ? shortfallInTime(
          subject,
          steps.slice(0, -1).map((m) => ({ ...problem, grid, steps: m })),
        )
      : 0,
  };
}

/**
 * A sound scheme may show less than 1/4 for two reasons, so such an order is taken again in a way that removes each. A mass
 * matrix swells the noise of the highest modes, which more modes keep away from the step. And a scheme that hardly damps
 * them, as Crank-Nicolson's, takes more steps to fill them with noise.
 */
function sharperThan(subject: Subject, problem: TestProblem, { along }: Grid): OrderStudy['sharper'] {
  const finerBy = (factor: number): Grid => subject.domain.gridAlong(Math.max(Math.min(factor * along, 160), along));
  const withMoreSteps = onSteps(
    subject,
    problem,
    finerBy(1.5),
    STEPS.map((steps) => 4 * steps),
  );
  const withMoreModes = onSteps(subject, problem, finerBy(3), STEPS);
  return {
    study: { ...withMoreModes, sharper: { study: withMoreSteps, below: LEAST_OF_WHITE } },
    below: LEAST_OF_WHITE,
  };
}

interface OnOneGrid extends OrderStudy {
  /** Whether the noise is rough, and the steps resolve nearly all of its modes. */
  isResolved: boolean;
}

/**
 * An order that is uniform in n has to show where many modes have τλ_k > 1; with few modes every scheme looks better.
 * The noisy run starts from zero if the noise acts there, so that the error of a smooth decay cannot hide that of the noise.
 */
function onOneGrid(subject: Subject, given: TestEquation, shorter: number): OnOneGrid {
  const [noisy, { domain, noise }, { maxStep = Infinity }] = [isNoisy(subject), subject.setting, subject.solver];
  const timeFor = ({ diffusion }: TestEquation): number => (noisy ? 2 : 0.5) / waveRate(1, diffusion);
  const step = timeFor(given) / STEPS[0];
  const equation = step > MOST_CUT[domain.dimension] * maxStep ? hastened(subject, given, step) : given;
  const lambda = waveRate(1, equation.diffusion);
  const start = { initial: noisy ? startForNoise(subject.setting) : [0.5, 0.1], time: timeFor(equation) };
  const wish = { ...equation, ...start, grid: domain.grid(24), steps: STEPS[0] };
  const {
    grid: coarse,
    steps,
    ...longest
  } = withinLongestStep(subject, withinDriftTime(wish, noise.multiplier && subject.solver.fixed?.sigma ? 1 : 4));
  const problem = { ...longest, time: longest.time / shorter };
  // The mode that decays in one of the finest steps. Smooth noise has little error far beyond it.
  const resolved = Math.sqrt(STEPS[3] / (lambda * problem.time));
  const wanted = Math.max(Math.round((noise.isTraceClass ? 2 : 5) * resolved), steps);
  const grid =
    subject.solver.cfl !== undefined
      ? coarse
      : domain.gridAlong(
          Math.min(wanted, domain.dimension > 1 ? MOST_A_SIDE : Math.max(...orFiner(subject, [160], [512]))),
        );
  const warning =
    'The step sizes that the solver allows are so small that they resolve nearly all modes, so this order need not be uniform in n.';
  const isResolved = grid.along < 2 * resolved && !noise.isTraceClass;
  return {
    ...onSteps(subject, problem, grid, STEPS),
    isResolved,
    ...(noisy && noise.isWhite && !isResolved && { sharper: sharperThan(subject, problem, grid) }),
    isCutShort: longest.time * MOST_CUT[1] < start.time,
    warnings: isResolved ? [warning, ...(noisy ? untested(subject, 'time', ' on finer grids') : [])] : [],
  };
}

/**
 * Under a cfl, the worst grid for a step is the finest that bears it. So each grid's longest step is compared with half
 * that step. The error lies in the highest modes, which fill in a few steps, so finer grids run for a shorter time.
 */
function alongTheLimit(subject: Subject, equation: TestEquation): OrderStudy | undefined {
  const [steps] = STEPS;
  const runs = alongCfl(subject, { ...equation, initial: startForNoise(subject.setting) }, steps, 3);
  const groups = runs.map(({ grid, steps: _steps, ...problem }) => ({
    problem,
    levels: [steps, 2 * steps].map((m) => ({ grid, steps: m })),
  }));
  if (groups.length < 2) return undefined;
  const over = `at the stability limit, from n = ${runs[0].grid.n} to ${runs.at(-1)!.grid.n}`;
  const h = runs.map(({ time }) => time / steps);
  return { of: 'time', groups, h, axis: 'time step', over, shortfall: shortfallInTime(subject, runs) };
}

/**
 * Without Milstein's term a multiplier leaves an error like √(Tτ), and the decay one like Tτ. In a brief run the first
 * rules. It has few independent parts, so the steps lie far apart.
 */
function onTheMultiplier(subject: Subject): OrderStudy[] {
  const { domain, noise } = subject.setting;
  const variesAt = noise.multiplier?.variesAt;
  if (variesAt === undefined || !noise.isTraceClass || !isNoisy(subject)) return [];
  if (subject.ownStart && !multiplierVaries(subject.ownStart, subject)) return [];
  const [equation, grid, steps] = [subject.equation({ diffusion: 1e-4, sigma: 1 }), domain.grid(4), [8, 32, 128, 512]];
  const time = ((0.1 * equation.sigma) / domain.eigenvalue(4, equation.diffusion)) ** 2;
  const wish = {
    ...equation,
    grid,
    steps: steps[0],
    time: Math.min(time, 0.02 / equation.sigma ** 2),
    initial: stateAt(domain, variesAt),
  };
  const { grid: _grid, steps: _steps, ...problem } = withinLongestStep(subject, withinDriftTime(wish, 0.02));
  return [{ ...onSteps(subject, problem, grid, steps), shortfall: 0 }];
}

export const rateTime = examination({
  id: 'rate.time',
  claim: 'The strong order in time is at least the one declared, on the finest grids that the step allows.',
  skip: (subject) => (settingOf(subject.solver).noise.hasLimit ? unlessNoiseKnown(subject) : undefined),
  respondsTo: ['initial', 'noise', 'time'],
  fromOwnStart: {},
  async examine(subject) {
    const ruledOut = beyondTheNoise(subject, 'time');
    if (ruledOut) return ruledOut;
    const noisy = isNoisy(subject);
    const whole = atPace(subject, [0, 2, 0, -2], 2, noisy ? 1 : 0);
    // Paths of multiplied noise differ widely in size. Faint noise leaves the same error in the decay, with less scatter.
    const faint = withFaintNoise(subject, whole, FAINT);
    const equation = typeof faint === 'string' ? whole : faint;
    const limited = noisy && subject.solver.cfl !== undefined ? alongTheLimit(subject, equation) : undefined;
    // Smooth noise has little in the highest modes, so its error in the others counts too.
    if (limited && !subject.setting.noise.isTraceClass) return examineOrder(subject, limited);
    const studies = SHORTER.map((shorter) => onOneGrid(subject, equation, shorter));
    const plain = mostTelling(subject, studies);
    const unreachable = noisy && plain.isResolved && beyondTheIncrements(subject);
    if (unreachable) return unreachable;
    return examineOrder(
      subject,
      ...onTheMultiplier(subject),
      plain,
      ...(limited && isTelling(subject, limited) ? [limited] : []),
    );
  },
});
