// Closed forms for the stochastic convolution W_A(t) = ∫₀ᵗ e^(ν(t-s)∂ₓₓ) dW(s), with σ = 1. Its modes are independent
// Ornstein-Uhlenbeck processes, dW_k = -λ_k W_k dt + dβ_k.
import { eigenvalue } from '../numerics/basis.js';

/** The variance (1 - e^(-2λt)) / 2λ of a mode that decays at the rate λ, which may be 0. */
export function ouModeVariance(lambda: number, t: number): number {
  const rate = 2 * lambda;
  return rate * t < Number.EPSILON ? t : -Math.expm1(-rate * t) / rate;
}

/** Var W_k(t) on the paper's interval. */
export function ouVariance(k: number, t: number, diffusion = 1): number {
  return ouModeVariance(eigenvalue(k, diffusion), t);
}

/** Cov(W_k(s), W_k(t)) = e^(-λ|t-s|) Var W_k(min(s, t)). */
export function ouCovariance(k: number, s: number, t: number, diffusion = 1): number {
  return Math.exp(-eigenvalue(k, diffusion) * Math.abs(t - s)) * ouVariance(k, Math.min(s, t), diffusion);
}

/** √π erfc(y) for y ≥ 0, to an absolute 1e-15, by the series of erf that has no cancellation. */
function gaussianTail(y: number): number {
  if (!(y < 6)) return 0;
  let sum = 0;
  for (let term = y, j = 3; sum + term !== sum; term *= (2 * y * y) / j, j += 2) sum += term;
  return Math.sqrt(Math.PI) - 2 * Math.exp(-y * y) * sum;
}

/** From this mode on, the first term that Euler-Maclaurin's formula drops below is under 1e-13 of the sum. */
const SUMMED_MODES = 1000;

/** E‖W_A(t) - P_n W_A(t)‖² = Σ_{k>n} Var W_k(t). With n = 0 it is E‖W_A(t)‖². */
export function ouTail(n: number, t: number, diffusion = 1): number {
  // The terms are g(k) / 2λ_1 with g(x) = (1 - e^(-ax²)) / x², and Σ_{k>m} g(k) ≈ ∫ₓ^∞ g + g'(x)/24 at x = m + 1/2.
  const a = 2 * eigenvalue(1, diffusion) * t;
  const last = Math.max(n, SUMMED_MODES);
  const x = last + 0.5;
  const grown = -Math.expm1(-a * x * x);
  let sum = grown / x - grown / (12 * x ** 3);
  if (grown < 1) sum += Math.sqrt(a) * gaussianTail(Math.sqrt(a) * x) + (a * (1 - grown)) / (12 * x);
  for (let k = last; k > n; k--) sum -= Math.expm1(-a * k * k) / (k * k);
  return sum / (2 * eigenvalue(1, diffusion));
}

/** E‖W_A(t) - W_A(s)‖² = Σ_k (1 - e^(-λh))/λ - e^(-2λs) (1 - e^(-λh))²/2λ, for s ≤ t = s + h. */
export function ouIncrement(s: number, t: number, diffusion = 1): number {
  const [start, h] = [Math.min(s, t), Math.abs(t - s)];
  const total = (time: number): number => ouTail(0, time, diffusion);
  // The second sum is a second difference of `total`. That cancels for h ≪ s, so it is summed while it is short.
  const terms = Math.ceil(Math.sqrt(20 / (eigenvalue(1, diffusion) * start)));
  if (terms > 10 * SUMMED_MODES) return 2 * total(h / 2) + (total(s) + total(t) - 2 * total((s + t) / 2));
  let sum = 0;
  for (let k = terms; k >= 1; k--) {
    const lambda = eigenvalue(k, diffusion);
    sum += (Math.exp(-2 * lambda * start) * Math.expm1(-lambda * h) ** 2) / (2 * lambda);
  }
  return 2 * total(h / 2) - sum;
}
