// The whole audit of the paper. test/properties tries its statements one by one.
import { expect, test } from 'vitest';
import { readGolden } from '../../src/harness/golden.js';
import { cliJson } from '../support/cli.js';

const HOLD = {
  drift: ['monotone', 'derivative-growth', 'growth', 'operator-monotone'],
  ou: ['variance', 'covariance', 'tail-upper', 'tail-lower', 'sup-bound', 'holder'],
  semigroup: ['trace', 'holder'],
  projection: ['error', 'sup-bound'],
  solution: ['moments', 'holder', 'drift-holder', 'gradient-holder', 'stationary'],
  scheme: ['residual', 'energy', 'contraction', 'dissipation'],
  convergence: ['theorem', 'space'],
};
const ERRATA = ['ou-holder-half', 'projection-sup-bound', 'independent-ou', 'initial-regularity', 'time-slopes'];

let audited;
const paperAudit = () => (audited ??= cliJson(['audit']));

test("the paper's 25 statements hold, and its five errata are refuted with their corrections", () => {
  const { status, report } = paperAudit();
  const byId = Object.fromEntries(report.checks.map((check) => [check.id, check]));
  for (const id of Object.entries(HOLD).flatMap(([subject, names]) => names.map((name) => `${subject}.${name}`))) {
    expect(byId[id], id).toMatchObject({ verdict: expect.stringMatching(/^(passed|proved)$/) });
  }
  for (const name of ERRATA) {
    expect(byId[`errata.${name}`], name).toMatchObject({
      verdict: 'refuted',
      knownFalse: { correction: expect.any(String), consequence: expect.stringContaining('Theorem 3.1') },
    });
  }
  expect(report.checks.filter(({ source, tex }) => !source || !tex).map(({ id }) => id)).toEqual([]);
  expect(report.result.reduced).toContain('errata.time-slopes');
  expect(status).toBe(0);
});

test('the short run of the experiment measures what an independent code measured on the whole', () => {
  const { evidence, reduced, figures } = paperAudit().report.checks.find(({ id }) => id === 'errata.time-slopes');
  const [{ orders, errors }] = readGolden('studies');
  expect(reduced).toContain('128 paths');
  // The standard errors are 0.001 for a slope and 0.3% for an error. The l⁶ sum lacks its late terms, some 2%.
  for (const norm of ['supL2', 'lqLq']) {
    expect(Math.abs(evidence[`${norm}.order`] - orders[norm])).toBeLessThan(0.015);
    expect(Math.abs(evidence[`${norm}.errors`][0] / errors[norm][0] - 1)).toBeLessThan(0.03);
  }
  expect(new Set(figures.map(({ name }) => name)).size).toBe(9);
});
