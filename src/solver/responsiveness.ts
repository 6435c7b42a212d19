// Whether a solver's answers depend on what it is given.
//
// One that returns zeros agrees with itself on every level, and has every symmetry. So a comparison of a solver with
// itself means something only if the solver responds.
import { steepestChord } from '../drift/drift.js';
import { parseDrift } from '../drift/parse.js';
import { isError } from '../errors.js';
import { l2Norm } from '../numerics/norms.js';
import type { Domain } from '../setting/domain.js';
import { type Setting, settingOf, startForNoise } from '../setting/setting.js';
import { fixedStartInModes, multiplierOnStart, noiseActsOnStart, speedOfStart } from './fixed-start.js';
import { solveInModes } from './in-modes.js';
import type { NoiseKind, OpenSolver, SolveRequest } from './solver.js';

const INFLUENCES = ['initial', 'noise', 'time'] as const;
export type Influence = (typeof INFLUENCES)[number];

/** The problem and the resolution at which a solver is tried. The initial value is in modes. */
export type Circumstances = Omit<SolveRequest, 'paths' | 'save' | NoiseKind>;

/** The first run lasts at most this share of the time in which the diffusion, or the drift, acts: nothing is forgotten. */
const BRIEF = 0.1;

/** Below this share of the effect that is due there is no response. A wrong constant, such as dt for √dt, leaves more. */
const FAINT = { input: 1e-6, time: 1e-3 };

const distance = (a: Float64Array, b: Float64Array): number => l2Norm(a.map((c, i) => c - b[i]));

/** A positive function, of two modes that decay at different rates: no drift can hold both still. */
function nudgeFor(domain: Domain, { n, initial }: Circumstances): Float64Array {
  const size = 0.1 * Math.max(l2Norm(initial), Math.sqrt(domain.volume));
  return Float64Array.from(domain.withPoints(n).modes, (_, i) => size * ([1, 0.25][i] ?? 0));
}

/** Given noise of the nudge's size. It has to be one that the declared noise could be. */
function kickFor({ domain, noise }: Setting, { n }: Circumstances, nudge: Float64Array): Float64Array {
  if (noise.isWhite) return nudge;
  const coloured = noise.on(domain.withPoints(n)).colour(nudge.map(() => 1));
  const factor = l2Norm(nudge) / (l2Norm(coloured) || 1);
  return coloured.map((c) => factor * c);
}

function briefTime({ domain, noise }: Setting, given: Circumstances): number {
  const decay = Math.max(1 / domain.timeScale, noise.isWhite ? 0 : domain.eigenvalue(noise.firstLoud, 1));
  const sum = [...given.initial, ...nudgeFor(domain, given)].reduce((total, c) => total + Math.abs(c), 0);
  const slope = steepestChord(parseDrift(given.drift.expression).f, domain.height * sum);
  return Math.min(given.time, BRIEF / (given.diffusion * decay + (Number.isFinite(slope) ? slope : 0)));
}

/** The last state of one path, on one noise or on the `other`. */
async function endOf(
  solver: OpenSolver,
  given: Circumstances,
  kind: NoiseKind,
  other: boolean,
  initial = given.initial,
): Promise<Float64Array> {
  const [{ n, steps, time, diffusion, sigma, drift }, setting] = [given, settingOf(solver)];
  const nudge = nudgeFor(setting.domain, given);
  const none = new Float64Array(nudge.length);
  const kick = other && kind !== 'seed' ? kickFor(setting, given, nudge) : none;
  const noise =
    kind === 'seed'
      ? Number(other)
      : [Array.from({ length: steps }, (_, m) => (kind === 'ou' || m === 0 ? kick : none))];
  const request = { n, steps, time, diffusion, sigma, drift, initial, paths: 1, save: [steps], [kind]: noise };
  return (await solveInModes(solver, request)).u[0][0];
}

/** A wave with less than this share of the largest variance is too faint for its decay to show in the whole. */
const LOUD = 0.01;

/**
 * A fixed start cannot be nudged. So the solver is asked for a quarter of the time too: what the noise has added has to
 * evolve, or else the start has to move. Nothing is held against it where neither is due.
 */
