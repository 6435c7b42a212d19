import type { Check } from '../../../src/harness/check.js';
import { erratum } from '../../../src/harness/claims/compound.js';
import { runExperiment, sameWithoutNoise, showsOrder } from './experiment.js';
import { afresh, oneSet } from './samplers.js';
import { alongDiagonal, firstStep, onIncrements, sampledAsPrinted } from './slope-causes.js';

const statement = {
  id: 'errata.time-slopes',
  claim: 'The experiment shows the orders 1/4 and 1/12 in time, and so that they are optimal for this scheme.',
  source:
    'Section 4, in our reading: the text prints O(·), and sets out to "verify the optimality". The figure was not at hand',
  tex: String.raw`\|u-u_N\|_{l^\infty_tL^2_\omega L^2_x}\asymp\tau^{1/4},\quad\|u-u_N\|_{l^6_tL^6_\omega L^6_x}\asymp\tau^{1/12}\qquad(N=512)`,
  knownFalse: {
    correction:
      'As described, the experiment gives slopes near 0.83 in both norms, with or without noise. It measures the ' +
      'first steps on the rough u₀, of order 3/4, which the finite reference steepens. Order 1/4 does show for ' +
      'implicit Euler on Wiener increments, and along N² = M, where the error in N alone gives it. Nothing here ' +
      'shows that the term in τ is sharp for this scheme.',
    consequence:
      'Theorem 3.1 is not touched: O(τ^(1/4)) and O(τ^(1/12)) are upper bounds on the error, and it stays below them.',
  },
};

export const errataTimeSlopes: Check = {
  ...statement,
  async run(context) {
    const experiment = await runExperiment(context);
    const { orders } = experiment.noiseless;
    return erratum({
      ...statement,
      reduced: context.full
        ? undefined
        : `${experiment.noisy.paths} paths for 1,000, up to T = 1/16 (the text gives no T, and --full takes 1); N and the step sizes are the paper's`,
      printed: [showsOrder(experiment, 'supL2', 4), showsOrder(experiment, 'lqLq', 12)],
      corrected: [
        sameWithoutNoise(experiment),
        ...sampledAsPrinted('independent', 'On noise that is independent from step to step', afresh, orders),
        ...sampledAsPrinted('one-set', 'On noise from one set of normals', oneSet, orders),
        firstStep,
        alongDiagonal,
        onIncrements,
      ],
    }).run(context);
  },
};
