import {
  allowForCentre,
  type Interval,
  mean as average,
  squaredDeviations,
  showConfidence,
} from '../../stats/estimate.js';
import { sampledMeasurement } from '../../stats/measurement.js';
import { decide, sequentially } from '../../stats/sequential.js';
import { count, show, showInterval } from '../../text.js';
import type { Check, Context, Finding, Statement } from '../check.js';
import { type RarePaths, rarePathsOf, remedyForDistrust, withRarePaths } from './rare-paths.js';
import { call, demand, demandPaths, demandPositive, type Draw, drawOf, finite, scheduleOf } from './sampling.js';

export interface Moment extends Statement {
  /** One independent sample. */
  sample: (draw: Draw, context: Context) => number | Promise<number>;
  /** The mean claimed; or give `variance`. */
  mean?: number;
  variance?: number;
  /** How far the truth may be from the claim, as when a discretisation biases the samples; 0 by default. */
  margin?: number;
  /**
   * A pass excludes an error of this size beyond the margin. By default 5% of the value claimed, or of the samples'
   * mean size if that value is 0; a pass then also takes 32,768 samples, or all of `paths`.
   */
  resolution?: number;
  /** The most samples to draw before giving up; 262,144 by default. */
  paths?: number;
}

const DEFAULT_RESOLUTION = 0.05;
/** Unless a resolution was chosen, a pass takes this many samples. They show an error of 3% of one sample's spread. */
const LEAST_SAMPLES = 32_768;
/** Relative to the value claimed: what summing ten million samples may lose. */
const ROUNDING = 1e-9;

/** The claim that a random quantity has a given mean, or a given variance. It draws until that is decided. */
export function moment(claim: Moment): Check & Moment {
  const { sample, mean, variance, margin = 0, paths = 262_144 } = claim;
  const given = [mean, variance].filter((value) => value !== undefined);
  demand(given.length === 1 && Number.isFinite(given[0]), claim, 'give one finite number, `mean` or `variance`.');
  demand(typeof sample === 'function', claim, 'give a function `sample`, which returns one sample.');
  demandPositive(claim, { variance, margin: margin === 0 ? undefined : margin, resolution: claim.resolution });
  demandPaths(claim, paths);
  const [expected] = given;
  const name = mean === undefined ? 'variance' : 'mean';
  const around = (width: number): Interval => [expected - width, expected + width];

  return {
    ...claim,
    async run(context) {
      const values: number[] = [];
      const schedule = scheduleOf(paths, context);
      let rare: RarePaths | undefined;
      const look = await sequentially(schedule, async (wanted, alpha) => {
        for (let path = values.length; path < wanted; path++) {
          const where = `\`sample\` on path ${path}`;
          values.push(
            finite(claim, where, await call(claim, where, () => sample(drawOf(context.seed, path), context))),
          );
        }
        rare ??= await rarePathsOf((draw) => sample(draw, context), context.seed, name === 'mean' ? 1 : 2);
        const centre = average(values);
        const term = (x: number): number => (name === 'mean' ? x : (x - centre) ** 2);
        const weighted = rare.weighted.map((path) => ({ ...path, values: path.values.map(term) }));
        const terms = name === 'mean' ? values : squaredDeviations(values);
        const measured = sampledMeasurement([terms], alpha, undefined, weighted);
        const scale = Math.abs(expected) || average(values.map(Math.abs));
        const reach = margin + (claim.resolution ?? DEFAULT_RESOLUTION * scale);
        // Samples that are all alike may have missed a rare event, and their interval has no width.
        const alike = values.every((value) => value === values[0]);
        const trusted = !alike && !measured.distrust;
        const [value] = measured.values;
        const plain = measured.interval(([estimate]) => estimate);
        const range = name === 'variance' ? allowForCentre(plain, value, wanted, alpha) : plain;
        const band = { allowed: around(margin + ROUNDING * Math.abs(expected)), accepted: around(reach) };
        const found = trusted ? decide(range, band) : 'inconclusive';
        // A claim outside the inner half of the interval is suspect: more samples may yet refute it.
        const inner: Interval = [(range[0] + value) / 2, (range[1] + value) / 2];
        const suspect = decide(inner, band) === 'refuted';
        const hasty = claim.resolution === undefined && wanted < LEAST_SAMPLES;
        const decision = found === 'passed' && wanted < schedule.most && (suspect || hasty) ? 'inconclusive' : found;
        return { decision, value, range, reach, alike, measured };
      });

      const { decision, value, range, reach, samples } = look;
      const claimed = `${show(expected)}${margin ? ` ± ${show(margin, 2)}` : ''}`;
      const seen = `The ${name} is ${show(value)} (${showConfidence(range)})`;
      const open = look.alike
        ? `Every sample is ${show(values[0])}, which gives no confidence interval. Use the draw's randomness, or raise \`paths\` if other values are rare.`
        : {
            none: `${seen}, too wide to decide on ${claimed}. Raise \`paths\` or \`resolution\`.`,
            'few paths': `A few samples carry the ${name} of ${show(value)}, which may not exist. Raise \`paths\`, or sample a quantity with a lighter tail.`,
            'rare paths': `${seen}. ${remedyForDistrust('rare paths')}`,
          }[look.measured.distrust ?? 'none'];
      const power = `; a ${name} outside ${showInterval(around(reach))} would not have passed`;
      const finding: Finding = {
        verdict: decision,
        summary: {
          passed: `${seen}, in keeping with ${claimed}.`,
          refuted: `${seen}, not ${claimed}.`,
          inconclusive: open,
        }[decision],
        evidence: { [name]: value, expected, interval: range, paths: samples },
        level: context.alpha,
        power: count(samples, 'sample') + (decision === 'passed' ? power : ''),
      };
      return withRarePaths(finding, look.measured, rare);
    },
  };
}
