// Paths as CSV, JSON or .npy, a piece at a time. Every value is a number of ours, so nothing needs quoting.
import type { Grid } from '../../setting/grid.js';
import { settingOf } from '../../setting/setting.js';
import { keptCount, keptStep, type Simulation, type State } from '../../study/run/simulate.js';
import { npyData, npyHeader } from './npy.js';

export type Space = 'grid' | 'modes';

const gridOf = ({ setting, n }: Simulation): Grid => settingOf(setting).domain.withPoints(n);

export function inSpace(
  simulation: Simulation,
  space: Space,
  { modes, values }: Pick<State, 'modes' | 'values'>,
): Float64Array {
  return space === 'grid' ? (values ?? gridOf(simulation).toValues(modes)) : modes;
}

/** One list for each axis, with an entry for each value of a state: the point's coordinate, or the mode's k. */
export function coordinates(simulation: Simulation, space: Space): number[][] {
  const { axes, modes, values, indicesOf } = gridOf(simulation);
  return axes.map(({ points }, axis) =>
    space === 'grid'
      ? Array.from({ length: values }, (_, point) => points[indicesOf(point)[axis]])
      : modes.map(({ waves }) => waves[axis].number),
  );
}

/** What files call those lists. */
const NAMES = { grid: ['x', 'y'], modes: ['k', 'l'] };

/** The same as fields of JSON. Off the paper's setting, k alone does not say which function a mode is. */
export function placesOf(simulation: Simulation, space: Space): Record<string, number[] | string[]> {
  const places = Object.fromEntries(coordinates(simulation, space).map((at, axis) => [NAMES[space][axis], at]));
  if (space === 'grid' || !simulation.setting) return places;
  return { ...places, shapes: gridOf(simulation).modes.map(({ waves }) => waves.map(({ shape }) => shape).join(' ')) };
}

export function keptTime(simulation: Simulation, index: number): number {
  return simulation.time * (keptStep(simulation, index) / simulation.steps);
}

/** One row a state: the path, the time, and a column for each place or mode. */
async function* pathsAsCsv(simulation: Simulation, space: Space, states: AsyncIterable<State>): AsyncGenerator<string> {
  const [at, { modes }] = [coordinates(simulation, space), gridOf(simulation)];
  const label = (j: number, axis: number): string =>
    `${NAMES[space][axis]}=${space === 'grid' ? at[axis][j] : modes[j].waves[axis].name}`;
  const columns = at[0].map((_, j) => at.map((_each, axis) => label(j, axis)).join(' '));
  yield `path,t,${columns.join(',')}\n`;
  for await (const state of states) {
    const { path, index } = state;
    yield `${path},${keptTime(simulation, index)},${inSpace(simulation, space, state).join(',')}\n`;
  }
}

/** The settings, the coordinates, and u as [path][time][place or mode]. */
async function* pathsAsJson(
  simulation: Simulation,
  space: Space,
  states: AsyncIterable<State>,
): AsyncGenerator<string> {
  const { solver, drift, time, diffusion, sigma, seed, steps, n } = simulation;
  const settings = {
    format: 1,
    solver: solver.name,
    ...simulation.setting,
    drift: drift.expression,
    time,
    diffusion,
    sigma,
    seed,
    steps,
    modes: n,
    space,
  };
  yield `${JSON.stringify({ ...settings, ...placesOf(simulation, space) }).slice(0, -1)},\n"t":[0`;
  for (let index = 1; index < keptCount(simulation); index++) yield `,${keptTime(simulation, index)}`;
  yield '],\n"u":[';
  for await (const state of states) {
    const { path, index } = state;
    yield `${index > 0 ? ',\n' : path > 0 ? '],\n[' : '\n['}[${inSpace(simulation, space, state).join(',')}]`;
  }
  yield ']]}\n';
}

/** u alone, as [path, saved step, place or mode]; the places of a rectangle as [x, y]. */
async function* pathsAsNpy(
  simulation: Simulation,
  space: Space,
  states: AsyncIterable<State>,
): AsyncGenerator<Uint8Array> {
  const { axes, n, size } = gridOf(simulation);
  yield npyHeader([simulation.paths, keptCount(simulation), ...(space === 'grid' ? axes.map(() => n) : [size])]);
  for await (const state of states) yield npyData(inSpace(simulation, space, state));
}

export const PATH_FORMATS = { csvPaths: pathsAsCsv, jsonPaths: pathsAsJson, npyPaths: pathsAsNpy };
