// Stationary noises by a complex FFT, on a ring or a torus that holds the grid. They are noises as in noises.ts.
import { fft } from '../settings/fft.js';
import { cached, sizeOf, tabulate } from './axes.js';

/** The transform of m values, or of m by m. */
function transformOn(m, dimension) {
  const transform = fft(m);
  if (dimension === 1) return transform;
  const [lineRe, lineIm] = [new Float64Array(m), new Float64Array(m)];
  function lines(re, im, stride, gap) {
    for (let start = 0; start < m * gap; start += gap) {
      for (let j = 0; j < m; j++) {
        lineRe[j] = re[start + j * stride];
        lineIm[j] = im[start + j * stride];
      }
      transform(lineRe, lineIm);
      for (let j = 0; j < m; j++) {
        re[start + j * stride] = lineRe[j];
        im[start + j * stride] = lineIm[j];
      }
    }
  }
  return (re, im) => {
    lines(re, im, 1, m);
    lines(re, im, m, 1);
  };
}

/** `entry` of the Euclidean norm of each point's offsets on the torus, which count `unit(axis)` a cell. */
function radial(axes, m, unit, entry) {
  const norm = (indices) => Math.hypot(...indices.map((j, axis) => Math.min(j, m - j) * unit(axes[axis])));
  return tabulate(
    axes.map(() => ({ n: m })),
    (indices) => entry(norm(indices)),
  );
}

/** Each wave has the given variance. The real and the imaginary part are independent, and serve for a step each. */
function waves(axes, m, variances) {
  const [transform, roots] = [transformOn(m, axes.length), variances.map(Math.sqrt)];
  const [re, im, field] = [roots.slice(), roots.slice(), new Float64Array(sizeOf(axes))];
  const places = Int32Array.from(tabulate(axes, (indices) => indices.reduce((at, j) => at * m + (j % m), 0)));
  const total = variances.reduce((a, b) => a + b);
  function source(normal) {
    let spare = false;
    return () => {
      if (!spare) {
        for (let i = 0; i < roots.length; i++) {
          re[i] = roots[i] > 0 ? roots[i] * normal() : 0;
          im[i] = roots[i] > 0 ? roots[i] * normal() : 0;
        }
        transform(re, im);
      }
      const part = spare ? im : re;
      spare = !spare;
      for (let i = 0; i < field.length; i++) field[i] = part[places[i]];
      return field;
    };
  }
  return { source, variances: () => field.map(() => total) };
}

/** A spectrum in `lambda`, on periodic axes. */
export const complexFft = (q) =>
  cached((axes) => {
    const [m, volume] = [axes[0].last + 1, axes.reduce((product, { length }) => product * length, 1)];
    const fundamental = ({ length }) => (2 * Math.PI) / length;
    const variance = (wave) => q({ lambda: wave ** 2 }) / volume;
    return waves(axes, m, radial(axes, m, fundamental, variance));
  });

/**
 * The kernel c by circulant embedding, which periodic axes do not need. Negative eigenvalues are dropped, so on a
 * rectangle c has to be negligible at the length of a side.
 */
export const circulant = (c) =>
  cached((axes) => {
    const [{ boundary, n, last }] = axes;
    const m = boundary === 'periodic' ? last + 1 : 2 ** Math.ceil(Math.log2(Math.max(2 * n - 2, 2)));
    const row = radial(axes, m, ({ h }) => h, c);
    transformOn(m, axes.length)(row, new Float64Array(row.length));
    const variances = row.map((eigenvalue) => (eigenvalue > 1e-14 * row[0] ? eigenvalue / row.length : 0));
    return waves(axes, m, variances);
  });
