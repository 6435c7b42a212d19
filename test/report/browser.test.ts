import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, BrowserContextOptions } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import type { Report } from '../../src/harness/report.js';
import { renderHtml } from '../../src/report/html/page.js';
import { scratch } from '../support/cli.js';
import { AWKWARD, HOSTILE_REPORT, ORDINARY, reportOf } from './sample-reports.js';

const executablePath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  .find(existsSync);

const PHONE = { viewport: { width: 375, height: 700 } };

/** WCAG's contrast ratio of two CSS colours given as rgb(). */
function contrast(...colours: string[]) {
  const [a, b] = colours.map((colour) => {
    const channels = colour.match(/\d+/g)!.map((value) => Number(value) / 255);
    const [red, green, blue] = channels.map((c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4));
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  });
  return Math.max(a / b, b / a);
}

describe.runIf(executablePath !== undefined || process.env.CI)('the page in Chromium', () => {
  let browser: Browser;
  beforeAll(async () => {
    const { chromium } = await import('playwright-core');
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  });
  afterAll(() => browser?.close());

  async function open(html: string, options: BrowserContextOptions = {}) {
    const file = join(scratch(), 'report.html');
    writeFileSync(file, html);
    const [url, page, troubles] = [pathToFileURL(file).href, await browser.newPage(options), [] as string[]];
    onTestFinished(() => page.close());
    page.on('console', (message) => troubles.push(message.text()));
    page.on('pageerror', (error) => troubles.push(error.message));
    page.on(
      'request',
      (request) => request.url() === url || request.url().startsWith('data:') || troubles.push(request.url()),
    );
    await page.goto(url);
    await page.evaluate(() => document.fonts.ready);
    return { page, troubles };
  }

  it.each<[string, Report<unknown>, number]>([
    ['ordinary', ORDINARY, 3],
    ['hostile', HOSTILE_REPORT, 4],
    ['awkward', reportOf([], { figures: AWKWARD }), AWKWARD.length],
  ])('fits a phone, offline and without errors, with all its plots: %s', async (_, report, plots) => {
    const { page, troubles } = await open(renderHtml(report), PHONE);
    const seen = await page.evaluate(() => {
      const svgs = [...document.querySelectorAll<SVGSVGElement>('figure svg')];
      const cutOff = svgs.flatMap((svg) =>
        [...svg.querySelectorAll('text')].filter((text) => {
          const [inner, outer] = [text.getBoundingClientRect(), svg.getBoundingClientRect()];
          // A pixel of slack: a line's box is taller than its letters.
          return Math.max(outer.left - inner.left, inner.right - outer.right, inner.bottom - outer.bottom) > 1;
        }),
      );
      return {
        width: document.documentElement.scrollWidth,
        plots: svgs.length,
        cutOff: cutOff.map((text) => text.textContent),
        smallText: svgs.some((svg) => parseFloat(getComputedStyle(svg).fontSize) * svg.getScreenCTM()!.a < 11),
        foreign: document.querySelectorAll('script, img, body style').length,
        deadLinks: [...document.links].filter((link) => !document.getElementById(link.hash.slice(1))).length,
      };
    });
    expect(seen).toEqual({ width: 375, plots, cutOff: [], smallText: false, foreign: 0, deadLinks: 0 });
    expect(troubles).toEqual([]);
  });

  it('loads a font of its own for every letter of a formula', async () => {
    const tex = String.raw`\mathbb{E}\mathcal{F}\mathscr{L}\mathfrak{g}\mathbf{v}\boldsymbol{x}\mathit{f}\mathsf{T}\mathtt{t}
      \int\big(\Big(\bigg(\Bigg( x \lesssim 1`;
    const { page } = await open(renderHtml(reportOf([{ ...ORDINARY.checks[1], tex }])));
    const statuses = await page.evaluate(() => [...document.fonts].map((font) => font.status));
    expect(statuses).toEqual(Array(15).fill('loaded'));
  });

  it('is legible in light, dark and print', async () => {
    const { page } = await open(renderHtml(ORDINARY));
    const papers = [];
    for (const [media, colorScheme] of [
      ['screen', 'light'],
      ['screen', 'dark'],
      ['print', 'dark'],
    ] as const) {
      await page.emulateMedia({ media, colorScheme });
      const { paper, inks } = await page.evaluate(() => {
        const all = (selector: string) =>
          [...document.querySelectorAll(selector)].map((each) => getComputedStyle(each));
        const lines = all('[aria-label="line"]').map((style) => style.stroke);
        const inks = [
          ...all('body *').map((style) => style.color),
          ...all('text').map((style) => style.fill),
          ...lines,
        ];
        return { paper: getComputedStyle(document.body).backgroundColor, inks: [...new Set(inks)] };
      });
      // 4.5 is WCAG's least contrast for text.
      expect(inks.filter((ink) => !(contrast(ink, paper) >= 4.5))).toEqual([]);
      papers.push(paper === 'rgb(255, 255, 255)');
    }
    expect(papers).toEqual([true, false, true]);
  });

  it('would not run a script that got in', async () => {
    const { page, troubles } = await open(renderHtml(ORDINARY).replace('<main>', '<script>document.title=""</script>'));
    expect(await page.title()).toBe('Refuted: A made-up audit');
    expect(troubles.join()).toContain('Content Security Policy');
  });
});
