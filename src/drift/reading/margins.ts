// What stands beside a displayed formula, and is copied with it: its number, and a remark on the range.
import { InputError } from '../../errors.js';
import { isComparison } from '../formula.js';
import { is, isGroup, isValue, type Item, spell } from './brackets.js';

const GAP = String.raw`(?:\s{2,}|\t|\s*(?:,|\\q?quad|\\hfill|\\eqno)(?:\s|\\[,;:! ]|\\q?quad)*)`;
const LABEL = String.raw`[([](?:[A-Z]\.?)?[1-9]\d*(?:\.\d+)*[a-z]?[)\]]`;
const ALL_REALS = String.raw`(?:(?:\\forall|∀|\\text\{\s*for(?: all)?\s*\}|for(?: all)?)\s*)?\\?\p{L}+\s*(?:\\in|∈)\s*(?:\\mathbb\s*\{?R\}?|\\R|[ℝR])`;
const [AFTER, BEFORE] = [
  // A sign or a function before the gap would make the bracket its operand.
  new RegExp(
    String.raw`(?<=[\p{N})\]}|.]|(?<![a-zA-Z])\p{L}|\\(?:var)?p[hs]i)${GAP}(?:${LABEL}|${ALL_REALS})[\s.,$]*$`,
    'u',
  ),
  new RegExp(String.raw`^\s*${LABEL}(?:\s{2,}|\t|\s*\\q?quad|\s(?=[^=]*=[^=]))(?!\s*[*/^])`, 'u'),
];

/** Drops an equation's number where a wide gap or a comma sets it apart, and "for all real u". */
export function withoutMargins(text: string): string {
  const shorter = text.replace(AFTER, '').replace(BEFORE, '');
  return shorter === text ? text : withoutMargins(shorter);
}

const holdsComparison = (items: readonly Item[]): boolean => items.some(({ text }) => isComparison(text));

export const RANGE_REMARK =
  'A formula must hold for all real values, so it cannot be restricted to a range. Remove the range, or give the other pieces with where(condition, a, b). An indicator needs a * before it.';

/** Refuses a bracket at either end that only a space joins to the formula, if it is as likely a remark as a factor. */
export function checkMargins(items: readonly Item[]): void {
  const [first, second, before, last] = [0, 1, -2, -1].map((at) => items.at(at));
  const ends = [
    second?.spaced && (isValue(second) || second.kind === 'function') && first,
    last?.spaced && isValue(before) && last,
  ];
  for (const end of ends) {
    if (end && isGroup(end) && end.text !== '{' && new RegExp(`^${LABEL}$`).test(spell([end]))) {
      throw new InputError(
        `${spell([end])} may be the number of the equation or a factor. Remove it, or join it with *.`,
      );
    }
  }
  const comma = items.findIndex((item) => is(item, ','));
  const bracketed =
    ends[1] && isGroup(last) && last.text === '(' && before!.text !== '1' && holdsComparison(last.items);
  if (bracketed || (comma > 0 && holdsComparison(items.slice(comma)))) throw new InputError(RANGE_REMARK);
}
