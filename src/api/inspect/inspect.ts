// The work of `inspect`: a recording in a file, and what is declared of it.
import { boundary } from '../../../properties/recording/boundary.js';
import { judgeRecording, RECORDING_CHECKS, shareOf } from '../../../properties/recording/index.js';
import { ESTIMATES, judgeEstimates } from '../../../properties/recording/estimates.js';
import { InputError } from '../../errors.js';
import type { CheckResult } from '../../harness/check.js';
import { createReport, type Report } from '../../harness/report.js';
import { divideChecks } from '../../harness/runner/run-check.js';
import type { Declared } from '../../recordings/declared.js';
import { type Examination, examine } from '../../recordings/examine.js';
import { MOST_FRAMES } from '../../recordings/motion/moments.js';
import { readRecording } from '../../recordings/read.js';
import type { Recording } from '../../recordings/recording.js';
import { NOISE_FIELDS } from '../../setting/spec.js';
import { count, shellCommand, show } from '../../text.js';
import type { Caller, Outcome } from '../caller.js';
import { SUITE_DEFAULTS } from '../options/commands.js';
import { replayCommand } from '../replay.js';
import { describeNoise } from '../setting-facts.js';
import { declarationOf, declaredBy, type InspectFlags } from './declaration.js';
import { estimatesTable, figuresOf } from './exhibits.js';
import { CONFIDENCE, estimatesIn, type InspectResult } from './result.js';

/** At --budget 1: the most values that are analysed whole, in about 250 MB; and the sample of more, which leaves room for the scan. */
const [MOST_WHOLE, SAMPLED] = [4.5e6, 3e6];

const declaresAny = ({ diffusion, sigma, drift, setting }: Declared): boolean =>
  [diffusion, sigma, drift, ...NOISE_FIELDS.map((name) => setting[name])].some((value) => value !== undefined);

const framesIn = ({ stretches }: Recording): number => stretches.reduce((sum, { frames }) => sum + frames, 0);

function factsOf(recording: Recording, { film, declared }: Examination, result: InspectResult): Report['facts'] {
  const { paths, frames, n, dimension, axes } = recording;
  const [{ resolvedModes, framesUsed }, { drift }] = [result.recording, result.estimates];
  const size = `${count(paths, 'path')} of ${count(frames, 'frame')}, ${show(result.recording.dt)} apart, on ${dimension > 1 ? `${n} × ${n} points` : count(n, 'point')}`;
  const facts: [string, string | false | null | undefined][] = [
    ['recording', `${size}; axes ${axes.join(',')}`],
    [
      'sample',
      framesUsed < paths * frames &&
        `${count(framesUsed, 'frame')} from across the file are analysed; --budget multiplies that number`,
    ],
    ['domain', film.setting.label],
    ['noise', describeNoise(film.setting)],
    ['resolved', `${resolvedModes} of ${count(film.grid.size, 'mode')}, by both the frames and the grid`],
    [
      'drift',
      !drift
        ? resolvedModes > 0 && 'not determined by this recording; a longer one, or more paths, would show it'
        : `${drift.expression === '0' ? 'none that is significant' : `about ${drift.expression}`}${declared.drift ? `; declared: ${declared.drift.expression}` : ''}`,
    ],
  ];
  return facts.filter((fact): fact is [string, string] => Boolean(fact[1]));
}

export async function runInspect(
  options: InspectFlags & { recording: string },
  { launcher, oversight }: Caller,
): Promise<Outcome> {
  const {
    recording: file,
    seed,
    variable,
    axes,
    alpha = SUITE_DEFAULTS.alpha,
    budget = SUITE_DEFAULTS.budget,
  } = options;
  const asked = declaredBy(options);
  const { selected, leftOut } = divideChecks([ESTIMATES, ...RECORDING_CHECKS], options);
  const length = asked.setting.domain?.length;
  const dimension = length === undefined ? undefined : Array.isArray(length) ? 2 : 1;
  const recording = await readRecording(file, {
    variable,
    axes,
    dimension,
    mostValues: budget * SAMPLED,
    mostWhole: budget * MOST_WHOLE,
    signal: oversight.signal,
  });
  const { declared, footage, warnings } = declarationOf(options, asked, recording);

  const subject = {
    ...examine(footage, declared, seed, shareOf(boundary, alpha) / 2),
    recording,
    isSampled: Math.min(framesIn(recording), budget * MOST_FRAMES) < recording.paths * recording.frames,
  };
  const { judgements, diagnosis } = declaresAny(declared)
    ? judgeRecording(subject, alpha)
    : judgeEstimates(subject, alpha);
  const replay = replayCommand([...launcher, 'inspect'], options);
  const checks = judgements.flatMap(({ check: { id, claim }, verdict, summary, ...rest }): CheckResult[] =>
    selected.some((check) => check.id === id)
      ? [{ id, verdict, summary, claim, ...rest, replay: `${replay} ${shellCommand(['--only', id])}` }]
      : [],
  );
  if (checks.length === 0) {
    throw new InputError(
      declaresAny(declared)
        ? `${ESTIMATES.id} is for a run that declares nothing. Select other checks.`
        : 'The selected checks compare the recording with a declared equation, and none is declared. Give --diffusion, --sigma or --drift.',
    );
  }

  const { resolved, film } = subject;
  const omitted = leftOut.map(({ id }) => id).filter((id) => id !== ESTIMATES.id);
  const result: InspectResult = {
    estimates: estimatesIn(subject),
    confidence: CONFIDENCE,
    recording: {
      paths: recording.paths,
      frames: recording.frames,
      points: recording.n,
      axes: recording.axes,
      dt: footage.dt,
      framesUsed: framesIn(recording),
      resolvedModes: 'lack' in resolved ? 0 : resolved.motion.innovations.members.length,
    },
    alpha,
    ...(omitted.length > 0 && { leftOut: omitted }),
  };
  const { points } = film.setting.domain;
  const isOtherwise =
    declared.setting.points !== undefined &&
    declared.setting.points !== points &&
    subject.ends.best === subject.ends.own;
  const isUndermined = judgements.some(
    ({ check, verdict }) =>
      verdict === 'refuted' && check !== boundary && check.supports?.some((name) => 'equation.sigma'.startsWith(name)),
  );
  const isShown = ({ check }: { check: string }): boolean => checks.some(({ id }) => id === check);
  const report = createReport({
    command: 'inspect',
    title: `Inspection of ${recording.name}`,
    seed,
    facts: [
      ...factsOf(recording, subject, result),
      ['seed', `${seed}; chance of a false alarm at most ${show(alpha)}`],
      ...(omitted.length > 0 ? [['left out', `${omitted.join(', ')} (by --skip)`] as [string, string]] : []),
    ],
    diagnosis: diagnosis && diagnosis.evidence.some(isShown) ? diagnosis : undefined,
    checks,
    result,
    warnings: [
      ...recording.notes,
      ...warnings,
      ...subject.notes,
      ...(isUndermined
        ? ['The estimates assume the declared noise, which is refuted. Their confidence intervals may be wrong.']
        : []),
      ...(isOtherwise
        ? [
            `The grid "${points}" fits the recording better than "${declared.setting.points}", so it is used for --points.`,
          ]
        : []),
    ],
    tables: estimatesTable(subject, result.estimates),
    figures: figuresOf(subject, result.estimates),
  });
  return { report };
}
