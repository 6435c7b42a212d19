"""Checks the right simulators against a closed form: python3 closed_forms.py

With f = -u and additive noise, a mode of rate r = diffusion lambda + 1 has, at time t, the mean e^(-rt) times its
start, and the variance sigma² C (1 - e^(-2rt))/2r, where C is the variance of W(1) in that mode.
"""

import sys
from dataclasses import replace

import numpy as np

from cases import CASES
from equations import KERNELS, SPECTRA, Problem
from simulate import advance

PATHS, FRAMES, MODES = 1000, 11, 4


def scores(case):
    """The errors of the means and variances of the slowest modes, in standard errors."""
    equation = replace(case.actual, drift="-u")
    problem = Problem(equation)
    axis = problem.axis
    record = advance(replace(case, paths=PATHS, frames=FRAMES, start="smooth"), problem, [1])[0][:, [0, -1]]
    modes = record @ problem.axes[-1].analysis
    if len(problem.axes) == 2:
        modes = axis.analysis.T @ modes
    noise = np.ones(problem.shape)
    if equation.spectrum:
        noise = SPECTRA[equation.spectrum](problem.eigenvalues, axis.k)
    if equation.kernel:
        r = np.abs(axis.x[:, None] - axis.x)
        r = np.minimum(r, axis.length - r) if equation.boundary == "periodic" else r
        noise = np.diag(axis.analysis.T @ KERNELS[equation.kernel](r) @ axis.analysis)
    slowest = [i for i in np.argsort(problem.eigenvalues, axis=None) if noise.flat[i] > 1e-9][:MODES]
    first, last = modes.reshape(PATHS, 2, -1)[:, :, slowest].swapaxes(0, 1)
    rates, t = problem.rates.ravel()[slowest] + 1, (FRAMES - 1) * case.dt
    variances = equation.sigma**2 * noise.ravel()[slowest] * -np.expm1(-2 * rates * t) / (2 * rates)
    z = (last - np.exp(-rates * t) * first) / np.sqrt(variances)
    return z.mean(axis=0) * np.sqrt(PATHS), (z.var(axis=0) - 1) * np.sqrt(PATHS / 2)


def main():
    failed = False
    for case in CASES.values():
        actual = case.actual
        # Without much noise, the scheme's own error would show.
        if case.fault or case.group == "undecidable" or actual.multiplier or actual.sigma < 0.1:
            continue
        means, variances = scores(case)
        wrong = not (np.abs(means).max() < 4.5 and np.abs(variances).max() < 4.5)
        failed |= wrong
        print(f"{case.name:34} means {means.round(1)} variances {variances.round(1)}{' WRONG' * wrong}", flush=True)
    sys.exit(int(failed))


if __name__ == "__main__":
    main()
