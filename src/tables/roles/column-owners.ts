// Which column of errors a column of rates or of standard errors belongs to.
import type { Column } from './column.js';
import { wordsOf } from '../column-names.js';
import { agreement } from './printed-rates.js';
import type { Levels } from './column-traits.js';

const OF_CONVERGENCE =
  /^(observed|estimated|experimental|empirical|numerical|computed|measured|fitted|local|spatial|temporal|space|time|strong|weak|decay|reduction)$/;

/** The words of a name that tell one norm or method from another. */
function subject({ name }: Column): string[] {
  return wordsOf(name)
    .split(' ')
    .filter((word) => !/^(errors?|err|e|rates?|orders?|standard|std|se)$/.test(word));
}

/** The columns among `measured` that `column` may belong to, the likeliest first. */
export function ownersOf(column: Column, columns: readonly Column[], measured: readonly Column[]): Column[] {
  const at = (each: Column): number => columns.indexOf(each);
  if (column.bracketed) return [columns[at(column) - 1]];
  const words = subject(column);
  const shared = measured.map(subject).map((own) => (own.every((word) => words.includes(word)) ? own.length : 0));
  const namesakes = measured.filter((_, i) => shared[i] > 0 && shared[i] === Math.max(...shared));
  if (namesakes.length === 1) return namesakes;
  // As many rates as errors pair off in order, whether they alternate or stand in two groups.
  const alike = columns.filter(({ role, bracketed }) => role === column.role && !bracketed);
  if (alike.length === measured.length) return [measured[alike.indexOf(column)]];
  const left = measured.filter((each) => at(each) < at(column));
  const since = left.filter((each) => at(each) > at(alike[alike.indexOf(column) - 1]));
  return left.length === 0 ? [...measured] : (since.length > 0 ? since : left).toReversed();
}

/**
 * Whether a column that no errors explain may be a ratio or a rate of something else, such as "acceptance rate" or a
 * "ratio" of two methods. Rates between levels leave one level without; these have a number at every level.
 */
function mayBeUnrelated(rates: Column, columns: readonly Column[], measured: readonly Column[]): boolean {
  if (/ord|[eno]\.?o\.?c|slope|conv/i.test(rates.name) || rates.bracketed) return false;
  const ratio = /ratio|factor/i.test(rates.name);
  if (ratio && columns.indexOf(rates) < columns.indexOf(measured[0])) return true;
  const ours = new Set(measured.flatMap(subject));
  const qualified = subject(rates).some((word) => word.length > 3 && !ours.has(word) && !OF_CONVERGENCE.test(word));
  return (ratio || (qualified && /rate/i.test(rates.name))) && rates.cells.every(({ reading }) => reading?.value);
}

/** The errors that explain most of these rates; none if they are the rates of a cost or a condition number. */
export function ownerOfRates(
  rates: Column,
  columns: readonly Column[],
  measured: readonly Column[],
  levels: Levels,
): Column | undefined {
  const owners = ownersOf(rates, columns, measured).slice(0, 8);
  const scores = owners.map((owner) => agreement(levels.audit(rates, owner)));
  const best = Math.max(...scores);
  if (best === 0 && mayBeUnrelated(rates, columns, measured)) return undefined;
  const [earlier, neighbour] = [2, 1].map((back): Column | undefined => columns[columns.indexOf(rates) - back]);
  const foreign =
    neighbour !== undefined &&
    ['other', 'unknown', 'value'].includes(neighbour.role) &&
    !measured.includes(neighbour) &&
    (earlier?.role === 'rate' || wordsOf(rates.name).includes(wordsOf(neighbour.name)));
  return foreign && 2 * best < levels.order.length - 1 ? undefined : owners[scores.indexOf(best)];
}
