// What the reports of converge and solve have in common.
import type { CheckResult } from '../../harness/check.js';
import { settingOf, startForNoise } from '../../setting/setting.js';
import type { Ensemble } from '../../study/study.js';
import { count, show } from '../../text.js';
import { describeNoise } from '../setting-facts.js';

function initialText({ initial, parameters, setting }: Ensemble): string {
  if (typeof initial === 'string')
    return [initial, ...Object.entries(parameters).map((pair) => pair.join(' = '))].join(', ');
  if (initial.every((c) => c === 0)) return '0';
  if (initial.join() === startForNoise(settingOf(setting)).join()) {
    const { domain, noise } = settingOf(setting);
    const shape = domain.conserved ? 'the constant' : 'the first mode, of height';
    return `${shape} ${noise.multiplier!.actsAt}, where the noise acts; the multiplier is small at 0`;
  }
  const first = initial.slice(0, 8).map((c) => show(c));
  return `coefficients ${first.join(', ')}${initial.length > first.length ? ', …' : ''}`;
}

export function problemFacts(problem: Ensemble): [string, string][] {
  const { drift, time, diffusion, sigma, paths, seed, setting } = problem;
  const place: [string, string][] = setting ? [['setting', settingOf(setting).label]] : [];
  const kind = describeNoise(settingOf(setting));
  return [
    ...place,
    [
      'problem',
      `f = ${drift.expression}, diffusion ${show(diffusion)}, sigma ${show(sigma)}, up to time ${show(time)}`,
    ],
    ['initial', initialText(problem)],
    ['noise', sigma === 0 ? 'none' : `${kind ? `${kind}; ` : ''}${count(paths, 'path')} of seed ${seed}`],
  ];
}

/** The one thing that a run without an assertion shows. */
export function finiteCheck(
  subject: string,
  verdict: 'passed' | 'refuted',
  summary: string,
  replay: string,
): CheckResult {
  return {
    id: `${subject}.finite`,
    claim: 'The solver reaches the final time with finite states.',
    verdict,
    summary,
    replay,
  };
}
