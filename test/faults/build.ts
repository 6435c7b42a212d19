// Solvers put together from parts, so that each member of the zoo is one part changed. They share no code with src/.

export const vector = (n, entry) => {
  const values = new Float64Array(n);
  for (let i = 0; i < n; i++) values[i] = entry(i);
  return values;
};

/** Doty-Humphrey's generator sfc32. */
export function uniforms(seed) {
  let [a, b, c, counter] = [0, seed | 0, Math.floor(seed / 2 ** 32), 1];
  const uniform = () => {
    const sum = (a + b + counter++) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + sum) | 0;
    return ((sum >>> 0) + 0.5) / 2 ** 32;
  };
  for (let round = 0; round < 20; round++) uniform();
  return uniform;
}

/** Marsaglia's polar method. */
export function normals(seed) {
  const uniform = uniforms(seed);
  let spare = NaN;
  return () => {
    const kept = spare;
    spare = NaN;
    if (!Number.isNaN(kept)) return kept;
    for (;;) {
      const x = 2 * uniform() - 1;
      const y = 2 * uniform() - 1;
      const r = x * x + y * y;
      if (r >= 1) continue;
      const factor = Math.sqrt((-2 * Math.log(r)) / r);
      spare = y * factor;
      return x * factor;
    }
  };
}

export function polynomial(coefficients) {
  return (u) => {
    let value = 0;
    for (let power = coefficients.length - 1; power >= 0; power--) value = value * u + coefficients[power];
    return value;
  };
}

/** One generator for a whole request: given the request, it gives each path's source of normal numbers. */
function oneStream({ seed }) {
  const normal = normals(seed);
  return () => normal;
}

/**
 * A method has `space`, `takes` (its kind of given noise) and `prepare(request)`, which returns
 * - `stepper()`: for one path, a function from the state and the step's noise to the next state;
 * - `source(normal)`: for one path, a function that draws the next step's noise.
 * A step may overwrite the state that it is given.
 */
export function build(method, { generator = oneStream, ...description } = {}) {
  const { space, takes, prepare } = method;
  return {
    name: 'unnamed',
    space,
    noise: [takes, 'seed'],
    orders: { time: 0.25, space: 0.5 },
    drifts: 'polynomial',
    ...description,
    solve(request) {
      const { paths, steps, initial, save } = request;
      const { stepper, source } = prepare({
        ...request,
        tau: request.time / steps,
        f: polynomial(request.drift.coefficients),
      });
      const normalsFor = request.seed === undefined ? undefined : generator(request);
      return Array.from({ length: paths }, (_, path) => {
        const [step, draw] = [stepper(), normalsFor && source(normalsFor(path))];
        let u = initial.slice();
        const saved = save[0] === 0 ? [initial] : [];
        for (let m = 1; m <= steps; m++) {
          u = step(u, draw ? draw() : request[takes][path][m - 1]);
          if (save[saved.length] === m) saved.push(u.slice());
        }
        return saved;
      });
    },
  };
}

/** The solver, answering a request that is changed on its way in. */
export const asked = (solver, change) => ({
  ...solver,
  solve: (request) => solver.solve({ ...request, ...change(request) }),
});

/** The solver, with each state changed on its way out. */
export const answering = (solver, change) => ({
  ...solver,
  solve: (request) => solver.solve(request).map((path) => path.map((u, i) => change(u, request.save[i]))),
});
