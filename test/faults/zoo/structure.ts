// Faults in the bookkeeping of steps and paths, and broken symmetries.
import { answering, asked, normals, vector } from '../build.js';
import { tamed } from '../grid.js';
import { given, grid, SEED, times } from './parts.js';

/** It stands in for an unseeded generator, and leaves the tests the same from run to run. */
const stray = normals(2024);

/** The steps that `for (t = 0; t < time; t += dt)` takes. */
function stepsByAdding({ time, steps }) {
  let taken = 0;
  for (let t = 0; t < time; t += time / steps) taken++;
  return taken;
}

function withOneStepMore(request) {
  const { steps, time, save, increments, n } = request;
  if (stepsByAdding(request) === steps) return {};
  return {
    steps: steps + 1,
    time: (time / steps) * (steps + 1),
    save: save.map((step) => (step === steps ? step + 1 : step)),
    increments: increments?.map((path) => [...path, new Float64Array(n)]),
  };
}

/** Splits each increment in two with a Brownian bridge, whose auxiliary number is drawn afresh at every call. */
function withRedrawnBridge({ increments, steps, save, time, sigma, n }) {
  const size = (sigma * Math.sqrt((time / steps) * (n + 1))) / 2;
  const halves = (dW) => {
    const bridge = vector(n, () => size * stray());
    return [1, -1].map((sign) => dW.map((value, j) => value / 2 + sign * bridge[j]));
  };
  return {
    steps: 2 * steps,
    save: save.map((step) => 2 * step),
    increments: increments?.map((path) => path.flatMap(halves)),
  };
}

const leakBetweenPaths = (paths) =>
  paths.map((path, p) => path.map((dW, m) => dW.map((value, j) => value + (p > 0 ? 0.01 * paths[p - 1][m][j] : 0))));

export const STRUCTURE = [
  ['an auxiliary number redrawn', 'structure.repeat', /random numbers/, asked(grid(), withRedrawnBridge)],
  ['one step too many', 'structure.clock', /has evolved for the time of/, asked(grid(), withOneStepMore)],
  [
    'taming without the absolute value',
    'structure.sign',
    /absolute value/,
    grid({ push: (force, tau) => tamed(force, tau) / (1 + tamed(force, tau) / 2) }),
  ],
  [
    'step 0 saved as zero',
    'structure.initial',
    /initial value/,
    answering(grid(), (u, step) => (step > 0 ? u : times(0)(u))),
  ],
  [
    'noise a step early',
    'structure.causality',
    /earlier states|not at all/,
    asked(
      grid(),
      given((paths) => paths.map((path) => [...path.slice(1), path[0]])),
    ),
  ],
  [
    'noise a step late',
    'structure.causality',
    /used late/,
    asked(
      grid(),
      given((paths) => paths.map((path) => [times(0)(path[0]), ...path.slice(0, -1)])),
    ),
  ],
  ["1% of the neighbouring path's noise", 'structure.paths', /solved alone/, asked(grid(), given(leakBetweenPaths))],
  [
    'no noise at the last point',
    'structure.reflection',
    /first and last grid points/,
    asked(
      grid(),
      given((paths) => paths.map((path) => path.map((dW) => dW.with(-1, 0)))),
    ),
  ],
  [
    'seed 0 taken for no seed',
    'structure.repeat',
    /random numbers/,
    asked(grid({}, SEED), ({ seed }) => ({ seed: seed || Math.floor(1e6 * Math.abs(stray())) })),
  ],
];
