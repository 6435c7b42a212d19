// Vectors as MATLAB, Octave and R print them, each rewritten as one line: `name = 1 2 3`.
import { isNumeric } from './number.js';

const NAME = /^\s*(?:([a-z][\w.]{0,40}) =|([a-z][\w.$]{0,40}))\s*$/i;
/** MATLAB's common factor, and its mark of a wrapped row. */
const FACTOR = /^\s*1\.0+(e[+-]\d+) \*\s*$/i;
const WRAP = /^\s*Columns? \d+(?: (?:through|and) \d+)?:?\s*$/i;
/** R opens each line of a vector with the index of its first entry. */
const INDEX = /^\s*\[\d+\] /;

const numbersIn = (line: string): string[] | undefined => {
  const words = line.replace(INDEX, '').trim().split(/\s+/);
  return words.every((word) => word === 'NA' || isNumeric(word)) ? words : undefined;
};

/** Multiplies the rows under each common factor by it. */
function applyFactors(lines: string[]): void {
  let exponent: string | undefined;
  lines.forEach((line, i) => {
    const factor = FACTOR.exec(line);
    if (factor) [exponent, lines[i]] = [factor[1], ''];
    else if (exponent && numbersIn(line)) lines[i] = line.replace(/(?<=\d)(?!\S)/g, exponent);
    else if (line.trim() !== '' && !WRAP.test(line)) exponent = undefined;
  });
}

export function joinVectors(lines: string[]): void {
  applyFactors(lines);
  for (let i = 0; i < lines.length; i++) {
    const [, assigned, asked] = NAME.exec(lines[i]) ?? [];
    if (!assigned && !(asked && INDEX.test(lines[i + 1] ?? ''))) continue;
    const rows: string[][] = [];
    let [end, wraps] = [i + 1, 0];
    for (; end < lines.length; end++) {
      if (WRAP.test(lines[end])) wraps++;
      else if (lines[end].trim() !== '') {
        const row = numbersIn(lines[end]);
        if (!row) break;
        rows.push(row);
      }
    }
    const matrix = assigned && rows.length > Math.max(wraps, 1) && rows.some(({ length }) => length > 1);
    if (matrix || rows.flat().length < 2) continue;
    lines.fill('', i, end);
    lines[i] = `${assigned ?? asked} = ${rows.flat().join(' ')}`;
  }
  lines.forEach((line, i) => (lines[i] = line.replace(INDEX, '')));
}
