"""Equations du = (diffusion Δu + f(u)) dt + sigma g(u) dW, their grids and their noises.

A state is [seed, path, x] or [seed, path, x, y]. NumPy multiplies a stack of matrices one by one, so the rounding
of one seed does not depend on the others.
"""

from dataclasses import dataclass
from functools import reduce
from typing import Optional

import numpy as np

DEFAULT_POINTS = {"dirichlet": "interior", "neumann": "ends", "periodic": "left"}

# Each drift, and its coefficients from the lowest. Products are much faster than powers.
DRIFTS = {
    "u - u^3": (lambda u: u - u * u * u, [0, 1, 0, -1]),
    "u - u^3/2": (lambda u: u - 0.5 * u * u * u, [0, 1, 0, -0.5]),
    "-u - u^3": (lambda u: -u - u * u * u, [0, -1, 0, -1]),
    "0.3 + u - u^3": (lambda u: 0.3 + u - u * u * u, [0.3, 1, 0, -1]),
    "u^4 - u^5": (lambda u: np.square(u * u) * (1 - u), [0, 0, 0, 0, 1, -1]),
    "sin(u) - u": (lambda u: np.sin(u) - u, None),
    "abs(u) - u^3": (lambda u: np.abs(u) - u * u * u, None),
    "0": (np.zeros_like, [0]),
    "-u": (np.negative, [0, -1]),
    "25*(u - u^3)": (lambda u: 25 * (u - u * u * u), [0, 25, 0, -25]),
    "u*(1-u)*(u-0.3)": (lambda u: u * (1 - u) * (u - 0.3), [0, -0.3, 1.3, -1]),
}
MULTIPLIERS = {"u": lambda u: u, "1 + sin(u)/2": lambda u: 1 + 0.5 * np.sin(u)}
SPECTRA = {
    "1/(1 + lambda)": lambda lam, k: 1 / (1 + lam),
    "exp(-lambda/40)": lambda lam, k: np.exp(-lam / 40),
    "exp(-lambda/10)": lambda lam, k: np.exp(-lam / 10),
    "k^-3": lambda lam, k: k**-3.0,
}
KERNELS = {"exp(-r/2)": lambda r: np.exp(-r / 2), "exp(-r^2)": lambda r: np.exp(-r * r), "1": np.ones_like}


@dataclass(frozen=True)
class Equation:
    """By default the base problem. The last three fields are what no declaration can say."""

    lengths: tuple = (12,)
    n: int = 100
    boundary: str = "periodic"
    points: Optional[str] = None
    drift: str = "u - u^3"
    diffusion: float = 1
    sigma: float = 0.5
    spectrum: Optional[str] = None
    kernel: Optional[str] = None
    multiplier: Optional[str] = None
    calculus: Optional[str] = None
    term: Optional[str] = None  # "source", "advection" or "burgers"
    end_value: float = 0  # of Dirichlet ends, on interior points
    robin: float = 0  # the outward derivative is -robin u, on a Neumann grid with its ends


