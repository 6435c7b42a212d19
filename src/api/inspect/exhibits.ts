// What the report of `inspect` shows: the field, the noise's spectrum, and the drift.
import type { Figure, Series, Table } from '../../harness/exhibits.js';
import { ouModeVariance } from '../../noise/ou.js';
import type { Examination } from '../../recordings/examine.js';
import { rangeOf } from '../../recordings/frames/batches.js';
import { CONFIDENCE, type InspectResult } from './result.js';

type Estimates = InspectResult['estimates'];

/** The most frames and points in a picture, and the digits that its colours can show. */
const [FRAMES, POINTS, DIGITS] = [200, 128, 4];

const evenly = (length: number, most: number): number[] =>
  Array.from({ length: Math.min(length, most) }, (_, i) =>
    Math.round((i * (length - 1)) / Math.max(Math.min(length, most) - 1, 1)),
  );

function fieldFigure({ film: { stretches, grid, dt, stride, valuesAt } }: Examination): Figure {
  const [{ frames, first, path }, indices] = [stretches[0], evenly(grid.n, POINTS)];
  const [x, y] = grid.axes.map(({ points }) => indices.map((j) => points[j]));
  const [timeOf, short] = [
    (frame: number): number => (first / stride + frame) * dt,
    (u: number): number => Number(u.toPrecision(DIGITS)),
  ];
  if (y) {
    const last = valuesAt(frames - 1);
    const values = indices.map((i) => indices.map((j) => short(last[grid.pointAt([i, j])])));
    return { kind: 'plane', name: 'field', title: `Path ${path} at time ${short(timeOf(frames - 1))}`, x, y, values };
  }
  const shown = evenly(frames, FRAMES);
  const values = shown.map(valuesAt).map((frame) => indices.map((j) => short(frame[j])));
  return { kind: 'field', name: 'field', title: `Path ${path} of the recording`, t: shown.map(timeOf), x, values };
}

function spectrumFigure({ film, declared, resolved, spectrum }: Examination, estimates: Estimates): Figure[] {
  const modes =
    film.stretches[0].frames < 3
      ? []
      : spectrum().filter(({ isBand, seen, eigenvalue }) => isBand && seen.value > 0 && eigenvalue > 0);
  if (modes.length === 0) return [];
  const series: Series[] = [
    {
      label: 'recorded',
      style: 'data',
      points: modes.map(({ eigenvalue, seen }) => {
        const [low, high] = rangeOf(seen, 1 - CONFIDENCE);
        return { x: eigenvalue, y: seen.value, ...(low > 0 && high < Infinity && { low, high }) };
      }),
    },
  ];
  const [diffusion, sigma] = [
    declared.diffusion ?? estimates.diffusion?.value,
    declared.sigma ?? estimates.sigma?.value,
  ];
  if (diffusion && diffusion > 0 && sigma) {
    const damping = 'lack' in resolved ? 0 : Math.max(-resolved.motion.slope.mean, 0);
    const least = Math.min(...modes.map(({ seen }) => seen.value)) / 100;
    const points = modes
      .map(({ eigenvalue, due }) => ({
        x: eigenvalue,
        y: ((sigma ** 2 * due) / film.dt) * ouModeVariance(diffusion * eigenvalue + damping, film.dt),
      }))
      .filter(({ y }) => y > least);
    const whose = declared.sigma === undefined || declared.diffusion === undefined ? 'estimated' : 'declared';
    if (points.length > 0) series.push({ label: `the ${whose} equation, solved exactly`, style: 'guide', points });
  }
  const title = 'The spectrum of the noise between two frames. Correct schemes differ in the fast modes';
  return [
    {
      kind: 'lines',
      name: 'spectrum',
      title,
      x: { label: 'eigenvalue λ of the mode', log: true },
      y: { label: 'variance of the innovation', log: true },
      series,
    },
  ];
}

function driftFigure({ declared }: Examination, { drift }: Estimates): Figure[] {
  if (!drift) return [];
  const points = drift.u.map((x, i) => ({
    x,
    y: drift.value[i],
    low: drift.interval[i][0],
    high: drift.interval[i][1],
  }));
  const series: Series[] = [{ label: 'estimated', style: 'data', points }];
  if (declared.drift)
    series.push({
      label: `declared: ${declared.drift.expression}`,
      style: 'guide',
      points: drift.u.map((x) => ({ x, y: declared.drift!.f(x) })),
    });
  return [
    {
      kind: 'lines',
      name: 'drift',
      title: 'The drift over the recorded values',
      x: { label: 'u' },
      y: { label: 'f(u)' },
      series,
    },
  ];
}

export const figuresOf = (examination: Examination, estimates: Estimates): Figure[] => [
  fieldFigure(examination),
  ...spectrumFigure(examination, estimates),
  ...driftFigure(examination, estimates),
];

export function estimatesTable({ declared }: Examination, { diffusion, sigma, drift }: Estimates): Table[] {
  const isPolynomial = declared.drift?.coefficients !== undefined;
  const rows: Table['rows'] = [
    ...(diffusion ? [['diffusion', diffusion.value, ...diffusion.interval, declared.diffusion ?? null]] : []),
    ...(sigma ? [['sigma', sigma.value, ...sigma.interval, declared.sigma ?? null]] : []),
    ...(drift?.coefficients ?? []).map((value, power) => [
      `drift: ${['constant', 'factor of u'][power] ?? `factor of u^${power}`}`,
      value,
      ...drift!.intervals[power],
      isPolynomial ? (declared.drift!.coefficients![power] ?? 0) : null,
    ]),
  ];
  const columns = ['quantity', 'estimate', 'low', 'high', 'declared'].slice(
    0,
    rows.some((row) => row[4] !== null) ? 5 : 4,
  );
  const title = `Estimates, with ${100 * CONFIDENCE}% intervals that allow for the unknown scheme`;
  return rows.length > 0
    ? [{ name: 'estimates', title, columns, rows: rows.map((row) => row.slice(0, columns.length)) }]
    : [];
}
