import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cli } from '../support/cli.js';
import { project } from '../support/project.js';
import { lacks } from '../support/solvers.js';

const WORKFLOW = '.github/workflows/spde-check.yml';

/** A project after `init`, with the commands that it told the user to run. */
function started(language) {
  const made = project();
  const { stdout } = cli(['init', '--language', language], { cwd: made.folder });
  const [verify, test] = [/See it pass: +(.*)/, /as a test: +(.*)/].map((step) => step.exec(stdout)[1]);
  return { ...made, verify, test };
}

describe.each([
  ['typescript', 'solver.ts', 'node --version'],
  ['python', 'solver.py', 'python3 -c "import numpy"'],
  ['octave', 'solver.m', 'octave-cli --version'],
])('the %s starter', (language, file, needs) => {
  const skip = lacks(needs);

  it('passes the whole of verify, is led to a wrongly scaled noise, and fails its test once broken', { skip }, () => {
    const { folder, run, read, verify, test } = started(language);
    expect(read(file)).toContain('YOUR TIME STEP');
    expect(read(WORKFLOW)).toContain(`- run: ${verify} --junit`);
    const { status, output } = run(test);
    expect(status, output).toBe(0);
    expect(output).toMatch(/\b[1-9]\d+ passed|Ran 1 test/);

    const lines = read(file).split('\n');
    const marked = lines.findIndex((line) => line.includes('noise.scale')) + 1;
    writeFileSync(join(folder, file), lines.with(marked, lines[marked].replace('dt / dx', 'dt * dt / dx')).join('\n'));
    expect(run(`${verify.replace('npx --no-install ', 'node_modules/.bin/')} --only noise.scale`)).toEqual({
      status: 1,
      output: expect.stringMatching(/refuted +noise\.scale .*scaled by dt, not by sqrt\(dt\)/),
    });

    writeFileSync(join(folder, file), '(');
    expect(run(test)).toEqual({ status: 1, output: expect.stringMatching(/error: .*\bsolver\.(ts|py|m)/i) });
  });
});
