// What sampling cannot see: paths that are too rare to be drawn, and so large that they still make up the mean. Explicit
// Euler's moments for dX = -X³ dt + dW diverge through such paths (Hutzenthaler, Jentzen and Kloeden, 2011).
//
// So `sample` is also run on noise that is s times too large. Such a path is less likely than the one that it was made
// from by the factor exp(-(s² - 1) |z|² / 2), where z are its normals, and that is weighed against what it gives.
import type { Measurement, WeightedPath } from '../../stats/measurement.js';
import { count, show } from '../../text.js';
import type { Finding } from '../check.js';
import { Prober, type Run, type Sample } from './prober.js';

export interface RarePaths {
  /** For a sample of few normals: paths from wider laws, for importance sampling. */
  weighted: WeightedPath[];
  /** The factor on the noise at which the sample outgrows the rarity of its path. */
  explodesAt?: number;
  /** The factor on the noise at which the sample has no value. */
  undefinedAt?: number;
  /** Whether the sample never ended on some path. */
  isStuck?: boolean;
}

/** With more normals than `normals`, no path from a wider law has a weight to speak of. */
const WIDER = { scales: [2, 4], normals: 32 };
/** For each scale. Few normals make a cheap sample, and 1,024 paths put some ten next to an event of 5.5 deviations. */
const widerCount = (normals: number): number => (normals <= 4 ? 1024 : 128);
/**
 * The largest factor on the noise, and the shares of a path's normals, counted from its end, that are scaled. An
 * explicit step of 1/n on a cubic drift blows up at a factor of about n/2.
 */
const RAYS = { most: 4096, windows: [1, 1, 1, ...[1, 2, 3, 4, 5, 6, 7, 8].map((halvings) => 2 ** -halvings)] };
/** A sample of more normals than this is costly, and an implicit solver is far slower still on such noise. */
const COSTLY = { normals: 8192, most: 256, windows: [1 / 8, 1 / 32, 1 / 128] };
/** Beyond this factor, a sample that has no value is not worth a warning. */
const NOTABLE_NOISE = 16;
/** A sample's growth is measured where it reaches this multiple of its usual size, over this share of the factor. */
const [HUGE, STEP] = [1e60, 1e-8];

async function widerPaths(prober: Prober, each: number): Promise<WeightedPath[]> {
  const paths = [];
  const scales = Array.from({ length: WIDER.scales.length * each }, (_, i) => WIDER.scales[i % WIDER.scales.length]);
  for (const [stream, run] of (await prober.runAll(scales)).entries()) {
    const scale = scales[stream];
    if (!run || !Number.isFinite(run.size)) continue;
    // Against the mixture of the wider laws, each of which has its density over the sample's own.
    const density = (s: number): number =>
      Math.exp(((1 - s ** -2) * scale ** 2 * run.squares) / 2 - run.normals * Math.log(s));
    paths.push({
      values: run.values,
      weight: 1 / (each * WIDER.scales.reduce((sum, s) => sum + density(s), 0)),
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
): Promise<{ end: 'explodes' | 'soars' | 'has no value'; scale: number } | undefined> {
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
  if (gain > STEP * high ** 2 * huge.squares) return { end: 'explodes', scale: high };
  // The exponential of a square gains 2 log HUGE for each relative step, and a tower of powers far more.
  return gain > 3 * norm * STEP * Math.log(HUGE) ? { end: 'soars', scale: high } : undefined;
}

/** What paths with far more noise show of the mean of |sample|^norm. One that takes no normals from its draw shows nothing. */
export async function rarePathsOf(sample: Sample, seed: number, norm = 1): Promise<RarePaths> {
  const prober = new Prober(sample, seed);
  const plain = await prober.run(0, 1);
  if (!plain?.normals) return { weighted: [] };
  const weighted = plain.normals <= WIDER.normals ? await widerPaths(prober, widerCount(plain.normals)) : [];
  // A path that blows up early overflows at once. With the noise raised only toward the end, its growth can be watched.
  const { most, windows } = plain.normals > COSTLY.normals ? COSTLY : RAYS;
  const least = { explodes: Infinity, soars: Infinity, 'has no value': Infinity };
  for (const [stream, share] of windows.entries()) {
    const first = Math.floor(plain.normals * (1 - share));
    const ray = await alongRay(prober, stream, { first, most }, plain.size || 1, norm);
    if (ray) least[ray.end] = Math.min(least[ray.end], ray.scale);
    // A sample that soars, and that also leaps from its usual size past the largest double, has exploded faster still.
    const explodesAt = Math.min(least.explodes, least.soars < Infinity ? least['has no value'] : Infinity);
    if (explodesAt < Infinity) return { weighted, explodesAt };
  }
  return {
    weighted,
    isStuck: prober.isStuck,
    ...(least['has no value'] < NOTABLE_NOISE && { undefinedAt: least['has no value'] }),
  };
}

export function remedyForDistrust(distrust: NonNullable<Measurement['distrust']>): string {
  const cause =
    distrust === 'few paths'
      ? 'A few paths dominate the mean'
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
    rare.isStuck &&
      'On a path with more noise, too rare to be drawn, the sample did not end. The verdict says nothing of such paths.',
    heavyTail &&
      verdict !== 'inconclusive' &&
      'The tail is heavy: one path makes up over a tenth of the variance. The confidence intervals are doubled for that, and may still be too narrow.',
  ].filter((warning) => typeof warning === 'string');
  return {
    ...finding,
    ...(verdict === 'passed' && { power: `${power}. An event rarer than one in ${count(paths, 'path')} is not seen` }),
    ...(warnings.length > 0 && { warnings }),
  };
}