async function probeFixedStart(solver: OpenSolver, given: Circumstances, kind: NoiseKind): Promise<Influence[]> {
  const [{ n, steps, time, diffusion, sigma, drift }, { domain, noise }] = [given, settingOf(solver)];
  const [early, plain] = [{ ...given, time: time / 4 }, await endOf(solver, given, kind, false)];
  const isNoisy = sigma > 0 && noiseActsOnStart(solver, n);
  if (!isNoisy) {
    const due = Math.min(
      time * speedOfStart(solver, n, diffusion, parseDrift(drift.expression).f),
      l2Norm(given.initial),
    );
    return distance(plain, await endOf(solver, early, kind, false)) < FAINT.time * due ? ['time'] : [];
  }
  const added = (await endOf(solver, given, kind, true)).map((c, i) => c - plain[i]);
  const gains = multiplierOnStart(solver, n);
  const size = kind === 'seed' ? sigma * Math.sqrt(time * noise.level) : nudgeFor(domain, given)[0];
  if (l2Norm(added) < (FAINT.input * size * l2Norm(gains)) / Math.sqrt(gains.length)) return ['noise'];
  // A convolution that is given has evolved already, and an explicit step leaves its own noise as it is.
  if (kind === 'ou' || steps < 2 || added.length < 3 || noise.power(domain.firstWave) < LOUD * noise.level) return [];
  const [one, other] = [await endOf(solver, early, kind, false), await endOf(solver, early, kind, true)];
  const unevolved = other.map((c, i) => (kind === 'seed' ? 2 : 1) * (c - one[i]));
  const least = FAINT.time * l2Norm(added) * Math.min((diffusion * time) / domain.timeScale, 1);
  return distance(added, unevolved) < least ? ['time'] : [];
}

async function probe(solver: OpenSolver, given: Circumstances, kind: NoiseKind): Promise<Influence[]> {
  if (solver.fixed?.initial !== undefined) return probeFixedStart(solver, given, kind);
  const { time, diffusion, sigma, initial } = given;
  const setting = settingOf(solver);
  const { domain } = setting;
  const nudge = nudgeFor(domain, given);
  const [size, nudged] = [nudge[0], nudge.map((c, i) => c + (initial[i] ?? 0))];
  const none = new Float64Array(nudge.length);
  const end = (start: Float64Array, other: boolean): Promise<Float64Array> => endOf(solver, given, kind, other, start);

  const plain = await end(initial, false);
  const effect = (await end(nudged, false)).map((c, i) => c - plain[i]);
  const noiseDue = kind === 'seed' ? sigma * Math.sqrt(time * setting.noise.level) : size;
  const heard = async (): Promise<number> => {
    const acting = startForNoise(setting);
    // A multiplier may vanish at the given start, though it acts at zero.
    if (!setting.noise.multiplier) return distance(await end(initial, true), plain);
    const start = none.map((_, i) => acting[i] ?? 0);
    return distance(await end(start, true), await end(start, false));
  };
  const ignores = {
    initial: l2Norm(effect) < FAINT.input * size,
    noise: sigma > 0 && (await heard()) < FAINT.input * noiseDue,
    time:
      nudge.length > 1 &&
      distance(effect, nudge) < FAINT.time * size * Math.min((diffusion * time) / domain.timeScale, 1),
  };
  return INFLUENCES.filter((influence) => ignores[influence]);
}

/** What the solver's state does not depend on, from a few single paths. With sigma 0, the noise is not tried. */
export async function ignoredBy(solver: OpenSolver, asked: Circumstances, kind: NoiseKind): Promise<Influence[]> {
  const given = { ...asked, initial: fixedStartInModes(solver, asked.n) ?? asked.initial };
  try {
    const time = briefTime(settingOf(solver), given);
    const briefly = await probe(solver, { ...given, time }, kind);
    if (briefly.length === 0 || time === given.time) return briefly;
    // Over so short a step, an iteration may rightly stop at its first guess.
    return (await probe(solver, given, kind)).filter((influence) => briefly.includes(influence));
  } catch (error) {
    // That is a response, if a poor one. To judge it is the business of the checks.
    if (isError(error, 'BlowUpError')) return [];
    throw error;
  }
}

/** Such as "does not depend on the initial value or the noise"; the words go on from "The solution ...". */
export function describeIgnored(ignored: readonly Influence[]): string {
  const inputs = ignored.flatMap((each) => ({ initial: 'the initial value', noise: 'the noise', time: [] })[each]);
  return [
    ...(inputs.length > 0 ? [`does not depend on ${inputs.join(' or ')}`] : []),
    ...(ignored.includes('time') ? ['stays at its initial value, as if it had no diffusion or drift'] : []),
  ].join(', and ');
}
