// The checks of `inspect`, and how their verdicts bear on each other.
import type { Finding } from '../../src/harness/check.js';
import type { Diagnosis } from '../../src/harness/diagnosis/diagnose.js';
import { boundary } from './boundary.js';
import type { RecordingCheck, Subject } from './check.js';
import { diffusion, sigma } from './constants.js';
import { drift } from './drift.js';
import { inSpace } from './in-space.js';
import { betweenPaths, inTime } from './independence.js';
import { gaussian, multiplier } from './innovations.js';
import { spectrum } from './spectrum.js';

export const RECORDING_CHECKS = [
  boundary,
  diffusion,
  sigma,
  drift,
  spectrum,
  multiplier,
  gaussian,
  inTime,
  inSpace,
  betweenPaths,
];

/** A check's share of alpha. The diffusion gets half, as a recording tells least about it. */
export const shareOf = (check: RecordingCheck, alpha: number): number =>
  alpha / 2 / (check === diffusion ? 1 : RECORDING_CHECKS.length - 1);

/** Of several refutations, the first here is the most likely cause. */
const PRECEDENCE = [betweenPaths, inTime, boundary, spectrum, multiplier, inSpace, sigma, diffusion, drift, gaussian];

export type Judgement = Finding & { check: RecordingCheck };

function restsOn(subject: Subject, { check }: Judgement, premise: Judgement): boolean {
  // Where another boundary fits, the other checks have used that one.
  if (premise.clue?.cause === 'other-domain' && subject.film.setting.domain.boundary === subject.ends.best.boundary)
    return false;
  if (premise.clue?.cause === 'cut-off') return check !== premise.check;
  if (premise.clue?.cause === 'clock')
    return check.id.startsWith('equation.') && check !== premise.check && check !== boundary;
  if (premise.check === drift && premise.clue?.cause !== 'source') return false;
  return (
    check !== premise.check &&
    (premise.check.supports ?? []).some((name) => check.id === name || check.id.startsWith(`${name}.`))
  );
}

/** No check passes on a premise that another has refuted. */
export function judgeRecording(subject: Subject, alpha: number): { judgements: Judgement[]; diagnosis?: Diagnosis } {
  const found = RECORDING_CHECKS.map((check): Judgement => {
    const reason = check.skip?.(subject);
    return {
      check,
      ...(reason === undefined ? check.run(subject, shareOf(check, alpha)) : { verdict: 'skipped', summary: reason }),
    };
  });
  // The state and the place go together, so uneven noise shows by both. It is blamed on the one by which it shows more.
  const unevenness = (check: RecordingCheck): number =>
    Math.abs(Math.log(Number(found.find((each) => each.check === check)!.evidence?.ratio ?? 1)));
  const order =
    unevenness(inSpace) > unevenness(multiplier)
      ? PRECEDENCE.filter((check) => check !== multiplier).toSpliced(PRECEDENCE.indexOf(inSpace), 0, multiplier)
      : PRECEDENCE;
  const refuted = order.flatMap((check) => found.filter((each) => each.check === check && each.verdict === 'refuted'));
  const judgements = found.map((each): Judgement => {
    const premise = refuted.find(
      (other) => each.verdict === 'passed' && other.clue?.cause !== 'clock' && restsOn(subject, each, other),
    );
    return premise
      ? {
          ...each,
          verdict: 'inconclusive',
          summary: `${each.summary} But this check assumes what ${premise.check.id} has refuted.`,
        }
      : each;
  });
  if (refuted.length === 0) return { judgements };
  const lead =
    refuted.find(({ clue }) => clue?.cause === 'cut-off') ??
    refuted.find(
      (each) =>
        each.check === drift &&
        each.clue?.cause === 'source' &&
        refuted.every((other) => other === each || restsOn(subject, other, each)),
    ) ??
    refuted[0];
  const observed = (some: Judgement[]): Diagnosis['evidence'] =>
    some.map(({ check, clue }) => ({ check: check.id, measured: clue!.measured }));
  const others = refuted.filter((each) => each !== lead);
  const { cause, statement, remedy } = lead.clue!;
  const [consequences, unexplained] = [true, false].map((follows) =>
    observed(others.filter((each) => restsOn(subject, each, lead) === follows)),
  );
  return { judgements, diagnosis: { cause, statement, remedy, evidence: observed([lead]), consequences, unexplained } };
}
