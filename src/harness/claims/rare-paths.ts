// What sampling cannot see: paths that are too rare to be drawn, and so large that they still make up the mean. Explicit
// Euler's moments for dX = -X³ dt + dW diverge through such paths (Hutzenthaler, Jentzen and Kloeden, 2011).
//
// So `sample` is also run on noise that is s times too large. Such a path is less likely than the one that it was made
// from by the factor exp(-(s² - 1) |z|² / 2), where z are its normals, and that is weighed against what it gives.
import { createContext, Script } from 'node:vm';
import type { Measurement, WeightedPath } from '../../stats/measurement.js';
import { count, show } from '../../text.js';
import type { Finding } from '../check.js';
import { type Draw, drawOf } from './sampling.js';

export interface RarePaths {
  /** For a sample of few normals: paths from wider laws, for importance sampling. */
  weighted: WeightedPath[];
  /** The factor on the noise at which the sample outgrows the rarity of its path. */
  explodesAt?: number;
  /** The factor on the noise at which the sample has no value. */
  undefinedAt?: number;
}

type Sample = (draw: Draw) => number | ArrayLike<number> | Promise<number | ArrayLike<number>>;

/** With more normals than `normals`, no path from a wider law has a weight to speak of. */
const WIDER = { scales: [2, 4], paths: 128, normals: 32 };
/**
 * The largest factor on the noise, and the shares of a path's normals, counted from its end, that are scaled. An
 * explicit step of 1/n on a cubic drift blows up at a factor of about n/2.
 */
const RAYS = { most: 4096, windows: [1, 1, 1, 1 / 2, 1 / 4, 1 / 8, 1 / 16, 1 / 64, 1 / 256] };
/** A sample of more normals than this is costly, and an implicit solver is far slower still on such noise. */
const COSTLY = { normals: 8192, most: 256, windows: [1 / 8, 1 / 32, 1 / 128] };
/** Beyond this factor, a sample that has no value is not worth a warning. */
const NOTABLE_NOISE = 16;
/** A sample's growth is measured where it reaches this multiple of its usual size, over this share of the factor. */
const [HUGE, STEP] = [1e60, 1e-8];
/** No claim draws a path with a number this high, so a sample that keeps its results by path keeps these apart. */
const FIRST_PATH = 2 ** 30;
/** In milliseconds. An iteration that never ends on such noise must not hang a claim that holds on its own. */
const PATIENCE = 10_000;

interface Run {
  values: number[];
  size: number;
  /** The number of normals that were drawn, and the sum of the squares of those that were scaled, before that. */
  normals: number;
  squares: number;
}

/** Runs a sample on one stream of normals, scaled from the `first` on. A sample that throws has no value. */
class Prober {
  private paths = FIRST_PATH;
  private isStuck = false;
  private readonly script = new Script('call()');
  private readonly context = createContext({ call: (): unknown => undefined });

  constructor(
    private readonly sample: Sample,
    private readonly seed: number,
  ) {}

  /** The watch on the time costs more than a short sample, and is spared where the noise is nearly the usual one. */
  private called(scale: number): ReturnType<Sample> {
    if (scale <= Math.max(...WIDER.scales)) return (this.context.call as () => ReturnType<Sample>)();
    return this.script.runInContext(this.context, { timeout: PATIENCE }) as ReturnType<Sample>;
  }

