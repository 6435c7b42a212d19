// The diffusion and σ against their declared values.
import type { Finding } from '../../src/harness/check.js';
import type { Cause } from '../../src/harness/diagnosis/causes.js';
import { blame } from '../../src/harness/diagnosis/clue.js';
import { rootOf } from '../../src/recordings/estimates.js';
import type { Resolved } from '../../src/recordings/examine.js';
import { rangeOf } from '../../src/recordings/frames/batches.js';
import { rootMeanSquare } from '../../src/recordings/motion/motion.js';
import type { Interval } from '../../src/stats/estimate.js';
import { percent, show } from '../../src/text.js';
import { inconclusive, judge, quoted, type RecordingCheck, type Subject, toSharpen, whenResolved } from './check.js';

/** A pass excludes a constant that is off by this share, in either direction. */
const SEEN = { diffusion: 0.2, sigma: 0.08 };

/** A slip that multiplies a constant by a known factor. */
type Slip = [factor: number, cause: Cause, statement: string, remedy?: string];

/** The factor has to lie in the interval of this level, and to differ from 1 by more than rounding in a declared value. */
const [FITS, LEAST_SLIP] = [0.01, 1.05];

function refutation(
  measured: string,
  value: number,
  range: Interval,
  slips: readonly Slip[],
  otherwise: Cause,
): Pick<Finding, 'summary' | 'clue'> {
  const fitting = slips.filter(
    ([factor]) => factor >= range[0] && factor <= range[1] && Math.max(factor, 1 / factor) > LEAST_SLIP,
  );
  if (fitting.length === 0 || range[1] > 2 * range[0]) return blame(otherwise, measured, { factor: value });
  const [[factor, cause, statement, remedy], ...others] = fitting;
  const also =
    others.length > 0 && cause !== 'clock'
      ? ` The ratio also fits this: ${others[0][2].replace(/^./, (first) => first.toLowerCase())}`
      : '';
  return blame(cause, measured, { statement: statement + also, remedy, factor });
}

interface Constant {
  names: [definite: string, indefinite: string];
  value: number;
  declared: number;
  /** The confidence interval of value / declared. */
  relative: (level: number) => Interval;
  /** A pass excludes an error of this share. */
  seen: number;
  /** What a refutation may be put down to, and its cause if none of them fits. */
  slips: () => Slip[];
  otherwise: Cause;
  /** What would decide an inconclusive check. */
  advice: () => string;
}

function judgeConstant(alpha: number, constant: Constant): Finding {
  const { names, value, declared, relative, seen, slips, otherwise, advice } = constant;
  const [ratio, range] = [value / declared, relative(alpha)];
  const verdict = judge(relative, alpha, { allowed: [1, 1], accepted: [1 / (1 + seen), 1 + seen] });
  const measured = `${names[0]} is ${show(value, 3)}, which is ${quoted(ratio, range)} times the declared ${show(declared)}.`;
  const words =
    verdict === 'refuted'
      ? refutation(measured, ratio, relative(FITS), slips(), otherwise)
      : { summary: verdict === 'inconclusive' ? `${measured} ${advice()}` : measured };
  return {
    verdict,
    ...words,
    evidence: { ratio, interval: range },
    level: alpha,
    power: `${names[1]} that is off by ${percent(seen)} does not pass.`,
  };
}

/** A wrong time between frames multiplies the diffusion and σ² alike. */
function clockSlip({ declared, film }: Subject, { estimates }: Resolved, power: number): Slip[] {
  if (!declared.sigma || !declared.diffusion || !estimates.squaredSigma) return [];
  const [[low, high], [least, most]] = [rangeOf(estimates.diffusion, FITS), rangeOf(estimates.squaredSigma, FITS)];
  const common = [
    Math.max(low / declared.diffusion, least / declared.sigma ** 2),
    Math.min(high / declared.diffusion, most / declared.sigma ** 2),
  ];
  if (
    common[0] > common[1] ||
    (least <= declared.sigma ** 2 && declared.sigma ** 2 <= most) ||
    (low <= declared.diffusion && declared.diffusion <= high)
  )
    return [];
  const factor = (common[0] + common[1]) / 2;
  const statement = `The diffusion and σ² are both about ${show(factor, 2)} times their declared values, as if the frames were ${show((factor * film.dt) / film.stride, 2)} apart.`;
  return [[factor ** power, 'clock', statement, "Give the time between frames as --dt, not the solver's step."]];
}

