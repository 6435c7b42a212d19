import { createReport, type Report } from '../../harness/report.js';
import { onMidpoints } from '../../numerics/basis.js';
import { l2Norm } from '../../numerics/norms.js';
import { settingOf } from '../../setting/setting.js';
import { unitOf } from '../../study/mesh.js';
import { keptCount, type Simulation, type State } from '../../study/run/simulate.js';
import { count } from '../../text.js';
import { inSpace, keptTime, placesOf, type Space } from '../../report/files/paths.js';
import { finiteCheck, problemFacts } from './facts.js';

/** The picture has at most this many intervals in time, and this many cells in space. */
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
function pictureOf({ setting, n }: Simulation): { x: number[]; sample: (modes: Float64Array) => Float64Array } {
  const cells = PICTURE.places;
  if (!setting)
    return {
      x: Array.from({ length: cells }, (_, j) => (j + 0.5) / cells),
      sample: (modes) => onMidpoints(modes, cells),
    };
  const { length, interpolant, withPoints } = settingOf(setting).domain;
  return {
    x: Array.from({ length: cells + 1 }, (_, j) => (j * length) / cells),
    sample: interpolant(withPoints(n), cells),
  };
}

export function glimpseOf(simulation: Simulation): Glimpse {
  const last = keptCount(simulation) - 1;
  const spread = (parts: number): number[] =>
    Array.from({ length: parts + 1 }, (_, i) => Math.round((i * last) / parts));
  const [pictured, { sample }] = [new Set(spread(PICTURE.times)), pictureOf(simulation)];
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

function heading(simulation: Simulation): Pick<Report, 'command' | 'seed' | 'title' | 'facts'> {
  const { solver, n, steps, seed } = simulation;
  return {
    command: 'solve',
    seed,
    title: `Paths of ${solver.name}`,
    facts: [
      ...problemFacts(simulation),
      ['resolution', `${count(steps, 'step')} ${simulation.setting ? 'on' : 'in'} ${count(n, unitOf(simulation))}`],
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
    figures: [
      {
        kind: 'field',
        name: 'field',
        title: paths > 1 ? 'u(t, x) on the first path' : 'u(t, x)',
        t: [...field.keys()].map((index) => keptTime(simulation, index)),
        x: pictureOf(simulation).x,
        values: [...field.values()],
      },
    ],
  });
}

export function solveBlowUpReport(simulation: Simulation, message: string, replay: string): Report {
  const result = { steps: simulation.steps, modes: simulation.n, paths: simulation.paths };
  return createReport({ ...heading(simulation), checks: [finiteCheck('solve', 'refuted', message, replay)], result });
}
