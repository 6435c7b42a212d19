import { join } from 'node:path';
import { ROOT, scratchWith } from '../support/cli.js';
import { lacks } from '../support/solvers.js';

export const [NO_PYTHON, NO_OCTAVE] = ['python3 -c "import numpy"', 'octave-cli --version'].map(lacks);

export const example = (path) => join(ROOT, 'test/languages', path);

/** A Python solver of these arguments and this body, as a source. */
export function inPython(names, body, fields = 'drift="0", diffusion=1, sigma=1', files = {}) {
  const head = `import numpy as np\nfrom spde_check import solver\n@solver(${fields})\ndef solve(${names}):`;
  const text = `${head}\n${body.replace(/^/gm, '    ')}\n`;
  return { kind: 'module', path: join(scratchWith({ 'mine.py': text, ...files }), 'mine.py') };
}

/** The same in MATLAB. The body sets u. */
export function inMatlab(names, body, fields = "'drift', '0', 'diffusion', 1, 'sigma', 1") {
  const text = `function [description, solve] = mine()
    description = struct(${fields});
    solve = @simulate;
  end
  function u = simulate(${names})
    ${body}
  end\n`;
  return { kind: 'module', path: join(scratchWith({ 'mine.m': text }), 'mine.m') };
}

/** A request that such a solver allows, without its noise. */
export function problem(changes = {}) {
  const { n = 5, values = n } = changes;
  const initial = Float64Array.from({ length: values }, (_, j) => j + 1);
  const drift = { expression: '0', coefficients: [0] };
  return { n, steps: 4, time: 0.5, diffusion: 1, sigma: 1, drift, initial, paths: 2, save: [0, 1, 4], ...changes };
}

/** Increments in which each entry differs from every other. */
export const counted = ({ paths, steps, initial }) =>
  Array.from({ length: paths }, (_, p) =>
    Array.from({ length: steps }, (_, m) => initial.map((_value, j) => 1e6 * p + 100 * m + j)),
  );

/** The saved states of u ← u + dW. */
export const summed = ({ initial, increments, save }) =>
  increments.map((path) =>
    save.map((step) => initial.map((u, j) => path.slice(0, step).reduce((sum, dW) => sum + dW[j], u))),
  );
