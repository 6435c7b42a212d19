// The slips in the scaling of noise, named from the law of its size.
import { show } from '../../text.js';
import type { Subject } from '../examination/subject.js';
import { givenNoiseGauge, ownNoiseGauge, type SizeLaw, sizeLawOf } from './noise-size.js';
import type { Traced } from './trace.js';

/** A slip explains a ratio that is within this share of its factor. */
const FITS = 0.03;

const SYMBOLS = { step: 'dt', steps: 'steps', spacing: 'dx', sigma: 'sigma', diffusion: 'diffusion' } as const;

/** Such as "dt^0.5 dx^-0.5"; empty if the ratio is a constant. */
const productOf = ({ powers }: SizeLaw): string =>
  Object.entries(powers)
    .flatMap(([name, power]) =>
      power ? `${SYMBOLS[name as keyof typeof SYMBOLS]}${power === 1 ? '' : `^${power}`}` : [],
    )
    .join(' ');

function lawInWords(law: SizeLaw): string {
  const tried = Object.keys(law.powers).map((name) => SYMBOLS[name as keyof typeof SYMBOLS]);
  return `As ${tried.join(', ')} ${tried.length > 1 ? 'are' : 'is'} varied, that factor ${productOf(law) ? `goes like ${productOf(law)}` : 'stays the same'}.`;
}

/** A slip with the factor that it gives, in the solver's own units, and the power that it shows in. */
interface Slip extends Traced {
  factor: number;
  shows?: [keyof SizeLaw['powers'], number];
}

function slipsFor({ declared }: Subject, { run }: SizeLaw): Slip[] {
  const { units, domain, noise } = run.setting;
  const [tau, sigma, half] = [run.time / run.steps, run.sigma * units.sigma, domain.dimension / 2];
  const { axes, cellVolume } = declared.domain.withPoints(run.grid.n);
  const [cell, root] = [axes.length > 1 ? 'sqrt(dx dy)' : 'sqrt(dx)', Math.sqrt(cellVolume)];
  const sides = axes.length > 1 ? axes.map(({ spacing }) => spacing) : [];
  const remedy = noise.isWhite
    ? `Divide white noise by ${cell}, once.`
    : 'Do not scale coloured noise by the cell size.';
  const ofStep = (statement: string, factor: number, shows: Slip['shows']): Slip => ({
    cause: 'noise-step',
    statement,
    factor,
    shows,
  });
  const ofCell = (statement: string, factor: number, power?: number): Slip => ({
    cause: 'noise-cell',
    statement,
    remedy,
    factor,
    shows: power === undefined ? undefined : ['spacing', power],
  });
  const ofSigma = (statement: string, power: number): Slip => ({
    cause: 'noise-sigma',
    statement,
    factor: sigma ** power,
    shows: ['sigma', power],
  });
  return [
    ofStep('The noise is scaled by dt, not by sqrt(dt).', Math.sqrt(tau), ['step', 0.5]),
    ofStep('The noise is not scaled by sqrt(dt).', 1 / Math.sqrt(tau), ['step', -0.5]),
    ofStep('The noise is scaled by the root of the whole time, not of the step.', Math.sqrt(run.steps), ['steps', 0.5]),
    ofCell(
      noise.isWhite ? `The noise lacks the factor 1/${cell} of a grid.` : `The noise has a factor ${cell} too many.`,
      root,
      half,
    ),
    ofCell(`The noise has a factor 1/${cell} too many.`, 1 / root, -half),
    ...sides.map((side) =>
      ofCell(`The noise is divided by the root of one spacing, not by ${cell}.`, Math.sqrt(side), 0.5),
    ),
    ...sides.map((side) => ofCell(`The noise is divided by one spacing, not by ${cell}.`, root / side)),
    ofCell(
      `The noise is scaled for ${axes.length > 1 ? 'a rectangle of area' : 'an interval of length'} 1.`,
      units.amplitude,
    ),
    ofSigma('Sigma is left out.', -1),
    ofSigma('Sigma is applied twice.', 1),
    ofSigma('The root of sigma is taken, as if it were a variance.', -0.5),
    {
      cause: 'noise-constant',
      statement:
        "The noise's variance is halved, as by taking the real part of a complex FFT whose numbers have variance 1 in all.",
      factor: Math.SQRT1_2,
    },
    {
      cause: 'noise-constant',
      statement:
        "The noise's variance is doubled, as by a factor sqrt(2), or by giving both parts of a Hermitian FFT the whole variance.",
      factor: Math.SQRT2,
    },
  ];
}

