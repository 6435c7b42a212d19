// A claim about an order, and the one rule by which a margin turns it into bounds.
import { LEAST_ORDER } from '../order.js';
import type { Band } from '../sequential.js';

export interface OrderClaim {
  /**
   * - `slope`: the slope over these levels. Its interval decides.
   * - `estimate`: the same, on levels that were not chosen to test it. The measured value decides, and never refutes.
   * - `finest`: the order on levels that were chosen so that it has to show, at the finest ones if not before.
   * - `limit`: the order as h → 0, on three or more levels that may all be too coarse for it.
   */
  about: 'slope' | 'estimate' | 'finest' | 'limit';
  /** Without one, the claim is only that the errors fall. */
  order?: number;
  /** Whether a higher order contradicts the claim too. */
  twoSided?: boolean;
  /** How far a slope over a few levels may be from the order. By default that of a declared order. */
  margin?: number;
  /** For a `limit`: whether their local rates also have to close in on the order itself. */
  sharp?: boolean;
}

/** The margin where the user gives none. These widths are documented, and programs rely on them. */
export const DEFAULT_MARGINS = {
  /** Of an order that a solver declares. It has to hold the rates of every correct scheme on four levels. */
  declared: (order: number): number => 0.04 + 0.08 * order,
  /** Of `order --expect`: 0.05 at 1/4, and 0.14 at 2. */
  table: (order: number): number => Math.sqrt(Math.abs(order)) / 10,
  /** Of the builder `rate`, whose user can choose sizes as fine as need be. */
  rate: (order: number): number => Math.min(0.05, Math.abs(order) / 5 || Infinity),
};

/** In margins: how far below the order an interval at the `finest` levels may reach, so that few paths suffice to pass. */
const REACH = 1.75;

export function marginOf({ order, margin }: OrderClaim): number {
  return order === undefined ? 0 : (margin ?? DEFAULT_MARGINS.declared(order));
}

/** The orders that agree with a claim. */
export function boundsOf(claim: OrderClaim): Required<Band> {
  const { about, order, twoSided } = claim;
  if (order === undefined) {
    // On four levels, errors that grow like a logarithm can show a slope just above LEAST_ORDER.
    const least = about === 'finest' ? 2 * LEAST_ORDER : LEAST_ORDER;
    return { allowed: [LEAST_ORDER, Infinity], accepted: [least, Infinity] };
  }
  const within = (width: number): Band['allowed'] => [
    Math.max(order - width, about === 'estimate' ? LEAST_ORDER : -Infinity),
    twoSided ? order + width : Infinity,
  ];
  const margin = marginOf(claim);
  return { allowed: within(margin), accepted: within(about === 'finest' ? REACH * margin : margin) };
}
