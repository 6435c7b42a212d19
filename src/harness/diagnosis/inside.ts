// The diffusion away from the ends.
//
// Every consistent stencil is exact on quadratics, at any step. So the variance of a bump grows by exactly 2νt, and what a
// solver makes of that is free of its own errors. How the factor varies with the grid, ν and t tells the faults apart.
import { polynomialDrift } from '../../drift/drift.js';
import { l2Norm } from '../../numerics/norms.js';
import type { Grid } from '../../setting/grid.js';
import { show } from '../../text.js';
import { withinDriftTime } from '../examination/equation.js';
import { quietTime } from '../examination/quiet-limit.js';
import { withinLongestStep } from '../examination/step-limit.js';
import type { Subject } from '../examination/subject.js';
import { type Field, minus } from '../fields.js';
import { traceAtOnce } from './at-once.js';
import { bumpOn, gridsForBump, momentsOf, type Probe, responseTo, WIDTH } from './bump.js';
import { exponentOf, type Traced, unlessItFails } from './trace.js';

/** The share by which the bump's variance is to grow, and the steps. With more of them, the rounding of single precision would add up. */
const [GROWTH, STEPS] = [0.04, 64];

/** Factors within this share of each other are the same: single precision leaves less. */
const SAME = 0.005;

/** Of the bump's change: more than this in other shapes is no stencil's error. */
const MISFIT = 0.2;

const isSame = (a: number, b: number): boolean => Math.abs(a - b) <= SAME * Math.max(Math.abs(a), Math.abs(b), 0.02);

interface Spread {
  probe: Probe;
  end: Field;
  /** The diffusion that it shows along each axis, over the one asked for. */
  factors: number[];
  /** Of the integral, as a logarithm. */
  growth: number;
}

/** What each axis's second derivative counts on sides of length 1. */
const weightsOf = ({ modes }: Grid): number[] =>
  modes.at(-1)!.waves.map(({ eigenvalue, halfWaves }) => eigenvalue / (halfWaves * Math.PI) ** 2);

async function spreadOf(subject: Subject, probe: Probe): Promise<Spread> {
  const { grid, diffusion, time } = probe;
  const end = await responseTo(subject, probe);
  const [before, after] = [momentsOf(grid, bumpOn(grid)), momentsOf(grid, end)];
  const factors = weightsOf(grid).map(
    (weight, axis) => (after.variances[axis] - before.variances[axis]) / (2 * weight * diffusion * time),
  );
  return { probe, end, factors, growth: Math.log(after.mass / before.mass) };
}

/** The spread over the longest time in which the bump changes only a little, however wrong the solver's rate is. */
async function firstSpread(subject: Subject, grid: Grid): Promise<Spread | undefined> {
  const equation = subject.equation({ diffusion: 0.7 });
  const time = Math.min((GROWTH * WIDTH ** 2) / (2 * equation.diffusion), quietTime(subject, equation));
  const wish = withinLongestStep(
    subject,
    withinDriftTime({ ...equation, grid, steps: STEPS, time, initial: [] }, 0.01),
  );
  for (const share of [1, 1e-2, 1e-4, 1e-6]) {
    const spread = await unlessItFails(() => spreadOf(subject, { ...wish, time: share * wish.time }));
    if (spread && l2Norm(minus(spread.end, bumpOn(grid))) < 5 * GROWTH * l2Norm(bumpOn(grid))) return spread;
  }
  return undefined;
}

/** Each mode's change less the drift's, and what the diffusion should make of it with these factors. */
function changesOf({ probe, end }: Spread, factors: number[]): Record<'seen' | 'due', Field> {
  const { grid, diffusion, time, drift } = probe;
  const start = bumpOn(grid);
  const rates = grid.modes.map(({ waves }) =>
    waves.reduce((sum, wave, axis) => sum + wave.eigenvalue * factors[axis], 0),
  );
  return {
    seen: start.map((c, i) => end[i] * Math.exp(-drift.df(0) * time) - c),
    due: start.map((c, i) => c * Math.expm1(-diffusion * time * rates[i])),
  };
}

/** The lowest modes in which the bump has at least this share of its largest coefficient; and how far one may be off. */
const LONE = { modes: 12, share: 0.05, off: 0.02 };

/** The share by which a constant mode may change: three times what single precision leaves in these steps. */
const KEPT = 1e-5;

/** One or two modes that are wrong among right ones. */
function loneModes(subject: Subject, spread: Spread): Traced | undefined {
  const { grid } = spread.probe;
  const [start, { seen, due }] = [bumpOn(grid), changesOf(spread, [1, 1])];
  const least = LONE.share * Math.max(...start.map(Math.abs));
  const watched = start.flatMap((c, i) => (i < LONE.modes && Math.abs(c) > least ? i : []));
  const { conserved } = subject.domain;
  const isOff = (i: number, share: number): boolean =>
    Math.abs(seen[i] - due[i]) > (i < conserved ? KEPT * Math.abs(start[i]) : share * Math.abs(due[i]));
  const wrong = watched.filter((i) => isOff(i, LONE.off));
  // Modes that are only just wrong may be the worst of a stencil, or of a wrong constant.
  const standsOut = wrong.every((i) => isOff(i, 3 * LONE.off + 1 - grid.stencilRange(i + 1)[0]));
  if (wrong.length === 0 || wrong.length > 2 || !standsOut || subject.solver.fixed?.drift) return undefined;
  const names = wrong.map((i) => grid.modes[i].name).join(' and ');
  return {
    cause: 'modes',
    statement: `Mode ${names} decays at the wrong rate, and the others at the right one.`,
    remedy: 'Look at the eigenvalue of the constant mode, and at the first and last wave numbers.',
  };
}

