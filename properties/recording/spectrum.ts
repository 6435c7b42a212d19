// The noise's variance mode by mode, against the declared spectrum or kernel.
import { blame } from '../../src/harness/diagnosis/clue.js';
import type { Resolved } from '../../src/recordings/examine.js';
import { rangeOf } from '../../src/recordings/frames/batches.js';
import { type ModeVariance, survivingShare } from '../../src/recordings/noise/spectrum.js';
import type { Interval } from '../../src/stats/estimate.js';
import { count, show } from '../../src/text.js';
import { inconclusive, type RecordingCheck, type Subject, SURE, whenNoisy, withoutNoise } from './check.js';

/** A pass needs the variance of this many slow modes to be known within this factor. */
const [LEAST_MODES, KNOWN_WITHIN] = [3, 2.5];

/** Most recordings have at least this many steps to a frame. */
const USUAL_STEPS = 4;

interface Need {
  mode: ModeVariance;
  /** The σ² that its variance would need. */
  range: Interval;
}

/** If the solver's step is at most `stepShare` of the time between frames. */
function needsOf(
  { film, surrogate, spectrum }: Subject,
  { motion, estimates }: Resolved,
  stepShare: number,
  alpha: number,
): Need[] {
  const all = spectrum();
  // A Galerkin solver's output may have more points than it has modes.
  const modes = all.slice(0, Math.max(all.findLastIndex(({ isEmpty }) => !isEmpty) + 1, all.length / 2));
  // The drift acts on the noise within a frame, and g moves.
  const loose = Math.exp(motion.slope.size * film.dt + surrogate.unrest);
  const decay = rangeOf(estimates.diffusion, alpha / 2).map(
    (diffusion) => Math.max(diffusion, 0) * film.dt,
  ) as Interval;
  return modes.map((mode) => {
    const [[low, high], [least, most]] = [
      rangeOf(mode.seen, alpha / 2 / modes.length),
      survivingShare(mode, decay, stepShare),
    ];
    const range: Interval = [
      Math.max(low - mode.floor, 0) / (mode.due * most * loose) || 0,
      (high * loose) / (mode.due * least) || Infinity,
    ];
    return { mode, range };
  });
}

/** The two modes that no one σ explains, if there are such. */
function conflictIn(needs: readonly Need[]): { loud: Need; quiet: Need } | undefined {
  const loud = needs.reduce((a, b) => (b.range[0] > a.range[0] ? b : a));
  const quiet = needs.reduce((a, b) => (b.range[1] < a.range[1] ? b : a));
  return loud.range[0] > quiet.range[1] ? { loud, quiet } : undefined;
}

const modesIn = (needs: readonly Need[]): number => new Set(needs.flatMap(({ mode }) => mode.members)).size;

export const spectrum: RecordingCheck = {
  id: 'innovations.spectrum',
  claim: 'One σ explains the variance of the innovations in every mode, with the declared spectrum or kernel.',
  skip: withoutNoise,
  supports: ['equation.sigma', 'innovations.multiplier', 'independence.space'],
  run: whenNoisy((_noise, resolved, subject, alpha) => {
    const { setting, stepShare, isStepKnown, dt } = subject.film;
    const { isWhite, label } = setting.noise;
    const declared = isWhite ? 'white noise' : `the ${label.replace(/, times .*/, '')}`;
    const needs = needsOf(subject, resolved, stepShare, alpha);
    const conflict = conflictIn(needs);
    if (conflict) {
      const [{ loud, quiet }, sigmaOf] = [conflict, (square: number): string => show(Math.sqrt(square), 3)];
      const measured =
        loud.range[0] === Infinity
          ? `There is noise in ${loud.mode.name}, where none is declared.`
          : `The noise in ${loud.mode.name} needs a σ of at least ${sigmaOf(loud.range[0])}, and that in ${quiet.mode.name} one of at most ${sigmaOf(quiet.range[1])}.`;
      const statement = isWhite ? 'The noise is not white in space.' : `The noise is not that of ${declared}.`;
      const { spectrum: formula } = setting.noise.fields;
      const remedy =
        formula && quiet.range[1] < loud.range[0] / 100
          ? `If the noise's series is cut off, declare where, as by --spectrum "(${formula.includes('lambda') ? 'lambda <= 1000' : 'k <= 16'})*(${formula})". The plot of the spectrum shows the cut-off.`
          : 'Look at how the modes of the noise are scaled, or declare its --spectrum or --kernel.';
      return { verdict: 'refuted', level: alpha, ...blame('noise-spectrum', measured, { statement, remedy }) };
    }
    const loudest = Math.max(...needs.map(({ mode }) => mode.due));
    const slowest = needsOf(subject, resolved, stepShare, SURE * needs.length).filter(
      ({ mode }) => mode.members.length === 1 && mode.due > 0.01 * loudest,
    );
    const { squaredSigma } = resolved.estimates;
    const [least, most] = squaredSigma ? rangeOf(squaredSigma, SURE) : [0, Infinity];
    const open = slowest.findIndex(
      ({ range }) => !(range[1] <= KNOWN_WITHIN * least && most <= KNOWN_WITHIN * range[0]),
    );
    const known = open < 0 ? slowest.length : open;
    const where = known === 0 ? 'in no mode' : `in each of the ${count(known, 'slowest mode')} with noise`;
    const power = `The variance is known within a factor of ${KNOWN_WITHIN} ${where}. In the other modes it is only compared with the range that correct schemes give, which for a fast mode is an upper bound.`;
    if (known < Math.max(Math.min(LEAST_MODES, slowest.length), 1)) {
      const summary = `The variance of ${slowest[known]?.mode.name ?? 'the slowest modes'} is not known within a factor of ${KNOWN_WITHIN}. Record more frames, or closer ones.`;
      return { ...inconclusive(summary), level: alpha, power };
    }
    // Euler's method with one or two steps a frame gives itself away in the rates of decay. The exact semigroup does not.
    const isLongKnown = isStepKnown || Math.abs(resolved.motion.guess.kappa) > 1.5 / USUAL_STEPS;
    if (!isLongKnown && stepShare > 1 / USUAL_STEPS && conflictIn(needsOf(subject, resolved, 1 / USUAL_STEPS, alpha))) {
      const summary = `The spectrum differs from that of ${declared}, but only as it would if the solver's step were longer than ${show(dt / USUAL_STEPS)}. Give that step as --step.`;
      return { ...inconclusive(summary), level: alpha, power };
    }
    const summary = `One σ fits all ${count(modesIn(needs), 'mode')} with ${declared}.`;
    return { verdict: 'passed', summary, level: alpha, power };
  }),
};
