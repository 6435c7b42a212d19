// Which checks each command runs. Adding a check is adding its file and listing it here.
import type { Check } from '../src/harness/check.js';
import { inequality, type Relation } from '../src/harness/claims/inequality.js';
import { blame } from '../src/harness/diagnosis/clue.js';
import { ifSolverRespondsTo } from '../src/harness/responsive.js';
import { unlessPaperScheme } from '../src/harness/paper/scheme-trial.js';
import { unlessExplicit } from '../src/harness/paper/explicit.js';
import { analysisChecks } from './paper/analysis.js';
import { convergenceSpace } from './paper/convergence/space.js';
import { convergenceTheorem } from './paper/convergence/theorem.js';
import { driftDerivativeGrowth } from './paper/drift/derivative-growth.js';
import { driftGrowth } from './paper/drift/growth.js';
import { driftMonotone } from './paper/drift/monotone.js';
import { driftOperatorMonotone } from './paper/drift/operator-monotone.js';
import { examinationChecks } from './solver/index.js';
import { goldenClosedForms } from './paper/golden/closed-forms.js';
import { goldenStudies } from './paper/golden/studies.js';
import { goldenTrajectories } from './paper/golden/trajectories.js';
import { ouTimeCovariance } from './paper/ou/covariance.js';
import { ouTailLower } from './paper/ou/tail-lower.js';
import { ouTailUpper } from './paper/ou/tail-upper.js';
import { ouModeVariance } from './paper/ou/variance.js';
import { projectionError } from './paper/projection/error.js';
import { schemeContraction } from './paper/scheme/contraction.js';
import { schemeDissipation } from './paper/scheme/dissipation.js';
import { schemeEnergy } from './paper/scheme/energy.js';
import { schemeResidual } from './paper/scheme/residual.js';
import { semigroupHolder } from './paper/semigroup/holder.js';
import { semigroupTrace } from './paper/semigroup/trace.js';

const assumptionChecks = [driftMonotone, driftDerivativeGrowth];
const noiseLaws = [ouModeVariance, ouTimeCovariance];
const noiseTails = [ouTailUpper, ouTailLower];
/** A state that never moves satisfies the inequalities. */
const schemeChecks = [
  schemeResidual,
  ...[schemeEnergy, schemeContraction, schemeDissipation].map((check) =>
    ifSolverRespondsTo(['initial', 'time'], check),
  ),
];

/** A refutation of what holds only for the paper's scheme says no more than that the solver is another one. */
const ofPaperScheme = (check: Check): Check => ({
  ...check,
  async run(context) {
    const finding = await check.run(context);
    return finding.verdict === 'refuted' ? { ...finding, clue: blame('other-scheme', finding.summary).clue } : finding;
  },
});

/** The search for a lemma's worst case says nothing of a solver, and is left to the audit. */
const withoutSearch = (lemma: Check): Check => inequality({ ...(lemma as Check & Relation<object>), search: 0 });

/** For a user's solver: only checks that ask it something, so that no run passes on our lemmas alone. */
export function solverChecks(): Check[] {
  return [...examinationChecks, ...[...schemeChecks, goldenTrajectories()].map(ofPaperScheme).map(unlessExplicit)];
}

/** For a built-in scheme: also the lemmas on the drift and the noise that it stands on. */
export function builtinChecks(): Check[] {
  return [
    ...assumptionChecks.map(withoutSearch),
    ...noiseLaws,
    ...noiseTails.map(withoutSearch),
    ...schemeChecks,
    goldenClosedForms(),
    goldenTrajectories(1e-9),
    ...[convergenceTheorem, convergenceSpace, goldenStudies()].map((check) => ({ ...check, skip: unlessPaperScheme })),
    ...examinationChecks,
  ];
}

/** The paper's statements, by subject. */
export function paperChecks(): Check[] {
  const subjects = ['drift', 'ou', 'semigroup', 'projection', 'solution', 'scheme', 'convergence', 'errata'];
  const rank = ({ id }: Check): number => subjects.indexOf(id.split('.')[0]);
  return [
    ...assumptionChecks,
    driftGrowth,
    driftOperatorMonotone,
    ...noiseLaws,
    ...noiseTails,
    semigroupTrace,
    semigroupHolder,
    projectionError,
    ...schemeChecks,
    ...analysisChecks,
  ].sort((a, b) => rank(a) - rank(b));
}
