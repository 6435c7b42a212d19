import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { checkDrift } from '../../src/api/drift/check.js';

interface Case {
  drift: string;
  holds: boolean;
  q: number;
  maxSlope: number;
}

const { cases } = JSON.parse(readFileSync(new URL('../../golden/drifts.json', import.meta.url), 'utf8')) as {
  cases: Case[];
};

test('the golden file has its 28 cases', () => {
  expect(cases).toHaveLength(28);
});

test.each(cases.filter(({ holds }) => holds))('$drift is proved, with q = $q', ({ drift, q, maxSlope }) => {
  const { verdict, result } = checkDrift(drift);
  expect([verdict, result.q]).toEqual(['proved', q]);
  // The report tells sup f' to six digits; the seventh keeps their rounding right.
  expect(Math.abs(result.maxSlope! - maxSlope)).toBeLessThanOrEqual(1e-7 * Math.abs(maxSlope));
  expect(result.b).toBeGreaterThanOrEqual(maxSlope);
  // "Near the best": the quoted b is within a tenth of sup f', or within 0.01.
  expect(result.b! - maxSlope).toBeLessThanOrEqual(1.0001 * Math.max(Math.abs(maxSlope) / 10, 0.01));
});

test.each(cases.filter(({ holds }) => !holds))('$drift is refuted', ({ drift }) => {
  const { verdict, result } = checkDrift(drift);
  expect([verdict, result.q]).toEqual(['refuted', undefined]);
});
