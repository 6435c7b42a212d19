// An observable as it is typed: a formula in norms, integrals and point values of the final state. Each of those is
// taken out and given a variable, and the reader of drifts does the rest.
import { compile } from '../../drift/evaluation/compile.js';
import { apply, type Formula, literal, stepsOf } from '../../drift/formula.js';
import { placesIn, variableAt } from '../../drift/many-variables.js';
import { type Group, isGroup, type Item, segmentsOf, spell } from '../../drift/reading/brackets.js';
import { plainName } from '../../drift/reading/notation.js';
import { CONSTANTS, itemsOf, readConstant, toTree } from '../../drift/reading/read.js';
import { asBracket, namesIn } from '../../drift/reading/uses.js';
import { InputError, isError } from '../../errors.js';
import type { Domain } from '../../setting/domain.js';
import { show } from '../../text.js';

/** A number that is read off the state. Without an integrand, `norm` and `integral` are those of u. */
export type Functional = { kind: 'norm' | 'integral'; integrand?: Formula } | { kind: 'value'; point: number[] };

export interface Observable {
  /** An integrand may use those before it. */
  functionals: Functional[];
  formula: Formula;
}

/** The variables of an integrand, by their places. The functionals have the places after them. */
export const POINTWISE = ['u', 'x', 'y'];

const FORMS = 'norm, integral, integral(u^4) or u(0.5)';

/** Relative to a side: a coordinate and a length that are equal on paper may differ in their last digits. */
const AT_THE_END = 1e-12;

function strayMessage(name: string, dimension: number): string {
  if (name === 'u') return `u alone is a function, and not a number. Use it as in ${FORMS}.`;
  if (name === 'y' && dimension === 1) return 'An interval has no y. Use x, or give --length two sides.';
  if (POINTWISE.includes(name))
    return `${name} has a value only inside an integral. Write it as in integral(u*sin(pi*${name})), or give a number.`;
  if (/^d[xy]$/.test(name))
    return `An integral is over the domain, and takes no ${name}. Write it as in integral(u^4).`;
  if (name === 't') return 'It is taken at the final time, so it has no t. Give a number in its place.';
  if (name === 'E') return "E is not needed, as the mean over paths is taken for you. For Euler's number write e.";
  if (/^(?:u_?[xy]+|[dD]u|grad|nabla)$/.test(name))
    return `Derivatives of u are not available. Build the formula from ${FORMS}.`;
  if (/^(?:mean|avg|average|sum)$/.test(name))
    return `There is no function ${name}. The mean over paths is taken for you; for a mean over the domain, divide integral by its size.`;
  if (/^_/.test(name)) return 'norm is that of L², and takes no index. For another write integral(u^4)^(1/4).';
  return `${name} has no value, and is not a known function. Build the formula from ${FORMS}; for a parameter add --set ${name}=VALUE.`;
}

function checkPoint(point: number[], typed: string, { lengths, dimension }: Domain): void {
  const middle = `u(${lengths.map((length) => show(length / 2)).join(', ')})`;
  if (point.length !== dimension) {
    const wanted = dimension === 1 ? 'an interval has one coordinate' : 'a rectangle has two coordinates';
    throw new InputError(`A point of ${wanted}, and ${typed} has ${point.length}. Write it as in ${middle}.`);
  }
  if (point.every((x, axis) => Math.abs(x / lengths[axis] - 1 / 2) <= 1 / 2 + AT_THE_END)) return;
  const place = lengths.map((length) => `[0, ${show(length, 7)}]`).join(' × ');
  throw new InputError(`The point of ${typed} lies outside ${place}. Give one inside, such as ${middle}.`);
}

