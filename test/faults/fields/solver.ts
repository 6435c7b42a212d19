// A solver from its recipe.
import { build } from '../build.js';
import { refuseBeyond } from '../settings/interval.js';
import { axesOf, sizeOf } from './axes.js';
import { implicit } from './flows.js';
import { additive } from './terms.js';

function addTamedDrift(u, push, coefficients, tau) {
  for (let j = 0; j < u.length; j++) {
    let force = 0;
    for (let power = coefficients.length - 1; power >= 0; power--) force = force * u[j] + coefficients[power];
    force *= tau;
    push[j] += force / Math.sqrt(1 + force * force);
  }
}

function scaled(draw, size) {
  return () => {
    const field = draw();
    for (let j = 0; j < field.length; j++) field[j] *= size;
    return field;
  };
}

/** The description on the interval whose 1/h² is the sum of those of its axes, and so has the same cfl. */
function onOneAxis({ domain, ...description }) {
  const length = 1 / Math.hypot(...[domain.length].flat().map((side) => 1 / side));
  return { ...description, domain: { ...domain, length } };
}

/**
 * `declares` is the description. `flow`, `noise` and `term` are as in flows.ts, noises.ts and terms.ts, and `regrid`
 * changes the axes that the flow sees. The solver throws at a request that its description forbids.
 */
export function solverOf({ declares, noise, flow = implicit, term = additive, regrid = (axes) => axes }) {
  function prepare(request) {
    const { n, tau, sigma, diffusion, drift } = request;
    const axes = axesOf(declares, n);
    const stepVariances = () =>
      noise(axes)
        .variances()
        .map((c) => sigma ** 2 * tau * c);
    const [advance, kick] = [flow(regrid(axes), diffusion * tau), term({ ...request, axes, stepVariances })];
    const [push, coefficients] = [new Float64Array(sizeOf(axes)), Float64Array.from(drift.coefficients)];
    const step = (u, dW) => {
      kick(u, dW, push);
      addTamedDrift(u, push, coefficients, tau);
      advance(u, push);
      return u;
    };
    const own = request.seed !== undefined && noise(axes);
    return { stepper: () => step, source: (normal) => scaled(own.source(normal), sigma * Math.sqrt(tau)) };
  }
  const { orders: _default, ...built } = build({ space: 'grid', takes: 'increments', prepare });
  const description = { ...built, ...declares };
  return {
    ...description,
    solve(request) {
      const kind = request.seed === undefined ? 'increments' : 'seed';
      if (!description.noise.includes(kind)) throw new Error(`"${kind}" is not among its kinds of noise`);
      refuseBeyond(onOneAxis(description), request);
      return built.solve(request);
    },
  };
}

/** The recipe's solver with some parts changed, and some fields of its description. */
export const changed = (recipe, parts, declares = {}) =>
  solverOf({ ...recipe, ...parts, declares: { ...recipe.declares, ...declares } });
