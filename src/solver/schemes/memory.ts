import { workspaces } from '../../numerics/kernel.js';
import { copy } from '../../numerics/vector.js';
import { workspace, zeroPair } from '../../numerics/workspace.js';
import type { Discretisation, Scheme, Stepper } from './scheme.js';

/** The scheme with its arrays in the kernel's memory. Only the noise is copied in, and only the state is copied out. */
export function inKernel(scheme: Scheme): Scheme {
  const stepper = (discretisation: Discretisation): Stepper => {
    const space = workspace(workspaces.steppers, () => ({
      inner: scheme.stepper(discretisation),
      given: zeroPair(discretisation.n),
    }));
    const { inner, given } = space.value;
    const u = new Float64Array(inner.u.length);
    return {
      u,
      start(initial) {
        space.enter();
        inner.start(initial);
        u.set(inner.u);
      },
      step(noise) {
        space.enter();
        copy(given, noise);
        inner.step(given);
        u.set(inner.u);
      },
    };
  };
  return { ...scheme, stepper };
}
