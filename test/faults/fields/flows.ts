// Steps of the heat flow. Given the axes and diffusion τ, each gives a function that advances u and adds `push` to it.
import { closeEnds } from '../settings/interval.js';
import { ghostsOf, tridiagonal } from '../settings/stencils.js';
import { along, separable, sizeOf } from './axes.js';
import { filter } from './modes.js';

function add(u, push) {
  for (let j = 0; j < u.length; j++) u[j] += push[j];
}

function closing(axes) {
  if (axes.every(({ n, first, last }) => last - first === n - 1)) return () => {};
  return separable(axes, (axis) => (line) => closeEnds(line, undefined, axis));
}

/** Overwrites a line with r times its second differences. */
function secondDifference(axis, r) {
  const { first, last } = axis;
  const [left, right] = ghostsOf(axis);
  return (line) => {
    let before = left(line);
    const beyond = right(line);
    for (let j = first; j <= last; j++) {
      const here = line[j];
      line[j] = r * (before - 2 * here + (j < last ? line[j + 1] : beyond));
      before = here;
    }
  };
}

/** Euler's method on three or five points. */
export function explicit(axes, time) {
  const differences = axes.map((axis, index) => along(axes, index, secondDifference(axis, time / axis.h ** 2)));
  const [change, close] = [new Float64Array(sizeOf(axes)), closing(axes)];
  return (u, push) => {
    for (const difference of differences) {
      change.set(u);
      difference(change);
      add(push, change);
    }
    add(u, push);
    close(u);
  };
}

function afterPush(axes, smooth) {
  const close = closing(axes);
  return (u, push) => {
    add(u, push);
    close(u);
    smooth(u);
    close(u);
  };
}

/** Implicit central differences. On a rectangle it solves along one axis and then along the other. */
export const implicit = (axes, time) =>
  afterPush(
    axes,
    separable(axes, (axis) => {
      const r = time / axis.h ** 2;
      return tridiagonal(axis, 1 + 2 * r, -r, ghostsOf(axis));
    }),
  );

const diagonal = (gain) => (axes, time) =>
  afterPush(
    axes,
    filter(axes, (mode) => gain(mode, time)),
  );

/** Implicit central differences in both axes at once, through their eigenvectors. */
export const unsplit = diagonal(({ stencil }, time) => 1 / (1 + time * stencil));

/** Collocation with the exact semigroup. Factors that would lead to subnormal numbers, which are slow, are 0. */
export const exponential = diagonal(({ lambda }, time) => (time * lambda > 200 ? 0 : Math.exp(-time * lambda)));
