import '../support/uncounted.js';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadClaims } from '../../src/harness/claims/user-module.js';
import { cli, scratch } from '../support/cli.js';
import { examine } from '../support/context.js';

describe("a user's claims", () => {
  const claim = (id, right, more = '') =>
    `inequality({ id: '${id}', claim: 'A bound.', forAll: { x: real() }, left: ({ x }) => [2 * x], right: ({ x }) => ${right}, ${more} })`;
  const FALSE = "knownFalse: { correction: 'Use 1.', consequence: 'None.' }";

  function written(body) {
    const cwd = scratch();
    writeFileSync(join(cwd, 'claims.ts'), `import { inequality, real } from 'spde-check';\n${body}\n`);
    return cwd;
  }

  const audit = (body, ...flags) => cli(['audit', './claims.ts', ...flags], { cwd: written(body) });

  test.each([
    ['true', claim('a', '[x * x, 1]'), 0],
    ['false', claim('a', '[x * x, 0.9]'), 1],
    ['false, and marked so', claim('a', '[x * x, 0.9]', FALSE), 0],
    ['true, but marked false', claim('a', '[x * x, 1]', FALSE), 1],
    ['not finite', claim('a', '[NaN]'), 3],
  ])('one that is %s sets the exit code', (_, source, code) => {
    expect(audit(`export default [${source}];`).status).toBe(code);
  });

  test('what they print stays out of the JSON', () => {
    const { stdout, stderr } = audit(`console.log('hello'); export default [${claim('a', '[x * x, 1]')}];`, '--json');
    expect(JSON.parse(stdout).verdict).toBe('passed');
    expect(stderr).toContain('hello');
  });

  test.each([
    ['export const claims = [];', /exports no claims/],
    ['export default [42];', /Entry 1 .* is not a claim/],
    [`export default [${claim('a', '1')}, ${claim('a', '1')}];`, /two claims with the id a/],
    [`export default [${claim('a', '1', 'knownfalse: {}')}];`, /field `knownfalse` that its builder does not read/],
    [`export default [${claim('a', '1', 'margin: 0.1')}];`, /field `margin` that its builder does not read/],
    [`export default [${claim('a', '1', 'skip: () => true')}];`, /`skip` gave no reason/],
    [`export default [${claim('a', '1', 'knownFalse: true')}];`, /Give knownFalse: { correction, consequence }/],
    [`export default [${claim('a', '1', 'cases: 0')}];`, /Claim a: `cases` is 0/],
    ["export default [{ id: 'a', claim: 'Yes.', run: () => true }];", /gave no verdict/],
  ])('a mistake in the list is bad input: %s', async (body, message) => {
    const check = async () => {
      const [first] = await loadClaims(join(written(body), 'claims.ts'));
      await examine(first);
    };
    await expect(check()).rejects.toMatchObject({ name: 'InputError', message: expect.stringMatching(message) });
  });

  test.each([
    ['export default [', /could not be loaded/],
    [`export default [${claim('a', 'y')}];`, /claim a .* `right` at x = .* threw "y is not defined"/],
    [`export default [${claim('a', 'process.exit(0)')}];`, /claim a .*process.exit was called/],
    ['await new Promise(() => {});', /Loading .* never finished/],
  ])('a broken module is bad input, never a verdict: %s', (body, message) => {
    const { status, stderr } = audit(body);
    expect(stderr).toMatch(/^error: .*\n$/);
    expect(stderr).toMatch(message);
    expect(status).toBe(2);
  });
});
