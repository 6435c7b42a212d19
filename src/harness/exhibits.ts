// Tables and figures as plain data: a check says what to show, and each output format decides how.

export interface Table {
  /** A short slug, used as a file name. */
  name: string;
  title: string;
  columns: string[];
  rows: (string | number | null)[][];
}

export interface Axis {
  label: string;
  log?: boolean;
}

export interface Series {
  label: string;
  /** `data`: marks joined by a line. `curve`: a line alone. `guide`: a dashed bound or reference slope. `witness`: marks alone, highlighted. */
  style: 'data' | 'curve' | 'guide' | 'witness';
  /** `low` and `high` draw an interval. */
  points: { x: number; y: number; low?: number; high?: number }[];
}

export interface LineFigure {
  kind: 'lines';
  /** A short slug, used as a file name. */
  name: string;
  title: string;
  x: Axis;
  y: Axis;
  series: Series[];
}

/** u(t, x) as colours. */
export interface FieldFigure {
  kind: 'field';
  name: string;
  title: string;
  t: number[];
  x: number[];
  /** Indexed by time and then by place. */
  values: number[][];
}

/** u(x, y) on a rectangle, as colours. */
export interface PlaneFigure {
  kind: 'plane';
  name: string;
  title: string;
  x: number[];
  y: number[];
  /** Indexed by x and then by y. */
  values: number[][];
}

export type Figure = LineFigure | FieldFigure | PlaneFigure;

/** The gap between a guide and its points, as a share of their height on a log axis. */
const CLEARANCE = 0.1;

/** A guide y ∝ x^slope beside `points`. It starts just off the first, on the side where it ends, so that neither hides the other. */
export function slopeGuide(label: string, slope: number, points: readonly { x: number; y: number }[]): Series {
  const [first, last] = [points[0], points[points.length - 1]];
  const [rise, observed] = [slope * Math.log(last.x / first.x), Math.log(last.y / first.y) || 0];
  const gap = CLEARANCE * Math.max(Math.abs(rise), Number.isFinite(observed) ? Math.abs(observed) : 0);
  const start = first.y * Math.exp(rise > observed ? gap : -gap);
  return { label, style: 'guide', points: [first, last].map(({ x }) => ({ x, y: start * (x / first.x) ** slope })) };
}
