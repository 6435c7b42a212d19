// Whether two records belong to one study of one solver.
import { readFileSync } from 'node:fs';
import { sampleNoise } from '../../noise/sample.js';
import { l2Norm } from '../../numerics/norms.js';
import { solveInModes } from '../../solver/in-modes.js';
import { ignoredBy } from '../../solver/responsiveness.js';
import type { SolverSource } from '../../solver/solver.js';
import { noiseAt } from '../mesh.js';
import type { OpenStudy } from '../run/gather.js';
import { formatFor, traitsOf } from '../setting.js';
import { isUncoupled } from '../study.js';
import { digest, type Origin, type StudyRecord } from './record.js';
import { requestFor } from '../run/solver-requests.js';

/** Other words of a command may name logs or compiled programs, which change without the solver changing. */
const SCRIPT = /\.([cm]?[jt]s|py|m|jl|r|rb|lua|pl|sh)$/i;

/** Relative to the probe's size: machines differ in their last digits, and implicit steps stop at about 1e-10. */
const PROBE_TOLERANCE = 1e-8;

/**
 * A digest of the files that hold a user's solver, as far as its source names them. Checkpoints and shards store it, so
 * it cannot use `pathsNamedBy`, which finds more files.
 */
function codeDigest(source: Exclude<SolverSource, { kind: 'builtin' }>): string {
  const words = source.kind === 'module' ? [] : (source.command.match(/"[^"]*"|'[^']*'|[^\s"']+/g) ?? []);
  const paths =
    source.kind === 'module'
      ? [source.path]
      : words.map((word) => word.replace(/^["']|["']$/g, '')).filter((word) => SCRIPT.test(word));
  return digest(
    paths.map((path) => {
      try {
        return readFileSync(path, 'utf8').replaceAll('\r\n', '\n');
      } catch {
        // The command may run elsewhere, as in a container. The probe still covers it.
        return null;
      }
    }),
  );
}

/**
 * A user's solver is probed on one path of the coarsest level: the norm and first modes of its first and last state.
 * At the finest level it is tried for what it ignores.
 */
export async function originOf({ study, initial, engine }: OpenStudy, source: SolverSource): Promise<Origin> {
  if (source.kind === 'builtin' || typeof engine === 'string') return { source };
  const [[level], kind] = [study.levels, study.solver.noise];
  const noise =
    kind === 'seed' ? { seed: 0 } : { [kind]: sampleNoise({ ...noiseAt(study, level), paths: 1, only: kind })[kind] };
  const save = isUncoupled(study) ? [level.steps] : [...new Set([1, level.steps])];
  const { u } = await solveInModes(engine, { ...requestFor(study, level, initial), paths: 1, save, ...noise });
  const probe = u[0].flatMap((state) => [l2Norm(state), ...state.subarray(0, 4)]);
  const ignores = await ignoredBy(engine, requestFor(study, study.levels.at(-1)!, initial), kind);
  return { source, code: codeDigest(source), probe, ignores };
}

/** A module is known by its text, wherever it lies. */
function solverName({ source }: Origin): string {
  return source.kind === 'builtin' ? source.scheme : source.kind === 'exec' ? source.command : 'a module';
}

type Identified = Pick<StudyRecord, 'study' | 'origin'>;

/** What must be equal, by the name that a message gives it. */
function settingsOf({ study, origin }: Identified): Record<string, unknown> {
  const { drift, levels, reference } = study;
  return {
    solver: solverName(origin),
    'solver name': study.solver.name,
    'kind of noise': study.solver.noise,
    drift: drift.expression,
    initial: study.initial,
    set: study.parameters,
    time: study.time,
    diffusion: study.diffusion,
    sigma: study.sigma,
    steps: levels.map(({ steps }) => steps),
    modes: levels.map(({ n }) => n),
    reference: reference.by,
    'reference steps': reference.steps,
    'reference modes': reference.n,
    paths: study.paths,
    seed: study.seed,
    q: study.q,
  };
}

export function studyDigest(record: Identified): string {
  const { setting, observable } = record.study;
  const traits = traitsOf(setting);
  const { boundary, length, points } = traits;
  // A digest names a checkpoint, so each format keeps its own.
  const place = [[], [{ boundary, length, points }], [traits]][formatFor(setting) - 1];
  return digest([
    settingsOf(record),
    record.origin.code,
    ...place,
    ...(observable === undefined ? [] : [{ observable }]),
  ]);
}

/** The first way in which `other` departs from `own`, in words; nothing if they are the same study. */
export function difference(other: Identified, own: Identified): string | undefined {
  const [theirs, ours] = [other, own].map((record): Record<string, unknown> => ({
    ...traitsOf(record.study.setting),
    ...settingsOf(record),
  }));
  const [seen, asked] = [other, own].map(({ study: { observable } }) => observable && JSON.stringify(observable));
  if (seen !== asked) {
    const wanted = asked?.slice(0, 80);
    return seen
      ? `it has observable ${seen.slice(0, 80)}, not ${wanted ?? 'none'}`
      : `it has no observable, not ${wanted}`;
  }
  for (const name of Object.keys(ours)) {
    const [found, wanted] = [JSON.stringify(theirs[name]), JSON.stringify(ours[name])];
    if (found !== wanted) return `it has ${name} ${found.slice(0, 80)}, not ${wanted.slice(0, 80)}`;
  }
  if (other.origin.code !== own.origin.code) return "the solver's code differs";
  const [found, wanted] = [other.origin.probe ?? [], own.origin.probe ?? []];
  const gap = Math.hypot(...wanted.map((value, i) => value - found[i]));
  return gap <= PROBE_TOLERANCE * Math.hypot(...wanted) ? undefined : 'the solver answers the same request differently';
}
