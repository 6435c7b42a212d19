// What the checks of a recording share.
import type { Finding, Statement } from '../../src/harness/check.js';
import type { Examination, Resolved } from '../../src/recordings/examine.js';
import { type Figure, rangeOf } from '../../src/recordings/frames/batches.js';
import type { Unresolved } from '../../src/recordings/motion/resolution.js';
import type { Recording } from '../../src/recordings/recording.js';
import type { Interval } from '../../src/stats/estimate.js';
import { type Band, decide, type Decision } from '../../src/stats/sequential.js';
import { show, showInterval } from '../../src/text.js';

export interface Subject extends Examination {
  recording: Pick<Recording, 'paths' | 'frames' | 'twins'>;
  /** Whether the file holds more frames than are analysed. */
  isSampled: boolean;
}

export interface RecordingCheck extends Statement {
  skip?: (subject: Subject) => string | undefined;
  /** The checks that take this one's claim for granted. If it is refuted, they cannot pass, and their refutations may follow from it. */
  supports?: readonly string[];
  run: (subject: Subject, alpha: number) => Finding;
}

export const inconclusive = (summary: string): Finding => ({ verdict: 'inconclusive', summary });

/** Why nothing could be fitted, and what to record. */
export function whyUnresolved({ film }: Subject, unresolved: Unresolved): string {
  const dt = show(film.dt);
  if (unresolved.lack === 'drift')
    return `The drift acts too fast for frames ${dt} apart: f' is about ${show(unresolved.slope, 2)} in size. Record frames at most ${show(0.1 / unresolved.slope, 1)} apart.`;
  return {
    motion:
      'The state never changes from one frame to the next. Check that each frame is stored as a copy, and that the solver adds its noise.',
    digits:
      'The modes change too little between frames to be told from rounding error. Save more digits, or use an initial value that is not constant.',
    frames: 'There are too few frames. Record some thousands in all, and at least 3 of each path.',
    waves: `On ${film.n} points even the longest wavelength spans under five cells, so its decay rate depends on the solver's stencil. Record at least 16 points.`,
    memory: `Every mode decays almost fully in the time ${dt} between frames, so no decay rate can be measured. Record closer frames: 0.02 (L/π)²/ν apart or less, for a diffusion ν and a length L.`,
  }[unresolved.lack];
}

/** A check of the resolved modes. */
export function whenResolved(
  run: (resolved: Resolved, subject: Subject, alpha: number) => Finding,
): RecordingCheck['run'] {
  return (subject, alpha) =>
    'lack' in subject.resolved
      ? inconclusive(whyUnresolved(subject, subject.resolved))
      : run(subject.resolved, subject, alpha);
}

export const NO_NOISE =
  'In every resolved mode the noise is too weak to be told from the discretisation error. Record closer frames, or a run with more noise.';

/** The most that may be something else than noise, for a test of the noise to pass. */
const MOST_SLACK = 0.2;

/** Whether white, additive noise is declared, and shows. It moves every free value in every step. */
export function hasPlainNoise({ film: { setting }, resolved, declared }: Subject): boolean {
  const isShown = !('lack' in resolved) && resolved.noise !== undefined && resolved.noise.slack <= MOST_SLACK;
  return isShown && declared.sigma !== 0 && setting.noise.isWhite && !setting.noise.multiplier;
}

/** A check of their innovations. */
export function whenNoisy(
  run: (noise: NonNullable<Resolved['noise']>, resolved: Resolved, subject: Subject, alpha: number) => Finding,
): RecordingCheck['run'] {
  return whenResolved((resolved, subject, alpha) =>
    resolved.noise && resolved.noise.slack <= MOST_SLACK
      ? run(resolved.noise, resolved, subject, alpha)
      : inconclusive(NO_NOISE),
  );
}

export const withoutNoise = ({ declared }: Subject): string | undefined =>
  declared.sigma === 0 ? 'The declared equation has no noise.' : undefined;

/** Such as `1.02 [0.97, 1.06]`. */
export const quoted = (value: number, range: Interval): string => `${show(value, 3)} ${showInterval(range, 3)}`;

/** A figure that is at the edge of what is accepted, and has the worst bias, passes with a chance of half this. */
export const SURE = 2e-3;

/** An interval of the level `alpha` outside the band refutes. One of the level `SURE` inside it passes. */
export function judge(rangeAt: (level: number) => Interval, alpha: number, band: Band): Decision {
  if (decide(rangeAt(alpha), band) === 'refuted') return 'refuted';
  return decide(rangeAt(SURE), { allowed: band.accepted ?? band.allowed }) === 'passed' ? 'passed' : 'inconclusive';
}

/** What to record for an interval that has to be `needed` long at most, on either side. */
export function toSharpen({ film, isSampled }: Subject, figure: Figure, needed: number): string {
  const [low, high] = rangeOf({ ...figure, bias: [0, 0] }, SURE);
  const bias = (figure.bias[1] - figure.bias[0]) / 2;
  if (bias > 0.75 * needed && bias > (high - low) / 4) {
    const step = film.isStepKnown ? '' : ", or give the solver's time step as --step";
    return `The discretisation error of a correct scheme could be as large as that. Record closer frames or more points${step}.`;
  }
  const times = Math.max(((high - low) / Math.max(needed - bias, needed / 4)) ** 2, 2);
  if (!(times < 1e4)) return 'Even a far longer run of this kind would hardly decide it.';
  return isSampled
    ? `Give a --budget about ${show(times, 1)} times as large.`
    : `Record about ${show(times, 1)} times as long, or that many times as many paths.`;
}

export interface Judged<Item> {
  item: Item;
  figure: Figure;
  range: Interval;
  decision: Decision;
}

/** Several figures under one share of alpha. The first of the result is the gravest, and of those the farthest out. */
export function judgeAll<Item extends { figure: Figure }>(
  items: readonly Item[],
  alpha: number,
  bandOf: (item: Item) => Band,
): Judged<Item>[] {
  const ranks = { refuted: 0, inconclusive: 1, passed: 2 };
  return items
    .map((item) => {
      const [range, band] = [rangeOf(item.figure, alpha / items.length), bandOf(item)];
      const [decision, centre] = [
        judge((level) => rangeOf(item.figure, level), alpha / items.length, band),
        (band.allowed[0] + band.allowed[1]) / 2,
      ];
      const distances = range.map((end) => Math.abs(end - centre));
      return {
        item,
        figure: item.figure,
        range,
        decision,
        distance: decision === 'refuted' ? Math.min(...distances) : Math.max(...distances),
      };
    })
    .sort((a, b) => ranks[a.decision] - ranks[b.decision] || b.distance - a.distance);
}

/** Honest values lie within `allowed` of the centre, and a pass excludes all that are `margin` beyond that. */
export const around = (centre: number, allowed: number, margin: number): Band => ({
  allowed: [centre - allowed, centre + allowed],
  accepted: [centre - allowed - margin, centre + allowed + margin],
});
