// The faults that a diagnosis can name. Their ids are part of the JSON report, and stay as they are.

export interface Wording {
  /** The fault, as a sentence. */
  statement: string;
  /** Where in the code it lies, or what to declare. */
  remedy: string;
}

const cause = (statement: string, remedy: string): Wording => ({ statement, remedy });

const ONE_GENERATOR =
  'Seed one generator once per request, and draw new random numbers from it for every step and path.';

export const CAUSES = {
  'kept-state': cause(
    "The solver's answer depends on earlier requests.",
    "Look at every cache and global variable: a cache's key must include everything that the cached value depends on.",
  ),
  unseeded: cause(
    'The solver uses random numbers that come from neither the request nor its seed.',
    'Look for a generator that is not seeded from the request, and for a seed of 0 that is taken for none.',
  ),
  'other-domain': cause(
    'The solver uses a different domain from the one it declares.',
    'Declare that domain, or correct the boundary conditions.',
  ),
  'other-start': cause(
    'The solver does not start from the initial value that it is given.',
    'Look at whether the solver uses the initial value. If it sets its own, declare that in "fixed".',
  ),
  'other-draws': cause(
    "The solver's random numbers are not normal.",
    'Look at the generator. If that distribution is meant, declare it.',
  ),
  output: cause(
    'The states that the solver returns are not the ones that it computed.',
    'Look at the scaling of the output, and at saved states that are later overwritten.',
  ),
  'cut-off': cause('The state is cut off.', 'Look for a clip, a max or an abs that is applied to the state.'),
  clock: cause(
    "The solver's time steps have the wrong size, or are counted wrongly.",
    'Look at how the step is worked out from the time, and at the bounds of the loop over steps.',
  ),
  diffusion: cause(
    'The diffusion is not the one asked for.',
    'Look at the constant in front of the Laplacian, and at the eigenvalues or the stencil.',
  ),
  axes: cause('The two axes are mixed up.', 'Look at which spacing and which length go with which axis.'),
  boundary: cause(
    'The boundary condition is not the one declared.',
    'Look at the first and last rows of the Laplacian, or at the wave numbers.',
  ),
  spacing: cause(
    'The spacing is not that of the declared points.',
    'Look at whether the length is divided by n, n + 1 or n - 1.',
  ),
  modes: cause(
    'Some modes are treated wrongly.',
    'Look at the scaling of modes in the transforms, the eigenvalues and the noise.',
  ),
  cells: cause('Some cells are treated unlike the others.', 'Look for a loop or a slice that leaves out a point.'),
  drift: cause(
    'The drift is not the one asked for.',
    'Look at how f is read and evaluated, at the transforms around it, and at any cut-off.',
  ),
  'drift-argument': cause(
    'The drift is not evaluated at the current state.',
    'Look at whether f is evaluated anew in each step, on the state with its noise.',
  ),
  source: cause(
    'There is a source that the equation does not have.',
    'Look for a constant that is added to the drift or dropped from it, and for a value or flux at the boundary that is not zero.',
  ),
  'step-limit': cause('The solver is unstable at a step size that its description allows.', 'Lower cfl or maxStep.'),
  'paths-mixed': cause(
    'A path depends on the paths that are solved with it.',
    "Look for a norm taken over all paths, a buffer that is not reset, or the wrong path's noise.",
  ),
  'given-noise': cause(
    'The solver does not use the given noise unchanged.',
    'Look at whether the given noise is used, unscaled and in order.',
  ),
  'noise-missing': cause('There is no noise at all.', 'Look at whether the noise is added to the state that is kept.'),
  'noise-step': cause(
    'The noise is scaled by the wrong power of the step size.',
    'Multiply the normal numbers by sqrt(dt).',
  ),
  'noise-cell': cause(
    'The noise is scaled by the wrong power of the cell size.',
    'Look at how the noise is scaled with the grid.',
  ),
  'noise-sigma': cause('The noise is scaled by the wrong power of sigma.', 'Multiply the noise by sigma, once.'),
  'noise-constant': cause('The noise is off by a constant factor.', 'Look at the constants in the noise.'),
  'noise-spectrum': cause(
    "The noise's covariance in space is not the one declared.",
    'Look at which modes get noise, and at how they are scaled.',
  ),
  'noise-cells': cause('Some cells get the wrong noise.', 'Look for a loop or a slice that leaves out a point.'),
  'noise-shared': cause('Different cells share random numbers.', 'Give each cell its own random number.'),
  'noise-tails': cause(
    "The solver's random numbers have the wrong tails.",
    'Look at the generator of normal numbers, and for a cut-off.',
  ),
  'noise-reused': cause('Random numbers are used again from step to step.', ONE_GENERATOR),
  'noise-seeds': cause('Different paths or seeds share random numbers.', ONE_GENERATOR),
  'noise-resolution': cause(
    "The solver's Brownian path is too coarse for small step sizes.",
    'Look at the table or the tree that the Brownian path is read from.',
  ),
  'noise-decay': cause(
    'The noise does not diffuse as the state does.',
    "Look at the decay of the noise from one step to the next, and at whether a step's noise passes through the diffusion.",
  ),
  multiplier: cause('The multiplier is not the one declared.', 'Look at how g is evaluated, and at which state.'),
  calculus: cause(
    "The solver's stochastic integral (Itô or Stratonovich) is not the one declared.",
    'Look at where in the step g is evaluated.',
  ),
  'other-scheme': cause(
    "The solver declares the paper's scheme, but computes something else.",
    'Look at the implicit solve, the dealiasing and the exact noise. Or leave "scheme" out.',
  ),
  'order-claim': cause(
    'The solver declares a higher order than it has.',
    'Lower the declared order, or find what reduces the order.',
  ),
} satisfies Record<string, Wording>;

export type Cause = keyof typeof CAUSES;
