// A report as one page that needs no script, no network and no installed font for its formulas.
import type { CheckResult, Verdict } from '../../harness/check.js';
import { outcome, type Report } from '../../harness/report.js';
import { articleOf, badgeOf, definitions, warningsOf } from './check.js';
import { diagnosisOf } from './diagnosis.js';
import { exhibitsOf } from './exhibits.js';
import { mathStyle } from './math.js';
import { setterFor } from './prose.js';
import { STYLE } from './style.js';
import { type Content, type Markup, markup } from '../markup.js';
import { distinctNames, slug } from '../safe-names.js';
import { tally, VERDICT_SIGNS } from '../verdict-labels.js';

const POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; font-src data:; img-src data:; base-uri 'none'; form-action 'none'";

/** In the order of the page. The report's own figures and tables come before the first group that needs no attention. */
const GROUPS = [
  'Refuted',
  'Marked false, but not refuted',
  'Refuted, as marked',
  'Inconclusive',
  'Proved',
  'Passed',
  'Skipped',
] as const;
type Group = (typeof GROUPS)[number];

const MEANINGS: Record<Verdict, string> = {
  proved: 'Exact or rigorously enclosed arithmetic covers every case.',
  passed: 'Not refuted, by a test with enough power. This is evidence, and no proof.',
  refuted: 'Shown false by a witness, an exact argument, or a statistical rejection at the stated level.',
  inconclusive: 'Neither passed nor refuted. The finding says what would decide it.',
  skipped: 'The check does not apply, for the reason given.',
};

const MARKED =
  'A marked claim is one that was listed as false beforehand. It is computed like any other, and fails the run unless it is refuted.';

interface Entry {
  check: CheckResult;
  group: Group;
  anchor: string;
}

function groupOf(check: CheckResult): Group {
  if (outcome(check) !== check.verdict)
    return check.verdict === 'refuted' ? 'Refuted, as marked' : 'Marked false, but not refuted';
  return GROUPS.find((group) => group.toLowerCase() === check.verdict) ?? 'Inconclusive';
}

function headline({ verdict, checks }: Report<unknown>): string {
  if (verdict === 'skipped') return 'No check ran';
  const marked = checks.some((check) => groupOf(check) === 'Refuted, as marked');
  return verdict === 'passed' && marked
    ? 'Every claim came out as marked'
    : verdict[0].toUpperCase() + verdict.slice(1);
}

/** What the verdict is on: the claim if there is only one, since "Passed" alone could be taken for more than it is. */
function scopeOf({ checks }: Report<unknown>): Content {
  const [first] = checks;
  if (checks.length !== 1 || first.verdict === 'skipped' || first.knownFalse) return tally(checks);
  // A claim that is not shown to hold must not read as the finding.
  return [['refuted', 'inconclusive'].includes(first.verdict) && 'The claim: ', setterFor(first)(first.claim)];
}

function overviewOf(entries: Entry[], { diagnosis }: Report<unknown>): Markup {
  const rows = entries.map(({ check, group, anchor }) => {
    const set = setterFor(check);
    const settled = outcome(check) === 'passed' || check.verdict === 'proved';
    const measured = diagnosis?.consequences.find((each) => each.check === check.id)?.measured;
    const consequence = group === 'Refuted, as marked' && check.knownFalse?.consequence;
    return markup`<li>${badgeOf(check)}
      <div><a href="#${anchor}">${check.id}</a> ${check.source && markup`<span class="source">${check.source}</span>`}</div>
      <div><p>${set(settled ? check.claim : (measured ?? check.summary))}</p>
      ${consequence && markup`<p><i>Consequence:</i> ${set(consequence)}</p>`}</div></li>\n`;
  });
  return markup`<nav aria-label="Verdicts"><h2>Verdicts</h2><ul>${rows}</ul></nav>`;
}

function sectionsOf(groups: readonly Group[], entries: Entry[]): Content {
  return groups.map((group) => {
    const articles = entries
      .filter((entry) => entry.group === group)
      .map(({ check, anchor }) => articleOf(check, anchor));
    return articles.length > 0 && markup`<section><h2>${group}</h2>\n${articles}</section>\n`;
  });
}

function bodyOf(report: Report<unknown>): Markup {
  const { command, title, verdict, checks, facts, figures, tables } = report;
  const distinct = distinctNames();
  const entries = checks
    .map((check) => ({ check, group: groupOf(check), anchor: distinct(slug(check.id, 'check')) }))
    .sort((a, b) => GROUPS.indexOf(a.group) - GROUPS.indexOf(b.group));
  const settled = GROUPS.indexOf('Proved');
  const used = Object.entries(MEANINGS).filter(([name]) => checks.some((check) => check.verdict === name));
  const set = setterFor(checks.find(({ tex }) => tex) ?? {});
  return markup`<header>
    <p class="muted"><code>spde-check ${command}</code></p>
    <h1>${title}</h1>
    <p class="verdict ${verdict}"><strong>${VERDICT_SIGNS[verdict]} ${headline(report)}</strong> <span>${scopeOf(report)}</span>
    ${checks.some((check) => check.knownFalse) && markup`<small>${MARKED}</small>`}</p>
    ${report.diagnosis && diagnosisOf(report.diagnosis, (id) => entries.find(({ check }) => check.id === id)?.anchor)}
    ${definitions(facts.map(([label, text]) => [label, set(text)]))}
    ${warningsOf(report.warnings)}
    </header>
    <main>
    ${entries.length > 1 && overviewOf(entries, report)}
    ${sectionsOf(GROUPS.slice(0, settled), entries)}
    ${figures.length + tables.length > 0 && markup`<section><h2>Results</h2>${exhibitsOf(report, set)}</section>`}
    ${sectionsOf(GROUPS.slice(settled), entries)}
    </main>
    <footer>${definitions(used)}</footer>`;
}

export function renderHtml(report: Report<unknown>): string {
  const body = bodyOf(report);
  return markup`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${POLICY}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta name="color-scheme" content="light dark">
    <link rel="icon" href="data:,">
    <title>${headline(report)}: ${report.title}</title>
    <style>${mathStyle(body)}${STYLE}</style>
    </head>
    <body>
    ${body}
    </body>
    </html>\n`.source;
}
