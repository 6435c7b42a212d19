import { workspaces } from '../../numerics/kernel.js';
import { copy } from '../../numerics/vector.js';
import { firstModes, requirePlaced, workspace, zeroPair } from '../../numerics/workspace.js';
import type { Discretisation, Scheme, Stepper } from './scheme.js';

/** The scheme with its arrays in the kernel's memory. Only the noise is copied in, and only the state is copied out. */
export function inKernel(scheme: Scheme): Scheme {
  const stepper = (discretisation: Discretisation): Stepper => {
    const space = workspace(workspaces.steppers, () => ({
      inner: scheme.stepper(discretisation),
      given: zeroPair(discretisation.n),
    }));
    const { inner, given } = space.value;
    // It is made last, so the scheme's own arrays have had room too.
    requirePlaced(given);
    const [{ felt }, read] = [inner, firstModes(given, inner.felt ?? discretisation.n)];
    const u = new Float64Array(inner.u.length);
    return {
      u,
      felt,
      start(initial) {
        space.enter();
        inner.start(initial);
        u.set(inner.u);
      },
      step(noise, unseen) {
        space.enter();
        copy(read, noise);
        inner.step(given);
        if (!unseen) u.set(inner.u);
      },
    };
  };
  return { ...scheme, stepper };
}
