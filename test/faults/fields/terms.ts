// The noise's term in a step. Given the request with its `axes` and `stepVariances()`, which are sigma² τ c(x,x), a term
// gives a function of u and the increment that writes into `push`.

export const LINEAR = { formula: 'u', g: (u) => u, slope: () => 1 };
export const AFFINE = { formula: '1 + u/2', g: (u) => 1 + u / 2, slope: () => 0.5 };
export const SINE = { formula: 'sin(u)', g: Math.sin, slope: Math.cos };
export const WELLS = { formula: '1 - u^2', g: (u) => 1 - u * u, slope: (u) => -2 * u };

export const additive = () => (_u, dW, push) => push.set(dW);

export const euler =
  ({ g }) =>
  () =>
  (u, dW, push) => {
    for (let j = 0; j < u.length; j++) push[j] = g(u[j]) * dW[j];
  };

/** Euler's term for a g that grows faster than u. Taming changes it by a share of order τ². */
export const tamedEuler =
  ({ g }) =>
  ({ stepVariances }) => {
    const variances = stepVariances();
    return (u, dW, push) => {
      for (let j = 0; j < u.length; j++) {
        const size = g(u[j]);
        const spread = variances[j] * size * size;
        push[j] = (size * dW[j]) / Math.sqrt(1 + spread * spread);
      }
    };
  };

/** g dW + g g' (square dW² + mean E dW²)/2. */
export const expansion =
  ({ g, slope }, square, mean) =>
  ({ stepVariances }) => {
    const variances = stepVariances();
    return (u, dW, push) => {
      for (let j = 0; j < u.length; j++) {
        push[j] = g(u[j]) * (dW[j] + (slope(u[j]) * (square * dW[j] * dW[j] + mean * variances[j])) / 2);
      }
    };
  };

/** For Itô's integral. */
export const milstein = (multiplier) => expansion(multiplier, 1, -1);

/** For Stratonovich's. */
export const correctedEuler = (multiplier) => expansion(multiplier, 0, 1);

/** For Stratonovich's: g is averaged over u and Euler's prediction, which has the weight `late`. */
export const heun =
  ({ g }, late = 0.5) =>
  () =>
  (u, dW, push) => {
    for (let j = 0; j < u.length; j++) {
      const early = g(u[j]);
      push[j] = ((1 - late) * early + late * g(u[j] + early * dW[j])) * dW[j];
    }
  };