/** Whether a linear drift is out by the same factor, as when the step is. */
async function driftAgrees(subject: Subject, { probe, factors: [factor] }: Spread): Promise<boolean> {
  const decaying = { ...probe, ...subject.equation({ ...probe, drift: polynomialDrift([0, -0.01 / probe.time]) }) };
  const shown = (await spreadOf(subject, decaying)).growth / (decaying.drift.df(0) * probe.time);
  return Math.abs(shown - factor) < 0.2 * Math.abs(factor - 1) && Math.abs(shown / factor - 1) < 0.05;
}

/** For a factor that changes with the grid. */
function spacingFault({ declared: { domain } }: Subject, spreads: Spread[], axis: number): Traced {
  const [grids, factors] = [spreads.map(({ probe }) => probe.grid), spreads.map((each) => each.factors[axis])];
  const measured = `Away from the boundary the solver diffuses ${factors.map((factor, i) => `${show(factor, 4)} times as fast as it should at n = ${grids[i].n}`).join(', and ')}.`;
  const power = exponentOf(factors[1] / factors[0], grids[1].spacing / grids[0].spacing);
  if (power) {
    const statement =
      power === 2
        ? "The solver's Laplacian does not depend on the spacing."
        : `The solver's Laplacian is divided by h^${2 - power}, not by h^2.`;
    return {
      cause: 'spacing',
      measured,
      statement,
      remedy: 'Look at the h in the stencil, or at the scale of the wave numbers.',
    };
  }
  const extra = grids.map(({ cells, n }, i) => Math.round(cells * Math.sqrt(factors[i]) - n));
  const cells = extra[0] === 0 ? 'n' : `(n${extra[0] > 0 ? '+' : ''}${extra[0]})`;
  const statement = `The solver's grid spacing is that of ${cells} cells, but the declared points have ${domain.layout.cells}.`;
  return {
    cause: 'spacing',
    measured,
    statement: extra[0] === extra[1] ? statement : undefined,
    remedy: domain.layout.rule,
  };
}

/** For a factor that is the same on every grid. */
async function constantFault(subject: Subject, spread: Spread): Promise<Traced> {
  const [
    {
      probe,
      factors: [factor],
    },
    { fixed = {} },
  ] = [spread, subject.solver];
  const asIf = (name: string): string =>
    `The solver behaves as if ${name} were ${Number(factor.toPrecision(3))} times what was asked.`;
  if (await driftAgrees(subject, spread)) {
    return {
      cause: 'clock',
      factor,
      measured: 'The diffusion and the drift are out by the same factor.',
      statement: asIf('the time step'),
    };
  }
  const weaker =
    fixed.diffusion === undefined && (await spreadOf(subject, { ...probe, diffusion: probe.diffusion / 2 }));
  const power = weaker ? exponentOf(factor / weaker.factors[0], 2) : 0;
  const [length] = subject.declared.domain.lengths;
  if (!power && length !== 1 && isSame(factor, length ** 2)) {
    const statement = `The solver's grid spacing or wave numbers are those of a domain of length 1, not ${show(length)}.`;
    return {
      cause: 'spacing',
      measured: asIf('the diffusion'),
      statement,
      remedy: subject.declared.domain.layout.rule,
    };
  }
  if (!power) return { cause: 'diffusion', factor, statement: asIf('the diffusion') };
  const used = show(factor * probe.diffusion * probe.setting.units.diffusion, 3);
  if (power !== -1)
    return { cause: 'diffusion', statement: `The solver uses the diffusion to the power ${power + 1}.` };
  return {
    cause: 'diffusion',
    statement: `The solver behaves as if the diffusion were ${used}, whatever is asked.`,
    remedy: `Use the request's diffusion. Or, if that is meant, declare "fixed": { "diffusion": ${used} }.`,
  };
}

/** The fault in the linear part that shows away from the ends; `sound` if there is none, and nothing if that cannot be told. */
export async function traceInside(subject: Subject): Promise<Traced | 'sound' | undefined> {
  const [atOnce, grids] = [await traceAtOnce(subject), gridsForBump(subject)];
  const fine = atOnce || grids.length === 0 ? undefined : await firstSpread(subject, grids.at(-1)!);
  if (!fine) return atOnce;
  const lone = loneModes(subject, fine);
  if (lone) return lone;
  const { seen, due } = changesOf(fine, fine.factors);
  // A fixed drift of the wrong size would add a shape of its own.
  if (l2Norm(minus(seen, due)) > MISFIT * l2Norm(seen) && !subject.solver.fixed?.drift) {
    return {
      cause: 'diffusion',
      measured: 'Away from the boundary, a smooth bump does not spread as under any Laplacian.',
      statement: 'The stencil, or the formula for the eigenvalues, is not that of the Laplacian.',
      remedy: 'Look at the weights of the stencil, or at the wave numbers and their order.',
    };
  }
  if (fine.factors.every((factor) => isSame(factor, 1))) return 'sound';
  const spreads = grids.length > 1 ? [await spreadOf(subject, { ...fine.probe, grid: grids[0] }), fine] : [fine];
  const axis = fine.factors.findIndex((factor, each) => !isSame(factor, spreads[0].factors[each]));
  if (axis >= 0) return spacingFault(subject, spreads, axis);
  if (!isSame(fine.factors[0], fine.factors.at(-1)!)) return { cause: 'axes' };
  return constantFault(subject, fine);
}
