// Series of points and lines. Each series differs from the others in its symbol or its dashes, not only in colour.
import type { LineFigure, Series } from '../../harness/exhibits.js';
import { count } from '../../text.js';
import { markup } from '../markup.js';
import type { Layer } from './marks.bundled.js';
import { fitFrame, type Frame, notePanel, type Panel, placed, WIDTH } from './frame.js';
import { LINE_HEIGHT, textBlock, textWidth, wrap } from './text.js';

export interface Palette {
  series: string[];
  guide: string;
  witness: string;
}

interface Look {
  colour: string;
  line?: { strokeWidth: number; strokeDasharray?: string };
  dot?: object;
}

type Point = Series['points'][number];

const SYMBOLS = ['circle', 'square', 'triangle', 'diamond', 'cross', 'star', 'wye'];
const CURVE_DASHES = [undefined, '9 4', '9 4 1 4', '1 4', '16 4', '9 4 1 4 1 4', '4 4'];
const GUIDE_DASHES = ['5 4', '1 3.5', '10 4 1 4', '13 5', '5 4 1 4 1 4'];
/** With more points than this, symbols and error bars would merge: symbols are thinned, and intervals become a band. */
const MOST_MARKS = 40;
/** About three points for each unit of width. */
const MOST_POINTS = 1000;
const MOST_KEYS = 24;

function looksOf(series: readonly Series[], palette: Palette): Look[] {
  const seen = { data: 0, curve: 0, guide: 0, witness: 0 };
  const cycle = <T>(list: T[], i: number): T => list[i % list.length];
  return series.map(({ style }): Look => {
    const [colour, i] = [cycle(palette.series, seen.data + seen.curve), seen[style]++];
    if (style === 'guide')
      return { colour: palette.guide, line: { strokeWidth: 1.3, strokeDasharray: cycle(GUIDE_DASHES, i) } };
    if (style === 'curve') return { colour, line: { strokeWidth: 1.9, strokeDasharray: cycle(CURVE_DASHES, i) } };
    const symbol = cycle(SYMBOLS, i);
    if (style === 'witness')
      return { colour: palette.witness, dot: { symbol, r: 6, stroke: palette.witness, strokeWidth: 2.2 } };
    // Every other symbol is larger and hollow, so that a series does not hide one that it agrees with.
    const ink = i % 2 === 0 ? { r: 3.2, fill: colour } : { r: 4.6, stroke: colour, strokeWidth: 1.4 };
    return { colour, line: { strokeWidth: 1.4 }, dot: { symbol, ...ink } };
  });
}

/** Of each run of a long series: the lowest point, the highest, and a gap if it has one. No spike is lost. */
function thinned(points: Point[]): Point[] {
  if (points.length <= MOST_POINTS) return points;
  const size = Math.ceil((2 * points.length) / MOST_POINTS);
  return Array.from({ length: Math.ceil(points.length / size) }, (_, i) => {
    const run = points.slice(i * size, (i + 1) * size);
    const sorted = run.filter(isDrawn).sort((a, b) => a.y - b.y);
    const kept = [sorted[0], sorted.at(-1), run.find((point) => !isDrawn(point)), points[0], points.at(-1)];
    return run.filter((point) => kept.includes(point));
  }).flat();
}

function isDrawn({ x, y }: Point): boolean {
  return !Number.isNaN(x + y);
}

/** A point in the frame's coordinates. An end of an interval that has no place on the axis runs to the frame. */
function placePoint({ x, y, low, high }: Point, frame: Frame): Point {
  const end = (value: number | undefined, edge: number): number => {
    const at = frame.y.place(value === undefined ? y : value);
    return Number.isNaN(at) ? edge : at;
  };
  const point = { x: frame.x.place(x), y: frame.y.place(y) };
  return Number.isFinite(low) || Number.isFinite(high) ? { ...point, low: end(low, 0), high: end(high, 1) } : point;
}

