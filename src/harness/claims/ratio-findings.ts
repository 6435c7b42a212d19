// The wording of a verdict on a bound up to a constant.
import { showConfidence } from '../../stats/estimate.js';
import { localExponents } from '../../stats/growth/models.js';
import type { Transient } from '../../stats/growth/transient.js';
import type { Measurement } from '../../stats/measurement.js';
import { LEAST_ORDER } from '../../stats/order.js';
import type { Decision } from '../../stats/sequential.js';
import { count, show } from '../../text.js';
import type { Finding } from '../check.js';
import type { Series } from '../exhibits.js';
import { type Exact, fineness, levelName, pointsOf, type Refinement, remedyFor, variableOf } from './refinement.js';

type Bound = Refinement & { right?: Exact; resolution: number };

export interface RatioLook {
  decision: Decision;
  /** The decision before the twin is heard. */
  own: Decision;
  /** The left side, and its ratios to the right side and to the twin's. */
  measured: Measurement;
  ratios: Measurement;
  twin?: Measurement;
  transient?: Transient;
  /** The power with which a ratio that is now held down by a logarithm would grow. */
  hidden?: number;
}

/** How a ratio that has passed ends. If it is computed and still rises, its last gains are summed as a geometric series. */
function ending({ sizes }: Bound, ratios: Measurement): string {
  const { values, paths } = ratios;
  const [a, b, c] = sizes.slice(-3);
  const evenSteps = Math.abs((a * c) / b ** 2 - 1) < 1e-6;
  const [earlier, before, last] = values.slice(-3);
  if (ratios.interval((r) => r.at(-1)! - 0.99 * r.at(-2)!)[1] < 0) return 'falls';
  const shrinkage = (last - before) / (before - earlier);
  const rest = ((last - before) * shrinkage) / (1 - shrinkage);
  const rising = !paths && evenSteps && shrinkage > 0 && shrinkage < 1 && rest > 0.005 * last;
  return rising ? `its increments shrink, toward a limit of about ${show(last + rest, 3)}` : 'levels off';
}

const exponentsOf = (bound: Bound, { values }: Measurement): number[] =>
  localExponents(values, fineness(bound).map(Math.log));

/** The growth of a sampled left side over the finest third of the sizes, which a pass rests on, and what that rules out. */
function excluded(bound: Bound, { measured }: RatioLook): string {
  const [logs, from] = [fineness(bound).map(Math.log), Math.round((2 * (bound.sizes.length - 1)) / 3)];
  const order = (values: number[]): number => Math.log(values[from] / values.at(-1)!) / (logs.at(-1)! - logs[from]);
  const [low, high] = measured.interval(order);
  if (!measured.paths || !Number.isFinite(low)) return '';
  const span = ` From ${levelName(bound, from)} to ${levelName(bound, -1)}`;
  return low > LEAST_ORDER
    ? `${span} the left side falls with order ${show(order(measured.values), 3)} (${showConfidence([low, high], 3)}): lower orders are ruled out there, and finer sizes are not tested.`
    : `${span} growth of the left side like a power above ${show(Math.max(-low, 0), 2)} is ruled out, and finer sizes are not tested.`;
}

/** The size whose refinement has this logarithm, as a power of ten. */
function sizeAt(bound: Bound, log: number): string {
  const power = Math.ceil(log / Math.LN10);
  return `${variableOf(bound)} = 1e${bound.sizes[1] < bound.sizes[0] ? '-' : ''}${power > 999 ? Number(power.toPrecision(2)) : power}`;
}

function whyOpen(bound: Bound, { ratios, transient, hidden }: RatioLook): string {
  const exponents = exponentsOf(bound, ratios).slice(-4);
  const local = exponents.every(Number.isFinite)
    ? ` Its last local exponents are ${exponents.map((p) => show(p, 3)).join(', ')}.`
    : '';
  const { decay, end } = transient ?? {};
  if (hidden !== undefined) {
    return `but a logarithmic factor may be hiding growth like a power.${local} They are heading for ${show(hidden, 2)}. Finer sizes would decide it.`;
  }
  if (end === undefined)
    return `and neither clearly levels off nor clearly grows for good.${local} ${remedyFor(ratios)}`;
  const course = decay
    ? `Its increments shrink like the power ${show(decay, 2)} of the size, as those of a slowly converging series do, and would die out`
    : 'If their trend held, they would reach 0';
  return `but its growth may be dying away.${local} ${course} near ${sizeAt(bound, end)}. Finer sizes would decide it, but only about as fine as that.`;
}

function summarise(bound: Bound, look: RatioLook): string {
  const { decision, own, ratios, twin } = look;
  const at = (level: number): string => `${show(ratios.values.at(level)!)} at ${levelName(bound, level)}`;
  const course = `${bound.right ? 'The ratio of the two sides' : 'The quantity'} goes from ${at(0)} to ${at(-1)}`;
  const constant = `The constant observed is ${show(Math.max(...ratios.values))}`;
  if (decision === 'refuted') return `${course}, and its growth is not dying away, so no constant bounds it.`;
  if (decision === 'passed') return `${constant}. ${course}, and ${ending(bound, ratios)}.${excluded(bound, look)}`;
  if (own !== 'passed') return `${course}, ${whyOpen(bound, look)}`;
  return twin
    ? `${constant}, but the control, a bound that is too strong on purpose, was not refuted, so growth might go undetected. Make \`tooStrong\` smaller, or add finer sizes.`
    : `${constant}, but nothing shows that growth would be seen. Give \`tooStrong\`, a right side that has to be refuted.`;
}

export function describeRatio(bound: Bound, look: RatioLook, alpha: number): Finding {
  const { decision, ratios } = look;
  const twin = decision === 'refuted' ? undefined : look.twin;
  const { sizes, resolution } = bound;
  const series: Series[] = [{ label: 'the stated bound', style: 'data', points: pointsOf(bound, ratios) }];
  if (twin) series.push({ label: 'control: a bound that is too strong', style: 'data', points: pointsOf(bound, twin) });
  const effort = `${count(sizes.length, 'size')}, ${ratios.paths ? `on ${count(ratios.paths, 'shared path')}` : 'computed'}`;
  const seen = ratios.paths ? `like the power ${resolution} of the size` : 'as slow as the root of a logarithm';
  const exponents = exponentsOf(bound, ratios);
  const twinGrowth = twin && show(twin.values[sizes.length - 1] / twin.values[0], 3);
  return {
    verdict: decision,
    summary: summarise(bound, look),
    evidence: {
      ...(decision !== 'refuted' && { constant: Math.max(...ratios.values) }),
      sizes,
      ratios: ratios.values,
      ...(exponents.every(Number.isFinite) && { localExponents: exponents }),
      ...(twin && { twinRatios: twin.values }),
      ...(ratios.paths && { paths: ratios.paths }),
    },
    ...(ratios.paths && { level: alpha }),
    power:
      decision === 'passed'
        ? `${effort}; growth ${seen} would not have passed. As a control, a bound that is too strong on purpose is refuted: its ratio grows ${twinGrowth}-fold`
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
