// Covers the real line with pieces on which f is Lipschitz: boxes with an enclosure of f and f', neighbourhoods of
// singular points, and two tails. What cannot be covered is a defect, or a doubt.
import { show } from '../../text.js';
import { costOf, enclose, encloseSteps } from '../arithmetic/enclosure.js';
import { add, around, type Interval, isDefined, magnitude, middle, point, signOf } from '../arithmetic/interval.js';
import { outsideDomain } from '../arithmetic/operations.js';
import { exactly, nearest } from '../arithmetic/real.js';
import { simplest } from '../arithmetic/rounding.js';
import { approachTo, isWave, RUNGS, type Site } from '../asymptotics/expansion.js';
import { derivative } from '../derivative.js';
import { apply, type Formula, type Operation, type Step, stepsOf } from '../formula.js';
import { split } from './boxes.js';
import { inspect } from './singularity.js';
import { BOTH, type Defect, seriesOf, SIDES, type AnalysedDrift } from './analysed-drift.js';

/** In interval operations: about a second. */
const BUDGET = 4e6;
export const MAX_SITES = 24;
const MAX_DOUBTS = 3;
/** Relative width at which a box that still has no enclosure is taken to lie at a singular point. */
const NARROW = 1e-12;

export interface Survey {
  defect?: Defect;
  /** Why the cover is incomplete, as a clause. */
  doubt?: string;
}

/** The steps whose values the formula certainly needs: not those of a piece that may not apply. */
function neededSteps(f: Formula, values: readonly Interval[]): Step[] {
  const steps = stepsOf(f);
  const needed = new Set([steps.length - 1]);
  // The loop also visits the places that it adds.
  for (const place of needed) {
    const { node, inputs } = steps[place];
    const truth = values[inputs[0]];
    const taken = node.op === 'where' ? [true, truth.lo > 0, truth.hi < 1] : undefined;
    inputs.filter((_, k) => taken?.[k] ?? true).forEach((input) => needed.add(input));
  }
  return steps.filter((_, place) => needed.has(place));
}

/** A whole neighbourhood of x on which f has no value. */
function gapAt(f: Formula, x: number): Defect | undefined {
  const values = encloseSteps(f, around(x));
  const [why] = neededSteps(f, values).flatMap(({ node, inputs: [a, b] }) =>
    node.args.length > 0 ? (outsideDomain(node.op as Operation, values[a], values[b]) ?? []) : [],
  );
  return why
    ? {
        fails: BOTH,
        at: x,
        pointwise: true,
        reason: `f must have a value for every real u, but at u = ${show(x, 7)} ${why}.`,
      }
    : undefined;
}

/** What is 0 where a wave has a crest or a pole. */
function complementOf(node: Formula): Formula[] {
  return isWave(node) ? [apply(node.op === 'cos' ? 'sin' : 'cos', ...node.args)] : [];
}

/** A narrow range that holds the zero of g, if g certainly has exactly one in this range, and that one is simple. */
function simpleZero(g: Formula, { lo, hi }: Interval): Interval | undefined {
  const signAt = (x: number): number => signOf(enclose(g, point(x)));
  const monotone = (): boolean => isDefined(enclose(g, { lo, hi })) && signOf(enclose(derivative(g), { lo, hi })) !== 0;
  if (!(signAt(lo) * signAt(hi) < 0 && monotone())) return undefined;
  while (hi - lo > NARROW * magnitude({ lo, hi }) && signAt(middle({ lo, hi })) !== 0) {
    const mid = middle({ lo, hi });
    [lo, hi] = signAt(mid) === signAt(lo) ? [mid, hi] : [lo, mid];
  }
  return { lo, hi };
}

/** The simple zero of a step of f, or the crest of a wave, that lies in or beside a narrow box. */
function zeroNear(f: Formula, box: Interval): Site | undefined {
  const nodes = stepsOf(f).map(({ node }) => node);
  // Rounding blurs a crest over the square root of its own size.
  const candidates = [
    ...nodes.map((zeroOf) => ({ zeroOf, blur: 1000 * NARROW })),
    ...nodes.flatMap(complementOf).map((zeroOf) => ({ zeroOf, blur: Math.sqrt(NARROW) })),
  ];
  for (const { zeroOf, blur } of candidates) {
    const reach = blur * magnitude(box);
    const centre = simpleZero(zeroOf, { lo: box.lo - reach, hi: box.hi + reach });
    if (centre) return { centre, zeroOf };
  }
  return undefined;
}

