import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { compileLess } from './src/machine/compiler.js';

// As the command line does. The tests are threads of this process.
compileLess();

const dist = fileURLToPath(new URL('dist/', import.meta.url));

const files = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.test.ts') && !name.includes('fixtures'))
  .map((name) => `test/${name.replaceAll('\\', '/')}`);

function projectOf(file: string): string {
  if (file.endsWith('.long.test.ts')) return 'long';
  return readFileSync(file, 'utf8').includes('support/uncounted.js') ? 'uncounted' : 'counted';
}

const SLOWEST = /\/(docs|verdicts|tutorial|starters|audit-paper|full-size|subtle|empty)\.(long\.)?test\.ts$/;

/** Without earlier timings vitest starts with the longest text. A slow file that came last would leave a core idle. */
class SlowFirst extends BaseSequencer {
  override async sort(specs: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ project, moduleId }: TestSpecification): number =>
      2 * Number(project.name === 'counted') + Number(!SLOWEST.test(moduleId));
    return (await super.sort(specs)).toSorted((a, b) => rank(a) - rank(b));
  }
}

// c8 sees only code that Node itself loads. So tests run the built files, outside vitest's own transform and in
// threads of the measured process; source maps lead the coverage back to the TypeScript.
export default defineConfig({
  resolve: { alias: [{ find: /^(?:\.\.\/)+((?:src|properties|scripts)\/.*\.js)$/, replacement: `${dist}$1` }] },
  test: {
    // A thread serves many files, and so loads and optimises the program once. It serves one project only, since
    // a thread that has stopped counting for the coverage cannot start again.
    isolate: false,
    projects: ['counted', 'uncounted', 'long'].map((name) => ({
      extends: true,
      test: { name, include: files.filter((file) => projectOf(file) === name) },
    })),
    pool: 'threads',
    maxWorkers: 2,
    sequence: { sequencer: SlowFirst },
    // The tests start over a thousand processes. None needs certificates, which Node is slow to read, or NumPy's threads.
    // Two files run at once, so a command gets one worker unless its test asks for more. Slurm's variable says that.
    env: { NODE_EXTRA_CA_CERTS: '', OMP_NUM_THREADS: '1', SLURM_CPUS_PER_TASK: '1' },
    server: { deps: { external: [/\/dist\//] } },
    // A guard against hangs only: speed is the benchmark's business.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