/** The cells that its cell size has too many, if a whole number of them explains the ratio on both grids. */
function extraCells({ run, ratio, coarse }: SizeLaw): number | undefined {
  if (!coarse) return undefined;
  const [onFine, onCoarse] = [{ grid: run.grid, ratio }, coarse].map(
    (each) => each.grid.cells * (each.ratio ** (2 / run.grid.axes.length) - 1),
  );
  const extra = Math.round(onCoarse);
  return extra !== 0 && Math.abs(extra) <= 2 && Math.abs(onFine - extra) < 0.5 ? extra : undefined;
}

function slipIn(subject: Subject, law: SizeLaw): Traced {
  const { ratio, powers } = law;
  const off = Object.entries(powers).filter(([, power]) => power !== 0);
  const extra = off.length === 0 ? extraCells(law) : undefined;
  if (extra) {
    const statement = `The noise is scaled for the cell size of a grid with ${Math.abs(extra)} ${extra > 0 ? 'more' : 'fewer'} cell${Math.abs(extra) > 1 ? 's' : ''}.`;
    return {
      cause: 'noise-cell',
      measured: 'That error falls like 1/n.',
      statement,
      remedy: subject.declared.domain.layout.rule,
    };
  }
  // Where a power could not be measured, the ratio alone has to speak for the slip.
  const agrees = ({ shows }: Slip): boolean =>
    shows && shows[0] in powers ? off.length === 1 && powers[shows[0]] === shows[1] : off.length === 0;
  const [slip, other] = slipsFor(subject, law).filter(
    (each) => agrees(each) && Math.abs(ratio / each.factor - 1) < Math.min(FITS, Math.abs(each.factor - 1) / 2),
  );
  const measured = lawInWords(law);
  if (slip) {
    const isOpen = other && other.cause !== slip.cause;
    return {
      ...slip,
      measured,
      factor: ratio,
      ...(isOpen && { statement: `${slip.statement} Or, with the same effect: ${other.statement}` }),
    };
  }
  const cause =
    powers.step || powers.steps
      ? 'noise-step'
      : powers.spacing
        ? 'noise-cell'
        : powers.sigma
          ? 'noise-sigma'
          : 'noise-constant';
  const statement =
    off.length > 0
      ? `The noise has a factor ${productOf(law)} too many.`
      : `The noise is multiplied by a constant, ${show(ratio, 3)}.`;
  return { cause, measured, statement, factor: ratio };
}

/** Below this, a constant ratio may be the doing of a few cells or modes, or of the tails. */
const LEAST_ERROR = 0.005;

/** The slip in the size of the solver's own noise, if all its modes are out by one factor. */
export async function traceOwnNoise(subject: Subject): Promise<Traced | undefined> {
  const law = await sizeLawOf(subject, ownNoiseGauge(subject));
  if (law?.ratio === 0) return { cause: 'noise-missing', statement: 'There is no noise at all.' };
  return law && (productOf(law) || Math.abs(law.ratio - 1) > LEAST_ERROR) ? slipIn(subject, law) : undefined;
}

/** The same for given noise, which holds all its factors already. */
export async function traceGivenNoise(subject: Subject): Promise<Traced | undefined> {
  const law = await sizeLawOf(subject, givenNoiseGauge(subject));
  if (law?.ratio === 0) return { cause: 'noise-missing', statement: 'The given noise has no effect at all.' };
  if (!law || !productOf(law)) return undefined;
  return {
    cause: 'given-noise',
    factor: law.ratio,
    statement: `The given noise is multiplied by ${productOf(law)}.`,
    remedy: 'Add the given noise unchanged: it already includes sigma, sqrt(dt) and the cell size.',
  };
}
