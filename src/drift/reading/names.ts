// Which name in a formula is the variable. No refusal here advises a value for what may not be a number.
import { InputError } from '../../errors.js';
import { is, isGroup, type Item, spell } from './brackets.js';
import { callable, FUNCTION_LIST } from './functions.js';
import { argumentsOf, bracketOf, FIELDS, namesIn, type Naming, PLACE, type Use, usesIn } from './uses.js';

/** Whether E is Euler's number, as in Mathematica's E^(-u^2), and not an energy. */
export function isEuler(items: readonly Item[], { isSet }: Naming): boolean {
  const hasOwnCalls = (inner: readonly Item[]): boolean =>
    inner.some((item, at) =>
      isGroup(item)
        ? hasOwnCalls(item.items)
        : item.kind === 'function' && /^[A-Z]/.test(item.text) && inner[at + 1]?.text === '[',
    );
  const isBase = ({ after: [next, afterNext] }: Use): boolean =>
    is(next, '^') &&
    (is(afterNext, '-') || namesIn(afterNext ? [afterNext] : []).some((name) => !isSet(name) && name !== 'E'));
  return hasOwnCalls(items) || usesIn(items).every((use) => use.name !== 'E' || isBase(use));
}

const STEP = /^(?:H|Theta|Θ|[Ss]tep)$/;
const NOT_READ =
  /^(?:floor|ceil|ceiling|round|fix|trunc|mod|fmod|rem|sinc|dirac|diracdelta|lambertw|bessel[ijky]|arctan2|atan2|polyval)$/i;

/** Refuses a name with a bracket behind it that is as likely a function as a factor. */
function checkCall(use: Use, variable: string | undefined, { isSet }: Naming): void {
  const { name } = use;
  const bracket = name === variable ? argumentsOf(use) : bracketOf(use);
  if (!bracket) return;
  const [inside, names] = [spell(bracket.items).slice(0, 40), namesIn(bracket.items)];
  const holdsVariable = variable !== undefined && names.includes(variable);
  const isList = bracket.items.some((item) => is(item, ','));
  if (NOT_READ.test(name) || (isList && name !== variable)) {
    const remedy = /^sinc$/i.test(name)
      ? 'It has two definitions: write sin(u)/u, or sin(pi*u)/(pi*u)'
      : `Write it out with ${FUNCTION_LIST}`;
    throw new InputError(`${name} is not a known function. ${remedy}.`);
  }
  if (name !== variable && holdsVariable && STEP.test(name)) {
    throw new InputError(
      `${name}(${inside}) may be Heaviside's step or a product. Write heaviside(${inside}), or ${name}*(${inside}).`,
    );
  }
  const isLone = bracket.items.length === 1 && !isGroup(bracket.items[0]) && !bracket.spaced;
  const isIndex =
    names.some((each) => PLACE.test(each) && !isSet(each)) && (bracket.text === '[' || !/^[\d.]/.test(inside));
  if (name === variable && !holdsVariable && (isLone || isList || isIndex)) {
    throw new InputError(
      `${name}(${inside}) may be the unknown's value at a point, or a product. Write ${name} alone, or ${name}*(${inside}).`,
    );
  }
  if (name !== variable && holdsVariable && isLone && name !== 'pi') {
    throw new InputError(
      `${name} is not a known function. Write ${name}(${inside}) out with ${FUNCTION_LIST}; or, for a product, write ${name}*${variable}.`,
    );
  }
}

/** What `sinu` or `u3` stood for before it was copied out of a PDF. */
function lostForm(name: string, variable: string): string | undefined {
  const [stem, last] = [name.slice(0, -1), name.slice(-1)];
  if ([variable, 'u', 'x'].includes(last) && callable(stem)) return `${stem}(${last})`;
  return /^\p{L}[2-9]$/u.test(name) && [stem, name].includes(variable) ? `${stem}^${last}` : undefined;
}

const OTHER_TERM = /^(?:Delta|Δ|nabla|partial|laplacian|d[WBux](?:_t)?|\w+_(?:t|xx?))$/;

