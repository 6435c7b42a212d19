import { decideGrowth } from '../../stats/growth.js';
import type { Measurement } from '../../stats/measurement.js';
import type { Decision } from '../../stats/sequential.js';
import { count, show } from '../../text.js';
import type { Check, Context, Finding } from '../check.js';
import type { Series } from '../exhibits.js';
import {
  atEachSize,
  demandRefinement,
  type Exact,
  fineness,
  levelName,
  measure,
  pointsOf,
  type Refinement,
  remedyFor,
  variableOf,
} from './refinement.js';
import { demand, demandPositive } from './sampling.js';

export interface BoundedRatio extends Refinement {
  /** The left side, if it can be computed; otherwise give `sample`. */
  left?: Exact;
  /** The right side without its constant; 1 by default. */
  right?: Exact;
  /** A right side that is too small, such as one with a stronger exponent. The claim passes only if this is refuted. */
  tooStrong?: Exact;
  /** A sampled ratio counts as level once growth like n^resolution is excluded; 0.02 by default. */
  resolution?: number;
}

interface Look {
  decision: Decision;
  own: Decision;
  ratios: Measurement;
  twin?: Measurement;
}

const DEFAULT_RESOLUTION = 0.02;

async function divisor(
  bound: BoundedRatio,
  name: string,
  side: Exact,
  context: Context,
): Promise<(left: Measurement) => Measurement> {
  const sides = await atEachSize(bound, name, side, context);
  sides.forEach((value, level) =>
    demand(value > 0, bound, `\`${name}\` at ${levelName(bound, level)} gave ${value}. Make it positive.`),
  );
  const divided = (values: number[]): number[] => values.map((value, level) => value / sides[level]);
  return (left) => ({
    ...left,
    values: divided(left.values),
    interval: (statistic) => left.interval((values) => statistic(divided(values))),
  });
}

/** How a ratio that has passed ends. If it is computed and still rises, its last gains are summed as a geometric series. */
function ending({ sizes }: BoundedRatio, ratios: Measurement): string {
  const { values, paths } = ratios;
  const [a, b, c] = sizes.slice(-3);
  const evenSteps = Math.abs((a * c) / b ** 2 - 1) < 1e-6;
  const [earlier, before, last] = values.slice(-3);
  if (ratios.interval((r) => r.at(-1)! - 0.99 * r.at(-2)!)[1] < 0) return 'falls';
  const shrinkage = (last - before) / (before - earlier);
  const rest = ((last - before) * shrinkage) / (1 - shrinkage);
  const rising = !paths && evenSteps && shrinkage > 0 && shrinkage < 1 && rest > 0.005 * last;
  return rising ? `its gains shrink, toward a limit of about ${show(last + rest, 3)}` : 'levels off';
}

function summarise(bound: BoundedRatio, { decision, own, ratios: { values }, ratios, twin }: Look): string {
  const at = (level: number): string => `${show(values.at(level)!)} at ${levelName(bound, level)}`;
  const course = `${bound.right ? 'The ratio of the two sides' : 'The quantity'} goes from ${at(0)} to ${at(-1)}`;
  const constant = `The constant observed is ${show(Math.max(...values))}`;
  if (decision === 'refuted') return `${course}, and gains too steadily to have a limit: no constant serves.`;
  if (decision === 'passed') return `${constant}. ${course}, and ${ending(bound, ratios)}.`;
  if (own !== 'passed') return `${course}, and neither clearly levels off nor clearly grows. ${remedyFor(ratios)}`;
  return twin
    ? `${constant}, but the too-strong twin was not refuted, so growth might not show. Make \`tooStrong\` smaller, or add finer sizes.`
    : `${constant}, but nothing shows that growth would be seen. Give \`tooStrong\`, a right side that has to be refuted.`;
}

function describe(bound: BoundedRatio, look: Look, alpha: number): Finding {
  const { decision, ratios } = look;
  const twin = decision === 'refuted' ? undefined : look.twin;
  const { sizes, resolution = DEFAULT_RESOLUTION } = bound;
  const series: Series[] = [{ label: 'the stated bound', style: 'data', points: pointsOf(bound, ratios) }];
  if (twin) series.push({ label: 'too-strong twin', style: 'data', points: pointsOf(bound, twin) });
  const effort = `${count(sizes.length, 'size')}, ${ratios.paths ? `on ${count(ratios.paths, 'shared path')}` : 'computed'}`;
  const seen = ratios.paths ? `like the power ${resolution} of the size` : 'as slow as the root of a logarithm';
  const twinGrowth = twin && show(twin.values[sizes.length - 1] / twin.values[0], 3);
  return {
    verdict: decision,
    summary: summarise(bound, look),
    evidence: {
      ...(decision !== 'refuted' && { constant: Math.max(...ratios.values) }),
      sizes,
      ratios: ratios.values,
      ...(twin && { twinRatios: twin.values }),
      ...(ratios.paths && { paths: ratios.paths }),
    },
    ...(ratios.paths && { level: alpha }),
    power:
      decision === 'passed'
        ? `${effort}; growth ${seen} would not have passed, and the too-strong twin, which grows ${twinGrowth}-fold, is refuted`
        : effort,
    figures: [
      {
        kind: 'lines',
        name: bound.id.replace(/\W+/g, '-'),
        title: bound.right ? 'The left side over the right side' : 'The quantity under refinement',
        x: { label: variableOf(bound), log: true },
        // Without a twin the axis is linear: growth like a logarithm is then a straight line.
        y: {
          label: bound.right ? 'ratio' : 'value',
          log: !!twin && series.every(({ points }) => points.every(({ y, low = y }) => low > 0)),
        },
        series,
      },
    ],
  };
}

/**
 * The claim left(n) ≤ C right(n) for some constant C. It reports the constant observed, and passes when the ratio of
 * the two sides stops growing under refinement while the ratio to `tooStrong` does not.
 */
export function boundedRatio(bound: BoundedRatio): Check & BoundedRatio {
  const { left, right = (): number => 1, tooStrong, resolution = DEFAULT_RESOLUTION } = bound;
  demandRefinement(bound, 4, 'left', left);
  demandPositive(bound, { resolution });
  for (const [name, side] of Object.entries({ right, tooStrong })) {
    const complaint = `\`${name}\` is not a function. Write it as (size) => ..., also if it is constant.`;
    demand(side === undefined || typeof side === 'function', bound, complaint);
  }
  return {
    ...bound,
    async run(context) {
      const overRight = await divisor(bound, 'right', right, context);
      const overTwin = tooStrong && (await divisor(bound, 'tooStrong', tooStrong, context));
      const growth = (ratios: Measurement): Decision => decideGrowth(fineness(bound), ratios, resolution);
      const look = await measure(bound, 'left', left, context, (measured): Look => {
        const [ratios, twin] = [overRight(measured), overTwin?.(measured)];
        const own = growth(ratios);
        const blind = own === 'passed' && !(twin && growth(twin) === 'refuted');
        return { decision: blind ? 'inconclusive' : own, own, ratios, twin };
      });
      return describe(bound, look, context.alpha);
    },
  };
}
