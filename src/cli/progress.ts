import { SingleBar } from 'cli-progress';
import type { Progress } from '../api/caller.js';
import { count, printable } from '../text.js';

/** Milliseconds before the bar appears, and before the first line of a log. */
const [BAR_DELAY, LINE_DELAY] = [500, 5000];

/** The gap between lines of a log doubles up to this, so that a run of hours does not flood it. */
const LONGEST_GAP = 60_000;

function duration(milliseconds: number): string {
  const seconds = Math.ceil(milliseconds / 1000);
  if (seconds < 100) return `${seconds} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 100 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** A bar on a terminal, occasional plain lines elsewhere. A job that ends quickly shows nothing. */
export function showProgress(unit: string, stream: NodeJS.WriteStream = process.stderr): Progress {
  let start: { time: number; done: number } | undefined;
  let bar: SingleBar | undefined;
  let nextLine = LINE_DELAY;

  const stop = (): void => {
    bar?.stop();
    bar = undefined;
  };

  return {
    update(done, total) {
      start ??= { time: Date.now(), done };
      const elapsed = Date.now() - start.time;
      const left = done > start.done ? `, ${duration((elapsed * (total - done)) / (done - start.done))} left` : '';
      const text = `${Math.floor((100 * done) / total)}% of ${count(total, unit)}${left}`;
      if (bar) {
        bar.update(done, { text });
      } else if (stream.isTTY && process.env.TERM !== 'dumb') {
        if (elapsed < BAR_DELAY) return;
        // With `linewrap` the bar is cut to the width and no terminal mode is changed, so Ctrl-C leaves none behind.
        const look = { format: '{bar} {text}', barsize: 30, barCompleteChar: '█', barIncompleteChar: '░' };
        bar = new SingleBar({ ...look, stream, linewrap: true, clearOnComplete: true });
        bar.start(total, done, { text });
      } else if (elapsed >= nextLine && done < total) {
        stream.write(`${text}\n`);
        nextLine = elapsed + Math.min(elapsed, LONGEST_GAP);
      }
    },
    note(text) {
      stop();
      stream.write(`${printable(text)}\n`);
    },
    stop,
  };
}
