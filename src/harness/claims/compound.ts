// Statements that take several checks: a lemma with two bounds, an erratum with its correction.
import { type Check, type Context, type Finding, gravest, type Statement } from '../check.js';
import { deriveSeed } from '../runner/run-check.js';

export interface Composite extends Statement, Pick<Check, 'skip'> {
  /** The id of a part is a short name, which prefixes its evidence. Its claim reads as a label. */
  parts: readonly Check[] | ((context: Context) => readonly Check[]);
  reduced?: string;
  warnings?: (context: Context) => string[] | undefined;
}

type Part = Statement & Finding;

/** Runs the parts in turn, each with its own seed and an equal share of alpha. */
async function runParts(parts: readonly Check[], context: Context): Promise<Part[]> {
  const found = [];
  for (const part of parts) {
    const own = { ...context, seed: deriveSeed(context.seed, part.id), alpha: context.alpha / parts.length };
    found.push({ id: part.id, claim: part.claim, ...(await part.run(own)) });
  }
  return found;
}

const line = ({ claim, summary }: Part): string => `${claim}: ${summary[0].toLowerCase()}${summary.slice(1)}`;

/** One finding from several. Its summary and its power have a line for each part. */
function merge(
  { id, reduced, warnings }: Omit<Composite, 'parts'>,
  parts: Part[],
  context: Context,
): Omit<Finding, 'verdict'> {
  const name = id.replace(/\W+/g, '-');
  const levels = parts.flatMap(({ level }) => level ?? []);
  return {
    summary: parts.map(line).join('\n'),
    evidence: Object.fromEntries(
      parts.flatMap((part) => Object.entries(part.evidence ?? {}).map(([key, value]) => [`${part.id}.${key}`, value])),
    ),
    counterexample: parts.find(({ counterexample }) => counterexample)?.counterexample,
    level: levels.length > 0 ? levels.reduce((a, b) => a + b) : undefined,
    power: parts.flatMap(({ claim, power }) => (power ? `${claim}: ${power}` : [])).join('\n'),
    reduced,
    warnings: warnings?.(context),
    tables: parts.flatMap(({ tables }) => tables ?? []),
    figures: parts.flatMap((part) =>
      (part.figures ?? []).map((figure) => ({
        ...figure,
        name: `${name}-${part.id}`,
        title: `${part.claim}: ${figure.title[0].toLowerCase()}${figure.title.slice(1)}`,
      })),
    ),
  };
}

/** The claim that every part holds. */
export function allOf(composite: Composite): Check & Composite {
  const { parts } = composite;
  return {
    ...composite,
    async run(context) {
      const found = await runParts(typeof parts === 'function' ? parts(context) : parts, context);
      const verdict = gravest(found.map((part) => part.verdict));
      const gravestFirst = found.toSorted((a, b) => Number(b.verdict === verdict) - Number(a.verdict === verdict));
      return { verdict, ...merge(composite, gravestFirst, context) };
    },
  };
}

/** The claim that `check` is false: a threshold is sharp when the bound fails on it. */
export function fails(check: Check): Check {
  return {
    ...check,
    async run(context) {
      const finding = await check.run(context);
      const opposite = { refuted: 'passed', passed: 'refuted', proved: 'refuted' } as const;
      const { verdict } = finding;
      return { ...finding, verdict: verdict === 'inconclusive' || verdict === 'skipped' ? verdict : opposite[verdict] };
    },
  };
}

export interface Erratum extends Omit<Composite, 'parts'> {
  knownFalse: NonNullable<Statement['knownFalse']>;
  /** The statement as it is printed. Each of these has to be refuted. */
  printed: readonly Check[];
  /** What stands in its place. Each of these has to hold. */
  corrected: readonly Check[];
}

/** A statement that is expected to fail. It counts as refuted only if its correction also holds. */
export function erratum(statement: Erratum): Check & Erratum {
  const { printed, corrected } = statement;
  return {
    ...statement,
    async run(context) {
      const found = await runParts([...printed, ...corrected], context);
      const verdicts = found.map((part) => part.verdict);
      const asPrinted = gravest(verdicts.slice(0, printed.length).filter((verdict) => verdict !== 'refuted'));
      const repaired = ['passed', 'proved'].includes(gravest(verdicts.slice(printed.length)));
      const verdict = asPrinted !== 'skipped' ? asPrinted : repaired ? 'refuted' : 'inconclusive';
      return { verdict, ...merge(statement, found, context) };
    },
  };
}
