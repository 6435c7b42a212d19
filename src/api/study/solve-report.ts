import type { Figure } from '../../harness/exhibits.js';
import { createReport, type Report } from '../../harness/report.js';
import { onMidpoints } from '../../numerics/basis.js';
import { l2Norm } from '../../numerics/norms.js';
import { settingOf } from '../../setting/setting.js';
import { describeGrid } from '../../study/mesh.js';
import { keptCount, type Simulation, type State } from '../../study/run/simulate.js';
import { count, show } from '../../text.js';
import { inSpace, keptTime, placesOf, type Space } from '../../report/files/paths.js';
import { finiteCheck, problemFacts } from './facts.js';

/** The picture has at most this many intervals in time, and this many cells on each axis. A rectangle's is of the final time. */
const PICTURE = { times: 256, places: 128 };
const TABLE_ROWS = 8;

/** What the report keeps of the states that stream by. */
export interface Glimpse {
  see(state: State): void;
  /** By the index of a kept state: the first path's values, and the sum of all paths' squared norms. */
  field: Map<number, number[]>;
  squares: Map<number, number>;
  /** The first path's last state. */
  final: Pick<State, 'modes' | 'values'>;
}

/** Where the picture takes its values, and how. It runs from end to end; the paper's, which is zero there, takes midpoints. */
function pictureOf({ setting, n }: Simulation): {
  x: number[];
  y?: number[];
  sample: (modes: Float64Array) => Float64Array;
} {
  const cells = PICTURE.places;
  if (!setting)
    return {
      x: Array.from({ length: cells }, (_, j) => (j + 0.5) / cells),
      sample: (modes) => onMidpoints(modes, cells),
    };
  const { lengths, interpolant, withPoints } = settingOf(setting).domain;
  const [x, y] = lengths.map((length) => Array.from({ length: cells + 1 }, (_, j) => (j * length) / cells));
  return { x, y, sample: interpolant(withPoints(n), cells) };
}

export function glimpseOf(simulation: Simulation): Glimpse {
  const last = keptCount(simulation) - 1;
  const spread = (parts: number): number[] =>
    Array.from({ length: parts + 1 }, (_, i) => Math.round((i * last) / parts));
  const { y, sample } = pictureOf(simulation);
  const pictured = new Set(y ? [last] : spread(PICTURE.times));
  const glimpse: Glimpse = {
    field: new Map(),
    squares: new Map(spread(TABLE_ROWS).map((index) => [index, 0])),
    final: { modes: simulation.start },
    see({ path, index, modes, values }) {
      const sum = glimpse.squares.get(index);
      if (sum !== undefined) glimpse.squares.set(index, sum + l2Norm(modes) ** 2);
      if (path > 0 || !pictured.has(index)) return;
      // Three digits are more than colours can show, and keep the JSON report small.
      glimpse.field.set(
        index,
        Array.from(sample(modes), (value) => Number(value.toPrecision(3))),
      );
      glimpse.final = { modes, values };
    },
  };
  return glimpse;
}

function figureOf(simulation: Simulation, field: Glimpse['field']): Figure {
  const [{ x, y }, values] = [pictureOf(simulation), [...field.values()]];
  const [name, whose] = ['field', simulation.paths > 1 ? ' on the first path' : ''];
  if (!y) {
    const t = [...field.keys()].map((index) => keptTime(simulation, index));
    return { kind: 'field', name, title: `u(t, x)${whose}`, t, x, values };
  }
  const columns = x.map((_, i) => values[0].slice(i * y.length, (i + 1) * y.length));
  return { kind: 'plane', name, title: `u(x, y) at time ${show(simulation.time)}${whose}`, x, y, values: columns };
}

/** Zero stays zero under a multiplier that vanishes there. */
function stillness({ setting, sigma }: Simulation, rmsNorm: readonly number[]): string[] {
  const isStill = sigma > 0 && settingOf(setting).noise.multiplier?.g(0) === 0 && rmsNorm.every((norm) => norm === 0);
  return isStill ? ['The solution stays at 0, where the multiplier vanishes. Give another --initial, or none.'] : [];
}

function heading(simulation: Simulation): Pick<Report, 'command' | 'seed' | 'title' | 'facts'> {
  const { solver, n, steps, seed } = simulation;
  return {
    command: 'solve',
    seed,
    title: `Paths of ${solver.name}`,
    facts: [
      ...problemFacts(simulation),
      ['resolution', `${count(steps, 'step')} ${simulation.setting ? 'on' : 'in'} ${describeGrid(simulation, n)}`],
    ],
  };
}

export function solveReport(
  simulation: Simulation,
  { field, squares, final }: Glimpse,
  { space, file, replay }: { space: Space; file?: string; replay: string },
): Report {
  const { n, steps, paths } = simulation;
  const t = [...squares.keys()].map((index) => keptTime(simulation, index));
  const rmsNorm = [...squares.values()].map((sum) => Math.sqrt(sum / paths));
  const saved =
    file === undefined
      ? 'To keep the states, add --out with a .csv, .json or .npy file.'
      : `${count(paths * keptCount(simulation), 'state')} are in ${file}.`;
  const places = placesOf(simulation, space);
  return createReport({
    ...heading(simulation),
    checks: [finiteCheck('solve', 'passed', `${count(paths, 'path')} ran to the end. ${saved}`, replay)],
    result: {
      ...simulation.setting,
      steps,
      modes: n,
      paths,
      t,
      rmsNorm,
      space,
      ...places,
      final: [...inSpace(simulation, space, final)],
    },
    tables: [
      {
        name: 'norms',
        title: paths > 1 ? 'The L² norm, as a root mean square over the paths' : 'The L² norm',
        columns: ['t', 'norm'],
        rows: t.map((time, i) => [time, rmsNorm[i]]),
      },
    ],
    warnings: stillness(simulation, rmsNorm),
    figures: [figureOf(simulation, field)],
  });
}

export function solveBlowUpReport(simulation: Simulation, message: string, replay: string): Report {
  const result = { steps: simulation.steps, modes: simulation.n, paths: simulation.paths };
  return createReport({ ...heading(simulation), checks: [finiteCheck('solve', 'refuted', message, replay)], result });
}
