// The drift against the declared one: term by term, as a whole, and for terms that the equation does not have.
import type { Finding } from '../../src/harness/check.js';
import { blame } from '../../src/harness/diagnosis/clue.js';
import type { Resolved } from '../../src/recordings/examine.js';
import { type Figure, rangeOf } from '../../src/recordings/frames/batches.js';
import { applied, type Mix } from '../../src/recordings/motion/columns.js';
import { rootMeanSquare } from '../../src/recordings/motion/motion.js';
import { describePolynomial } from '../../src/recordings/declared.js';
import { combine } from '../../src/stats/bounded-fit.js';
import { percent, show } from '../../src/text.js';
import {
  around,
  type Judged,
  judgeAll,
  quoted,
  type RecordingCheck,
  type Subject,
  toSharpen,
  whenResolved,
} from './check.js';

/** A pass excludes a term that is off by this share, and a further term up to u³ with this share of the drift's size. */
const SEEN = { term: 0.4, further: 0.6 };

/** A foreign term has to have this share of the forces' size, as it may take up what no polynomial of u fits. */
const LEAST_FOREIGN = 0.03;

/** The force of the diffusion on a state like the recorded ones, were it the slowest wave. */
function slowForce({ film }: Subject, { estimates }: Resolved): number {
  const { domain } = film.setting;
  return Math.abs(domain.eigenvalue(domain.firstWave, estimates.diffusion.value)) * rootMeanSquare(film.sample);
}

/** The refutation, if the recording has an advection or a source, whatever its drift. */
export function foreignTerm(subject: Subject, resolved: Resolved, alpha: number): Finding | undefined {
  const [{ estimates, motion }, { film }] = [resolved, subject];
  const { columns } = motion;
  const size =
    slowForce(subject, resolved) + rootMeanSquare(applied(columns.functionOf(motion.guess.force), film.sample));
  const items = columns.foreign.map(({ name, mix, typical }) => ({
    name,
    typical,
    figure: estimates.fit(motion.given, [mix, ...estimates.polynomials]).single(1),
  }));
  const refuted = judgeAll(items, alpha, ({ typical }) => around(0, (LEAST_FOREIGN * size) / typical, Infinity)).filter(
    ({ decision }) => decision === 'refuted',
  );
  if (refuted.length === 0) return undefined;
  const [{ item, figure, range }] = refuted.toSorted((a, b) => strength(b.figure) - strength(a.figure));
  const measured = `The motion has ${quoted(figure.value, range)} times ${item.name}.`;
  return {
    verdict: 'refuted',
    level: alpha,
    ...blame('source', measured, {
      statement: 'The solver has a term that is no function of u.',
      remedy: 'Look for a first derivative or a forcing that the declared equation lacks.',
    }),
  };
}

const strength = ({ value, standardError }: Figure): number => Math.abs(value) / standardError || 0;

interface Suspect {
  mix: Mix;
  /** The recording in words, given what is added of `mix`. */
  words: (figure: Figure) => Pick<Finding, 'summary' | 'clue'>;
}

function suspectsOf(
  { declared, film }: Subject,
  { motion: { columns }, estimates }: Resolved,
  whole: Mix,
  alpha: number,
): Suspect[] {
  const plus = (figure: Figure, base: number, scale = 1): string =>
    quoted(base + figure.value / scale, rangeOf(figure, alpha).map((end) => base + end / scale) as [number, number]);
  const scaled = (name: string, mix: Mix): Suspect => ({
    mix,
    words: (figure) =>
      blame('drift', `${name} is ${plus(figure, 1)} times the declared one.`, {
        factor: 1 + figure.value,
        statement: `${name} has the wrong factor.`,
        remedy: 'Look at its constant and its sign in the code.',
      }),
  });
  const [isStratonovich, squaredSigma] = [film.setting.noise.isStratonovich, estimates.squaredSigma?.value];
  const calculus: Suspect[] =
    !columns.calculus || !squaredSigma
      ? []
      : [
          {
            mix: columns.calculus,
            words: (figure) =>
              blame(
                'calculus',
                `The drift has ${plus(figure, Number(isStratonovich), squaredSigma)} times Stratonovich's term σ² g g' c(x,x)/2, where ${isStratonovich ? "Stratonovich's integral has 1" : "Itô's integral has 0"}.`,
              ),
          },
        ];
  return [
    ...calculus,
    ...columns.declared.map(({ text, mix }) =>
      scaled(columns.declared.length > 1 ? `The term ${text}` : 'The drift', mix),
    ),
    ...(columns.declared.length > 1 ? [scaled('The drift', whole)] : []),
    {
      mix: columns.only(0),
      words: (figure) =>
        blame('source', `The drift is ${declared.drift!.expression} plus the constant ${plus(figure, 0)}.`),
    },
  ];
}