function diffusionSlips(subject: Subject, resolved: Resolved): Slip[] {
  const [{ length }, nu] = [subject.film.setting.domain, subject.declared.diffusion!];
  const slip = (factor: number, statement: string): Slip => [factor, 'diffusion', statement];
  return [
    ...clockSlip(subject, resolved, 1),
    slip(nu, 'The diffusion is the square of the declared one, as ε² is of ε.'),
    slip(nu ** -0.5, 'The diffusion is the square root of the declared one, as ε is of ε².'),
    slip(1 / nu, 'The diffusion is 1: the constant is left out.'),
    slip(0.5, 'The Laplacian has a factor of 1/2.'),
    slip(2, 'The Laplacian has a factor of 2.'),
    slip(length ** 2, 'The Laplacian is that of a domain of length 1.'),
    slip(
      (length / (2 * Math.PI)) ** 2,
      'The Laplacian is that of a domain of length 2π, as with integer wave numbers.',
    ),
    slip((2 * Math.PI) ** -2, 'The wave numbers lack the factor 2π.'),
    slip(4, 'The wave numbers are doubled, or the length is halved.'),
    slip(1 / 4, 'The wave numbers are halved, or the length is doubled.'),
    slip(subject.film.grid.spacing ** 2, 'The differences are not divided by h².'),
    slip(subject.film.grid.spacing, 'The differences are divided by h, not by h².'),
  ];
}

function sigmaSlips(subject: Subject, resolved: Resolved, ratio: number): Slip[] {
  const [{ grid, setting, dt, stride, stepShare, isStepKnown }, sigma] = [subject.film, subject.declared.sigma!];
  const [root, interval] = [Math.sqrt(grid.cellVolume), dt / stride];
  const cell = grid.axes.length > 1 ? 'hx*hy' : 'h';
  const scale = `Give each point's increment the variance sigma² dt/(${cell}).`;
  // The solver's step is seldom known. It is taken to be the one that explains the ratio, if that divides a frame.
  const steps = isStepKnown ? 1 / (stepShare * stride) : Math.max(Math.round(interval / ratio ** 2), 1);
  return [
    ...clockSlip(subject, resolved, 0.5),
    [
      root,
      'noise-cell',
      `The noise is not divided by the square root of the cell's size, which is ${show(root, 3)}.`,
      scale,
    ],
    [1 / root, 'noise-cell', "The noise is divided by the cell's size, not by its square root.", scale],
    [
      Math.SQRT2,
      'noise-constant',
      'The noise is √2 times too large.',
      'Look for a factor of 2 under the root, and for increments that are each used in two steps.',
    ],
    [
      Math.SQRT1_2,
      'noise-constant',
      'The noise is √2 times too small.',
      'Look for a missing 2 under the root, and for the real part of complex noise.',
    ],
    [sigma, 'noise-sigma', 'The noise is multiplied by σ², not by σ.'],
    [sigma ** -0.5, 'noise-sigma', 'The noise is multiplied by the square root of σ.'],
    [1 / sigma, 'noise-sigma', 'The noise is not multiplied by σ.'],
    [Math.sqrt(setting.domain.volume), 'noise-cell', 'The noise is scaled for a domain of size 1.', scale],
    [
      Math.sqrt(interval / steps),
      'noise-step',
      `The noise is multiplied by dt and not by √dt, if the solver's step is ${show(interval / steps, 2)}.`,
    ],
  ];
}

