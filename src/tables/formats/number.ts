// Numbers as tables print them, each with the rounding that its digits admit.

export interface Reading {
  /** NaN for a run that failed: `nan`, `inf`, `diverged`. */
  value: number;
  /** Half a unit of the last printed digit; 0 for a fraction or a power, which is exact. */
  rounding: number;
}

/** Which mark is the decimal one in a cell such as `1,024` or `1.024`; `neither` takes both for thousands. */
export type DecimalMark = '.' | ',' | 'neither';

const BLANK =
  /^\(?(|[-_.*/\\×x?…]+|- -|n\/?a|n\.[ad]\.?|#n\/a|<na>|null|none|nothing|missing|ref\.?|reference|exact)\)?$/i;
const FAILED =
  /^\(?[-+]?(nan|inf|infinity|∞|div\.?|diverge[sd]|fail(s|ed)?|unstable|blow-?up|overflow|#(div\/0|num|value)!)\)?$/i;
const GROUPED = /^[+-]?[1-9]\d{0,2}([,. '’_])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/;
const SCIENTIFIC =
  /^([+-]?) ?(\d+[.,]?\d*|[.,]\d+)(?: ?[edqf] ?\^?\(?([+-]? ?\d+)\)?| ?[×x*] ?10(?: ?\^ ?|(?=-))\(?([+-]? ?\d+)\)?| ?\(([+-]\d{1,3})\)|(?<=\.\d+)([+-]\d{3}))?( ?%)?$/i;
const POWER = /^(\d+(?:\.\d+)?) ?\^ ?(?:([+-]? ?\d+(?:\.\d+)?)|\(([+-]?\d+)(?:\/(\d+))?\))$/;
const CONSTANT = /^(\d*) ?(?:(π|pi)|(?:√|sqrt) ?\(?(\d+)\)?)$/i;

function decimal(text: string, mark: DecimalMark): Reading | undefined {
  const separator = GROUPED.exec(text)?.[1];
  const grouped = separator !== undefined && (separator !== mark || !/^[+-]?\d+[.,]\d{3}$/.test(text));
  const match = SCIENTIFIC.exec(grouped ? text.replaceAll(separator, '') : text);
  if (!match) return undefined;
  const digits = match[2].replace(',', '.');
  const exponent = Number((match[3] ?? match[4] ?? match[5] ?? match[6] ?? '0').replace(' ', '')) - (match[7] ? 2 : 0);
  const decimals = digits.split('.')[1]?.length ?? 0;
  return { value: Number(`${match[1]}${digits}e${exponent}`), rounding: 0.5 * 10 ** (exponent - decimals) };
}

/** `2^-6`, `2π`, `√2`, a plain number, or a product of them. */
function product(text: string, mark: DecimalMark): number {
  return text.split(/[×*]/).reduce((result, part) => {
    const factor = part.trim().replace(/^\((.*)\)$/, '$1');
    const [power, constant] = [POWER.exec(factor), CONSTANT.exec(factor)];
    if (power)
      return result * Number(power[1]) ** (Number((power[2] ?? power[3]).replace(' ', '')) / Number(power[4] ?? 1));
    if (constant) return result * Number(constant[1] || 1) * (constant[2] ? Math.PI : Math.sqrt(Number(constant[3])));
    return result * (decimal(factor, mark)?.value ?? NaN);
  }, 1);
}

function exact(text: string, mark: DecimalMark): Reading | undefined {
  // A mesh of 16×16 or 16×32 cells is counted along its first side.
  const mesh = /^\(?([1-9]\d*)(?: ?[×x*] ?\d+){1,2}\)?$/i.exec(text);
  if (mesh) return { value: Number(mesh[1]), rounding: 0 };
  const parts = text.split('/');
  if (!/[/^π√]|pi|sqrt/i.test(text)) return undefined;
  const fraction = parts.length === 2 && !POWER.test(text);
  const value = fraction ? product(parts[0], mark) / product(parts[1], mark) : product(text, mark);
  return Number.isNaN(value) ? undefined : { value, rounding: 0 };
}

export function isBlank(cell: string): boolean {
  return BLANK.test(cell);
}

/** The number in a cell of plain text, if it holds one and nothing else but a footnote mark. */
export function readNumber(cell: string, mark: DecimalMark = '.'): Reading | undefined {
  if (FAILED.test(cell)) return { value: NaN, rounding: 0 };
  if (!/\d/.test(cell)) return undefined;
  const text = cell
    .replace(/ ?\^?[*†‡]+$|\^[a-z]$/, '')
    .replace(/^\(([^()]*)\)$|^['≈~±] ?/, '$1')
    .replace('**', '^')
    .replace('//', '/');
  const reading = decimal(text, mark) ?? exact(text, mark);
  return reading && !Number.isFinite(reading.value + reading.rounding) ? { value: NaN, rounding: 0 } : reading;
}

/** The decimal mark that these cells show beyond doubt, if they show just one. */
export function decimalMark(cells: readonly string[]): DecimalMark | undefined {
  const telling = cells.filter((cell) => !GROUPED.test(cell) && readNumber(cell));
  const marks = (['.', ','] as const).filter((mark) => telling.some((cell) => cell.includes(mark)));
  return marks.length === 1 ? marks[0] : undefined;
}

export interface Pair {
  first: string;
  second: string;
  joint: '±' | '(';
}

/** The two parts of `0.155 ± 0.003`, `(1.55 ± 0.03)e-1`, `0.155(3)` or `3.1e-3 (1.98)`. */
export function readPair(cell: string): Pair | undefined {
  if (!/[±(]/.test(cell) || readNumber(cell)) return undefined;
  const concise = /^([+-]?\d+[.,](\d+))\((\d+)\)( ?[e×].*)?$/i.exec(cell);
  if (concise) {
    const [, digits, decimals, spread, scale = ''] = concise;
    const second = (Number(spread) / 10 ** decimals.length).toFixed(Math.min(decimals.length, 100));
    return { first: digits + scale, second: second + scale, joint: '±' };
  }
  const spread =
    /^\(([^±]+)±([^±]+)\)( ?[e×].*)$/i.exec(cell) ?? /^([^±]+?) ?\(±([^±]+)\)$|^([^±]+)±([^±]+)$/.exec(cell);
  const [first, second, scale = ''] = (spread ?? /^(.+?) ?\(([^()]*)\)$/.exec(cell) ?? [])
    .slice(1)
    .filter((part) => part !== undefined)
    .map((part) => part.trim());
  if (first === undefined || !readNumber(first + scale) || !(isBlank(second) || readNumber(second))) return undefined;
  return { first: first + scale, second: second + scale, joint: spread ? '±' : '(' };
}

/** Whether a cell holds a number, alone or with a second. */
export function isNumeric(cell: string): boolean {
  return readNumber(cell) !== undefined || readPair(cell) !== undefined;
}

export function isText(cell: string): boolean {
  return !isBlank(cell) && !isNumeric(cell);
}

/**
 * Many programs drop trailing zeros, so that 0.1 above 0.0125 means 0.100. This gives each number of a column the
 * most significant digits, or the most decimals, that any of them shows: whichever leaves more room.
 */
export function withColumnPrecision(readings: readonly Reading[]): Reading[] {
  const decade = ({ value }: Reading): number => 10 ** Math.floor(Math.log10(Math.abs(value)) + 1e-12);
  const rounded = readings.filter(({ value, rounding }) => rounding > 0 && value !== 0);
  const absolute = Math.min(...rounded.map(({ rounding }) => rounding));
  const relative = Math.min(...rounded.map((reading) => reading.rounding / decade(reading)));
  return readings.map((reading) => ({
    value: reading.value,
    rounding: Math.min(reading.rounding, Math.max(absolute, relative * decade(reading) || 0)),
  }));
}
