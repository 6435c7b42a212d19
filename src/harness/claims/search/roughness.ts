// Whether a function of one variable is rough, as a rounded one is: it jumps between neighbouring arguments, again and
// again, or it zigzags. A formula is smooth at that scale, or has a jump or a kink here and there.

export type Profile = (t: number) => Promise<number>;

export interface Jump {
  at: number;
  size: number;
}

export interface Stretch {
  ends: number[];
  /** Into how many pieces to cut it, lest its curvature hide a jump. */
  pieces: number;
  /** Whether the arguments are whole numbers. */
  whole: boolean;
  /** The least size that counts, and the size beyond which no larger one is looked for. */
  least: number;
  enough: number;
}

/** Where a stretch is sampled. Even spacing could fall in step with a staircase. */
const PLACES = [0, 0.217, 0.473, 0.769, 1];
/** Of the 15 bends between 17 samples of noise, some 10 differ in sign from the one before. */
const LEAST_TURNS = 5;

const isFinest = ([a, b]: number[], whole: boolean): boolean => b - a <= (whole ? 8 : 2 ** -48 * Math.max(b, 1));

/** The four parts of a stretch, each with how far its rise is from the usual slope; the furthest first. */
async function partsOf(f: Profile, [a, b]: number[], whole: boolean): Promise<{ ends: number[]; size: number }[]> {
  const ts = PLACES.map((place, i) => (whole && isFinest([a, b], whole) ? Math.round(a) + i : a + place * (b - a)));
  const places = whole ? ts.map(Math.round) : ts.with(4, b);
  const values: number[] = [];
  for (const t of places) values.push(await f(t));
  const parts = [0, 1, 2, 3]
    .map((i) => ({ ends: places.slice(i, i + 2), width: places[i + 1] - places[i], rise: values[i + 1] - values[i] }))
    .filter(({ rise, width }) => Number.isFinite(rise / width));
  const slopes = parts.map(({ rise, width }) => rise / width).sort((x, y) => x - y);
  const slope = (slopes[slopes.length >> 1] + slopes[(slopes.length - 1) >> 1]) / 2;
  return parts
    .map(({ ends, rise, width }) => ({ ends, size: Math.abs(rise - slope * width) }))
    .sort((x, y) => y.size - x.size);
}

/** From one part to its parts, what is smooth falls about 16-fold and a kink 4-fold. A fall by this factor has lost a jump or a kink. */
const LOST = 100;

/** A jump above `least` between neighbouring arguments, or `lost` if what showed one level `above` is not in here. */
async function cornered(
  f: Profile,
  ends: number[],
  least: number,
  whole: boolean,
  above = 0,
): Promise<Jump | 'lost' | undefined> {
  const parts = await partsOf(f, ends, whole);
  const size = parts[0]?.size ?? 0;
  if (size < above / LOST) return 'lost';
  if (!(size > least)) return undefined;
  if (isFinest(ends, whole)) return { at: parts[0].ends[0], size };
  for (const part of parts) {
    const jump = await cornered(f, part.ends, least, whole, size);
    if (jump !== 'lost') return jump;
  }
  return undefined;
}

/** Whether waves of this height are smooth, as those of sin(1/h) are: on ever shorter parts they fall like the square. */
async function isSmooth(
  f: Profile,
  { ends, whole }: Pick<Stretch, 'ends' | 'whole'>,
  height: number,
): Promise<boolean> {
  const levels: { width: number; size: number }[] = [];
  for (let at = ends, above = 0; !isFinest(at, whole);) {
    const [part] = await partsOf(f, at, whole);
    if (!part || part.size < above / LOST) return false;
    if (part.size < height / 30) levels.push({ width: at[1] - at[0], size: part.size });
    if (levels.length === 4)
      return Math.log(levels[0].size / part.size) > 1.7 * Math.log(levels[0].width / levels[3].width);
    [at, above] = [part.ends, part.size];
  }
  return false;
}

/** The largest of three or more jumps, of which the first is in the stretch. */
async function recurring(
  f: Profile,
  { ends: [a, b], pieces, whole, least, enough }: Stretch,
): Promise<Jump | undefined> {
  const width = (b - a) / pieces;
  const jumps: Jump[] = [];
  for (let piece = 0; piece < (jumps.length > 0 ? 3 * pieces + 4 : pieces); piece++) {
    const ends = [piece, piece + 1].map((place) => a + place * width);
    const jump = await cornered(f, ends, jumps.length > 0 ? jumps[0].size / 100 : least, whole);
    if (typeof jump === 'object') jumps.push(jump);
    jumps.sort((x, y) => y.size - x.size);
    if (jumps.length >= 3 && jumps[0].size >= enough) break;
  }
  return jumps.length >= 3 ? jumps[0] : undefined;
}

/** By how much each sample lies off the chord between its neighbours. */
async function bends(f: Profile, places: number[]): Promise<number[]> {
  const y: number[] = [];
  for (const t of places) y.push(await f(t));
  return places
    .slice(2)
    .map((end, i) => y[i + 1] - y[i] - ((y[i + 2] - y[i]) * (places[i + 1] - places[i])) / (end - places[i]));
}

/** The height of a zigzag. The size of a rounding error has no jumps, as the error jumps from -e to e. */
export async function zigzag(
  f: Profile,
  stretch: Pick<Stretch, 'ends' | 'whole' | 'least'>,
): Promise<Jump | undefined> {
  const { ends, whole, least } = stretch;
  const [a, b] = ends;
  const within = (shares: number[]): number[] =>
    shares.map((share) => a + share * (b - a)).map((t) => (whole ? Math.round(t) : t));
  if (!(await bends(f, within(PLACES))).some((bend) => Math.abs(bend) > least / 4)) return undefined;
  const places = within([
    0,
    ...[0, 1, 2, 3].flatMap((quarter) => PLACES.slice(1).map((place) => (quarter + place ** (1 + quarter / 9)) / 4)),
  ]);
  const large = (await bends(f, places)).filter((bend) => Math.abs(bend) > least / 4);
  const turns = large.filter((bend, i) => bend * large[i - 1] < 0).length;
  const size = large.map(Math.abs).sort((x, y) => y - x)[2];
  return turns >= LEAST_TURNS && size > least && !(await isSmooth(f, stretch, size)) ? { at: a, size } : undefined;
}

/** The size and the place of the roughness on a stretch, if it has any. */
export async function roughnessOn(f: Profile, stretch: Stretch): Promise<Jump | undefined> {
  const dense = await zigzag(f, stretch);
  if (dense && dense.size >= stretch.enough) return dense;
  const sparse = await recurring(f, stretch);
  return (sparse?.size ?? 0) > (dense?.size ?? 0) ? sparse : dense;
}
