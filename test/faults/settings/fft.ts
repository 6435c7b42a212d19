import { vector } from '../build.js';

function leastFactor(n) {
  let p = 2;
  while (n % p > 0) p++;
  return p;
}

/**
 * Stockham's transform of length n, which is fast if n has small factors. It overwrites `re` and `im`.
 * With the two exchanged it is n times the inverse.
 */
export function fft(n) {
  const cos = vector(n, (j) => Math.cos((2 * Math.PI * j) / n));
  const sin = vector(n, (j) => -Math.sin((2 * Math.PI * j) / n));
  const [spareRe, spareIm] = [new Float64Array(n), new Float64Array(n)];

  function butterflies(stride, re, im, toRe, toIm) {
    const half = n >> 1;
    for (let start = 0; start < half; start += stride) {
      const c = cos[start];
      const s = sin[start];
      for (let i = start; i < start + stride; i++) {
        const x = re[i] - re[i + half];
        const y = im[i] - im[i + half];
        toRe[i + start] = re[i] + re[i + half];
        toIm[i + start] = im[i] + im[i + half];
        toRe[i + start + stride] = c * x - s * y;
        toIm[i + start + stride] = c * y + s * x;
      }
    }
  }

  function pass(p, stride, re, im, toRe, toIm) {
    if (p === 2) return butterflies(stride, re, im, toRe, toIm);
    const part = n / p;
    toRe.fill(0);
    toIm.fill(0);
    for (let start = 0; start < part; start += stride) {
      for (let k = 0; k < p; k++) {
        for (let from = start; from < n; from += part) {
          const c = cos[(k * from) % n];
          const s = sin[(k * from) % n];
          for (let t = 0, to = p * start + k * stride; t < stride; t++, to++) {
            toRe[to] += c * re[from + t] - s * im[from + t];
            toIm[to] += c * im[from + t] + s * re[from + t];
          }
        }
      }
    }
  }

  return (re, im) => {
    let inSpare = false;
    for (let stride = 1; stride < n; inSpare = !inSpare) {
      const p = leastFactor(n / stride);
      if (inSpare) pass(p, stride, spareRe, spareIm, re, im);
      else pass(p, stride, re, im, spareRe, spareIm);
      stride *= p;
    }
    if (!inSpare) return;
    re.set(spareRe);
    im.set(spareIm);
  };
}
