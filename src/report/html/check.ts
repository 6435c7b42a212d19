// One check on the page: the claim, what was found, and what that rests on.
import type { CheckResult } from '../../harness/check.js';
import { show } from '../../text.js';
import { evidenceOf } from '../evidence-text.js';
import { manualLine } from '../manual-text.js';
import { exhibitsOf } from './exhibits.js';
import { typeset } from './math.js';
import { asTyped, type Setter, setterFor } from './prose.js';
import { type Content, type Markup, markup } from '../markup.js';
import { VERDICT_SIGNS, verdictLabel } from '../verdict-labels.js';

/** The class that colours a check. A claim marked as false has one of its own when refuted, and alarms when not. */
function toneOf({ verdict, knownFalse }: CheckResult): string {
  if (!knownFalse || verdict === 'skipped' || verdict === 'inconclusive') return verdict;
  return verdict === 'refuted' ? 'marked' : 'refuted';
}

export function badgeOf(check: CheckResult): Markup {
  return markup`<span class="badge ${toneOf(check)}">${VERDICT_SIGNS[check.verdict]}&nbsp;${verdictLabel(check)}</span>`;
}

/** Labelled lines; those without content are left out. */
export function definitions(entries: [string, Content][]): Content {
  const given = entries.filter(([, content]) => content !== undefined && content !== false && content !== '');
  return (
    given.length > 0 && markup`<dl>${given.map(([label, text]) => markup`<dt>${label}</dt><dd>${text}</dd>\n`)}</dl>`
  );
}

export function warningsOf(warnings: readonly string[] = []): Content {
  return warnings.map((warning) => markup`<p class="warning"><strong>Warning.</strong> ${warning}</p>\n`);
}

/** A line for each part of the claim. */
function evidenceLines(check: CheckResult): Content {
  const data = evidenceOf(check);
  const lines = [...new Set(data.map(({ part }) => part))].map((name) => {
    const items = data
      .filter(({ part }) => part === name)
      .map(({ label, text }) => markup`<li><span class="muted">${label}</span> ${text}</li>`);
    return markup`<ul>${name && markup`<li><b>${name}</b></li>`}${items}</ul>`;
  });
  return lines.length > 0 && lines;
}

/** A paragraph a line. Where there are several, each is about one part of the claim, which it names before a colon. */
function paragraphsOf(text: string, set: Setter): Content {
  const lines = text.split(/(?<=\n)/);
  const named = lines.length > 1 && lines.every((line) => line.includes(': '));
  return lines.map((line) => {
    const end = named ? line.indexOf(': ') + 1 : 0;
    return markup`<p>${named && markup`<i>${set(line.slice(0, end))}</i>`}${set(line.slice(end))}</p>`;
  });
}

export function articleOf(check: CheckResult, anchor: string): Markup {
  const { id, source, claim, tex, summary, counterexample, knownFalse, level, power, reduced, replay } = check;
  const set = setterFor(check);
  const lines = (text?: string): Content => text && paragraphsOf(text, set);
  return markup`<article id="${anchor}" class="${toneOf(check)}">
    <div class="statement">
    <header>${badgeOf(check)} <h3>${id}</h3> ${source && markup`<span class="source">${source}</span>`}</header>
    <p class="claim">${set(claim)}</p>
    ${tex && typeset(tex)}
    </div>
    <div class="finding">${definitions([
      ['Correction', lines(knownFalse?.correction)],
      ['Consequence', lines(knownFalse?.consequence)],
      [check.verdict === 'skipped' ? 'Reason' : 'Finding', lines(summary)],
      ['Counterexample', counterexample && markup`<code>${asTyped(counterexample)}</code>`],
    ])}</div>
    ${warningsOf(check.warnings)}
    ${exhibitsOf(check, set)}
    <div class="method">${definitions([
      ['Evidence', evidenceLines(check)],
      ['Level', level !== undefined && `${show(level, 2)} (the chance of a false alarm allowed)`],
      ['Power', lines(power)],
      ['Reduced sizes', lines(reduced)],
      ['Manual', manualLine(check)],
      ['Replay', replay && markup`<code class="command">${asTyped(replay)}</code>`],
    ])}</div>
    </article>\n`;
}
