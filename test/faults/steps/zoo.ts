// Faults that a limit on the step, or an unusual way of stepping, might hide.
import { asked, build } from '../build.js';
import { LONG_KERNEL, orders } from '../fields/recipes.js';
import { changed } from '../fields/solver.js';
import { ALL_FIXED, grid, PAPER, SEED } from '../zoo/parts.js';
import { BDF, bdf2, EULER_STEP, multistep, refusing, singlePrecision } from './methods.js';

const euler = (description = {}) => grid({ theta: 0 }, description);
const { fixed } = ALL_FIXED;
const HALF = orders(0.5, 0.5);

const ORDERS = [
  [
    'order 1 claimed by an explicit solver with a maxStep',
    'rate.time',
    /at the stability limit/,
    euler({ maxStep: 0.01, ...orders(1, 0.5) }),
  ],
  [
    'order 1/2 claimed by an explicit solver with a tiny maxStep',
    'rate.time',
    /at the stability limit/,
    euler({ maxStep: 1e-8, ...HALF }),
  ],
  [
    'order 1/2 claimed with a cfl and a tiny maxStep',
    'rate.time',
    /at the stability limit/,
    euler({ cfl: 0.5, maxStep: 1e-8, ...HALF }),
  ],
  [
    'order 1/2 claimed by an explicit solver with fixed constants',
    'rate.time',
    /at the stability limit/,
    euler({ fixed, ...HALF }),
  ],
  [
    'order 1 claimed by an explicit solver on a seed alone',
    'rate.law',
    /at the stability limit/,
    euler({ ...SEED, ...orders(1, 0.5) }),
  ],
  ['order 1/2 claimed with a tiny maxStep', 'rate.time', /is 0\.2\d/, grid({}, { maxStep: 1e-9, ...HALF })],
  [
    'order 1/2 claimed with a tiny maxStep, on a seed alone',
    'rate.law',
    /or more with 64/,
    grid({}, { ...SEED, maxStep: 1e-9, ...HALF }),
  ],
  [
    'order 1/2 claimed with a tiny maxStep and fixed constants',
    'rate.time',
    /to 0\.25/,
    euler({ fixed, maxStep: 1e-9, ...HALF }),
  ],
  [
    'order 3 in space claimed by an explicit solver without noise',
    'rate.space',
    /Lower orders.space/,
    euler({ fixed: { sigma: 0 }, maxStep: 1e-8, ...orders(1, 3) }),
  ],
  [
    'order 3/2 claimed by an explicit solver with smooth noise',
    'rate.time',
    /Lower orders.time/,
    changed(LONG_KERNEL, {}, { cfl: undefined, ...orders(1.5, 1) }),
  ],
].map((row) => [...row, 'order-claim']);

const LIMITS = [
  ['a cfl of 50 declared', 'structure.stability', /= 0\.50\d .* cfl of 50\. Declare "cfl": 0\.5 /, euler({ cfl: 50 })],
  [
    'a cfl of 0.5 declared, and steps beyond 0.25 refused',
    'structure.stability',
    /refuses steps .* Declare "cfl": 0\.25 /,
    refusing(euler({ cfl: 0.5 }), ({ number }) => number > 0.25),
  ],
  ["the paper's scheme claimed by an explicit solver", 'structure.stability', /Leave "scheme" out/, euler(PAPER)],
].map((row) => [...row, 'step-limit']);

const times =
  (factor) =>
  ({ drift }) => ({ drift: { coefficients: drift.coefficients.map((c) => factor * c) } });

const OTHERS = [
  [
    'an explicit diffusion of the wrong sign',
    'limit.diffusion',
    /-1 times/,
    asked(euler(), ({ diffusion }) => ({ diffusion: -diffusion })),
    'diffusion',
  ],
  [
    'an explicit diffusion 5% up, without a cfl',
    'limit.diffusion',
    /1\.0[45]\d* times/,
    asked(euler(), ({ diffusion }) => ({ diffusion: 1.05 * diffusion })),
    'diffusion',
  ],
  ['noise 10% up in BDF2', 'noise.scale', /1\.(09|1)\d* /, build(bdf2(1.1)), 'noise-constant'],
  [
    'weights of the noise that sum to 1.2',
    'noise.scale',
    /is 1\.[12]\d* /,
    build(multistep(EULER_STEP, [[1], [1.5, -0.3]]), SEED),
    'noise-constant',
  ],
  [
    'BDF2 that starts from two copies of the initial value',
    'structure.clock',
    /first steps lose 0\.5 of a step/,
    build(multistep([BDF[2], [1]])),
    'clock',
  ],
  [
    'a drift 3% up in single precision',
    'limit.drift',
    /1\.0[23]\d* times/,
    asked(build(singlePrecision), times(1.03)),
    'drift',
  ],
];

export const ZOO_OF_STEPS = [...ORDERS, ...LIMITS, ...OTHERS].map(([name, refutedBy, says, solver, cause]) => ({
  name,
  refutedBy,
  says,
  cause,
  solver: { ...solver, name },
}));
