// Arithmetic on both lanes at once. The optimiser inlines it.

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function square(a: v128): v128 {
  return f64x2.mul(a, a);
}

const SLOT = memory.data(8, 8);

/** A number in both lanes, for use in a loop. V8 would build a plain splat again in every round, but keeps what it loads. */
export function held(value: f64): v128 {
  store<f64>(SLOT, value);
  return v128.load64_splat(SLOT);
}
