// Runs a claim's sample on normals that are too large. Its author has not planned for those: it may throw, or never end.
import { createContext, Script } from 'node:vm';
import { type Draw, drawOf } from './sampling.js';

export type Sample = (draw: Draw) => number | ArrayLike<number> | Promise<number | ArrayLike<number>>;

export interface Run {
  values: number[];
  size: number;
  /** The number of normals that were drawn, and the sum of the squares of those that were scaled, before that. */
  normals: number;
  squares: number;
}

/** No claim draws a path with a number this high, so a sample that keeps its results by path keeps these apart. */
const FIRST_PATH = 2 ** 30;
/** In milliseconds. A loop that never ends on such noise must not hang a claim that holds on its own. */
const PATIENCE = 5000;
/** The watch on the time costs more than a short sample does, so it is kept over this many at once. */
const BATCH = 32;

export class Prober {
  /** Whether a sample has been stopped. None is run after that. */
  isStuck = false;
  private paths = FIRST_PATH;
  private isAsync = false;
  private readonly script = new Script('call()');
  private readonly context = createContext({ call: (): unknown => undefined });

  constructor(
    private readonly sample: Sample,
    private readonly seed: number,
  ) {}

  private async start(stream: number, scale: number, first: number): Promise<Run | undefined> {
    const { normal } = drawOf(this.seed, FIRST_PATH + stream);
    let [normals, squares] = [0, 0];
    const scaled = (): number => {
      const z = normal();
      if (normals++ < first) return z;
      squares += z * z;
      return scale * z;
    };
    try {
      const given = this.sample({ normal: scaled, seed: this.seed, path: this.paths++ });
      this.isAsync ||= given instanceof Promise;
      // A sample may fill one list again and again, so that is copied before the next one starts.
      const row = given instanceof Promise ? await given : given;
      const values = typeof row === 'number' ? [row] : Array.from(row);
      return { values, size: Math.max(...values.map(Math.abs)), normals, squares };
    } catch {
      return undefined;
    }
  }

  private async watched(start: () => Promise<Run | undefined>[]): Promise<(Run | undefined)[]> {
    if (this.isStuck) return [];
    this.context.call = start;
    try {
      return await Promise.all(
        this.script.runInContext(this.context, { timeout: PATIENCE }) as ReturnType<typeof start>,
      );
    } catch {
      this.isStuck = true;
      return [];
    }
  }

  /** On one stream of normals, scaled from the `first` on. Nothing if the sample throws. */
  async run(stream: number, scale: number, first = 0): Promise<Run | undefined> {
    return (await this.watched(() => [this.start(stream, scale, first)]))[0];
  }

  /** On the streams 0, 1, 2, ... with these scales, as far as they end. */
  async runAll(scales: readonly number[]): Promise<(Run | undefined)[]> {
    const runs: (Run | undefined)[] = [];
    while (runs.length < scales.length && !this.isStuck) {
      const [from, size] = [runs.length, this.isAsync ? 1 : BATCH];
      runs.push(
        ...(await this.watched(() =>
          scales.slice(from, from + size).map((scale, i) => this.start(from + i, scale, 0)),
        )),
      );
    }
    return runs;
  }
}
