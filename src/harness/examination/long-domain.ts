// A solver whose diffusion is fixed diffuses L² times more slowly across a domain of length L. What then keeps a check's power.
import { polynomialDrift } from '../../drift/drift.js';
import type { TestEquation } from './equation.js';
import type { Subject } from './subject.js';

/** The equation wished for, with a drift and noise that are slowed down as far as a fixed diffusion is. */
export function atPace(subject: Subject, coefficients: number[], diffusion: number, sigma: number): TestEquation {
  const pace = subject.solver.fixed?.diffusion === undefined ? 1 : subject.declared.domain.length ** -2;
  const drift = polynomialDrift(coefficients.map((c) => pace * c));
  return subject.equation({ drift, diffusion, sigma: sigma * Math.sqrt(pace) });
}

/** The sizes to try in turn. Where the drift is fixed too, only shorter waves outrun it, so a long domain gets the `finer` ones. */
export function orFiner({ declared }: Subject, usual: number[], finer: number[]): number[] {
  return declared.domain.length > 1 ? [...usual, ...finer] : usual;
}
