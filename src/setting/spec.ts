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

/** With none of its fields, it is the paper's problem. */
export interface SettingSpec {
  /** The interval (0, length), and what holds at its ends: zero values, zero fluxes, or a ring. By default 1 and `dirichlet`. */
  domain?: { length?: number; boundary?: Boundary };
  /** Where a grid's n values lie. By default `interior` for Dirichlet ends, `ends` for Neumann's, `left` on a ring. */
  points?: Points;
  /** The n that the solver takes; by default any. */
  sizes?: Sizes;
}
