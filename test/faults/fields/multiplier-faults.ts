// Faults in a multiplier or its calculus.
import { SEED } from '../zoo/parts.js';
import { toModes, toValues } from './modes.js';
import {
  ALL_FIXED,
  ANDERSON,
  CORRECTED,
  GEOMETRIC,
  HEUN,
  INCREMENTS,
  ITO_PLATE,
  ITO_SINE,
  ITO_WELLS,
  orders,
} from './recipes.js';
import { changed } from './solver.js';
import { additive, AFFINE, correctedEuler, euler, expansion, heun, LINEAR, SINE, tamedEuler, WELLS } from './terms.js';

function meanOf(values) {
  let sum = 0;
  for (let j = 0; j < values.length; j++) sum += values[j];
  return sum / values.length;
}

const frozen = (term) => (request) => {
  const kick = term(request);
  return (_u, dW, push) => kick(request.initial, dW, push);
};

const ofTheMean =
  ({ g }) =>
  () =>
  (u, dW, push) => {
    const size = g(meanOf(u));
    for (let j = 0; j < u.length; j++) push[j] = size * dW[j];
  };

const ofCoefficients =
  ({ g }) =>
  ({ axes, initial }) => {
    const [forward, back, state] = [toModes(axes), toValues(axes), initial.slice()];
    return (u, dW, push) => {
      state.set(u);
      push.set(dW);
      forward(state);
      forward(push);
      for (let i = 0; i < push.length; i++) push[i] *= g(state[i]);
      back(push);
    };
  };

/** Corrected Euler, with `change` of the increments' variances in its correction. */
const correctedWith = (change) => (request) =>
  correctedEuler(AFFINE)({ ...request, stepVariances: () => change(request.stepVariances(), request) });

const averaged = (variances) => variances.fill(meanOf(variances));
const withoutSigma = (variances, { sigma }) => (sigma === 0 ? variances : variances.map((v) => v / sigma ** 2));

export const MULTIPLIERS = [
  ['a multiplier taken after the step', '?', /./, changed(ITO_SINE, { term: heun(SINE, 1) })],
  [
    'a multiplier taken after the step on a rectangle, a seed alone',
    '?',
    /./,
    changed(ITO_PLATE, { term: heun(AFFINE, 1) }, SEED),
  ],
  ['a multiplier left out', '?', /./, changed(ANDERSON, { term: additive })],
  ['a multiplier left out, a seed alone and all fixed', '?', /./, changed(ITO_WELLS, { term: additive }, ALL_FIXED)],
  ['a multiplier frozen at the initial value', '?', /./, changed(ITO_SINE, { term: frozen(euler(SINE)) })],
  [
    'a multiplier frozen at the initial value, a seed alone',
    '?',
    /./,
    changed(ITO_WELLS, { term: frozen(tamedEuler(WELLS)) }, SEED),
  ],
  ['a multiplier applied to the mean', '?', /./, changed(ITO_SINE, { term: ofTheMean(SINE) })],
  [
    'a multiplier applied to the coefficients, a seed alone',
    '?',
    /./,
    changed(ANDERSON, { term: ofCoefficients(LINEAR) }, SEED),
  ],
  [
    '|u| for the multiplier u, increments alone',
    '?',
    /./,
    changed(ANDERSON, { term: euler({ g: Math.abs }) }, INCREMENTS),
  ],
  ['the multiplier sin(u) linearised, a seed alone', '?', /./, changed(ITO_SINE, { term: euler(LINEAR) }, SEED)],
];

export const CALCULUS = [
  ['a missing Stratonovich term', '?', /./, changed(CORRECTED, { term: euler(AFFINE) })],
  [
    'a missing Stratonovich term, a seed alone and all fixed',
    '?',
    /./,
    changed(HEUN, { term: euler(SINE) }, { ...ALL_FIXED, ...orders(0.5, 1) }),
  ],
  ['a doubled Stratonovich term', '?', /./, changed(CORRECTED, { term: expansion(AFFINE, 0, 2) })],
  [
    'a Stratonovich term of the wrong sign, a seed alone',
    '?',
    /./,
    changed(CORRECTED, { term: expansion(AFFINE, 0, -1) }, SEED),
  ],
  ['a Stratonovich term with the mean of c(x,x)', '?', /./, changed(CORRECTED, { term: correctedWith(averaged) })],
  ['a Stratonovich term without sigma²', '?', /./, changed(CORRECTED, { term: correctedWith(withoutSigma) })],
  ['Heun declared as Itô', '?', /./, changed(HEUN, {}, { calculus: 'ito' })],
  ['Heun declared as Itô, a seed alone', '?', /./, changed(HEUN, {}, { ...SEED, calculus: 'ito' })],
  ["Milstein's term without its -τ", '?', /./, changed(GEOMETRIC, { term: expansion(LINEAR, 1, 0) })],
  ["Milstein's term without its 1/2", '?', /./, changed(GEOMETRIC, { term: expansion(LINEAR, 2, -2) })],
  ['order 1 in time claimed for Euler with a multiplier', '?', /./, changed(GEOMETRIC, { term: euler(LINEAR) })],
];
