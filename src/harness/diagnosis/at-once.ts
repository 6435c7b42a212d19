// What a solver does to its start in no time at all. A sound one does nothing.
import { polynomialDrift } from '../../drift/drift.js';
import { l2Norm } from '../../numerics/norms.js';
import type { Grid } from '../../setting/grid.js';
import { show } from '../../text.js';
import { steepness } from '../examination/equation.js';
import { withinLongestStep } from '../examination/step-limit.js';
import type { Subject } from '../examination/subject.js';
import { dot, type Field, minus, squaredNorm } from '../fields.js';
import { bumpOn, endFrom, gridsForBump, LOW, type Probe, responseTo } from './bump.js';
import type { Traced } from './trace.js';

/** The run's share of the time in which the fastest mode or the drift acts. A rate a million times too large still does nothing. */
const INSTANT = 1e-10;

/** Beyond the values that any check asks for. */
const HIGH = 12;

/** Functions are the same if they differ by less than this share: a coarse grid aliases the bump by a tenth of it. */
const SAME = 2e-3;

/** A response below this share of the bump is none. An FFT that is divided by n twice leaves more. */
const UNMOVED = 1e-7;

const differ = (a: Field, b: Field): boolean => l2Norm(minus(a, b)) > SAME * Math.max(l2Norm(a), l2Norm(b));

/** The factor that takes `shape` to `seen`, if one does. */
function multipleOf(seen: Field, shape: Field): number | undefined {
  const factor = dot(seen, shape) / squaredNorm(shape);
  const fitted = shape.map((c) => factor * c);
  return differ(seen, fitted) ? undefined : factor;
}

/** A formula for a state that is a constant, or a slow sine or cosine along an interval. */
function formulaFor({ declared: { domain } }: Subject, grid: Grid, modes: Field): string | undefined {
  if (l2Norm(modes) < SAME * LOW) return '0';
  const [values, { points }] = [grid.toValues(modes), grid.axes[0]];
  const fit = (shape: (x: number) => number): number | undefined =>
    multipleOf(
      grid.free.map((j) => values[j]),
      grid.free.map((j) => shape(points[grid.indicesOf(j)[0]])),
    );
  const constant = fit(() => 1);
  if (constant !== undefined) return show(constant);
  for (const k of [1, 2, 3, 4, 5, 6, 7, 8]) {
    for (const name of ['sin', 'cos'] as const) {
      const height = fit((x) => Math[name](k * Math.PI * x));
      const wave = `${name}(${k > 1 ? `${k}*` : ''}pi*x${domain.lengths[0] === 1 ? '' : `/${domain.lengths[0]}`})`;
      if (height !== undefined) return `"${show(height) === '1' ? '' : `${show(height)}*`}${wave}"`;
    }
  }
  return undefined;
}

async function ownStart(subject: Subject, probe: Probe): Promise<Traced> {
  const withDrift = { ...probe, ...subject.equation({ ...probe, drift: polynomialDrift([0, 1, 0, -1]) }) };
  if (l2Norm(await responseTo(subject, withDrift)) > UNMOVED) {
    const remedy = 'Look at what is done when there is no drift.';
    return { cause: 'other-start', statement: 'With f = 0 the solver ignores the initial value.', remedy };
  }
  const [[end]] = await subject.unpaired({ ...probe, initial: [] });
  const formula = formulaFor(subject, probe.grid, [...end]);
  return {
    cause: 'other-start',
    measured: 'From two different initial values the solver gives the same state.',
    statement: `The solver ignores the initial value, and always starts from ${formula?.replaceAll('"', '') ?? 'a state of its own'}.`,
    remedy: `Start from the request's "initial". Or, if that is meant, declare "protocol": 2, "fixed": { "initial": ${formula ?? '"its formula in x"'} }.`,
  };
}

/** A change that grows with the number of steps comes from a term that is not multiplied by the step. */
async function termWithoutStep(subject: Subject, probe: Probe, atOnce: Field): Promise<Traced> {
  const measured = 'Each step changes the state by a finite amount, however short it is.';
  const remedy = 'Look for a step that is built in, or for a factor dt that is missing.';
  const decaying = { ...probe, ...subject.equation({ ...probe, drift: polynomialDrift([0, -100]) }) };
  if (subject.solver.fixed?.drift || differ(await responseTo(subject, decaying), atOnce))
    return {
      cause: 'clock',
      measured,
      statement: 'The solver does not use the step size that it is asked for.',
      remedy,
    };
  return { cause: 'diffusion', measured, statement: 'The diffusion is not multiplied by the step.', remedy };
}

/** A cut-off changes a high bump otherwise than a low one, or one sign otherwise than the other. */
async function cutOff(subject: Subject, probe: Probe, low: Field): Promise<Traced | undefined> {
  for (const height of [HIGH, -HIGH]) {
    const [end, linear] = [await endFrom(subject, probe, height), low.map((c) => height * c)];
    // A term that lacks its dt does not stop after one step.
    if (!differ(end, linear) || differ(end, await endFrom(subject, { ...probe, steps: 2 }, height))) continue;
    const reached = Math.max(...probe.grid.toValues(end).map((value) => Math.sign(height) * value));
    if (reached > 0.9 * HIGH) continue;
    return {
      cause: 'cut-off',
      measured: `An initial value that reaches ${height} is changed by a step of negligible size.`,
      statement: `The state is cut off at ${show(Math.sign(height) * Number(reached.toFixed(3)) + 0, 3)}.`,
    };
  }
  return undefined;
}

/** The fault that shows in a run of no length, if any does. */
export async function traceAtOnce(subject: Subject): Promise<Traced | undefined> {
  const [grid] = gridsForBump(subject);
  if (!grid) return undefined;
  const [equation, bump] = [subject.equation({ diffusion: 0.01 }), bumpOn(grid)];
  const rate =
    subject.domain.eigenvalue(grid.size, equation.diffusion) +
    steepness({ ...equation, initial: [HIGH], time: INSTANT });
  // Noise that cannot be switched off has to stay far below the bump.
  const time = Math.min(INSTANT / rate, (INSTANT * LOW) / equation.sigma ** 2);
  const probe = withinLongestStep(subject, { ...equation, grid, steps: 1, time, initial: [] });
  const atOnce = await responseTo(subject, probe);
  if (l2Norm(atOnce) < UNMOVED * l2Norm(bump)) return ownStart(subject, probe);
  const cut = await cutOff(subject, probe, atOnce);
  if (cut || !differ(atOnce, bump)) return cut;
  if (differ(atOnce, await responseTo(subject, { ...probe, steps: 2 }))) return termWithoutStep(subject, probe, atOnce);
  const factor = multipleOf(atOnce, bump);
  if (factor !== undefined) {
    const statement = `The solver behaves as if the output were ${show(factor, 3)} times what was asked, even after a step of negligible size.`;
    return { cause: 'output', factor, statement };
  }
  return {
    cause: 'output',
    measured: 'A step of negligible size changes the shape of the state.',
    statement: 'The state is reordered or transformed on its way in or out.',
    remedy: 'Look at the order of the points, and at the transforms before the first step and after the last.',
  };
}
