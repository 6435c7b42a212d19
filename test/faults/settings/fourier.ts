// Spectral methods on a ring, by FFT.
import { vector } from '../build.js';
import { tamed } from '../grid.js';
import { fft } from './fft.js';
import { cellVolume, closeEnds, whiteNoise } from './interval.js';

const zeros = (n, count) => Array.from({ length: count }, () => new Float64Array(n));

/** Noise drawn as the input of an inverse real FFT. `spread` multiplies the cosine or the sine of mode k of m points. */
function noiseInModes({ length, last, sigma, tau }, transform, spread) {
  const m = last + 1;
  const size = (k, sine) => {
    const alone = k === 0 || 2 * k === m;
    return alone && sine ? 0 : sigma * Math.sqrt(((alone ? 1 : 2) * tau) / length) * spread(k, m, sine);
  };
  const [cosines, sines] = [false, true].map((sine) => vector((m >> 1) + 1, (k) => size(k, sine)));
  const [re, im] = zeros(m, 2);
  return (normal) => () => {
    re.fill(0);
    im.fill(0);
    for (let k = 0; k < cosines.length; k++) {
      re[k] = cosines[k] * normal();
      im[k] = sines[k] * normal();
    }
    transform(re, im);
    return re;
  };
}

/** The drift's step on 3m/2 points, from m coefficients to m. The highest mode is shared between k = m/2 and -m/2. */
function paddedDrift(m, { f, tau }) {
  const size = (3 * m) / 2;
  const [transform, [re, im]] = [fft(size), zeros(size, 2)];
  return (givenRe, givenIm, toRe, toIm) => {
    re.fill(0);
    im.fill(0);
    for (let k = 0; k < m; k++) {
      re[2 * k > m ? k + m / 2 : k] = givenRe[k] / m;
      im[2 * k > m ? k + m / 2 : k] = givenIm[k] / m;
    }
    // Keeping the real part of the values is what shares the highest mode.
    transform(im, re);
    for (let j = 0; j < size; j++) re[j] = (tamed(f(re[j]), tau) * m) / size;
    transform(re, im.fill(0));
    for (let k = 0; k < m; k++) {
      toRe[k] += (2 * k === m ? 2 : 1) * re[2 * k > m ? k + m / 2 : k];
      toIm[k] += 2 * k === m ? 0 : im[2 * k > m ? k + m / 2 : k];
    }
  };
}

/**
 * The drift and the noise, then the exact heat flow. `wave` is the wave number of mode k of m points. With `spread` its
 * own noise is drawn in the modes, and otherwise at the points.
 */
export function fourier({ wave = (k, _m, length) => (2 * Math.PI * k) / length, spread, padded = false } = {}) {
  return (grid) => {
    const { length, last, tau, diffusion, f } = grid;
    const m = last + 1;
    const decay = vector(m, (k) => Math.exp(-diffusion * tau * wave(Math.min(k, m - k), m, length) ** 2) / m);
    const [transform, [re, im, stateRe, stateIm]] = [fft(m), zeros(m, 4)];
    const addDrift = padded && paddedDrift(m, grid);
    const step = (u, dW) => {
      for (let j = 0; j < m; j++) re[j] = u[j] + (padded ? 0 : tamed(f(u[j]), tau)) + dW[j];
      transform(re, im.fill(0));
      if (addDrift) {
        for (let j = 0; j < m; j++) stateRe[j] = u[j];
        transform(stateRe, stateIm.fill(0));
        addDrift(stateRe, stateIm, re, im);
      }
      for (let k = 0; k < m; k++) {
        re[k] *= decay[k];
        im[k] *= decay[k];
      }
      transform(im, re);
      u.set(re);
      closeEnds(u, dW, grid);
      return u;
    };
    return { step, source: spread ? noiseInModes(grid, transform, spread) : whiteNoise(grid, cellVolume) };
  };
}
