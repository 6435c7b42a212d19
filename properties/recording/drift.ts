// The drift against the declared one: term by term, as a whole, and for terms that the equation does not have.
import type { Finding } from '../../src/harness/check.js';
import { blame } from '../../src/harness/diagnosis/clue.js';
import type { Resolved } from '../../src/recordings/examine.js';
import { type Figure, rangeOf } from '../../src/recordings/frames/batches.js';
import { applied, type Mix, waveSize } from '../../src/recordings/motion/columns.js';
import { rootMeanSquare } from '../../src/recordings/motion/motion.js';
import { combine } from '../../src/stats/bounded-fit.js';
import { decide } from '../../src/stats/sequential.js';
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
const SEEN = { term: 0.5, further: 0.6 };

/** A foreign term has to have this share of the forces' size, as it may take up what no polynomial of u fits. */
const LEAST_FOREIGN = 0.03;

/** The force of the diffusion on a state like the recorded ones, were it the slowest wave. */
function slowForce({ film }: Subject, { estimates }: Resolved): number {
  const { domain } = film.setting;
  return Math.abs(domain.eigenvalue(domain.firstWave, estimates.diffusion.value)) * waveSize(film);
}

/** The refutation, if the recording has an advection or a source, whatever its drift. */
export function foreignTerm(subject: Subject, resolved: Resolved, alpha: number): Finding | undefined {
  const [{ estimates, motion }, { film }] = [resolved, subject];
  const { columns } = motion;
  const size =
    slowForce(subject, resolved) + rootMeanSquare(applied(columns.functionOf(motion.guess.force), film.sample));
  const items = columns.foreign.map(({ name, mix, typical }) => {
    const { single, gainOf } = estimates.fit(motion.given, [mix, ...estimates.polynomials]);
    return { name, typical, figure: single(1), gain: gainOf(1) };
  });
  const refuted = judgeAll(items, alpha, ({ typical }) => around(0, (LEAST_FOREIGN * size) / typical, Infinity)).filter(
    ({ decision }) => decision === 'refuted',
  );
  if (refuted.length === 0) return undefined;
  const [{ item, figure, range }] = refuted.toSorted((a, b) => b.item.gain - a.item.gain);
  const measured = `The fitted equation has an extra term: ${quoted(figure.value, range)} times ${item.name}.`;
  return {
    verdict: 'refuted',
    level: alpha,
    ...blame('source', measured, {
      statement: 'The solver has a term that is not a function of u alone.',
      remedy: 'Look for a first derivative, a forcing or a mean that the declared equation lacks.',
    }),
  };
}

/** A slip is named only if it is still needed, at this level, beside each of the others. */
const SINGLED_OUT = 0.01;

interface Suspect {
  mix: Mix;
  /** The one amount of it that this slip would add, if there is one. */
  amount?: number;
  /** The recording in words, given what is added of `mix`. */
  words: (figure: Figure) => Pick<Finding, 'summary' | 'clue'>;
}

function suspectsOf(
  { declared, film }: Subject,
  { motion: { columns }, estimates }: Resolved,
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
            amount: isStratonovich ? -squaredSigma : squaredSigma,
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
    ...(columns.declared.length > 1 ? [scaled('The drift', columns.declaredDrift)] : []),
    {
      mix: columns.polynomials[0].mix,
      words: (figure) =>
        blame('source', `The drift is ${declared.drift!.expression} plus the constant ${plus(figure, 0)}.`),
    },
  ];
}

