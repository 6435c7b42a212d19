// The command that repeats a study, for converge and merge.
import { fileWords, type SolverSource } from '../../solver/solver.js';
import type { Expectation, Study } from '../../study/study.js';
import { shellCommand } from '../../text.js';

function solverWords(source: SolverSource, { setting }: Study): string[] {
  if (source.kind === 'builtin') {
    const { domain, ...rest } = setting ?? {};
    const flags = Object.entries({ ...domain, ...rest });
    return ['--scheme', source.scheme, ...flags.flatMap(([name, value]) => [`--${name}`, String(value)])];
  }
  const timeout = source.timeoutSeconds === undefined ? [] : ['--timeout', `${source.timeoutSeconds}`];
  return [...(source.kind === 'exec' ? ['--exec', source.command] : fileWords(source)), ...timeout];
}

/** It is made from the study and not from what was typed, so that merged shards give the same line as one run. */
export function studyReplay(
  launcher: readonly string[],
  study: Study,
  source: SolverSource,
  expectation?: Expectation,
): string {
  const { drift, initial, parameters, time, diffusion, sigma, paths, seed, levels, reference } = study;
  const listed = (values: number[]): string => (new Set(values).size === 1 ? `${values[0]}` : values.join(','));
  const flags = [
    ['drift', drift.expression],
    ['initial', typeof initial === 'string' ? initial : initial.every((c) => c === 0) ? '0' : `[${initial.join(',')}]`],
    ...Object.entries(parameters).map((setting) => ['set', setting.join('=')]),
    ...Object.entries({ time, diffusion, sigma }).filter(([, value]) => value !== 1),
    ['steps', listed(levels.map(({ steps }) => steps))],
    ['modes', listed(levels.map(({ n }) => n))],
    ['reference', reference.by],
    ['reference-steps', reference.steps],
    ['reference-modes', reference.n],
    ...Object.entries({ paths, seed, observable: study.observable }),
    ...Object.entries({
      expect: expectation?.order,
      margin: expectation?.margin,
      norm: expectation?.norm,
      alpha: expectation?.alpha,
    }),
  ];
  const words = flags.flatMap(([flag, value]) => (value === undefined ? [] : [`--${flag}`, `${value}`]));
  return shellCommand([...launcher, 'converge', ...solverWords(source, study), ...words]);
}