class Axis:
    """The unknowns of one axis: points, cell widths and the eigenfunctions that they resolve."""

    def __init__(self, length, n, boundary, points):
        self.length, self.n, self.boundary, self.points = length, n, boundary, points
        cells, offset = {"interior": (n + 1, 1), "ends": (n - 1, 0), "left": (n, 0), "centres": (n, 0.5)}[points]
        self.h = length / cells
        j = np.arange(n)
        self.x = (j + offset) * self.h
        self.widths = np.full(n, self.h)
        if points == "ends":
            self.widths[[0, -1]] /= 2
        self.k = {"dirichlet": j + 1, "neumann": j, "periodic": (j + 1) // 2}[boundary]
        self.wave = self.k * np.pi / length * (2 if boundary == "periodic" else 1)
        if boundary == "periodic":
            phase = np.outer(j * self.h, self.wave)
            modes = np.where((j % 2 == 1) | (j == 0), np.cos(phase), np.sin(phase))
        else:
            modes = (np.sin if boundary == "dirichlet" else np.cos)(np.outer(self.x, self.wave))
        self.modes = modes / np.sqrt(self.widths @ modes**2)  # [point, mode]
        self.analysis = self.widths[:, None] * self.modes

    def second_difference(self, robin=0):
        matrix = np.eye(self.n, k=1) + np.eye(self.n, k=-1) - 2 * np.eye(self.n)
        for end, neighbour, other in ((0, 1, -1), (-1, -2, 0)):
            if self.boundary == "periodic":
                matrix[end, other] += 1
            elif self.points == "centres":
                matrix[end, end] += 1 if self.boundary == "neumann" else -1
            elif self.points == "ends":
                matrix[end, neighbour] += 1
                matrix[end, end] -= 2 * self.h * robin
        return matrix / self.h**2


def times(matrix):
    """The map u -> matrix u along the last axis."""
    transposed = np.ascontiguousarray(matrix.T)
    return lambda u: u @ transposed


class Problem:
    """An equation on its grid."""

    def __init__(self, equation):
        self.equation = equation
        points = equation.points or DEFAULT_POINTS[equation.boundary]
        self.axes = [Axis(length, equation.n, equation.boundary, points) for length in equation.lengths]
        self.axis = self.axes[0]
        self.shape = (equation.n,) * len(self.axes)
        self.volumes = reduce(np.multiply.outer, [a.widths for a in self.axes])
        self.eigenvalues = reduce(np.add.outer, [a.wave**2 for a in self.axes])
        self.rates = equation.diffusion * self.eigenvalues
        self.stencil_rates = equation.diffusion * reduce(
            np.add.outer, [(2 / a.h * np.sin(a.wave * a.h / 2)) ** 2 for a in self.axes]
        )
        self.drift = self._drift()

    def diffusion_matrix(self):
        return self.equation.diffusion * self.axis.second_difference(self.equation.robin)

    def synthesis(self, coefficients):
        values = coefficients @ self.axes[-1].modes.T
        return values if len(self.axes) == 1 else self.axis.modes @ values

    def by_mode(self, factors):
        """The map that multiplies each eigenfunction by its factor."""
        first, last = self.axis, self.axes[-1]
        if len(self.axes) == 2:
            return lambda u: self.synthesis(factors * (first.analysis.T @ u @ last.analysis))
        if first.boundary == "periodic" and first.n > 128:
            by_frequency = np.concatenate([factors[:1], factors[1::2]])
            return lambda u: np.fft.irfft(by_frequency * np.fft.rfft(u), first.n)
        return times((first.modes * factors) @ first.analysis.T)

    def colouring(self, tau):
        """The map from independent numbers of variance 1 to the values of sigma ΔW."""
        equation, axis = self.equation, self.axis
        size = equation.sigma * np.sqrt(tau)
        if equation.spectrum:
            roots = size * np.sqrt(SPECTRA[equation.spectrum](self.eigenvalues, axis.k))
            return lambda xi: self.synthesis(roots * xi)
        if equation.kernel == "1":
            return lambda xi: np.broadcast_to(size * xi[..., :1], xi.shape)
        if equation.kernel:
            r = np.abs(axis.x[:, None] - axis.x)
            if equation.boundary == "periodic":
                r = np.minimum(r, axis.length - r)
            values, vectors = np.linalg.eigh(KERNELS[equation.kernel](r))
            return times(size * (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T)
        deviations = size / np.sqrt(self.volumes)
        return lambda xi: deviations * xi

    def kick(self, u, dw):
        """The noise's part of a step. The trapezoid rule gives Stratonovich's integral."""
        if not self.equation.multiplier:
            return dw
        g = MULTIPLIERS[self.equation.multiplier]
        ito = g(u) * dw
        return 0.5 * (ito + g(u + ito) * dw) if self.equation.calculus == "stratonovich" else ito

    def _drift(self):
        equation, axis = self.equation, self.axis
        f = DRIFTS[equation.drift][0]
        if equation.end_value:
            inflow = np.zeros(axis.n)
            inflow[[0, -1]] = equation.diffusion * equation.end_value / axis.h**2
            return lambda u: f(u) + inflow
        if equation.term == "source":
            source = 0.3 * np.sin(2 * np.pi * axis.x / axis.length)
            return lambda u: f(u) + source
        if equation.term:
            shift = np.roll(np.eye(axis.n), 1, axis=1)
            slope = times((shift - shift.T) / (2 * axis.h))
            return {"advection": lambda u: f(u) + 0.5 * slope(u), "burgers": lambda u: f(u) - u * slope(u)}[
                equation.term
            ]
        return f