export const diffusion: RecordingCheck = {
  id: 'equation.diffusion',
  claim: 'Each resolved mode decays at the declared diffusion times its eigenvalue.',
  skip: ({ declared }) => (declared.diffusion === undefined ? 'No --diffusion is declared.' : undefined),
  run: whenResolved((resolved, subject, alpha) => {
    const [figure, declared] = [resolved.estimates.diffusion, subject.declared.diffusion!];
    const relative = (level: number): Interval => rangeOf(figure, level).map((end) => end / declared) as Interval;
    return judgeConstant(alpha, {
      names: ['The diffusion', 'A diffusion'],
      value: figure.value,
      declared,
      relative,
      seen: SEEN.diffusion,
      slips: () => diffusionSlips(subject, resolved),
      otherwise: 'diffusion',
      advice: () => toSharpen(subject, figure, (declared * SEEN.diffusion) / (1 + SEEN.diffusion)),
    });
  }),
};

/** Below this share of the declared noise, what is left may be the scheme's own error. */
const NEXT_TO_NONE = 1e-3;

/** Where σ is declared to be 0, noise counts as absent below this share of the state, over all the recorded time. */
const FAINT = 0.01;

const judgeSigma = whenResolved((resolved, subject, alpha) => {
  const [figure, declared, { film }] = [resolved.estimates.squaredSigma, subject.declared.sigma!, subject];
  if (!figure)
    return inconclusive('The declared noise reaches none of the modes that the frames resolve. Record closer frames.');
  const [value, bounds] = [Math.sqrt(Math.max(figure.value, 0)), rootOf(rangeOf(figure, alpha))];
  if (declared === 0) {
    const faint =
      FAINT *
      rootMeanSquare(film.sample) *
      Math.sqrt(film.setting.domain.volume / (film.stretches[0].frames * film.dt));
    const [verdict, measured] = [
      judge((level) => rootOf(rangeOf(figure, level)), alpha, { allowed: [0, 0], accepted: [0, faint] }),
      `σ is ${quoted(value, bounds)}, and is declared to be 0.`,
    ];
    const words =
      verdict === 'refuted'
        ? blame('noise-constant', measured)
        : { summary: verdict === 'passed' ? measured : `${measured} Record closer frames.` };
    return { verdict, ...words, level: alpha, power: `A σ of ${show(faint, 2)} does not pass.` };
  }
  const relative = (level: number): Interval => rootOf(rangeOf(figure, level)).map((end) => end / declared) as Interval;
  return judgeConstant(alpha, {
    names: ['σ', 'A σ'],
    value,
    declared,
    relative,
    seen: SEEN.sigma,
    slips: () => sigmaSlips(subject, resolved, value / declared),
    otherwise: relative(FITS)[1] < NEXT_TO_NONE ? 'noise-missing' : 'noise-constant',
    advice: () => toSharpen(subject, figure, declared ** 2 * (1 - (1 + SEEN.sigma) ** -2)),
  });
});

export const sigma: RecordingCheck = {
  id: 'equation.sigma',
  claim: 'The noise in the resolved modes has the declared strength σ.',
  skip: ({ declared }) => (declared.sigma === undefined ? 'No --sigma is declared.' : undefined),
  run: (subject, alpha) => {
    const { resolved, declared, film } = subject;
    const g = film.setting.noise.multiplier?.g ?? ((): number => 1);
    // One frame's noise would have to be lost in the rounding of the values.
    const due = declared.sigma! ** 2 * film.setting.noise.level * film.dt * Number(film.sample.some((u) => g(u) !== 0));
    const isMissing = 'lack' in resolved && resolved.lack === 'motion' && due > 1e6 * film.rounding;
    return isMissing
      ? {
          verdict: 'refuted',
          ...blame('noise-missing', 'The state never changes from one frame to the next.', {
            remedy: 'Check that each frame is stored as a copy, and that the solver adds its noise.',
          }),
        }
      : judgeSigma(subject, alpha);
  },
};
