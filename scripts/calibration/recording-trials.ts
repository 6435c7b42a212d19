// Recordings of the NumPy solvers in test/recordings, and what `inspect` says of them.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { InspectFlags } from '../../src/api/inspect/declaration.js';
import { runInspect } from '../../src/api/inspect/inspect.js';
import type { InspectResult } from '../../src/api/inspect/result.js';
import { horner } from '../../src/drift/drift.js';
import type { Verdict } from '../../src/harness/check.js';
import type { Report } from '../../src/harness/report.js';
import type { Interval } from '../../src/stats/estimate.js';
import { inProject } from './subjects.js';

export interface Case {
  name: string;
  group: string;
  options: Omit<InspectFlags, 'seed'>;
  /** What the code has. The drift is a polynomial's coefficients, if it is one. */
  truth: { diffusion: number; sigma: number; drift: number[] | null };
  fault: string | null;
}

export function simulate(...words: string[]): string {
  const env = { ...process.env, OPENBLAS_NUM_THREADS: '1', PYTHONDONTWRITEBYTECODE: '1' };
  return execFileSync('python3', [inProject('test/recordings/simulate.py'), ...words], { encoding: 'utf8', env });
}

export const listCases = (): Case[] => JSON.parse(simulate('--list')) as Case[];

export interface Trial {
  verdict: Verdict;
  /** The checks that did not pass. */
  others: string[];
  /** For each estimate, whether its intervals hold the truth: one for a constant, and one for each point of the drift. */
  covers: Record<'diffusion' | 'sigma' | 'drift', boolean[]>;
  /** The estimates of the diffusion and of σ over the truth, and their intervals' half lengths. */
  ratios: number[];
  widths: number[];
}

export async function recordingTrials({
  subject,
  first,
  seeds,
}: {
  subject: Case;
  first: number;
  seeds: number;
}): Promise<Trial[]> {
  const [folder, { name, options, truth }] = [mkdtempSync(join(tmpdir(), 'spde-check-recordings-')), subject];
  const holds = ([low, high]: Interval, value: number): boolean => low <= value && value <= high;
  try {
    simulate(folder, name, '--first-seed', `${first}`, '--seeds', `${seeds}`);
    const trials: Trial[] = [];
    for (let seed = first; seed < first + seeds; seed++) {
      const { report } = await runInspect(
        { ...options, seed, recording: join(folder, `${name}-${seed}.npy`) },
        { launcher: [], oversight: {} },
      );
      const { verdict, checks, result } = report as Report<InspectResult>;
      const { diffusion, sigma, drift } = result.estimates;
      const constants = [
        [diffusion, truth.diffusion],
        [sigma, truth.sigma],
      ] as const;
      const [ofDiffusion, ofSigma] = constants.map(([estimate, value]) =>
        estimate ? [holds(estimate.interval, value)] : [],
      );
      const ofDrift =
        drift && truth.drift ? drift.u.map((u, i) => holds(drift.interval[i], horner(truth.drift!)(u))) : [];
      trials.push({
        verdict,
        others: checks.filter((check) => ['refuted', 'inconclusive'].includes(check.verdict)).map(({ id }) => id),
        covers: { diffusion: ofDiffusion, sigma: ofSigma, drift: ofDrift },
        ratios: constants.map(([estimate, value]) => (estimate?.value ?? NaN) / value),
        widths: constants.map(([estimate, value]) =>
          estimate ? (estimate.interval[1] - estimate.interval[0]) / 2 / value : NaN,
        ),
      });
    }
    return trials;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