function layersOf(all: Point[], { colour, line, dot }: Look): Layer[] {
  const points = thinned(all);
  const drawn = points.filter(isDrawn);
  const intervals = drawn.filter(({ low }) => low !== undefined);
  const crowded = line !== undefined && drawn.length > MOST_MARKS;
  // A line through one point is invisible.
  const alone = points.filter((_, i) => [points[i - 1], points[i + 1]].every((next) => !next || !isDrawn(next)));
  const marked = drawn.filter((_, i) => !crowded || i % Math.ceil(drawn.length / 12) === 0);
  const bars = intervals.flatMap(({ x, low, high }) => [
    [x, low, x, high],
    // An end that runs to the frame is open, and has no cap.
    ...[low, high].filter((y) => y !== 0 && y !== 1).map((y) => [x - 0.01, y, x + 0.01, y]),
  ]);
  const layers: Layer[] = [
    crowded || !dot
      ? ['areaY', intervals, { x: 'x', y1: 'low', y2: 'high', fill: colour, fillOpacity: 0.18 }]
      : ['link', bars, { x1: '0', y1: '1', x2: '2', y2: '3', stroke: colour, strokeWidth: 1 }],
    ['line', line ? points : [], { x: 'x', y: 'y', stroke: colour, ...line }],
    ['dot', dot ? marked : alone, { x: 'x', y: 'y', ...(dot ?? { r: 2, fill: colour }) }],
  ];
  return layers.filter(([, data]) => data.length > 0);
}

/** The keys, side by side for as long as they fit, and centred as a block. */
function legendPanel(entries: { label: string; look: Look }[]): Panel {
  const [keyWidth, inset] = [30, 4];
  let [x, y, right, height] = [inset, 4, inset, 4];
  const keys = entries.map(({ label, look }) => {
    const lines = wrap(label, WIDTH - keyWidth - 6 - 2 * inset, 3);
    const width = keyWidth + 6 + Math.ceil(Math.max(0, ...lines.map(textWidth)));
    if (x + width > WIDTH - inset) [x, y] = [inset, height];
    const sample = [
      ...layersOf(
        [0, 1].map((end) => ({ x: end, y: 0.5 })),
        { ...look, dot: undefined },
      ),
      ...(look.dot ? layersOf([{ x: 0.5, y: 0.5 }], { ...look, line: undefined }) : []),
    ];
    const key = [placed(x, y, keyWidth, LINE_HEIGHT, sample), textBlock(lines, x + keyWidth + 6, y, markup``)];
    right = Math.max(right, x + width);
    [x, height] = [x + width + 12, Math.max(height, y + LINE_HEIGHT * lines.length + 2)];
    return key;
  });
  return { svg: markup`<g transform="translate(${Math.floor((WIDTH - inset - right) / 2)},0)">${keys}</g>`, height };
}

export function linePanels({ x, y, series }: LineFigure, palette: Palette): Panel[] {
  const given = series.flatMap(({ points }) => points);
  const usable = given.filter((point) => Number.isFinite(point.x) && Number.isFinite(point.y));
  const frame = fitFrame(
    { ...x, values: usable.map((point) => point.x) },
    { ...y, values: usable.flatMap((point) => [point.y, point.low ?? NaN, point.high ?? NaN]) },
    0.05,
  );
  const looks = looksOf(series, palette);
  const entries = series.map(({ label, style, points }, i) => ({
    label,
    // Guides go underneath, and witnesses on top.
    depth: ['guide', 'curve', 'data', 'witness'].indexOf(style),
    look: looks[i],
    points: points.map((point) => placePoint(point, frame)),
  }));
  const keys = entries.filter(({ label, points }) => label !== '' && points.length > 0);
  const missing = entries.flatMap(({ points }) => points).filter((point) => !isDrawn(point)).length;
  const why = usable.length === given.length - missing ? 'not finite' : 'not finite, or not positive on a log axis';
  const notes = [
    given.length === 0 && 'No data.',
    missing > 0 && `${count(missing, 'point')} not shown: ${why}.`,
    keys.length > MOST_KEYS && `${keys.length - MOST_KEYS} more series are not named.`,
  ];
  return [
    frame.draw(entries.toSorted((a, b) => a.depth - b.depth).flatMap(({ points, look }) => layersOf(points, look))),
    legendPanel(keys.slice(0, MOST_KEYS)),
    ...notes.filter((note) => note !== false).map(notePanel),
  ];
}
