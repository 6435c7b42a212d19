// A setting as plain data, in the fields of a solver's description. The command line reads this too, so it imports nothing.

export const BOUNDARIES = ['dirichlet', 'neumann', 'periodic'] as const;
export type Boundary = (typeof BOUNDARIES)[number];

/** x_j for j = 0..n-1 is (j+1) L/(n+1), j L/(n-1), j L/n and (j+1/2) L/n, in this order. */
export const POINTS = ['interior', 'ends', 'left', 'centres'] as const;
export type Points = (typeof POINTS)[number];

export const SIZE_RULES = ['even', 'odd', 'powers-of-two'] as const;
export type Sizes = (typeof SIZE_RULES)[number] | readonly number[];

/** Within these, the constants that suit the interval stay in the range of single precision. */
export const LENGTHS = { least: 1e-9, most: 1e9 };

/** The most that one side of a rectangle may be of the other. Both get n points, so cells are as oblong as that. */
export const MOST_ASPECT = 100;

/** The most points on each axis of a rectangle. */
export const MOST_A_SIDE = 256;

export const CALCULI = ['ito', 'stratonovich'] as const;
export type Calculus = (typeof CALCULI)[number];

/** The fields that describe the noise, which are also flags. */
export const NOISE_FIELDS = ['spectrum', 'kernel', 'multiplier', 'calculus'] as const;

export interface NoiseFields {
  /** The noise's variance in each eigenfunction: a formula in its eigenvalue `lambda`, or on an interval in `k`. By default 1. */
  spectrum?: string;
  /** In place of `spectrum`: E W(t,x) W(t,y) = t c(r), a formula in the distance `r`. "1" is one Brownian motion. */
  kernel?: string;
  /** The g of sigma g(u) dW, a formula in u. By default 1. */
  multiplier?: string;
  /** By default `ito`. */
  calculus?: Calculus;
}

/** With none of its fields, it is the paper's problem. */
export interface SettingSpec extends NoiseFields {
  /**
   * The interval (0, length), or a rectangle of two lengths, and what holds at its ends: zero values, zero fluxes, or a
   * ring. By default 1 and `dirichlet`.
   */
  domain?: { length?: number | readonly [number, number]; boundary?: Boundary };
  /** Where a grid's n values lie. By default `interior` for Dirichlet ends, `ends` for Neumann's, `left` on a ring. */
  points?: Points;
  /** The n that the solver takes; by default any. */
  sizes?: Sizes;
}
