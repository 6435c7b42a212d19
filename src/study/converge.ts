import { InputError } from '../errors.js';
import { usableProcessors } from '../machine/processors.js';
import { settingOf } from '../setting/setting.js';
import { openSolver } from '../solver/guarded-solver.js';
import type { Oversight } from '../solver/oversight.js';
import type { OpenSolver, SolverSource } from '../solver/solver.js';
import type { Estimate } from '../stats/estimate.js';
import { show } from '../text.js';
import { cautions } from './analysis/cautions.js';
import { gather, type OpenStudy } from './run/gather.js';
import { batchSize, type Engine } from './run/job.js';
import { LIMITS } from './plan/limits.js';
import { planStudy, type StudySpec } from './plan/levels.js';
import { initialModes, type ProblemSpec } from './plan/problem.js';
import type { Work } from './store/record.js';
import { byNorm, type Norm, type Study } from './study.js';
import { measureErrors, orderOver, type StudyResult, summarise } from './analysis/summary.js';

export interface StudyOptions {
  /** Threads to use; one per usable processor by default. No digit depends on it. */
  workers?: number;
  /** Whether to run one more path with sigma = 0, to warn of a study that is blind to the noise. True by default. */
  compareNoiseless?: boolean;
  onProgress?: (done: number, total: number) => void;
}

export interface StudyOutcome extends StudyResult {
  /** The orders with what an interval at any other level needs. */
  estimates: Record<Norm, Estimate | null>;
  warnings: string[];
}

/** Opens the spec's solver for `use`, and closes it afterwards. */
export async function withSolver<Value>(
  { solver: given = { kind: 'builtin', scheme: 'backward-euler' } }: ProblemSpec,
  use: (opened: { solver: OpenSolver; engine: Engine; source?: SolverSource; oversight?: Oversight }) => Promise<Value>,
  oversight?: Oversight,
): Promise<Value> {
  const source = 'solve' in given ? undefined : given;
  const solver = await openSolver(given, oversight);
  try {
    return await use({ solver, source, oversight, engine: source?.kind === 'builtin' ? source.scheme : solver });
  } finally {
    await solver.close();
  }
}

/** Data so large that the error's q-th power overflows would otherwise pass for a solver that blows up. */
function refuseOverflow({ q, sigma, time, diffusion, setting }: Study, initial: Float64Array): void {
  const { domain, noise } = settingOf(setting);
  // The largest |u₀| is at most the modes' height times Σ|c_k|, and the noise counts with its root mean square.
  const data = domain.height * initial.reduce((sum, c) => sum + Math.abs(c), 0);
  const size = data + sigma * Math.abs(noise.gain) * Math.sqrt(noise.tail(0, time, diffusion) / domain.volume);
  if (size ** q <= LIMITS.power) return;
  throw new InputError(
    `Errors of a solution of size ${show(size, 2)} cannot be measured: raised to the power ${show(q)}, they overflow. Scale down --initial or --sigma.`,
  );
}

export function withStudy<Value>(
  spec: StudySpec,
  use: (open: OpenStudy) => Promise<Value>,
  oversight?: Oversight,
): Promise<Value> {
  return withSolver(
    spec,
    ({ solver, engine, source }) => {
      const study = planStudy(spec, solver);
      // A study that is too large to ask of this solver is refused before anything is asked.
      batchSize(study, engine);
      const initial = initialModes(study, study.reference.n);
      refuseOverflow(study, initial);
      return use({ study, initial, engine, source, oversight });
    },
    oversight,
  );
}

/** Measures a solver's strong errors at several resolutions, on shared noise, and fits their orders. */
export function runStudy(spec: StudySpec, options: StudyOptions = {}): Promise<StudyOutcome> {
  const { workers = usableProcessors(), compareNoiseless = true, onProgress } = options;
  return withStudy(spec, async (open) => {
    const [{ study }, work] = [open, { tallies: [] } as Work];
    await gather(open, work, { workers, compareNoiseless, onProgress });
    const measurements = measureErrors(study, work.tallies[0]);
    return {
      ...summarise(study, measurements),
      estimates: byNorm((norm) => orderOver(study, measurements[norm])),
      warnings: cautions(study, measurements, work.noiseless),
    };
  });
}
