// Norms and inner products of functions given by their sine coefficients, as the statements in properties/ write them.
import type { AdmissibleDrift } from '../drift/drift.js';
import { basisAt, integrate, type Integrals } from './paper/quadrature.js';

export type Field = readonly number[];

export const dot = (a: Field, b: Field): number => a.reduce((sum, x, i) => sum + x * (b[i] ?? 0), 0);

export const minus = (a: Field, b: Field): Field =>
  Array.from({ length: Math.max(a.length, b.length) }, (_, i) => (a[i] ?? 0) - (b[i] ?? 0));

/** ‖v‖² */
export const squaredNorm = (v: Field): number => dot(v, v);

/** ‖∇v‖² */
export const squaredGradient = (v: Field): number => v.reduce((sum, c, i) => sum + ((i + 1) * Math.PI * c) ** 2, 0);

export const valueAt = (v: Field, x: number): number => dot(v, basisAt(x, v.length).e);

export interface Integral {
  value: number;
  error: number;
}

/** The q-th power of n modes has qn half-waves, of which a panel resolves about six. */
const panels = (n: number, q: number): number => Math.ceil((n * q) / 6) + 1;

function integral(g: (x: number) => number, n: number, q: number): Integral {
  const { values, error } = integrate((x) => [g(x)], panels(n, q));
  return { value: values[0], error };
}

/** ‖v‖_q^q */
export function lqPower(v: Field, q: number): Integral {
  return integral((x) => Math.abs(valueAt(v, x)) ** q, v.length, q);
}

/** ⟨f(u), v⟩ */
export function force({ f, constants }: AdmissibleDrift, u: Field, v: Field): Integral {
  const n = Math.max(u.length, v.length);
  const product = (x: number): number => {
    const { e } = basisAt(x, n);
    return f(dot(u, e)) * dot(v, e);
  };
  return integral(product, n, constants.q);
}

/** ⟨f(u), e_k⟩ for each mode k of u. */
export function projectedForce({ f, constants }: AdmissibleDrift, u: Field): Integrals {
  const products = (x: number): number[] => {
    const { e } = basisAt(x, u.length);
    const value = f(dot(u, e));
    return e.map((ek) => value * ek);
  };
  return integrate(products, panels(u.length, constants.q));
}

/** ∫ Φ(z) dx, where Φ' = f and Φ(0) = 0. By parts it is -∫ x f(z) z_x dx, as z is zero at the ends. */
export function potential({ f, constants }: AdmissibleDrift, z: Field): Integral {
  const byParts = (x: number): number => {
    const { e, de } = basisAt(x, z.length);
    return -x * f(dot(z, e)) * dot(z, de);
  };
  return integral(byParts, z.length, constants.q);
}
