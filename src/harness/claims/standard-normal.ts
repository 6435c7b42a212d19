import { chiSquareQuantile, normalCdf, normalQuantile, tQuantile } from '../../stats/distributions.bundled.js';
import { count, percent, show } from '../../text.js';
import type { Check, Context, Finding, Statement } from '../check.js';
import { dot } from '../fields.js';
import { casesOf, type Domain, tryCases } from './for-all.js';
import { deriveSeed } from '../runner/run-check.js';

/** Variables by name, each with one value a path. */
export type Columns = Record<string, number[]>;

export interface NormalLaw<Input> extends Statement {
  forAll: Domain<Input>;
  sample: (input: Input, draw: { seed: number; paths: number }) => Columns;
}

const CASES = 12;
const PATHS = 2048;

/** The range of the mean square of n standard normals, but for a chance of `alpha`. */
function meanSquareRange(n: number, alpha: number): [number, number] {
  return [chiSquareQuantile(alpha / 2, n) / n, chiSquareQuantile(1 - alpha / 2, n) / n];
}

/** Every test here has its exact law under the claim, so the levels hold however far out they lie. */
function objectionToColumns(columns: Columns, alpha: number): string | undefined {
  const entries = Object.entries(columns);
  const n = entries[0][1].length;
  const level = alpha / (2 * entries.length + (entries.length * (entries.length - 1)) / 2);
  const [low, high] = meanSquareRange(n, level);
  const largestMean = -normalQuantile(level / 2) / Math.sqrt(n);
  const t = tQuantile(level / 2, n - 1);
  const largestCorrelation = Math.abs(t) / Math.sqrt(n - 1 + t * t);

  for (const [i, [name, x]] of entries.entries()) {
    const [mean, meanSquare] = [x.reduce((sum, value) => sum + value) / n, dot(x, x) / n];
    if (!(meanSquare >= low && meanSquare <= high))
      return `The variance of ${name} is ${show(meanSquare, 3)} times what it should be.`;
    if (Math.abs(mean) > largestMean) return `The mean of ${name} is ${show(mean, 3)} standard deviations, not 0.`;
    for (const [other, y] of entries.slice(0, i)) {
      const correlation = dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
      if (Math.abs(correlation) > largestCorrelation)
        return `${other} and ${name} have correlation ${show(correlation, 3)}, not 0.`;
    }
  }
  return undefined;
}

/** Small faults that all variables share: the variance by chi-square, the shape by the Dvoretzky-Kiefer-Wolfowitz bound. */
function objectionToPool(pool: Float64Array, alpha: number): string | undefined {
  const n = pool.length;
  const meanSquare = pool.reduce((sum, x) => sum + x * x, 0) / n;
  const [low, high] = meanSquareRange(n, alpha / 2);
  if (meanSquare < low || meanSquare > high)
    return `Over all cases the variance is ${show(meanSquare)} times what it should be.`;
  const distance = pool.toSorted().reduce((most, x, i) => Math.max(most, Math.abs(normalCdf(x) - (i + 0.5) / n)), 0);
  if (distance <= Math.sqrt(Math.log(4 / alpha) / (2 * n))) return undefined;
  return `The distribution is not Gaussian: its distribution function is off by ${show(distance, 2)}.`;
}

/** The claim that, for all inputs, the sampled variables are independent and standard normal. */
export function standardNormal<Input extends object>(law: NormalLaw<Input>): Check & NormalLaw<Input> {
  const run = async (context: Context): Promise<Finding> => {
    const { alpha } = context;
    const cases = Math.ceil(CASES * context.budget);
    const drawn: number[][] = [];
    // Half of alpha goes to the single cases, and half to all of them pooled.
    const failure = await tryCases(casesOf(law.forAll, context), cases, context.seed, (input) => {
      const columns = law.sample(input, { seed: deriveSeed(context.seed, drawn.length), paths: PATHS });
      drawn.push(...Object.values(columns));
      return objectionToColumns(columns, alpha / 2 / cases);
    });
    if (failure) return { ...failure, level: alpha };

    const pool = Float64Array.from(drawn.flat());
    const objection = objectionToPool(pool, alpha / 2);
    if (objection !== undefined) return { verdict: 'refuted', summary: objection, level: alpha };
    // A fault of z standard errors is seen half the time, and one of z + 2.33 in 99 runs of 100.
    const z = 2.33 - normalQuantile(alpha / 4 / drawn.length ** 2);
    const [shared, single] = [pool.length, PATHS].map((n) => percent(z * Math.sqrt(2 / n)));
    return {
      verdict: 'passed',
      summary: `${count(drawn.length, 'variable')} in ${count(cases, 'case')} have the right distribution, and their pooled variance is right to within ${shared}.`,
      level: alpha,
      evidence: { cases, paths: PATHS, variables: drawn.length },
      power: `${count(PATHS, 'path')} per case would detect all variances off by ${shared}, one off by ${single}, or a correlation of ${show(z / Math.sqrt(PATHS), 2)}`,
    };
  };
  return { ...law, run };
}
