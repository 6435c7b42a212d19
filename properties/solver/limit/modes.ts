import { showProblem } from '../../../src/harness/examination/equation.js';
import { type ModeRatio, objectionToProfile } from '../../../src/harness/examination/profile.js';
import { examination } from '../../../src/harness/examination/subject.js';
import { count, percent } from '../../../src/text.js';
import { type Profile, profiles, SLACK } from './mode-profiles.js';
import { blame } from '../../../src/harness/diagnosis/clue.js';
import type { Cause } from '../../../src/harness/diagnosis/causes.js';

/** Of both parities. */
const GRIDS = [12, 25, 48];

function objectionTo({ what, run, range, doubt }: Profile, ratios: number[]): string | undefined {
  const modes = ratios.map((ratio, i): ModeRatio => {
    const radius = SLACK + (doubt?.(i + 1) ?? 0);
    return { value: ratio, seen: [ratio - radius, ratio + radius], allowed: range(i + 1) };
  });
  return objectionToProfile(run.grid, modes, what, SLACK);
}

/** Given noise that is wrong in most modes is no matter of single modes. */
function causeIn({ isOfNoise, ratios }: Profile): Cause {
  const wrong = ratios.filter((ratio) => Math.abs(ratio - 1) > SLACK);
  return isOfNoise && wrong.length > 2 ? 'given-noise' : 'modes';
}

/** The other limits watch the low modes. This one watches them all, over a time too short for any error in time. */
export const limitModes = examination({
  id: 'limit.modes',
  claim:
    'The diffusion, the noise and the drift act on every mode as they should, up to the discretisation error in space.',
  respondsTo: ['initial', 'time'],
  async examine(subject) {
    let figures = 0;
    const grids = [...new Set(GRIDS.map(subject.domain.grid))];
    for (const grid of grids) {
      for await (const profile of profiles(subject, grid)) {
        const { run, ratios, again } = profile;
        const first = objectionTo(profile, ratios);
        const objection = first && objectionTo(profile, (await again?.()) ?? ratios);
        if (objection)
          return { verdict: 'refuted', ...blame(causeIn(profile), objection), counterexample: showProblem(run) };
        figures += grid.size;
      }
    }
    if (figures === 0)
      return {
        verdict: 'skipped',
        summary: "Single modes cannot be tested, as neither the solver's noise nor its drift can be switched off.",
      };
    return {
      verdict: 'passed',
      summary: `No mode is wrong in ${count(figures, 'measurement')} at n = ${grids.map(({ n }) => n).join(', ')}.`,
      power: `one mode off by ${percent(3 * SLACK)} among right ones would have been detected, as would any error beyond that of a finite-difference stencil`,
    };
  },
});