/** A function that covers one bounded range after another, on one budget. */
function coverer(subject: AnalysedDrift, doubts: string[], met: Site[]): (range: Interval) => Defect | undefined {
  const { f, slope } = subject;
  const regular = (box: Interval): boolean => isDefined(enclose(f, box)) && isDefined(enclose(slope, box));
  const [zones, tried]: [Interval[], Set<string>] = [[], new Set()];
  let boxesLeft = BUDGET / (costOf(f) + costOf(slope) + 20);

  const visit = (site: Site): Defect | undefined => {
    met.push(site);
    const found = inspect(site, subject);
    if (typeof found !== 'number') return found;
    const { lo, hi } = site.centre!;
    zones.push({ lo: add(point(hi), point(-found)).hi, hi: add(point(lo), point(found)).lo });
    subject.singular.push(site);
    return undefined;
  };
  const covered = (box: Interval): boolean => zones.some(({ lo, hi }) => lo <= box.lo && box.hi <= hi);

  const atFraction = (box: Interval): Defect | undefined => {
    const fraction = simplest(box);
    if (!fraction || tried.has(fraction.toFraction())) return undefined;
    tried.add(fraction.toFraction());
    const centre = exactly(fraction);
    const x = nearest(centre);
    return regular(around(x, 2)) || covered(centre) ? undefined : (gapAt(f, x) ?? visit({ centre }));
  };

  return (range) => {
    for (const boxes = [range]; boxes.length > 0 && doubts.length < MAX_DOUBTS;) {
      const box = boxes.pop()!;
      if (--boxesLeft < 0 || zones.length > MAX_SITES) {
        doubts.push(
          ...Array<string>(MAX_DOUBTS).fill(
            `the search for singular points reached its limit near u = ${show(middle(box))}`,
          ),
        );
      } else if (!covered(box) && !regular(box)) {
        const parts = box.hi - box.lo > NARROW * magnitude(box) ? split(box) : [];
        const site = parts.length === 0 ? zeroNear(f, box) : undefined;
        const defect =
          atFraction(box) ?? (site && visit(site)) ?? (parts.length === 0 ? gapAt(f, middle(box)) : undefined);
        if (defect) return defect;
        if (covered(box)) continue;
        boxes.push(...parts.toReversed());
        if (parts.length > 0) continue;
        doubts.push(
          `f could not be shown to be Lipschitz near u = ${show(magnitude(box) < 1e-290 ? 0 : middle(box), 7)}`,
        );
        const skip = Math.max(1e-3 * magnitude(box), 1e-9);
        zones.push({ lo: box.lo - skip, hi: box.hi + skip });
      }
    }
    return undefined;
  };
}

/** Fills in `subject.singular`, and `met` with every singular point that it came to, harmless or not. */
export function survey(subject: AnalysedDrift, met: Site[] = []): Survey {
  const { f, slope, infinity } = subject;
  const trial = [0, 1, 2, 0.5, 10, 1e3, 1e9].flatMap((x) => [x, 0 - x]).find((x) => gapAt(f, x));
  if (trial !== undefined) return { defect: gapAt(f, trial) };
  const doubts: string[] = [];
  const cover = coverer(subject, doubts, met);
  let open = SIDES.toReversed();
  for (let k = 1; k < RUNGS.length && open.length > 0 && doubts.length < MAX_DOUBTS; k++) {
    const [inner, outer] = [k === 1 ? 0 : RUNGS[k - 1], RUNGS[k]];
    for (const side of open) {
      const defect = cover(side > 0 ? { lo: inner, hi: outer } : { lo: -outer, hi: 0 - inner });
      if (defect) return { defect };
    }
    open = open.filter((side) => ![f, slope].every((g) => seriesOf(g, approachTo(infinity, side, outer), subject)));
  }
  return {
    doubt: doubts[0] ?? (open.length > 0 ? 'no bound on f was found that holds all the way to infinity' : undefined),
  };
}
