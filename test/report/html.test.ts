import { parseHTML } from 'linkedom';
import { describe, expect, it, vi } from 'vitest';
import type { Report } from '../../src/harness/report.js';
import { renderHtml } from '../../src/report/html/page.js';
import { check, MARKED, ORDINARY, range, reportOf, TABLE } from './sample-reports.js';

const texts = (report: Report<unknown>, selector: string) =>
  [...parseHTML(renderHtml(report)).document.querySelectorAll(selector)].map((element) => element.textContent);
const claiming = (tex: string) => reportOf([check('a.b', 'passed', { tex })]);

describe('the page', () => {
  it('puts refutations on top, in the list of verdicts and below it', () => {
    const order = ['limit.linear', 'errata.holder', 'rate.time', 'drift.monotone', 'ou.tail-upper', 'noise.seeds'];
    expect(texts(ORDINARY, 'nav a')).toEqual(order);
    expect(texts(ORDINARY, 'article h3')).toEqual(order);
  });

  it('gives all that is known of a claim', () => {
    const [, erratum, undecided, , lemma] = texts(ORDINARY, 'article');
    for (const part of ['Lemma 3.1', '0.99871', '3.3e-6', '2,000 cases', 'not 512', 'audit --only ou.tail-upper']) {
      expect(lemma).toContain(part);
    }
    for (const part of ['refuted, as marked', 't = 1e-6', ...Object.values(MARKED)]) expect(erratum).toContain(part);
    expect(undecided).toContain('The tails are heavy.');
  });

  it.each([
    [[check('a.b', 'refuted', { knownFalse: MARKED })], '✓ Every claim came out as marked', 'Refuted, as marked'],
    [[check('a.b', 'passed', { knownFalse: MARKED })], '✗ Refuted', 'Marked false, but not refuted'],
    [[check('a.b', 'inconclusive')], '? Inconclusive', 'Inconclusive'],
    [[check('a.b', 'skipped')], '– No check ran', 'Skipped'],
  ])('is headed by the verdict of the run: %#', (checks, ...headings) => {
    expect(texts(reportOf(checks), '.verdict strong, h2')).toEqual(headings);
  });

  it('names the claim beside the verdict when there is only one', () => {
    expect(texts(reportOf([check('a.b', 'passed', { claim: 'It ends.' })]), '.verdict span')).toEqual(['It ends.']);
    expect(texts(reportOf([check('a.b', 'refuted', { claim: 'It ends.' })]), '.verdict span')).toEqual([
      'The claim: It ends.',
    ]);
  });

  it('says what a marked claim is, where there is one', () => {
    expect(texts(ORDINARY, '.verdict')[0]).toContain('listed as false beforehand');
    expect(texts(claiming('x'), '.verdict')[0]).not.toContain('marked');
  });

  it('says in the list of verdicts what depends on a marked claim, once that is refuted', () => {
    const checks = (['refuted', 'passed'] as const).map((verdict) =>
      check(`a.${verdict}`, verdict, { knownFalse: MARKED }),
    );
    expect(texts(reportOf(checks), 'nav li').map((row) => row.includes(MARKED.consequence))).toEqual([false, true]);
  });

  it('sets off the name of each part of a finding', () => {
    const names = (summary: string) => texts(reportOf([check('a.b', 'passed', { summary })]), '.finding i');
    expect(names('Early: holds: well.\nLate: holds.')).toEqual(['Early:', 'Late:']);
    expect(names('It fails: by far.')).toEqual([]);
  });

  it('keeps a value, an interval and a flag on one line, and their text as it is', () => {
    const summary = 'At N = 64 it is 2e-7 in [-0.1, 3e-4]: add --reference-steps.';
    const report = reportOf([check('a.b', 'passed', { summary })]);
    expect(texts(report, '.finding .unbroken')).toEqual(['N = 64', '2e-7', '[-0.1, 3e-4]', '--reference-steps']);
    expect(texts(report, '.finding dd')).toEqual([summary]);
  });

  it('gives the evidence of each part a line, and a long list by its ends', () => {
    const evidence = { 'beta-0.4.localRates': range(20), 'beta-0.4.interval': [1, 2], 'at 0.5': 3 };
    const report = reportOf([check('a.b', 'passed', { evidence })]);
    expect(texts(report, '.method ul')).toHaveLength(2);
    expect(texts(report, '.method li')).toEqual([
      'beta-0.4',
      'local rates 0, 1, 2, …, 18, 19 (20 values)',
      'interval [1, 2]',
      'at 0.5 3',
    ]);
  });

  it('says so when it cuts a long table', () => {
    const report = reportOf([], { tables: [{ ...TABLE, rows: range(600).map((i) => [i]) }] });
    expect(texts(report, 'figure p')[0]).toContain('100 more rows');
  });

  it('is the same from a report that went through JSON', () => {
    expect(renderHtml(JSON.parse(JSON.stringify(ORDINARY)))).toBe(renderHtml(ORDINARY));
  });
});

