// The plain version of each kernel routine: sums written as in a textbook, sharing no code with the kernel.
import fc from 'fast-check';

export const norm = (v) => Math.hypot(...v);
export const distance = (a, b) => norm(Array.from(a, (value: number, k) => value - b[k]));

export function valueAt(modes, x) {
  let sum = 0;
  for (let k = 1; k <= modes.length; k++) sum += modes[k - 1] * Math.SQRT2 * Math.sin(k * Math.PI * x);
  return sum;
}

/** Nodes and weights of the Gauss-Legendre rule on (0,1), by Newton's method on the Legendre polynomial. */
function gauss(order) {
  return Array.from({ length: order }, (_, i) => {
    let x = Math.cos((Math.PI * (i + 0.75)) / (order + 0.5));
    let slope = 0;
    for (let round = 0; round < 8; round++) {
      let [before, value] = [1, x];
      for (let j = 2; j <= order; j++) [before, value] = [value, ((2 * j - 1) * x * value - (j - 1) * before) / j];
      slope = (order * (x * value - before)) / (x * x - 1);
      x -= value / slope;
    }
    return [(1 + x) / 2, 1 / ((1 - x * x) * slope * slope)];
  });
}
const RULE = gauss(20);

/** Calls `visit(x, weight)` for a rule that is exact to rounding for frequencies up to 5π·panels. */
export function integrate(panels, visit) {
  for (let panel = 0; panel < panels; panel++) {
    for (const [node, weight] of RULE) visit((panel + node) / panels, weight / panels);
  }
}

/** ⟨f(u), e_k⟩, and the L² norm of f(u). The default suits a polynomial of degree up to 9. */
export function project(f, modes, panels = 2 * modes.length + 2) {
  const n = modes.length;
  const [force, basis] = [new Float64Array(n), new Float64Array(n)];
  let squares = 0;
  integrate(panels, (x, weight) => {
    let u = 0;
    for (let k = 0; k < n; k++) u += modes[k] * (basis[k] = Math.SQRT2 * Math.sin((k + 1) * Math.PI * x));
    const value = f(u);
    squares += weight * value * value;
    for (let k = 0; k < n; k++) force[k] += weight * value * basis[k];
  });
  return { force, size: Math.sqrt(squares) };
}

export const pair = (a, b) => Float64Array.from({ length: 2 * a.length }, (_, i) => (i % 2 ? b : a)[i >> 1]);
export const lane = (both, which) => both.filter((_, i) => i % 2 === which);

/** Evenly spread in [-1, 1], unlike fc.double, which favours tiny numbers. */
export const unit = fc.integer({ min: -1e6, max: 1e6 }).map((i) => i / 1e6);
export const vector = (n) => fc.array(unit, { minLength: n, maxLength: n }).map((v) => Float64Array.from(v));
export const modes = (most) => fc.integer({ min: 1, max: most }).chain(vector);
export const twoVectors = (most) => fc.integer({ min: 1, max: most }).chain((n) => fc.tuple(vector(n), vector(n)));
export const runs = (numRuns) => ({ seed: 1, numRuns });

/** ⟨f(u), e_k⟩ to rounding for an f that is smooth between these corners: the panels are cut where u crosses one. */
export function projectCut(f, corners, modes) {
  const n = modes.length;
  const cuts = Array.from({ length: 2 * n + 3 }, (_, i) => i / (2 * n + 2));
  const scan = Array.from({ length: 200 * n + 1 }, (_, i) => i / (200 * n)).map((x) => [x, valueAt(modes, x)]);
  for (const corner of corners) {
    for (let i = 1; i < scan.length; i++) {
      const isAbove = scan[i][1] > corner;
      if (scan[i - 1][1] > corner === isAbove) continue;
      let [low, high] = [scan[i - 1][0], scan[i][0]];
      while (high - low > 1e-15) {
        if (valueAt(modes, (low + high) / 2) > corner === isAbove) high = (low + high) / 2;
        else low = (low + high) / 2;
      }
      cuts.push(low);
    }
  }
  cuts.sort((a, b) => a - b);
  const force = new Float64Array(n);
  for (let i = 1; i < cuts.length; i++) {
    for (const [node, weight] of RULE) {
      const x = cuts[i - 1] + node * (cuts[i] - cuts[i - 1]);
      const term = weight * (cuts[i] - cuts[i - 1]) * f(valueAt(modes, x)) * Math.SQRT2;
      for (let k = 0; k < n; k++) force[k] += term * Math.sin((k + 1) * Math.PI * x);
    }
  }
  return force;
}
