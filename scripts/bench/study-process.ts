// Runs one study for the benchmark, in a process of its own, so that its peak memory is its own. Prints what it measured.
import { runStudy } from '../../src/study/converge.js';
import type { StudySpec } from '../../src/study/plan/levels.js';
import type { StudyResult } from '../../src/study/analysis/summary.js';

export interface StudyTiming {
  /** Wall time, with the start of the workers and the compiler's warm-up. */
  seconds: number;
  megabytes: number;
  errors: StudyResult['errors'];
}

const { spec, workers } = JSON.parse(process.argv[2]) as { spec: StudySpec; workers: number };
const started = performance.now();
const { errors } = await runStudy(spec, { workers, compareNoiseless: false });
const seconds = (performance.now() - started) / 1000;
const timing: StudyTiming = { seconds, megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6, errors };
console.log(JSON.stringify(timing));