  async run(stream: number, scale: number, first = 0): Promise<Run | undefined> {
    const { normal } = drawOf(this.seed, FIRST_PATH + stream);
    let [normals, squares] = [0, 0];
    const scaled = (): number => {
      const z = normal();
      if (normals++ < first) return z;
      squares += z * z;
      return scale * z;
    };
    this.context.call = (): unknown => this.sample({ normal: scaled, seed: this.seed, path: this.paths++ });
    try {
      const row = this.isStuck ? undefined : await this.called(scale);
      const values = typeof row === 'number' ? [row] : Array.from(row!);
      return { values, size: Math.max(...values.map(Math.abs)), normals, squares };
    } catch (error) {
      this.isStuck ||= (error as { code?: string } | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
      return undefined;
    }
  }
}

async function widerPaths(prober: Prober): Promise<WeightedPath[]> {
  const paths = [];
  for (let stream = 0; stream < WIDER.scales.length * WIDER.paths; stream++) {
    const scale = WIDER.scales[stream % WIDER.scales.length];
    const run = await prober.run(stream, scale);
    if (!run || !Number.isFinite(run.size)) continue;
    // Against the mixture of the wider laws, each of which has its density over the sample's own.
    const density = (s: number): number =>
      Math.exp(((1 - s ** -2) * scale ** 2 * run.squares) / 2 - run.normals * Math.log(s));
    paths.push({
      values: run.values,
      weight: 1 / (WIDER.paths * WIDER.scales.reduce((sum, s) => sum + density(s), 0)),
    });
  }
  return paths;
}

/** How a sample ends as the noise from its normal `first` on grows. */
async function alongRay(
  prober: Prober,
  stream: number,
  { first, most }: { first: number; most: number },
  usual: number,
  norm: number,
): Promise<{ end: 'explodes' | 'grows' | 'has no value'; scale: number } | undefined> {
  const isHuge = (run: Run | undefined): run is Run => run !== undefined && !(run.size < HUGE * usual);
  let [low, high] = [1, most];
  let huge = await prober.run(stream, high, first);
  if (!isHuge(huge)) return undefined;
  while (high > low * (1 + STEP)) {
    const middle = Math.sqrt(low * high);
    const run = await prober.run(stream, middle, first);
    if (isHuge(run)) [high, huge] = [middle, run];
    else low = middle;
  }
  if (!Number.isFinite(huge.size)) return { end: 'has no value', scale: high };
  const next = await prober.run(stream, high * (1 + STEP), first);
  const gain = next ? norm * Math.log((next.size < Infinity ? next.size : Number.MAX_VALUE) / huge.size) : 0;
  return { end: gain > STEP * high ** 2 * huge.squares ? 'explodes' : 'grows', scale: high };
}

/** What paths with far more noise show of the mean of |sample|^norm. One that takes no normals from its draw shows nothing. */
export async function rarePathsOf(sample: Sample, seed: number, norm = 1): Promise<RarePaths> {
  const prober = new Prober(sample, seed);
  const plain = await prober.run(0, 1);
  if (!plain?.normals) return { weighted: [] };
  const weighted = plain.normals <= WIDER.normals ? await widerPaths(prober) : [];
  // A path that blows up early overflows at once. With the noise raised only toward the end, its growth can be watched.
  const { most, windows } = plain.normals > COSTLY.normals ? COSTLY : RAYS;
  const least = { explodes: Infinity, grows: Infinity, 'has no value': Infinity };
  for (const [stream, share] of windows.entries()) {
    const first = Math.floor(plain.normals * (1 - share));
    const ray = await alongRay(prober, stream, { first, most }, plain.size || 1, norm);
    if (ray) least[ray.end] = Math.min(least[ray.end], ray.scale);
    // A sample that can grow huge, and that also leaps from its usual size past the largest double, has exploded faster still.
    const explodesAt = Math.min(least.explodes, least.grows < Infinity ? least['has no value'] : Infinity);
    if (explodesAt < Infinity) return { weighted, explodesAt };
  }
  return { weighted, ...(least['has no value'] < NOTABLE_NOISE && { undefinedAt: least['has no value'] }) };
}

export function remedyForDistrust(distrust: NonNullable<Measurement['distrust']>): string {
  const cause =
    distrust === 'few paths'
      ? 'A few paths carry the mean'
      : 'Paths that are too rare to have been drawn carry part of the mean, as paths with more noise show';
  return `${cause}: raise \`paths\`, or sample a quantity with a lighter tail.`;
}

/** The finding on a sampled mean, with what its paths could not show. It does not pass where rare paths explode. */
export function withRarePaths(
  finding: Finding,
  { paths, heavyTail }: Measurement,
  rare: RarePaths | undefined,
): Finding {
  if (!paths || !rare) return finding;
  const { verdict, power } = finding;
  const noise = (scale: number): string =>
    `On paths with up to ${show(scale, 2)} times the noise, which are too rare to be drawn, the sample`;
  const explosion =
    rare.explodesAt &&
    `${noise(rare.explodesAt)} grows faster than their chance falls. Its true mean may be enormous or infinite, as that of explicit Euler is with a cubic drift.`;
  if (explosion && verdict === 'passed') {
    const remedy = 'No number of paths would decide it: use a tamed or implicit scheme, or a bounded quantity.';
    return {
      ...finding,
      verdict: 'inconclusive',
      summary: `The claim holds on the ${count(paths, 'path')} drawn, but that does not show it. ${explosion} ${remedy}`,
      power: count(paths, 'path'),
    };
  }
  const warnings = [
    explosion ||
      (rare.undefinedAt && `${noise(rare.undefinedAt)} overflows or is NaN. The verdict says nothing of such paths.`),
    heavyTail &&
      verdict !== 'inconclusive' &&
      'The tail is heavy: one path makes up over a tenth of the variance. The intervals are doubled for that, and may still be too short.',
  ].filter((warning) => typeof warning === 'string');
  return {
    ...finding,
    ...(verdict === 'passed' && { power: `${power}. An event rarer than one in ${count(paths, 'path')} is not seen` }),
    ...(warnings.length > 0 && { warnings }),
  };
}
