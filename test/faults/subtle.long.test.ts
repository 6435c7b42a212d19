// Solvers in NumPy whose faults are easily missed or misnamed. The calibration puts them to every check.
import { describe, expect, test } from 'vitest';
import { cliJson } from '../support/cli.js';
import { lacks } from '../support/solvers.js';
import { SUBTLE } from './subtle.js';

const verify = (name, only) =>
  cliJson(['verify', '--exec', `python3 test/solvers/subtle_solvers.py ${name}`, '--only', only, '--workers', '1']);

describe.skipIf(lacks('python3 -c "import numpy"'))('subtle_solvers.py', () => {
  test.each(SUBTLE)('$name is refuted for $cause', ({ name, cause, refutedBy, says }) => {
    const { status, report } = verify(name, refutedBy);
    expect([status, report.diagnosis.cause]).toEqual([1, cause]);
    expect(`${report.diagnosis.statement} ${report.diagnosis.remedy}`).toMatch(says);
  });

  test.each(['explicit', 'refuses-unstable-steps'])('%s passes, and is told its cfl', (name) => {
    const { status, report } = verify(name, 'limit.boundary');
    expect([status, report.diagnosis, report.warnings]).toEqual([
      0,
      undefined,
      [expect.stringMatching(/"cfl": 0\.(5|49)/)],
    ]);
  });
});