function read(text: string, parameters: Record<string, string>, domain: Domain): Observable {
  if (text.trim() === '') throw new InputError('It is empty. Give a formula such as "norm^2".');
  const given = new Map(Object.entries(parameters).map(([name, value]) => [plainName(name), value]));
  const [functionals, places] = [[] as Functional[], new Map<string, number>()];
  const pointwise = POINTWISE.slice(0, 1 + domain.dimension);
  const refuseIfSet = (name: string): void => {
    if (given.has(name)) throw new InputError(`${name} has a meaning here, so it cannot be set. Rename the parameter.`);
  };

  function formulaOf(items: readonly Item[], isIntegrand: boolean): Formula {
    const own = isIntegrand ? pointwise : [];
    const plain = withoutFunctionals(items, isIntegrand);
    const valueOf = (name: string): Formula => {
      if (own.includes(name)) refuseIfSet(name);
      const place = own.includes(name) ? own.indexOf(name) : places.get(name);
      if (place !== undefined) return variableAt(place);
      if (given.has(name)) return readConstant(given.get(name)!, `The parameter ${name}`);
      if (name !== 'E' && CONSTANTS.has(name)) return CONSTANTS.get(name)!;
      throw new InputError(strayMessage(name, domain.dimension));
    };
    // Names come first, or an unknown function of two arguments would be refused for its comma.
    for (const name of namesIn(plain)) valueOf(name);
    const formula = toTree(plain, valueOf, [...own, ...places.keys()]);
    if (formula.constant || stepsOf(formula).every(({ node }) => !node.constant || !Number.isNaN(compile(node)(0))))
      return formula;
    throw new InputError('A constant in it has no value. Look for 0/0, or the root or logarithm of a negative number.');
  }

  function functionalOf(name: string, bracket: Group | undefined, typed: string): Functional {
    const parts = bracket ? segmentsOf(bracket.items) : [];
    if (name === 'u') {
      if (namesIn(bracket!.items).some((each) => pointwise.includes(each) && !given.has(each)))
        throw new InputError(
          `${typed} is not at a fixed point. Give numbers, as in u(0.5); for a product write u*(...).`,
        );
      const coordinates = parts.map((part) => formulaOf(part, false));
      if (!coordinates.every(({ constant }) => constant))
        throw new InputError(`The point of ${typed} depends on the state. Give numbers, as in u(0.5).`);
      const point = coordinates.map((each) => compile(each)(0));
      checkPoint(point, typed, domain);
      return { kind: 'value', point };
    }
    const kind = name as 'norm' | 'integral';
    if (!bracket || spell(bracket.items) === 'u') return { kind };
    if (parts.length > 1) {
      const example = kind === 'norm' ? 'another norm write integral(u^4)^(1/4)' : 'a part write integral(u*(x < 0.5))';
      throw new InputError(`${name} takes one formula, over the whole domain. For ${example}.`);
    }
    const integrand = formulaOf(bracket.items, true);
    if (placesIn(integrand).every((place) => place >= POINTWISE.length))
      throw new InputError(`${typed} has neither u nor x in its bracket. For a product write ${name}*(...).`);
    return { kind, integrand: kind === 'norm' ? apply('^', integrand, literal(2)) : integrand };
  }

  /** Each functional becomes one name, which is its own text, so that messages can quote it. */
  function withoutFunctionals(items: readonly Item[], isIntegrand: boolean): Item[] {
    const written: Item[] = [];
    for (let at = 0; at < items.length; at++) {
      const [item, next] = [items[at], items.at(at + 1)];
      const bracket = asBracket(next);
      const isFunctional = ['norm', 'integral'].includes(item.text) || (item.text === 'u' && bracket);
      if (item.kind !== 'name' || !isFunctional) {
        written.push(isGroup(item) ? { ...item, items: withoutFunctionals(item.items, isIntegrand) } : item);
        continue;
      }
      refuseIfSet(item.text);
      if (!bracket && (next?.text === 'u' || next?.kind === 'function'))
        throw new InputError(
          `It is not clear what ${item.text} applies to. Write ${item.text}(...), or ${item.text}*....`,
        );
      if (bracket) at++;
      const typed = spell(bracket ? [item, bracket] : [item]);
      const isHere = isIntegrand && typed === `u(${pointwise.slice(1).join()})`;
      if (!isHere && !places.has(typed))
        places.set(typed, POINTWISE.length - 1 + functionals.push(functionalOf(item.text, bracket, typed)));
      written.push(isHere ? item : { ...item, text: typed });
    }
    return written;
  }

  const spelt = text.replace(/(‖|\|\||\\\|)\s*u\s*\1/g, ' norm(u)');
  const formula = formulaOf(itemsOf(spelt, (name) => given.has(name)).items, false);
  if (functionals.some((each) => each.kind === 'value' || !each.integrand || placesIn(each.integrand).includes(0)))
    return { functionals, formula };
  throw new InputError(`It does not depend on the state, so it has no weak error. Build it from ${FORMS}.`);
}

/** Throws an InputError for a formula that is no observable on this domain. */
export function readObservable(text: string, parameters: Record<string, string>, domain: Domain): Observable {
  try {
    return read(text, parameters, domain);
  } catch (error) {
    if (!isError(error, 'InputError')) throw error;
    // The reader's own example is a drift.
    const message = error.message.replace('"u - u^3"', '"integral(u^4)"');
    throw new InputError(`Cannot use the observable ${JSON.stringify(text.slice(0, 60))}. ${message}`);
  }
}

/** Whether it is given in pieces, as an indicator is. It may then take one value for two states on nearly all paths. */
export function isPiecewise({ formula, functionals }: Observable): boolean {
  return [formula, ...functionals.flatMap((each) => (each.kind === 'value' ? [] : (each.integrand ?? [])))].some(
    (each) => stepsOf(each).some(({ node: { op, constant } }) => !constant && /^([<>=!]|where|sign|min|max)/.test(op)),
  );
}
