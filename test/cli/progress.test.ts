import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { showProgress } from '../../src/cli/progress.js';

beforeEach(() => void vi.useFakeTimers().stubEnv('TERM', 'xterm'));
afterEach(() => void vi.useRealTimers().unstubAllEnvs());

/** What a job writes that does one path a second, from `first` to `total`. */
function written(isTTY, first, total) {
  let text = '';
  const progress = showProgress('path', { isTTY, columns: 80, write: (piece) => (text += piece) });
  for (let done = first; done <= total; done++) {
    progress.update(done, total);
    vi.advanceTimersByTime(1000);
  }
  progress.stop();
  return text;
}

test('a log gets plain lines, ever more seldom down to one a minute', () => {
  const lines = written(false, 0, 200).split('\n');
  expect(lines).toEqual([
    '2% of 200 paths, 3 min left',
    '5% of 200 paths, 3 min left',
    '10% of 200 paths, 3 min left',
    '20% of 200 paths, 3 min left',
    '40% of 200 paths, 2 min left',
    '70% of 200 paths, 60 s left',
    '',
  ]);
});

test('work from a checkpoint does not flatter the time remaining', () => {
  expect(written(false, 90, 100)).toBe('95% of 100 paths, 5 s left\n');
});

test('a terminal gets one bar, redrawn in place and taken away at the end', () => {
  const text = written(true, 0, 10);
  expect(text).toContain(`${'█'.repeat(15)}${'░'.repeat(15)} 50% of 10 paths, 5 s left`);
  expect(text).not.toContain('\n');
  expect(text.endsWith('\u001b[2K')).toBe(true);
});

test('a short job is silent', () => {
  expect(written(false, 0, 4)).toBe('');
  expect(written(true, 1, 1)).toBe('');
});
