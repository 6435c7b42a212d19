// Paths as CSV, JSON or .npy, a piece at a time. Every value is a number of ours, so nothing needs quoting.
import { settingOf } from '../../setting/setting.js';
import { keptCount, keptStep, type Simulation, type State } from '../../study/run/simulate.js';
import { npyData, npyHeader } from './npy.js';

export type Space = 'grid' | 'modes';

export function inSpace(space: Space, modes: Float64Array): Float64Array {
  return space === 'grid' ? settingOf().domain.withModes(modes.length).toValues(modes) : modes;
}

/** x_j = j/(n+1) on the grid, k for modes. */
export function coordinates(space: Space, n: number): number[] {
  return Array.from({ length: n }, (_, i) => (space === 'grid' ? (i + 1) / (n + 1) : i + 1));
}

export function keptTime(simulation: Simulation, index: number): number {
  return simulation.time * (keptStep(simulation, index) / simulation.steps);
}

/** One row a state: the path, the time, and a column for each place or mode. */
async function* pathsAsCsv(simulation: Simulation, space: Space, states: AsyncIterable<State>): AsyncGenerator<string> {
  yield `path,t,${coordinates(space, simulation.n)
    .map((at) => `${space === 'grid' ? 'x' : 'k'}=${at}`)
    .join(',')}\n`;
  for await (const { path, index, modes } of states) {
    yield `${path},${keptTime(simulation, index)},${inSpace(space, modes).join(',')}\n`;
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
    drift: drift.expression,
    time,
    diffusion,
    sigma,
    seed,
    steps,
    modes: n,
    space,
  };
  yield `${JSON.stringify({ ...settings, [space === 'grid' ? 'x' : 'k']: coordinates(space, n) }).slice(0, -1)},\n"t":[0`;
  for (let index = 1; index < keptCount(simulation); index++) yield `,${keptTime(simulation, index)}`;
  yield '],\n"u":[';
  for await (const { path, index, modes } of states) {
    yield `${index > 0 ? ',\n' : path > 0 ? '],\n[' : '\n['}[${inSpace(space, modes).join(',')}]`;
  }
  yield ']]}\n';
}

/** u alone, as [path, saved step, place or mode]. */
async function* pathsAsNpy(
  simulation: Simulation,
  space: Space,
  states: AsyncIterable<State>,
): AsyncGenerator<Uint8Array> {
  yield npyHeader([simulation.paths, keptCount(simulation), simulation.n]);
  for await (const { modes } of states) yield npyData(inSpace(space, modes));
}

export const PATH_FORMATS = { csvPaths: pathsAsCsv, jsonPaths: pathsAsJson, npyPaths: pathsAsNpy };
