import { blame } from '../../../src/harness/diagnosis/clue.js';
import { unlessOwnNoise } from '../../../src/harness/examination/applicability.js';
import { showProblem } from '../../../src/harness/examination/equation.js';
import { listOf, sizesOf, variedGrids, whereSeen } from '../../../src/harness/examination/local/grids.js';
import { loneMode } from '../../../src/harness/examination/local/lone-mode.js';
import { neighbours } from '../../../src/harness/examination/local/neighbours.js';
import { modePairs, pointPairs } from '../../../src/harness/examination/local/pairs.js';
import { pointVariance } from '../../../src/harness/examination/local/point-variance.js';
import { confirmed, type Sample, sampleOn } from '../../../src/harness/examination/local/sample.js';
import { modesWithNoise } from '../../../src/harness/examination/own-noise.js';
import { unlessReadable } from '../../../src/harness/examination/own-start/start.js';
import { examination } from '../../../src/harness/examination/subject.js';
import { show } from '../../../src/text.js';

/** A fault that one search finds may show in the later ones too, under a worse name. */
const SEARCHES = {
  grid: [loneMode, pointVariance, neighbours, pointPairs, modePairs],
  modes: [loneMode, modePairs],
};

/** Sound closures may be off by 4/3, and a first sample has to show more than four deviations. Two more make that likely. */
function variancesSeen(samples: readonly Sample[]): string {
  const each = samples.map(
    ({ draws, grid }) => `${show(Math.max(1.5, Math.exp(6 * Math.sqrt(2 / draws))), 2)} at n = ${grid.n}`,
  );
  return `its variance off by a factor of ${listOf(each)}`;
}

/** One point weighs only 1/n in each mode, so noise.variance misses it on a fine grid. */
export const noisePoints = examination({
  id: 'noise.points',
  claim:
    "In the solver's own noise, no single point or mode has a wrong variance and no pair a wrong correlation, on odd or even grids, coarse or fine.",
  skip: unlessOwnNoise,
  respondsTo: ['noise'],
  fromOwnStart: { unless: unlessReadable },
  async examine(subject) {
    const { alpha: level, solver, domain } = subject;
    const [grids, searches] = [
      variedGrids(subject, domain.wavesFor(modesWithNoise(subject, 14))),
      SEARCHES[solver.space],
    ];
    const samples = [];
    for (const grid of grids) samples.push(await sampleOn(subject, grid));
    for (const search of searches) {
      const found = [];
      for (const sample of samples) {
        const objection = await confirmed(subject, search, sample, level / (searches.length * grids.length));
        if (objection === 'repeats') {
          const summary = `The solver's random numbers at n = ${sample.grid.n} repeat, so no single point or mode can be judged: see noise.independence.`;
          return { verdict: 'inconclusive', summary };
        }
        if (objection) found.push({ ...objection, run: sample.run });
      }
      if (found.length === 0) continue;
      const [{ cause, measured, fault, remedy, run }] = found;
      const { seen, only } = whereSeen(
        grids,
        found.map((each) => each.run.grid),
      );
      const blamed = blame(cause, `${measured} ${seen}`, { statement: `${fault}${only}.`, remedy });
      return { verdict: 'refuted', ...blamed, counterexample: showProblem(run), level };
    }
    const isWhiteGrid = solver.space === 'grid' && subject.setting.noise.isWhite;
    const sharing = isWhiteGrid
      ? ', as would a correlation of 0.05 between all neighbours, with each variance right'
      : '';
    return {
      verdict: 'passed',
      summary: `No single ${solver.space === 'grid' ? 'point or ' : ''}mode has a wrong variance, and no pair a wrong correlation, at ${sizesOf(grids)}.`,
      level,
      power: `one ${solver.space === 'grid' ? 'point' : 'mode'} with ${variancesSeen(samples)} would have been detected${sharing}`,
    };
  },
});
