// Writes doubles as text that reads back exactly. Turning noise into JSON is most of our cost in running an outside
// solver, and JSON.stringify spends its time on finding the shortest digits; any 17 correct ones do as well.

/** The longest text of one double, such as -0.0000012345678901234567. */
export const LONGEST_NUMBER = 25;

/** Up to this decimal exponent, nothing below overflows or loses digits to underflow. */
const REACH = 99;
/** Veltkamp's constant, which splits a double into halves whose products are exact. */
const SPLIT = 2 ** 27 + 1;
const [ZERO, MINUS, POINT, E, PLUS] = Buffer.from('0-.e+');

/** 10^(16 - e) = HIGH + LOW to 100 bits, at index e + REACH. */
const [HIGH, LOW] = [0, 1].map(() => new Float64Array(2 * REACH + 1));
for (let e = -REACH; e <= REACH; e++) {
  const scaled = ((10n ** BigInt(16 + REACH - e)) << 500n) / 10n ** BigInt(REACH);
  const high = Number(scaled);
  HIGH[e + REACH] = high / 2 ** 500;
  LOW[e + REACH] = Number(scaled - BigInt(high)) / 2 ** 500;
}

/** Dekker: a b - fl(a b), exactly. */
function productError(a: number, b: number): number {
  const aHigh = SPLIT * a - (SPLIT * a - a);
  const bHigh = SPLIT * b - (SPLIT * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** "0000" to "9999", each as one 32-bit word. */
const FOUR_DIGITS = Uint32Array.from({ length: 1e4 }, (_, i) =>
  [1000, 100, 10, 1].reduce((word, place) => 256 * word + ZERO + (Math.floor(i / place) % 10), 0),
);

function writeEightDigits(view: DataView, at: number, whole: number): void {
  const front = (whole / 1e4) | 0;
  view.setUint32(at, FOUR_DIGITS[front]);
  view.setUint32(at + 4, FOUR_DIGITS[(whole - 1e4 * front) | 0]);
}

function writeText(view: DataView, start: number, text: string): number {
  for (let i = 0; i < text.length; i++) view.setUint8(start + i, text.charCodeAt(i));
  return start + text.length;
}

/**
 * Writes x as JSON at `start`, and returns where it ends. The digits are the integer nearest to |x| 10^(16 - e), which
 * is at least 1e16: their relative error is at most 5e-17, less than the 2^-54 that would reach another double.
 */
export function writeNumber(view: DataView, start: number, x: number): number {
  if (x === 0) return writeText(view, start, '0');
  const size = Math.abs(x);
  const e = Math.floor(Math.log10(size));
  const scaled = Math.abs(e) <= REACH ? size * HIGH[e + REACH] : NaN;
  // Left to JSON.stringify: NaN and infinities, extreme sizes, and the neighbours of a power of ten.
  if (!(scaled > 1.000001e16 && scaled < 0.999999e17)) return writeText(view, start, JSON.stringify(x));

  // `scaled` is a whole number, and upper × 1e8 is exact: 1e8 is 2^8 times a number of 19 bits.
  let upper = Math.floor(scaled / 1e8);
  let lower = scaled - upper * 1e8 + Math.round(productError(size, HIGH[e + REACH]) + size * LOW[e + REACH]);
  const carry = Math.floor(lower / 1e8);
  upper += carry;
  lower -= carry * 1e8;

  const first = (upper / 1e8) | 0;
  view.setUint8(start, MINUS);
  const at = start + Number(x < 0);
  view.setUint8(at, ZERO + first);
  view.setUint8(at + 1, POINT);
  writeEightDigits(view, at + 2, upper - 1e8 * first);
  writeEightDigits(view, at + 10, lower);
  // The exponent has two digits: its letter and sign take the place of the leading zeros.
  view.setUint32(at + 18, FOUR_DIGITS[Math.abs(e) | 0]);
  view.setUint8(at + 18, E);
  view.setUint8(at + 19, e < 0 ? MINUS : PLUS);
  return at + 22;
}
