import { describe, expect, test } from 'vitest';
import { blame } from '../../../src/harness/diagnosis/clue.js';
import { diagnose } from '../../../src/harness/diagnosis/diagnose.js';
import { createReport } from '../../../src/harness/report.js';
import { renderJUnit } from '../../../src/report/files/junit.js';
import { renderHtml } from '../../../src/report/html/page.js';
import { renderTerminal } from '../../../src/report/text/terminal.js';
import { answering, asked } from '../../faults/build.js';
import { implicit, neumann, ring } from '../../faults/settings/parts.js';
import { checkNamed } from '../../faults/verdicts.js';
import { given, grid, SEED, times } from '../../faults/zoo/parts.js';
import { examine } from '../../support/context.js';

async function diagnosisOf(solver, ids) {
  const checks = [];
  for (const id of ids) checks.push(await examine(checkNamed(id), { solver }));
  return diagnose(checks, solver, false);
}

const scaled = (factor) => grid({ scale: (r) => r.sigma * Math.sqrt(r.tau * (r.n + 1)) * factor(r) }, SEED);

test.each([
  ['noise-step', /scaled by dt, not by sqrt/, scaled(({ tau }) => Math.sqrt(tau))],
  ['noise-step', /root of the whole time/, scaled(({ steps }) => Math.sqrt(steps))],
  ['noise-cell', /lacks the factor 1\/sqrt\(dx\)/, scaled(({ n }) => (n + 1) ** -0.5)],
  // At n = 31, where noise.scale looks, this is the very same noise as the last.
  ['noise-constant', /a constant, 0\.177/, scaled(() => 32 ** -0.5)],
  ['noise-constant', /factor diffusion\^0\.5/, scaled(({ diffusion }) => Math.sqrt(2 * diffusion))],
  ['noise-sigma', /root of sigma/, scaled(({ sigma }) => sigma ** -0.5)],
])('the law of the size of the noise tells %s: %s', async (cause, says, solver) => {
  expect(await diagnosisOf(solver, ['noise.scale'])).toMatchObject({ cause, statement: expect.stringMatching(says) });
});

const stretched = (factor) => asked(grid({}, SEED), ({ time }) => ({ time: factor * time }));
const startingFrom = (shape) =>
  asked(grid({}, SEED), ({ n, initial }) => ({ initial: initial.map((_, j) => shape((j + 1) / (n + 1))) }));

test.each([
  ['diffusion', /diffusion were 1\.1 /, asked(grid(), ({ diffusion }) => ({ diffusion: 1.1 * diffusion }))],
  ['diffusion', /were 1, whatever is asked/, asked(grid(), () => ({ diffusion: 1 }))],
  ['clock', /time step were 1\.1 /, stretched(1.1)],
  ['clock', /shortens a step/, asked(grid(), ({ time, steps }) => ({ time: Math.min(time, 0.01 * steps) }))],
  ['spacing', /divided by h\^1/, grid({ spacing: (n) => (n + 1) ** -0.5 })],
  [
    'spacing',
    /length 1, not 4/,
    implicit(ring('left'), { regrid: ({ n }) => ({ h: 1 / n }) }, { noise: ['increments'] }),
  ],
  ['output', /output were 1\.1 /, answering(grid(), times(1.1))],
  ['output', /reordered/, answering(grid(), (u) => u.toReversed())],
  ['cut-off', /cut off at 1\./, answering(grid(), (u, step) => u.map((c) => (step ? Math.min(c, 1) : c)))],
  ['other-start', /always starts from 0\.5\*sin\(2\*pi\*x\)/, startingFrom((x) => 0.5 * Math.sin(2 * Math.PI * x))],
  ['drift', /does not read the drift/, asked(grid(), () => ({ drift: { coefficients: [0, 1, 0, -1] } }))],
  ['other-domain', /periodic/, { ...implicit(ring('centres')), domain: { length: 4, boundary: 'neumann' } }],
])('a bump inside the domain tells %s: %s', async (cause, says, solver) => {
  const ids = ['limit.diffusion', cause === 'other-domain' ? 'limit.boundary' : 'limit.drift', 'structure.clock'];
  expect(await diagnosisOf(solver, ids)).toMatchObject({ cause, statement: expect.stringMatching(says) });
});

test('given noise that is scaled again is told so', async () => {
  const again = (request) =>
    given((paths) => paths.map((path) => path.map(times(Math.sqrt(request.time / request.steps)))))(request);
  const { statement } = await diagnosisOf(asked(implicit(neumann('centres')), again), ['limit.pathwise']);
  expect(statement).toBe('The given noise is multiplied by dt^0.5.');
});

const refuted = (id, cause?, particulars = {}) => ({
  id,
  claim: 'A claim.',
  verdict: 'refuted',
  replay: `replay ${id}`,
  ...(cause ? blame(cause, `Measured <${id}>.`, particulars) : { summary: `Measured <${id}>.` }),
});

test('a refutation that many faults would give names no cause', () => {
  expect(diagnose([refuted('noise.stationary', 'drift-argument'), refuted('rate.time')], {}, true)).toMatchObject({
    cause: null,
    statement: expect.stringMatching(/fit no cause/),
    unexplained: [{ check: 'noise.stationary' }, { check: 'rate.time' }],
  });
});

test('a baseline that differs needs no diagnosis', () => {
  expect(diagnose([refuted('baseline.pathwise')], {}, true)).toBeUndefined();
});

describe('a solver with two faults', () => {
  const checks = [
    refuted('limit.drift', 'drift'),
    refuted('noise.scale', 'noise-step', { statement: 'It is scaled by <dt>.', factor: 0.001 }),
    refuted('noise.covariance', 'noise-decay'),
    refuted('rate.law', 'order-claim'),
  ];
  const report = createReport({
    command: 'verify',
    title: 'T',
    checks,
    result: {},
    diagnosis: diagnose(checks, {}, true),
  });

  test('has one cause, which is not made to explain the other', () => {
    expect(report.diagnosis).toMatchObject({
      cause: 'noise-step',
      evidence: [{ check: 'noise.scale' }],
      consequences: [{ check: 'noise.covariance' }, { check: 'rate.law' }],
      unexplained: [{ check: 'limit.drift' }],
    });
    expect(report.diagnosis.caveat).toBeUndefined();
  });

  test('is reported with the cause first, and without the guesses of its consequences', () => {
    const text = renderTerminal(report);
    expect(text).toMatch(/^T\n\nMost likely cause: It is scaled by <dt>\.\n {2}evidence +noise.scale: Measured/);
    expect(text).not.toContain('Lower the declared order');
    expect(text).toContain('replay: replay rate.law');
    expect(renderTerminal(report, { verbose: true })).toContain('Lower the declared order');
  });

  test('has it in the page and in JUnit, as text', () => {
    for (const text of [renderHtml(report), renderJUnit(report)]) {
      expect(text).toMatch(/most likely cause[^]{0,80}It is scaled by &lt;dt&gt;/i);
    }
  });
});