export const drift: RecordingCheck = {
  id: 'equation.drift',
  claim: 'Over the recorded values the drift is the declared one, and there is no advection or source term.',
  skip: ({ declared }) => (declared.drift ? undefined : 'No --drift is declared.'),
  supports: ['equation.diffusion'],
  run: whenResolved((resolved, subject, alpha) => {
    const [{ estimates, motion }, { film, declared }] = [resolved, subject];
    const { columns } = motion;
    const foreign = foreignTerm(subject, resolved, alpha / 4);
    if (foreign) return foreign;

    const whole = columns.declaredDrift;
    // The drift 0 has no size of its own, so the diffusion's stands for it.
    const size = rootMeanSquare(applied(declared.drift!.f, film.sample)) || slowForce(subject, resolved);
    const further = (held: Mix): Judged<{ degree: number; figure: Figure }>[] => {
      const fit = estimates.fit(held, estimates.polynomials);
      const items = estimates.polynomials.map((_, degree) => ({ degree, figure: fit.single(degree + 1) }));
      return judgeAll(items, alpha / 4, ({ degree }) => around(0, 0, degree <= 3 ? SEEN.further * size : Infinity));
    };
    const factors = columns.declared.map(({ text, mix }) => ({ text, figure: estimates.fit(whole, [mix]).single(1) }));
    const [terms, [rest]] = [judgeAll(factors, alpha / 4, () => around(0, 0, SEEN.term)), further(whole)];
    // The two integrals differ by σ² times this term, so a pass has to exclude that much of it.
    const squaredSigma = estimates.squaredSigma?.value ?? 0;
    const integrals =
      columns.calculus && squaredSigma > 0 ? [{ figure: estimates.fit(whole, [columns.calculus]).single(1) }] : [];
    const calculus = judgeAll(integrals, alpha / 4, () => around(0, 0, squaredSigma));
    const [least, most] = [Math.min(...film.sample), Math.max(...film.sample)].map((u) => show(u, 2));
    const shared = {
      level: alpha,
      power: `For u from ${least} to ${most}: one term that is off by ${percent(SEEN.term)} does not pass, nor does an error of ${show(SEEN.further * size, 2)} (root mean square) along one of the orthogonal polynomials of degree 0 to 3. Errors of other shapes may pass.`,
    };

    if ([...terms, ...calculus, rest].some(({ decision }) => decision === 'refuted')) {
      const suspects = suspectsOf(subject, resolved, alpha);
      const fits = (figure: Figure, amount: number): boolean =>
        decide(rangeOf(figure, SINGLED_OUT), { allowed: [amount, amount] }) !== 'refuted';
      const named = suspects
        .map((suspect) => ({ ...suspect, figure: estimates.fit(whole, [suspect.mix]).single(1) }))
        .filter(({ mix, figure, amount }) =>
          amount === undefined
            ? suspects.every((other) => other.mix === mix || !fits(estimates.fit(whole, [mix, other.mix]).single(1), 0))
            : fits(figure, amount),
        )
        .find(({ mix, figure }) => further(combine([whole, mix], [1, figure.value]))[0].decision !== 'refuted');
      const measured = `The drift is about ${estimates.expression}, not ${declared.drift!.expression}.`;
      return {
        verdict: 'refuted',
        ...(named?.words(named.figure) ??
          blame('drift', measured, {
            statement: 'The drift is not the declared one.',
            remedy: 'Compare the two in the plot of the drift, and look at how f is evaluated.',
          })),
        ...shared,
      };
    }
    const factor = ({ item, figure, range }: (typeof terms)[number]): string =>
      `${item.text} has the factor ${quoted(1 + figure.value, [1 + range[0], 1 + range[1]])}`;
    if (terms[0]?.decision === 'inconclusive') {
      const advice = toSharpen(subject, terms[0].figure, SEEN.term);
      return {
        verdict: 'inconclusive',
        summary: `The term ${factor(terms[0])}. That interval is too wide, as the term has little effect for u from ${least} to ${most}. ${advice} A larger initial value helps too.`,
        ...shared,
      };
    }
    if (rest.decision === 'inconclusive') {
      const open = show(Math.max(...rest.range.map(Math.abs)), 2);
      return {
        verdict: 'inconclusive',
        summary: `A further term of degree ${rest.item.degree} with the root mean square ${open} cannot be excluded. ${toSharpen(subject, rest.figure, SEEN.further * size)}`,
        ...shared,
      };
    }
    if (calculus[0]?.decision === 'inconclusive') {
      const summary = `The recording does not tell Itô's integral from Stratonovich's. ${toSharpen(subject, calculus[0].figure, squaredSigma)}`;
      return { verdict: 'inconclusive', summary, ...shared };
    }
    const each = factors.map((item) => factor(terms.find((judged) => judged.item === item)!));
    return {
      verdict: 'passed',
      summary:
        each.length > 0
          ? `Of the declared drift, ${each.join(', and ')}. No other term was detected.`
          : `No drift was detected, down to a root mean square of ${show(SEEN.further * size, 2)}.`,
      ...shared,
    };
  }),
};
