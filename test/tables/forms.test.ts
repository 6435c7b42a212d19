import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { auditTable } from '../../src/api/order/report.js';
import { FIXTURES, forms } from './forms.js';

const readable = forms.filter(({ refusal }) => !refusal);

function reading(input, options) {
  const { result, checks } = auditTable(input, options);
  const total = (field) => checks.reduce((sum, { evidence }) => sum + Number(evidence?.[field] ?? 0), 0);
  return { orders: result.series.map(({ order }) => order), rates: total('checked'), wrong: total('wrong') };
}

describe('tables as people keep them', () => {
  it.each(readable)('reads $name', ({ text, options, orders, rates = 0, wrong = 0, names, spread = false }) => {
    const { result, verdict } = auditTable(text, options);
    // Some forms print the same errors with fewer digits, which moves the order by up to 0.01.
    const near = orders.map((order) => expect.toSatisfy((found) => Math.abs(found - order) < 0.01));
    expect(reading(text, options)).toEqual({ orders: near, rates, wrong });
    expect(verdict).toBe(wrong > 0 ? 'refuted' : 'passed');
    expect(names && result.series.map(({ name }) => name)).toEqual(names);
    expect(result.series.every(({ levels }) => levels[0].standardError !== null)).toBe(spread);
  });

  it.each(forms.filter(({ refusal }) => refusal))('refuses $name', ({ text, refusal }) => {
    expect(() => auditTable(text)).toThrow(
      expect.objectContaining({ name: 'InputError', message: expect.stringContaining(refusal) }),
    );
  });
});

describe('ordinary variants', () => {
  const isMarkup = (text) => /\\|^[[{]/.test(text);
  const variants = {
    'spaces, Windows line ends and no last one': (text) => text.trimEnd().replaceAll('\n', '  \r\n'),
    'empty lines between the rows': (text) => text.replaceAll('\n', '\n\n'),
    'a title': (text) => (isMarkup(text) ? text : `Results of run 3\n\n${text}`),
    'upper case': (text) => (isMarkup(text) || text.includes('<') ? text : text.toUpperCase()),
    'lower case': (text) => (isMarkup(text) ? text : text.toLowerCase()),
  };
  const attempt = (input, options) => {
    try {
      return reading(input, options);
    } catch (error) {
      return String(error);
    }
  };
  const all = (change) =>
    Object.fromEntries(readable.map(({ name, text, options }) => [name, attempt(change(text), options)]));
  const unchanged = all((text) => text);
  it.each(Object.entries(variants))('reads every form alike with %s', (_, vary) => {
    expect(all(vary)).toEqual(unchanged);
  });

  const csv = readFileSync(new URL('plain.csv', FIXTURES), 'utf8');
  it.each([
    ['tabs', csv.replaceAll(',', '\t')],
    ['semicolons and decimal commas', csv.replaceAll(',', ';').replaceAll('.', ',')],
    ['tabs and decimal commas', csv.replaceAll(',', '\t').replaceAll('.', ',')],
    ['quoted decimal commas', csv.replace(/[^,\n]+/g, (cell) => `"${cell.replace('.', ',')}"`)],
    ['a space after each comma', csv.replaceAll(',', ', ')],
    ['empty columns on both sides', csv.replace(/.+/g, ',$&,,')],
    ['rows of empty cells', csv.replaceAll('\n', '\n,\n')],
    ['colour codes', csv.replace(/0\.0\d+$/gm, '\x1b[32m$&\x1b[0m')],
    ['a byte-order mark', Buffer.from(`\ufeff${csv}`)],
    ['UTF-16 and a byte-order mark', Buffer.from(`\ufeff${csv}`, 'utf16le')],
    ['big-endian UTF-16 and no mark', Buffer.from(csv, 'utf16le').swap16()],
    ['old Mac line ends', csv.replaceAll('\n', '\r')],
    ['a Windows code page', Buffer.from(`Größe \x96 Übersicht\n${csv.replace('error', 'Fehler (µm)')}`, 'latin1')],
  ])('reads plain.csv with %s', (_, input) => {
    expect(reading(input, {})).toEqual(reading(csv, {}));
  });
});
