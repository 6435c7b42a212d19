import { expect, test } from 'vitest';
import { createReport } from '../../src/harness/report.js';
import { renderTerminal } from '../../src/report/text/terminal.js';

const check = (id, verdict, more = {}) => ({
  id,
  verdict,
  summary: 'Seen.',
  claim: 'Said.',
  replay: `again ${id}`,
  ...more,
});
const render = (checks, options, title = 'Title') =>
  renderTerminal(createReport({ command: 'verify', title, result: {}, checks }), options);

test('a pass takes one line, and a refutation brings its evidence and replay', () => {
  expect(render([check('a', 'passed'), check('bb', 'refuted', { counterexample: 'n = 1' })])).toBe(
    [
      'Title',
      '',
      '✓ passed   a   Seen.',
      '✗ refuted  bb  Seen.',
      '    claim: Said.',
      '    counterexample: n = 1',
      '    replay: again bb',
      '',
      'REFUTED: 1 refuted, 1 passed',
      '',
    ].join('\n'),
  );
});

test('text wraps at the width, but a replay command stays whole', () => {
  const long = 'word '.repeat(30).trim();
  const lines = render([check('a', 'refuted', { summary: long, replay: long })], { width: 60 }).split('\n');
  expect(lines.filter((line) => line.length > 60)).toEqual([`    replay: ${long}`]);
  expect(lines.join(' ').match(/word/g)).toHaveLength(60);
});

test("a user's text cannot steer the terminal", () => {
  const hostile = '\u001b[2J\u202e\r';
  const text = render([check(hostile, 'refuted', { summary: hostile, warnings: [hostile] })], {}, hostile);
  expect(['\u001b', '\u202e', '\r'].filter((character) => text.includes(character))).toEqual([]);
  expect(text).toContain('\\u001b[2J');
});
