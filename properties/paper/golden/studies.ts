import type { Check, Context } from '../../../src/harness/check.js';
import { type GoldenStudy, readGolden } from '../../../src/harness/golden.js';
import { tQuantile } from '../../../src/stats/distributions.bundled.js';
import { runStudy } from '../../../src/study/converge.js';
import { NORMS } from '../../../src/study/study.js';
import { count, percent, show } from '../../../src/text.js';

/** The stored errors have five digits, so their rounding is up to 5e-5; as much again covers both solvers' iterations. */
const STORED = 1e-4;
const PATHS = 128;

interface Comparison {
  name: string;
  ours: number;
  golden: number;
  /** The largest |log(ours / golden)| that sampling and rounding explain. */
  allowed: number;
}

async function compare(study: GoldenStudy, { seed, budget }: Context, alpha: number): Promise<Comparison[]> {
  const { drift, n, time, steps, referenceSteps, sigma } = study;
  const paths = Math.min(Math.ceil(PATHS * budget), study.paths);
  const initial = study.initial.replace('coefficients ', '');
  const ours = await runStudy(
    { drift, initial, modes: [n], time, steps, referenceSteps, sigma, paths, seed },
    { workers: 1, compareNoiseless: false },
  );
  const t = sigma === 0 ? 0 : -tQuantile(alpha / 2 / (NORMS.length * steps.length), paths - 1);
  return NORMS.flatMap((norm) =>
    (study.errors[norm] ?? []).map((golden, level) => {
      const value = ours.errors[norm][level];
      // A sample that lacks the rare large errors understates its spread, so the golden one serves where it is larger.
      const own = (ours.standardErrors[norm][level] ?? 0) / value;
      const stored = ((study.standardErrors?.[norm]?.[level] ?? 0) / golden) * Math.sqrt(study.paths / paths);
      const spread = Math.max(own, stored) * Math.sqrt(1 + paths / study.paths);
      return {
        name: `"${study.name}", ${norm} at ${steps[level]} steps`,
        ours: value,
        golden,
        allowed: STORED + t * spread,
      };
    }),
  );
}

/** By default it leaves out the paper's experiment with noise: that is slow, and differs by 1% from the one without. */
export function goldenStudies(studies = readGolden('studies').filter(({ n, sigma }) => sigma === 0 || n < 512)): Check {
  return {
    id: 'golden.studies',
    claim: "The paper's scheme has the strong errors that an independent implementation measured.",
    source: 'golden/studies.json',
    async run(context) {
      const byStudy: Comparison[][] = [];
      for (const study of studies) byStudy.push(await compare(study, context, context.alpha / studies.length));
      const wrong = byStudy.flat().find(({ ours, golden, allowed }) => !(Math.abs(Math.log(ours / golden)) <= allowed));
      if (wrong) {
        return {
          verdict: 'refuted',
          summary: `The error is ${show(wrong.ours)}, not ${show(wrong.golden)} within ${percent(Math.expm1(wrong.allowed))}.`,
          counterexample: wrong.name,
          level: context.alpha,
        };
      }
      const reach = byStudy.map(
        (all, i) => `${percent(Math.expm1(Math.min(...all.map(({ allowed }) => allowed))))} in "${studies[i].name}"`,
      );
      return {
        verdict: 'passed',
        summary: `${count(byStudy.flat().length, 'error')} of ${count(studies.length, 'study', 'studies')} agree within rounding and sampling error.`,
        level: context.alpha,
        power: `on up to ${count(Math.ceil(PATHS * context.budget), 'path')}, errors off by ${reach.join(' or by ')} would have been detected`,
      };
    },
  };
}