function strayMessage(name: string, uses: readonly Use[], variable: string): string {
  const [cause, set] = [`${name} has no value (the variable is ${variable}).`, `--set ${name}=VALUE`];
  const meant = lostForm(name, variable);
  if (OTHER_TERM.test(name)) {
    return `${name} looks like a derivative or the noise. Give the reaction term alone, such as "u - u^3"; give a parameter another name.`;
  }
  if (uses.every((use) => use.name !== name || bracketOf(use))) {
    return `${name} has no value, and is not a known function. If it is a function, write it out with ${FUNCTION_LIST}, heaviside. Only if it is a number, write ${name}*(...) and add ${set}.`;
  }
  if (meant) return `${cause} Write ${meant} if that is meant; for a parameter add ${set}.`;
  if (name === 'E') return `${cause} Add ${set}; for Euler's number write e.`;
  if (/^[xt]$/.test(name))
    return `${cause} The formula may depend on ${variable} alone. Only if ${name} is a constant, add ${set}.`;
  return `${cause} Add ${set}${name.includes(variable) ? ', or write a product with *' : ''}.`;
}

/** The variable, if the formula has one. Every other name has to be set, or be one of the `constants`. */
export function chooseVariable(
  items: readonly Item[],
  naming: Naming,
  constants: readonly string[],
): string | undefined {
  const { isSet, allowed, second } = naming;
  const uses = usesIn(items);
  const names = [...new Set(uses.map(({ name }) => name))];
  const refuseToSet = (name: string): never => {
    throw new InputError(`${name} is the variable, so it cannot be set. Remove --set ${name}.`);
  };
  if (second !== undefined && names.includes(second) && isSet(second)) refuseToSet(second);
  const count = (name: string): number => uses.filter((use) => use.name === name).length;
  const isCalled = (name: string): number => Number(uses.every((use) => use.name !== name || bracketOf(use)));
  // A parameter without a value is likely to occur less often than the variable, and before it.
  const unknown = names
    .filter((name) => name !== second && !isSet(name) && (allowed?.includes(name) || !constants.includes(name)))
    .reverse()
    .sort((a, b) => isCalled(a) - isCalled(b) || count(b) - count(a));
  const infinite = unknown.find((name) => /^(nan|inf|infinity|infty)$/i.test(name));
  if (infinite) throw new InputError(`The formula holds ${infinite}. Use finite numbers.`);

  const variable = (allowed ?? ['u', 'x', ...unknown]).find((name) => unknown.includes(name));
  for (const use of uses) checkCall(use, use.name === second ? second : variable, naming);
  const strays = unknown.filter((name) => name !== variable);
  const stray = strays.find((name) => OTHER_TERM.test(name)) ?? strays.at(-1);
  if (stray !== undefined) {
    if (allowed?.includes(stray))
      throw new InputError(`The formula has both ${variable} and ${stray}. Use one of them.`);
    throw new InputError(strayMessage(stray, uses, variable ?? (allowed?.join(' or ') || 'u')));
  }
  if (variable === undefined) {
    const shadowed = names.find((name) => isSet(name) && (allowed ?? ['u']).includes(name));
    if (shadowed) refuseToSet(shadowed);
    if (!allowed && names.includes('e') && !isSet('e')) {
      throw new InputError('e may be the variable or 2.718... Begin with "f(e) =", or write exp(1).');
    }
    return undefined;
  }
  const meant = allowed ? undefined : lostForm(variable, variable);
  if (meant && (count(variable) === 1 || meant.includes('('))) {
    throw new InputError(
      `${variable} may be the variable or ${meant}. Write ${meant}, or begin with "f(${variable}) =".`,
    );
  }
  if (!allowed && isCalled(variable) && variable.length > 1) throw new InputError(strayMessage(variable, uses, 'u'));
  return variable;
}

/** The argument of a head that is the unknown: u, or else the one used most, but never the time. */
export function candidates(declared: readonly string[], items: readonly Item[], isSet: Naming['isSet']): string[] {
  if (declared.length === 1) return [...declared];
  const free = declared.filter((name) => !isSet(name) && !['t', 'time', 'self'].includes(name));
  if (free.includes('u')) return ['u'];
  const count = (name: string): number => namesIn(items).filter((each) => each === name).length;
  const rank = (name: string): number => count(name) + Number(FIELDS.includes(name)) / 2;
  return free.sort((a, b) => rank(b) - rank(a)).slice(0, 1);
}
