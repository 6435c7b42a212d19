// Between a domain's modes and functions that are given, or wanted, at other points than a grid's.
import { GAUSS_RULE, gaussPanels } from '../numerics/basis.js';
import { holdEnds, spacingOf } from './axis.js';
import { type Basis, heightOf } from './basis.js';
import type { Grid } from './grid.js';
import { analysis, factorsOf, synthesis, type Transform } from './product.js';
import { transformsOf } from './transform.js';

export interface Sampling {
  /** ⟨g, e_k⟩ for k = 1..size. It is exact to rounding for a smooth g, whether or not that meets the boundary condition. */
  project: (g: (x: number, y: number) => number, size: number) => Float64Array;
  /** The same, and quicker, for a product of one function for each axis. Each takes the share of its side, from 0 to 1. */
  projectProduct: (factors: readonly ((share: number) => number)[], size: number) => Float64Array;
  /** The function that takes `size` coefficients to the values at the centres of this many equal cells on each axis. */
  onMidpoints: (size: number, cells: number) => Transform;
  /** The same for the curve through a grid's values, at the edges of this many equal cells, both ends included. */
  interpolant: (grid: Grid, cells: number) => Transform;
}

/** On a rectangle, panels come in multiples of this: they then end at the multiples of 0.05 and 1/8 of each side. */
const PANELS_A_SIDE = 40;

/**
 * Gauss's rule on equal panels of one side. The same node of every panel makes an evenly spaced grid, so the rule comes
 * in parts: each has its weight on (-1, 1) and the transforms of `size` modes on its grid. `nodes` lists part after part.
 */
export function gaussGrids(
  basis: Basis,
  length: number,
  size: number,
  panels: number,
  height: (halfWaves: number) => number,
): { nodes: number[]; parts: ({ share: number } & ReturnType<typeof transformsOf>)[] } {
  const offsets = GAUSS_RULE.map(([node]) => (1 + node) / 2);
  return {
    nodes: offsets.flatMap((first) =>
      Array.from({ length: panels }, (_, panel) => (length * (panel + first)) / panels),
    ),
    parts: offsets.map((first, i) => ({
      share: GAUSS_RULE[i][1],
      ...transformsOf(basis, size, { n: panels, cells: panels, first }, height),
    })),
  };
}

/** Gauss's rule on one side: its nodes, and the transform from the values there to the first `size` coefficients. */
function ruleOn(basis: Basis, length: number, size: number, panels: number): { nodes: number[]; apply: Transform } {
  const relative = (halfWaves: number): number => (halfWaves === 0 ? Math.SQRT1_2 : 1);
  const { nodes, parts } = gaussGrids(basis, length, size, panels, relative);
  return {
    nodes,
    apply(given) {
      const [values, modes] = [Float64Array.from(given), new Float64Array(size)];
      for (const [i, { share, analyse }] of parts.entries()) {
        const sums = analyse(values.subarray(i * panels, (i + 1) * panels));
        for (let k = 0; k < size; k++) modes[k] += (Math.sqrt(length) * Math.SQRT1_2 * share * sums[k]) / panels;
      }
      return modes;
    },
  };
}

export function samplingOf(basis: Basis, lengths: readonly number[]): Sampling {
  const dimension = lengths.length;
  const alongOf = (size: number): number => (dimension === 1 ? size : Math.ceil(Math.sqrt(size)));

  return {
    project(g, size) {
      const along = alongOf(size);
      const panels = dimension === 1 ? gaussPanels(size) : PANELS_A_SIDE * Math.ceil(along / PANELS_A_SIDE);
      const rules = lengths.map((length) => ruleOn(basis, length, along, panels));
      const [xs, ys = [0]] = rules.map(({ nodes }) => nodes);
      const values = new Float64Array(xs.length * ys.length).map((_, at) =>
        g(xs[Math.floor(at / ys.length)], ys[at % ys.length]),
      );
      const transforms = rules.map(({ apply }) => apply);
      return analysis(transforms, xs.length, along)(values).slice(0, size);
    },
    projectProduct(factors, size) {
      const along = alongOf(size);
      const parts = lengths.map((length, axis) => {
        const { nodes, apply } = ruleOn(basis, length, along, gaussPanels(along));
        return apply(nodes.map((x) => factors[axis](x / length)));
      });
      return new Float64Array(size).map((_, i) =>
        factorsOf(dimension, i + 1).reduce((product, factor, axis) => product * parts[axis][factor - 1], 1),
      );
    },
    onMidpoints(size, cells) {
      const [along, spacing] = [alongOf(size), spacingOf('centres', cells)];
      const onSide = (length: number): Transform =>
        transformsOf(basis, along, spacing, (halfWaves) => heightOf(length, halfWaves)).synthesise;
      return synthesis(lengths.map(onSide), along);
    },
    interpolant(grid, cells) {
      const onSide = (length: number): Transform => {
        const onGrid = (halfWaves: number): number => heightOf(length, halfWaves === grid.cells ? 0 : halfWaves);
        const { synthesise } = transformsOf(basis, grid.along, spacingOf('ends', cells + 1), onGrid);
        return (coefficients) => holdEnds(synthesise(coefficients), basis.bound.ends!);
      };
      return synthesis(lengths.map(onSide), grid.along);
    },
  };
}