export const drift: RecordingCheck = {
  id: 'equation.drift',
  claim: 'Over the recorded values the drift is the declared one, and there is no advection or source.',
  skip: ({ declared }) => (declared.drift ? undefined : 'No --drift is declared.'),
  supports: ['equation.diffusion'],
  run: whenResolved((resolved, subject, alpha) => {
    const [{ estimates, motion }, { film, declared }] = [resolved, subject];
    const { columns } = motion;
    const foreign = foreignTerm(subject, resolved, alpha / 3);
    if (foreign) return foreign;

    const whole = combine(
      [columns.only(0), ...columns.declared.map(({ mix }) => mix)],
      [0, ...columns.declared.map(() => 1)],
    );
    const size = rootMeanSquare(applied(declared.drift!.f, film.sample)) || slowForce(subject, resolved);
    const further = (held: Mix): Judged<{ degree: number; figure: Figure }>[] => {
      const fit = estimates.fit(held, estimates.polynomials);
      const items = estimates.polynomials.map((_, degree) => ({ degree, figure: fit.single(degree + 1) }));
      return judgeAll(items, alpha / 3, ({ degree }) => around(0, 0, degree <= 3 ? SEEN.further * size : Infinity));
    };
    const factors = columns.declared.map(({ text, mix }) => ({ text, figure: estimates.fit(whole, [mix]).single(1) }));
    const [terms, [rest]] = [judgeAll(factors, alpha / 3, () => around(0, 0, SEEN.term)), further(whole)];
    const [least, most] = [Math.min(...film.sample), Math.max(...film.sample)].map((u) => show(u, 2));
    const shared = {
      level: alpha,
      power: `For u from ${least} to ${most}: one term that is off by ${percent(SEEN.term)} cannot pass, nor can a further polynomial term up to u³ with ${percent(SEEN.further)} of the drift's size.`,
    };

    if ([...terms, rest].some(({ decision }) => decision === 'refuted')) {
      const explaining = suspectsOf(subject, resolved, whole, alpha)
        .map((suspect) => ({ ...suspect, figure: estimates.fit(whole, [suspect.mix]).single(1) }))
        .sort((a, b) => strength(b.figure) - strength(a.figure))
        .find(({ mix, figure }) => further(combine([whole, mix], [1, figure.value]))[0].decision !== 'refuted');
      const measured = `The drift is about ${describePolynomial(estimates.polynomial)}, not ${declared.drift!.expression}.`;
      return { verdict: 'refuted', ...(explaining?.words(explaining.figure) ?? blame('drift', measured)), ...shared };
    }
    const factor = ({ item, figure, range }: (typeof terms)[number]): string =>
      `${item.text} has the factor ${quoted(1 + figure.value, [1 + range[0], 1 + range[1]])}`;
    if (terms[0]?.decision === 'inconclusive') {
      const advice = toSharpen(subject, terms[0].figure, alpha / 3, SEEN.term);
      return {
        verdict: 'inconclusive',
        summary: `The term ${factor(terms[0])}, as it acts too little for u from ${least} to ${most}. ${advice} A start at larger values helps too.`,
        ...shared,
      };
    }
    if (rest.decision === 'inconclusive') {
      const open = percent(Math.max(...rest.range.map(Math.abs)) / size);
      return {
        verdict: 'inconclusive',
        summary: `A further term of degree ${rest.item.degree} with ${open} of the drift's size cannot be excluded. ${toSharpen(subject, rest.figure, alpha / 3, SEEN.further * size)}`,
        ...shared,
      };
    }
    const each = factors.map((item) => factor(terms.find((judged) => judged.item === item)!));
    return {
      verdict: 'passed',
      summary:
        each.length > 0 ? `Of the declared drift, ${each.join(', and ')}. No other term shows.` : 'No drift shows.',
      ...shared,
    };
  }),
};
