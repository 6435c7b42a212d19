/** A drift as it is sent to a solver. */
export interface DriftSpec {
  /** The formula in u, with its parameters filled in. Reading it again gives the same drift. */
  expression: string;
  /** For polynomials only: lowest power first, never empty. */
  coefficients?: number[];
}

/** The reaction term f of du = (ν u_xx + f(u)) dt + σ dW, ready to evaluate. */
export interface Drift extends DriftSpec {
  f: (u: number) => number;
  /** f', almost everywhere. */
  df: (u: number) => number;
}

/** Constants of Assumption 2.1 that are valid together. */
export interface DriftConstants {
  /** (2.2): (f(x) - f(y))(x - y) ≤ b (x - y)² - lf |x - y|^q. */
  q: number;
  b: number;
  lf: number;
  /** (2.3): |f'(x)| ≤ growth (1 + |x|^(q-2)). */
  growth: number;
  /** sup f'. */
  maxSlope: number;
}

export interface AdmissibleDrift extends Drift {
  constants: DriftConstants;
}

/** The part of a drift that is plain data. */
export function specOf({ expression, coefficients }: DriftSpec): DriftSpec {
  return coefficients ? { expression, coefficients } : { expression };
}

export function horner(coefficients: readonly number[]): (u: number) => number {
  return (u) => {
    let value = 0;
    for (let power = coefficients.length - 1; power >= 0; power--) value = value * u + coefficients[power];
    return value;
  };
}

/** A formula such as "u - 2*u^3". `spell` writes the size of a coefficient. */
export function sumOfPowers(
  terms: readonly [coefficient: number, power: number][],
  spell: (size: number) => string = String,
): string {
  const signed = terms.flatMap(([c, power]) => {
    if (c === 0) return [];
    const [size, monomial] = [spell(Math.abs(c)), power === 1 ? 'u' : `u^${power}`];
    const term = power === 0 ? size : Math.abs(c) === 1 ? monomial : `${size}*${monomial}`;
    return [`${c < 0 ? '-' : '+'} ${term}`];
  });
  return signed.join(' ').replace(/^\+ /, '').replace(/^- /, '-') || '0';
}

/** The polynomial with these coefficients, lowest power first. */
export function polynomialDrift(given: readonly number[]): Drift {
  const degree = given.findLastIndex((c) => c !== 0);
  const coefficients = degree < 0 ? [0] : given.slice(0, degree + 1);
  return {
    expression: sumOfPowers(coefficients.map((c, power) => [c, power])),
    coefficients,
    f: horner(coefficients),
    df: horner(coefficients.slice(1).map((c, power) => (power + 1) * c)),
  };
}

/** The largest |f'| between -reach and reach, from 32 chords, which unlike f' itself stay finite at a cusp. */
export function steepestChord(f: Drift['f'], reach: number): number {
  const width = reach / 16;
  const chord = (j: number): number => Math.abs(f((j - 15) * width) - f((j - 16) * width)) / width;
  return Math.max(...Array.from({ length: 32 }, (_, j) => chord(j)));
}
