// Modes that any scheme treats nearly alike are pooled, so that a large grid with few frames still gives large samples.
import type { Grid } from '../../setting/grid.js';
import { mean } from '../../stats/estimate.js';

export interface Band {
  /** Counted from 0. */
  members: number[];
  /** The mean over its modes. */
  eigenvalue: number;
  /** The mean square of the phase θ by which its waves advance over one cell. A stencil errs by about θ²/12. */
  phaseSquared: number;
  /** Whether each of its waves spans enough cells for that expansion to hold. */
  isSmooth: boolean;
}

/** The eigenvalues of a band differ by less than this factor. */
const WIDTH = 1.25;

/** About five cells to a wave. Central differences then err by 14%, and the next term of that error is 0.8%. */
const MOST_PHASE = 1.3;

/** On oblong cells, modes of one eigenvalue differ in θ². They share a band while it is within this. */
const PHASE_WIDTH = 0.6;

/** In the order of their eigenvalues. */
export function bandsOf({ modes, cells, axes }: Grid): Band[] {
  const described = modes.map(({ eigenvalue, halfWaves, waves }, index) => {
    const weighted = waves.reduce((sum, wave) => sum + wave.eigenvalue * ((wave.halfWaves * Math.PI) / cells) ** 2, 0);
    const phaseSquared = eigenvalue && weighted / eigenvalue;
    return { index, eigenvalue, phaseSquared, isSmooth: (halfWaves * Math.PI) / cells <= MOST_PHASE };
  });
  const groups = new Map<string, typeof described>();
  for (const mode of described) {
    const phase = axes.length > 1 && Math.floor(mode.phaseSquared / PHASE_WIDTH);
    const key = `${Math.floor(Math.log(mode.eigenvalue) / Math.log(WIDTH) + 1e-9)} ${phase} ${mode.isSmooth}`;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(mode);
  }
  return [...groups.values()]
    .map((group) => ({
      members: group.map(({ index }) => index),
      eigenvalue: mean(group.map(({ eigenvalue }) => eigenvalue)),
      phaseSquared: mean(group.map(({ phaseSquared }) => phaseSquared)),
      isSmooth: group[0].isSmooth,
    }))
    .sort((a, b) => a.eigenvalue - b.eigenvalue);
}
