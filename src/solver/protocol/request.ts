import type { DriftSpec } from '../../drift/drift.js';
import { settingOf } from '../../setting/setting.js';
import { count, show } from '../../text.js';
import { fixedStart, hasOtherStart, sameStart } from '../fixed-start.js';
import type { KnownDescription, NoiseKind, SolveRequest } from '../solver.js';

/** Two ways of writing one number, such as 0.1 × 3 and 0.3, differ by a few roundings. */
const ROUNDING = 1e-12;

const close = (a: number, b: number): boolean => Math.abs(a - b) <= ROUNDING * Math.max(Math.abs(a), Math.abs(b));

export function sameDrift(a: DriftSpec, b: DriftSpec): boolean {
  const [p, q] = [a.coefficients, b.coefficients];
  if (!p || !q) return a.expression === b.expression;
  return (p.length > q.length ? p : q).every((_, power) => close(p[power] ?? 0, q[power] ?? 0));
}

/** The kinds of noise that a request holds: exactly one, if it is valid. */
export function noiseKinds(request: Partial<Record<NoiseKind, unknown>>): NoiseKind[] {
  return (['ou', 'increments', 'seed'] as const).filter((kind) => request[kind] !== undefined);
}

/** The longest step that the description's `cfl` allows on n points; without one, any. */
export function stableStep(solver: KnownDescription, n: number, diffusion: number): number {
  const { cfl } = solver;
  return cfl === undefined ? Infinity : (cfl * settingOf(solver).domain.withPoints(n).squaredSpacing) / diffusion;
}

/** Why the description does not allow this request, if it does not; the words go on from "The solver ...". */
export function objection(solver: KnownDescription, request: SolveRequest): string | undefined {
  const { fixed = {}, maxStep = Infinity } = solver;
  const kinds = noiseKinds(request);
  if (kinds.length !== 1) return 'needs exactly one of "ou", "increments" and "seed" in a request';
  if (!solver.noise.includes(kinds[0])) return `takes its noise as ${solver.noise.join(' or ')}, not as ${kinds[0]}`;
  if (fixed.drift && !sameDrift(fixed.drift, request.drift)) {
    return `has the drift fixed at ${fixed.drift.expression}, not ${request.drift.expression}`;
  }
  if (!fixed.drift && solver.drifts === 'polynomial' && !request.drift.coefficients) {
    return `takes only polynomial drifts, not ${request.drift.expression}`;
  }
  for (const name of ['diffusion', 'sigma'] as const) {
    const value = fixed[name];
    if (value !== undefined && !close(value, request[name]))
      return `has ${name} fixed at ${value}, not ${request[name]}`;
  }
  const step = request.time / request.steps;
  if (step > maxStep && !close(step, maxStep)) return `is meant for steps of at most ${maxStep}, not ${show(step)}`;
  const size = settingOf(solver).domain.objection(request.n);
  if (size !== undefined) return size;
  const start = fixedStart(solver, request.n);
  if (start && !sameStart(request.initial, start)) return `${hasOtherStart(solver)}, and the request has another`;
  const stable = stableStep(solver, request.n, request.diffusion);
  if (step > stable && !close(step, stable)) {
    return `has cfl ${solver.cfl}, which at n = ${request.n} allows steps of at most ${show(stable)}, not ${show(step)}`;
  }
  return undefined;
}

/** A request in a line. */
export function describeRequest(request: SolveRequest): string {
  const { n, steps, time, diffusion, sigma, drift, initial, paths, seed } = request;
  const size = initial.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  return [
    `f = ${drift.expression}`,
    `n = ${n}`,
    `${count(steps, 'step')} to time ${show(time)}`,
    `diffusion ${show(diffusion)}`,
    `sigma ${show(sigma)}`,
    size === 0 ? 'initial value 0' : `initial entries up to ${show(size, 3)}`,
    `${count(paths, 'path')} from ${seed === undefined ? `given ${noiseKinds(request)[0]}` : `seed ${seed}`}`,
  ].join(', ');
}
