// What a multiplier adds to a brief run beyond g ΔW, and how to remove it where sigma cannot be set to 0.
//
// Over a time t the state moves by g W + g g' (W² - Q)/2, besides its drift. For Itô, Q is the sum of the squared
// increments in Euler's method, and its mean σ² c(x,x) t in Milstein's. Stratonovich's integral is g g' σ² c(x,x) t/2 more.
import { l2Norm } from '../../numerics/norms.js';
import type { Paths } from '../../solver/solver.js';
import { mean } from '../../stats/estimate.js';
import { dot, minus } from '../fields.js';
import { type Run, vector } from './equation.js';

/** The modes of g g' σ² c(x,x) t/2 at the run's start, for its whole time. */
export function stratonovichTerm({ setting: { noise }, grid, initial, sigma, time }: Run): Float64Array {
  const [{ g, dg }, variances] = [noise.multiplier!, noise.on(grid).atPoints()];
  return grid.toModes(grid.toValues(initial).map((u, j) => (g(u) * dg(u) * sigma ** 2 * variances[j] * time) / 2));
}

/** Paths of one run and of a run a quarter as long, on the same numbers, as the parts of the motion that grow like √t and like t. */
export function partsOfMotion({ initial }: Run, whole: Paths, quarter: Paths): Record<'root' | 'linear', Paths> {
  const mix = (a: number, b: number): Paths =>
    whole.map((path, p) =>
      path.map((state, m) =>
        state.map((c, i) => a * (c - (initial[i] ?? 0)) + b * (quarter[p][m][i] - (initial[i] ?? 0))),
      ),
    );
  return { root: mix(-1, 4), linear: mix(2, -4) };
}

/** Whether the step has a term in ΔW², as Heun's and Milstein's do: from one brief step with ΔW, one with -ΔW, and one with 0. */
export async function squaresIncrements(
  run: Run,
  driven: (run: Run, noise: Paths) => Promise<Paths>,
): Promise<boolean> {
  const { setting, grid, sigma, time, initial } = run;
  const [{ g, dg }, covariance] = [setting.noise.multiplier!, setting.noise.on(grid)];
  const increment = covariance.colour(grid.modes.map(() => sigma * Math.sqrt(time)));
  const noise = [1, -1, 0].map((sign) => [increment.map((c) => sign * c)]);
  const [up, down, calm] = (await driven(run, noise)).map(([end]) => end);
  const kicks = covariance.toValues(increment);
  const due = [...grid.toModes(grid.toValues(initial).map((u, j) => g(u) * dg(u) * kicks[j] ** 2))];
  return dot([...up.map((c, i) => c + down[i] - 2 * calm[i])], due) > dot(due, due) / 4;
}

/** The paths less `factor` times the Stratonovich term, as far as it has grown at each saved step. */
export function lessTerm(run: Run, paths: Paths, factor: number): Paths {
  const [term, { steps, save = [steps] }] = [stratonovichTerm(run), run];
  return paths.map((path) => path.map((state, m) => state.map((c, i) => c - (factor * term[i] * save[m]) / steps)));
}

/** Values times steps of a path, up to which every step is asked for. */
const MOST_SAVED = 2 ** 15;

/** Paths of a brief run on the solver's own noise, less both terms of that noise. What is left of it has mean zero. */
export async function withoutOwnNoise(run: Run, seeded: (run: Run) => Promise<Paths>): Promise<Paths> {
  const { setting, grid, steps, save = [steps], initial } = run;
  const { multiplier, isStratonovich } = setting.noise;
  const asked = { ...run, save: grid.values * steps <= MOST_SAVED ? vector(steps, (m) => m) : save };
  const { root, linear } = partsOfMotion(run, await seeded(asked), await seeded({ ...asked, time: run.time / 4 }));
  const ratios = grid
    .toValues(initial)
    .map((u) => (Math.abs(multiplier!.g(u)) > 1e-9 ? multiplier!.dg(u) / multiplier!.g(u) : 0));

  /** The paths less g g' (W² - Q)/2, for Q the sum of squares or 0. */
  const less = (squared: number, summed: number): Paths =>
    root.map((path, p) => {
      let [before, sum] = [new Float64Array(grid.values), new Float64Array(grid.values)] as Float64Array[];
      return path.flatMap((state, m) => {
        const moved = grid.toValues(state);
        [before, sum] = [moved, sum.map((each, j) => each + (moved[j] - before[j]) ** 2)];
        if (!save.includes(asked.save[m])) return [];
        const term = grid.toModes(moved.map((w, j) => (ratios[j] * (squared * w * w - summed * sum[j])) / 2));
        return [linear[p][m].map((c, i) => (initial[i] ?? 0) + c - term[i])];
      });
    });
  const extra = Number(isStratonovich);
  // All have the same mean, so the one that varies least serves. The last needs c(x,x), which for rough noise is the scheme's own.
  const choices = [
    lessTerm(run, less(0, 0), extra),
    lessTerm(run, less(1, 1), extra),
    ...(setting.noise.isTraceClass ? [lessTerm(run, less(1, 0), extra - 1)] : []),
  ];
  const spreads = choices.map((paths) =>
    mean(paths.map((path) => l2Norm(minus([...path.at(-1)!], [...paths[0].at(-1)!])))),
  );
  return choices[spreads.indexOf(Math.min(...spreads))];
}
