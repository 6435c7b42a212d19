import { inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { XMLValidator } from 'fast-xml-parser';
import { describe, expect, it } from 'vitest';
import { slopeGuide } from '../../src/harness/exhibits.js';
import { fitScale } from '../../src/report/plot/scale.js';
import { renderSvg } from '../../src/report/plot/figure.js';
import { AWKWARD, errors, field, HOSTILE_REPORT, lines, ORDINARY, range } from './sample-reports.js';

const scale = (values: number[], log: boolean) => fitScale(values, { log, padding: 0.05, room: () => 8 });

describe('an axis', () => {
  it.each([
    [[0, 1], false, '0 0.2 0.4 0.6 0.8 1'],
    [[-3e-7, 2e-7], false, '−3×10⁻⁷ −2×10⁻⁷ −10⁻⁷ 0 10⁻⁷ 2×10⁻⁷'],
    [[128, 256, 1024], true, '128 256 512 1024'],
    [[2 ** -9, 2 ** -7], true, '2⁻⁹ 2⁻⁸ 2⁻⁷'],
    [[0.009, 0.11], true, '0.01 0.02 0.05 0.1'],
    [[3e-5, 0.2, 0, -1], true, '10⁻⁴ 10⁻³ 10⁻² 10⁻¹'],
    [[0.0035, 0.018], true, '0.004 0.006 0.01'],
    [[100, 130], true, '100 105 110 115 120 125 130'],
    [[-2, 0], true, '−2 −1.5 −1 −0.5 0'],
  ])('over %j, log %s, is marked %s', (values, log, labels) => {
    expect(scale(values, log).ticks.map(({ label }) => label)).toEqual(labels.split(' '));
  });

  it('puts ticks where their values are', () => {
    const { place, ticks } = scale([1e-4, 1], true);
    expect(ticks[2]).toEqual({ label: '10⁻²', at: place(0.01) });
    expect(place(0.01)).toBeCloseTo(0.5, 12);
  });

  it('holds any doubles, and has distinct ticks', () => {
    const neighbours = fc.tuple(fc.double(), fc.double({ min: -17, max: 1 })).map(([a, e]) => [a, a * (1 + 10 ** e)]);
    fc.assert(
      fc.property(fc.oneof(fc.array(fc.double(), { maxLength: 3 }), neighbours), fc.boolean(), (values, log) => {
        const { place, ticks } = scale(values, log);
        const shown = values.filter((value) => Number.isFinite(value) && (!log || value > 0));
        expect(shown.map(place).filter((at) => !(at >= 0 && at <= 1))).toEqual([]);
        expect(ticks.length).toBeGreaterThan(0);
        expect(new Set(ticks.map(({ label }) => label)).size).toBe(ticks.length);
      }),
      { seed: 1, numRuns: 2000 },
    );
  });
});

describe('a reference slope', () => {
  it.each([0.25, 0.5, 1])('of %d has that slope, and keeps clear of errors of order 1/2', (slope) => {
    const points = errors(1, 0.5);
    const [a, b] = slopeGuide('', slope, points).points;
    expect(Math.log(b.y / a.y) / Math.log(b.x / a.x)).toBeCloseTo(slope, 12);
    const gaps = [Math.log(a.y / points[0].y), Math.log(b.y / points.at(-1)!.y)];
    expect(gaps.every((gap) => gap > 0.05) || gaps.every((gap) => gap < -0.05)).toBe(true);
  });
});

describe('an SVG file', () => {
  it.each([...ORDINARY.figures, ...AWKWARD, ...HOSTILE_REPORT.figures])('is well formed and small: %#', (figure) => {
    const svg = renderSvg(figure);
    expect(XMLValidator.validate(svg)).toBe(true);
    expect(svg.replace(/base64,[^"]*/g, '')).not.toMatch(/NaN|Infinity|undefined|<script|<style|var\(/);
    expect(svg.length).toBeLessThan(60_000);
  });

  it('carries its title, axis labels and legend', () => {
    const texts = renderSvg(ORDINARY.figures[0]).match(/(?<=<text[^>]*>)[^<]+/g);
    expect(texts).toEqual(expect.arrayContaining(['errors', 'time step τ', 'error', 'final L² error', 'slope 1/4']));
  });

  it('draws a power law as a straight line on log axes', () => {
    const svg = renderSvg(lines([{ label: 'a', style: 'data', points: errors(1, 0.5) }], true));
    const path = /aria-label="line".*? d="M([^"]*)"/.exec(svg)![1].split('L');
    const [a, b, c] = path.map((point) => point.split(',').map(Number));
    // Coordinates are cut to hundredths.
    for (const i of [0, 1]) expect(b[i] - a[i]).toBeCloseTo(c[i] - b[i], 1);
    expect([b[0] < a[0], b[1] > a[1]]).toEqual([true, true]);
  });

  it.each(['data', 'curve', 'guide', 'witness'] as const)('tells %s series apart without colour', (style) => {
    const svg = renderSvg(lines(range(4).map(() => ({ label: 'a', style, points: errors(1, 1) }))));
    const keys = svg.replace(/#\w+/g, '').match(/(?<=<g transform="[^"]*" text-anchor="middle">).*?(?=<text)/g)!;
    expect(new Set(keys.slice(-4)).size).toBe(4);
  });

  it('says how many points it left out', () => {
    expect(renderSvg(AWKWARD[4])).toContain('3 points not shown');
  });

  it('keeps the one spike of a long series', () => {
    const points = range(200_000).map((x) => ({ x, y: x === 123_457 ? 1 : 0 }));
    const svg = renderSvg(lines([{ label: 'a', style: 'curve', points }]));
    expect(new Set(/aria-label="line".*? d="([^"]*)"/.exec(svg)![1].match(/,[\d.]+/g)).size).toBe(2);
    expect(svg.length).toBeLessThan(30_000);
  });

  it('draws a field with time to the right and x upward, at uneven times too', () => {
    const svg = renderSvg({ ...field(3, 2, (t, x) => 2 * t + 3 * x), t: [0, 0.9, 1] });
    const png = Buffer.from(/base64,([^"]*)/.exec(svg)![1], 'base64');
    const width = png.readUInt32BE(16);
    const pixels = inflateSync(png.subarray(png.indexOf('IDAT') + 4));
    const values = [pixels.at(-width), pixels.at(-width >> 1), pixels.at(-1), pixels[1], pixels[width]];
    expect(values.map((shade) => Math.round((5 * shade!) / 63))).toEqual([0, 1, 2, 3, 5]);
  });

  it('keeps a large field of pure noise under 100 kB', () => {
    const noise = (t: number, x: number) => (1e6 * Math.sin(1e3 * t + 77 * x)) % 1;
    expect(renderSvg(field(1000, 500, noise)).length).toBeLessThan(100_000);
  });
});
