// Mathematics within a sentence is written for a terminal, as in H^(3/2) or W_k. The page raises and lowers it.
import { type Content, markup } from '../markup.js';

/** Only what can be read in one way: u^2^3, u^f(x), h^1/2, max_error and run_1.csv all stay as they are. */
const POWER =
  /(?<=[\p{L}\p{N})|‖])(?<!\^-?[\p{L}\p{N}.]+|\^\([^()]*\))\^(?:\([^()^\n]{1,24}\)|-?(?:\d+(?:\.\d+)?|\p{L}|∞))/u;
/** A space of functions, as in l^q(L^q): its bracket is no part of the exponent. */
const SPACE = /(?<=(?<![\p{L}\p{N}_^])[lLH])\^[\p{L}\d∞](?=\()/u;
const INDEX = /(?<=(?<![\p{L}\p{N}_/\\.])\p{L})_[\p{L}\d](?!\/)/u;
const SCRIPT = new RegExp(
  `((?:${POWER.source}(?!\\(|/\\d)|${SPACE.source}|${INDEX.source})(?![\\p{L}\\p{N}_^]|\\.[\\p{L}\\d]))`,
  'u',
);

const NUMBER = String.raw`-?\d[\d.]{0,9}(?:e-?\d{1,3})?`;
/** What a line must not break within: N = 64, [0.2, 0.3], 1e-9 and --only. Each is short enough for a phone. */
const UNBROKEN = new RegExp(
  String.raw`(?<![\p{L}\p{N}.-])(\p{L}{1,5} [=<>≤≥] ${NUMBER}|\[${NUMBER}, ${NUMBER}\]|[\d.]{1,10}e-\d{1,3}|--[a-z-]{1,20})`,
  'u',
);

/** How to set a piece of text. */
export type Setter = (text: string) => Content;

export const asTyped: Setter = (text) =>
  text.split(UNBROKEN).map((part, i) => (i % 2 === 0 ? part : markup`<span class="unbroken">${part}</span>`));

/** The signs that the layout replaces stay in the page, unseen, so that copied text is what was typed. */
function script(typed: string): Content {
  const [, opening, inner, closing] = /^([_^]\(?)(.*?)(\)?)$/su.exec(typed)!;
  const unseen = (signs: string): Content => signs !== '' && markup`<span class="typed">${signs}</span>`;
  const content = [unseen(opening), prose(inner), unseen(closing)];
  return opening === '_' ? markup`<sub>${content}</sub>` : markup`<sup>${content}</sup>`;
}

export function prose(text: string): Content {
  return text.split(SCRIPT).map((part, i) => (i % 2 === 0 ? asTyped(part) : script(part)));
}

/** A claim that comes with a formula is mathematics. In any other, ^ and _ may be part of a name. */
export function setterFor({ tex }: { tex?: string }): Setter {
  return tex ? prose : asTyped;
}