describe('mathematics in a sentence', () => {
  const saying = (summary: string, tex?: string) => reportOf([check('a.b', 'passed', { summary, tex })]);

  it.each([
    ['H^(3/2), h^0.25.', ['^(3/2)', '^0.25']],
    ['W_k(t) = e^(-λ_k t)', ['_k', '^(-λ_k t)', '_k']],
    ['l^q(L^q) L^∞ 2^-10 (N+1)^-γ |x|^q', ['^q', '^q', '^∞', '^-10', '^-γ', '^q']],
    ['u^2^3 u^(2)^3 u^2.5^3 u^f(x) h^1/2 u^1e-3 u^1.5e3 u^max u^((a)) ^^^', []],
    ['max_error my_a x_max a_b_c r_1.csv out/a_1 __init__', []],
    ['a^(<b>&amp;)\nnext', ['^(<b>&amp;)']],
  ])('raises and lowers only what is plain, and keeps every sign, in %j', (summary, scripts) => {
    expect(texts(saying(summary, 'x'), '.finding sup, .finding sub')).toEqual(scripts);
    expect(texts(saying(summary, 'x'), '.finding dd')).toEqual([summary]);
  });

  it('is left as typed in a claim without a formula', () => {
    expect(texts(saying('L^2 of u_h'), 'sup, sub')).toEqual([]);
  });
});

describe('formulas', () => {
  it('bring only the fonts that they use', () => {
    const fonts = (report: Report<unknown>) => renderHtml(report).match(/(?<=@font-face\{font-family:KaTeX_)\w+/g);
    expect(fonts(reportOf([check('a.b', 'passed')]))).toBeNull();
    expect(fonts(claiming('x + 1'))).toEqual(['Main', 'Math']);
    expect(fonts(claiming(String.raw`\mathbb{E}\sum 1`))).toEqual(['Main', 'AMS', 'Size2']);
  });

  it.each([String.raw`\begin{align}a&=b\\c&=d\end{align}`, '$a<b$', String.raw`\[a \tag{1}\]`, 'τ ≤ 1'])(
    'set %s',
    (tex) => {
      expect(texts(claiming(tex), '.katex-html')).toHaveLength(1);
    },
  );

  it.each([
    String.raw`\frac{1`,
    String.raw`\unknown <b>`,
    String.raw`\href{javascript:alert(1)}{x}`,
    String.raw`\htmlStyle{position:fixed}{x}`,
    String.raw`\def\a{\a\a}\a`,
    String.raw`\message{chatter}`,
    '{'.repeat(3000),
    'x'.repeat(5000),
  ])('fall back to text, in silence: %#', (tex) => {
    const spies = [vi.spyOn(console, 'log'), vi.spyOn(console, 'warn')];
    expect(texts(claiming(tex), 'pre, .katex')).toEqual([tex]);
    expect(spies.flatMap((spy) => spy.mock.calls)).toEqual([]);
    vi.restoreAllMocks();
  });
});
