// A built-in scheme as a Solver: it answers a request two paths at a time, and keeps only the states asked for.
import { type Drift, type DriftSpec, polynomialDrift } from '../../drift/drift.js';
import { parseDrift } from '../../drift/parse.js';
import { BlowUpError, InputError } from '../../errors.js';
import { noiseOfKind } from '../../noise/path.js';
import type { Pair } from '../../numerics/kernel.js';
import { readLane, writeLane, zeroPaths } from '../../numerics/pair.js';
import { type Setting, settingOf, specOfSetting } from '../../setting/setting.js';
import type { SettingSpec } from '../../setting/spec.js';
import { checkRequest } from './builtin-request.js';
import type { Scheme } from './scheme.js';
import { schemeNamed } from './index.js';
import type { Paths, SolveReply, SolveRequest, Solver } from '../solver.js';

export interface BuiltinSolver extends Solver {
  solve: (request: SolveRequest) => SolveReply;
}

/** Requests come in runs with one drift, and reading a formula costs more than a small solve. */
let lastRead: { expression: string; drift: Drift } | undefined;

function driftOf({ expression, coefficients }: DriftSpec): Drift {
  if (coefficients) return polynomialDrift(coefficients);
  if (lastRead?.expression !== expression) lastRead = { expression, drift: parseDrift(expression) };
  return lastRead.drift;
}

/** Gives the noise of two paths at steps 1, 2, ... in turn. */
type NoiseFeed = (first: number, second: number, step: number) => Pair;

function noiseFeed(request: SolveRequest, { drivenBy }: Scheme, setting: Setting, felt: number): NoiseFeed {
  const given = request[drivenBy];
  if (given) {
    const pair = new Float64Array(2 * request.n);
    return (first, second, step) => {
      writeLane(pair, 0, given[first][step - 1]);
      writeLane(pair, 1, given[second][step - 1]);
      return pair;
    };
  }
  const drawn = noiseOfKind({ ...request, n: felt, setting, seed: request.seed! }, drivenBy);
  return (first, second, step) => {
    if (step === 1) drawn.start(first, second);
    return drawn.next();
  };
}

/** Answers a sound request whose vectors are the first n modes. */
export function solveModes(scheme: Scheme, setting: Setting, request: SolveRequest): SolveReply {
  const { n, steps, time, diffusion, sigma, initial, paths, save } = request;
  const stepper = scheme.stepper({ setting, n, tau: time / steps, diffusion, sigma, drift: driftOf(request.drift) });
  const noiseAt = noiseFeed(request, scheme, setting, stepper.felt ?? n);
  const u = zeroPaths(paths, save.length, n);
  let step = 0;
  try {
    for (let first = 0; first < paths; first += 2) {
      const second = Math.min(first + 1, paths - 1);
      stepper.start(initial);
      step = 0;
      for (let saved = 0; saved < save.length; saved++) {
        while (step < save[saved]) stepper.step(noiseAt(first, second, ++step), step < save[saved]);
        readLane(stepper.u, 0, u[first][saved]);
        readLane(stepper.u, 1, u[second][saved]);
      }
    }
  } catch (error) {
    if (!(error instanceof BlowUpError)) throw error;
    throw new BlowUpError(`${scheme.description.name} failed at step ${step} of ${steps}. ${error.message}`);
  }
  return { u };
}

function solveWith(scheme: Scheme, setting: Setting, request: SolveRequest): SolveReply {
  checkRequest(request, scheme, setting);
  if (scheme.description.space === 'modes') return solveModes(scheme, setting, request);
  const { size, toModes, toValues } = setting.domain.withPoints(request.n);
  const convert = (paths: Paths, transform: typeof toModes): Paths =>
    paths.map((path) => path.map((v) => transform(v)));
  const { initial, increments } = request;
  const inModes = { n: size, initial: toModes(initial), increments: increments && convert(increments, toModes) };
  return { u: convert(solveModes(scheme, setting, { ...request, ...inModes }).u, toValues) };
}

/** With a seed, path p of a reply is driven by path p of `sampleNoise` for that seed. */
export function builtinSolver(name?: string, spec?: SettingSpec): BuiltinSolver {
  const [scheme, setting] = [schemeNamed(name), settingOf(spec)];
  const { description, ordersIn } = scheme;
  if (!ordersIn && !(setting.isPaper && setting.domain.points === settingOf().domain.points)) {
    throw new InputError(
      `The scheme ${description.name} works in the sine modes of (0,1), with a Dirichlet boundary and additive white noise, so it cannot run ${setting.noise.label === 'white' ? `on ${setting.label}` : `with the noise ${setting.noise.label}`}. Use --scheme collocation.`,
    );
  }
  const protocol = ordersIn ? { protocol: 2 as const, ...specOfSetting(setting) } : { protocol: 1 as const };
  const orders = ordersIn ? ordersIn(setting) : description.orders;
  const solve: BuiltinSolver['solve'] = (request) => solveWith(scheme, setting, request);
  return { ...protocol, drifts: 'any', ...description, orders, solve };
}
