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
  [
    'a multiplier taken after the step',
    'noise.calculus',
    /g at the end of the step/,
    changed(ITO_SINE, { term: heun(SINE, 1) }),
  ],
  [
    'a multiplier taken after the step on a rectangle, a seed alone',
    'noise.calculus',
    /g at the end of the step/,
    changed(ITO_PLATE, { term: heun(AFFINE, 1) }, SEED),
  ],
  ['a multiplier left out', 'limit.multiplier', /multiplied by u/, changed(ANDERSON, { term: additive })],
  [
    'a multiplier left out, a seed alone and all fixed',
    'noise.multiplier',
    /multiplied by 1 - u\^2/,
    changed(ITO_WELLS, { term: additive }, ALL_FIXED),
  ],
  [
    'a multiplier frozen at the initial value',
    'limit.feedback',
    /anew in each step/,
    changed(ITO_SINE, { term: frozen(euler(SINE)) }),
  ],
  [
    'a multiplier frozen at the initial value, a seed alone',
    'limit.feedback',
    /anew in each step/,
    changed(ITO_WELLS, { term: frozen(tamedEuler(WELLS)) }, SEED),
  ],
  [
    'u taken after the step on one Brownian motion, a seed alone',
    'noise.moments',
    /exact moment/,
    changed(GEOMETRIC, { term: heun(LINEAR, 1) }, SEED),
  ],
  [
    'a multiplier applied to the mean',
    'limit.multiplier',
    /point by point/,
    changed(ITO_SINE, { term: ofTheMean(SINE) }),
  ],
  [
    'a multiplier applied to the coefficients, a seed alone',
    'limit.multiplier',
    /On its own noise/,
    changed(ANDERSON, { term: ofCoefficients(LINEAR) }, SEED),
  ],
  [
    '|u| for the multiplier u, increments alone',
    'limit.multiplier',
    /off by 200%/,
    changed(ANDERSON, { term: euler({ g: Math.abs }) }, INCREMENTS),
  ],
  [
    'the multiplier sin(u) linearised, a seed alone',
    'limit.multiplier',
    /multiplied by sin/,
    changed(ITO_SINE, { term: euler(LINEAR) }, SEED),
  ],
];

export const CALCULUS = [
  // At u = 0, where g = 1, this is the right term.
  [
    "a Stratonovich term with g' for g g'",
    'noise.calculus',
    /From another initial value the mean is right/,
    changed(CORRECTED, { term: correctedEuler({ ...AFFINE, slope: (u) => 0.5 / AFFINE.g(u) }) }),
  ],
  [
    'a missing Stratonovich term',
    'noise.calculus',
    /integrates in Itô's sense/,
    changed(CORRECTED, { term: euler(AFFINE) }),
  ],
  [
    'a missing Stratonovich term, a seed alone and all fixed',
    'noise.calculus',
    /integrates in Itô's sense/,
    changed(HEUN, { term: euler(SINE) }, { ...ALL_FIXED, ...orders(0.5, 1) }),
  ],
  [
    'a doubled Stratonovich term',
    'noise.calculus',
    /adds the term twice/,
    changed(CORRECTED, { term: expansion(AFFINE, 0, 2) }),
  ],
  [
    'a Stratonovich term of the wrong sign, a seed alone',
    'noise.calculus',
    /subtracts the Stratonovich term/,
    changed(CORRECTED, { term: expansion(AFFINE, 0, -1) }, SEED),
  ],
  [
    'a Stratonovich term with the mean of c(x,x)',
    'noise.calculus',
    /in any correction/,
    changed(CORRECTED, { term: correctedWith(averaged) }),
  ],
  [
    'a Stratonovich term without sigma²',
    'noise.calculus',
    /in any correction/,
    changed(CORRECTED, { term: correctedWith(withoutSigma) }),
  ],
  [
    'Heun declared as Itô',
    'noise.calculus',
    /integrates in Stratonovich's sense/,
    changed(HEUN, {}, { calculus: 'ito' }),
  ],
  [
    'Heun declared as Itô, a seed alone',
    'noise.calculus',
    /integrates in Stratonovich's sense/,
    changed(HEUN, {}, { ...SEED, calculus: 'ito' }),
  ],
  [
    "Milstein's term without its -τ",
    'noise.calculus',
    /integrates in Stratonovich's sense/,
    changed(GEOMETRIC, { term: expansion(LINEAR, 1, 0) }),
  ],
  [
    "Milstein's term without its 1/2",
    'rate.time',
    /is 0.5.*below the declared 1/,
    changed(GEOMETRIC, { term: expansion(LINEAR, 2, -2) }),
  ],
  [
    'order 1 in time claimed for Euler with a multiplier',
    'rate.time',
    /is 0.5.*below the declared 1/,
    changed(GEOMETRIC, { term: euler(LINEAR) }),
  ],
];
