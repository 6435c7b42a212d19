#!/usr/bin/env python3
"""Thirteen correct solvers on other domains and with other noises, speaking protocol 2. Usage: field_solvers.py NAME

Every one works through the eigenvectors of its grid, which keeps it short and makes it a definition of the
grids and of the noise on them. Those of styled_solvers.py and styled_fields.py use stencils, FFTs and sparse
matrices instead.
"""

import sys
from collections.abc import Callable, Iterator
from functools import reduce
from typing import Any

import numpy as np
from json_lines import Json, serve
from numpy.polynomial import Polynomial

Pointwise = Callable[[np.ndarray], np.ndarray]
Term = Callable[[np.ndarray, np.ndarray], np.ndarray]
Draw = Callable[[np.random.Generator], np.ndarray]
Noise = Callable[["Problem"], Draw]
Scheme = Callable[["Problem", np.ndarray, np.ndarray], np.ndarray]

DEFAULT_POINTS = {"dirichlet": "interior", "neumann": "ends", "periodic": "left"}


class Axis:
    """n points on (0, length), with the Laplacian's eigenfunctions that they resolve, orthonormal on the grid."""

    def __init__(self, n: int, length: float, boundary: str, points: str) -> None:
        cells, first = {"interior": (n + 1, 1), "ends": (n - 1, 0), "left": (n, 0), "centres": (n, 0.5)}[points]
        self.h = length / cells
        self.x = (first + np.arange(n)) * self.h
        self.weights = np.full(n, self.h)
        if points == "ends":
            self.weights[[0, -1]] /= 2
        if boundary == "periodic":
            k = np.repeat(np.arange(cells // 2 + 1), 2)
            wave, shift = 2 * np.pi * k / length, np.tile([0, np.pi / 2], len(k) // 2)
        else:
            k = np.arange(cells + 1)
            wave, shift = np.pi * k / length, np.pi / 2 * (boundary == "dirichlet")
        basis = np.cos(np.outer(self.x, wave) - shift)
        norms = np.sqrt(self.weights @ basis**2)
        seen = norms > 1e-6 * np.sqrt(length)
        self.k, self.basis = k[seen], basis[:, seen] / norms[seen]
        self.exact, self.stencil = wave[seen] ** 2, (2 * np.sin(wave[seen] * self.h / 2) / self.h) ** 2


def along_axes(matrices: list[np.ndarray], array: np.ndarray) -> np.ndarray:
    """Applies one matrix to each space axis of [path, x, y]."""
    for matrix in matrices:
        array = np.tensordot(array, matrix, (1, 0))
    return array


class Problem:
    def __init__(self, description: Json, request: Json) -> None:
        self.request, domain = request, description["domain"]
        points = description.get("points", DEFAULT_POINTS[domain["boundary"]])
        lengths = np.atleast_1d(domain["length"])
        self.axes = [Axis(request["n"], length, domain["boundary"], points) for length in lengths]
        self.shape = (request["paths"], *(request["n"] for _ in self.axes))
        self.tau, self.nu = request["time"] / request["steps"], request["diffusion"]
        self.exact, self.stencil = (
            reduce(np.add.outer, [getattr(a, name) for a in self.axes]) for name in ("exact", "stencil")
        )
        self.f = Polynomial(request["drift"]["coefficients"])
        self.initial = np.tile(np.array(request["initial"], float), (request["paths"], 1)).reshape(self.shape)

    def modes(self, u: np.ndarray) -> np.ndarray:
        return along_axes([a.basis * a.weights[:, None] for a in self.axes], u)

    def values(self, c: np.ndarray) -> np.ndarray:
        return along_axes([a.basis.T for a in self.axes], c)

    def tamed(self, u: np.ndarray) -> np.ndarray:
        force = self.tau * self.f(u)
        return force / np.sqrt(1 + force**2)

    def increments(self, noise: Noise) -> Iterator[np.ndarray]:
        if "increments" in self.request:
            yield from (dw.reshape(self.shape) for dw in np.array(self.request["increments"], float).transpose(1, 0, 2))
            return
        rng, draw = np.random.default_rng(self.request["seed"]), noise(self)
        for _ in range(self.request["steps"]):
            yield self.request["sigma"] * np.sqrt(self.tau) * draw(rng)


def explicit(p: Problem, u: np.ndarray, kick: np.ndarray) -> np.ndarray:
    """Euler-Maruyama on central differences."""
    return p.values((1 - p.tau * p.nu * p.stencil) * p.modes(u) + p.modes(p.tamed(u) + kick))


def semi_implicit(p: Problem, u: np.ndarray, kick: np.ndarray) -> np.ndarray:
    """Central differences, implicit in the Laplacian."""
    return p.values(p.modes(u + p.tamed(u) + kick) / (1 + p.tau * p.nu * p.stencil))


def exponential(p: Problem, u: np.ndarray, kick: np.ndarray) -> np.ndarray:
    """Spectral collocation with the exact semigroup."""
    return p.values(p.modes(u + p.tamed(u) + kick) * np.exp(-p.tau * p.nu * p.exact))


def additive(u: np.ndarray, dw: np.ndarray) -> np.ndarray:
    return dw


def ito(g: Pointwise) -> Term:
    return lambda u, dw: g(u) * dw


def stratonovich(g: Pointwise) -> Term:
    return lambda u, dw: (g(u) + g(u + g(u) * dw)) / 2 * dw


def spectrum(q: Callable[[Problem], np.ndarray | float]) -> Noise:
    def noise(p: Problem) -> Draw:
        root = np.sqrt(q(p))
        return lambda rng: p.values(root * rng.standard_normal((p.shape[0], *p.exact.shape)))

    return noise


def kernel(c: Pointwise) -> Noise:
    """On an interval that is not periodic."""

    def noise(p: Problem) -> Draw:
        variances, vectors = np.linalg.eigh(c(np.abs(np.subtract.outer(p.axes[0].x, p.axes[0].x))))
        root = vectors * np.sqrt(np.where(variances > 1e-12 * variances[-1], variances, 0))
        return lambda rng: rng.standard_normal(p.shape) @ root.T

    return noise


white = spectrum(lambda p: 1.0)


def on(length: float | list[float], boundary: str, time: float, space: float, **more: Any) -> Json:
    return {"domain": {"length": length, "boundary": boundary}, "orders": {"time": time, "space": space}, **more}


# name: (description, scheme, the noise, its term in a step)
SOLVERS: dict[str, tuple[Json, Scheme, Noise, Term]] = {
    "periodic-explicit": (on(2 * np.pi, "periodic", 0.25, 0.5, cfl=0.5), explicit, white, additive),
    "neumann-centres": (on(20, "neumann", 0.25, 0.5, points="centres"), semi_implicit, white, additive),
    "neumann-ends": (on(1, "neumann", 0.25, 0.5), exponential, white, additive),
    "dirichlet-ends": (on(np.pi, "dirichlet", 0.25, 0.5, points="ends"), semi_implicit, white, additive),
    "periodic-ends": (on(4, "periodic", 0.25, 0.5, points="ends", sizes=[9, 17, 33, 65, 129, 257]),
                      exponential, white, additive),
    "periodic-coloured": (on(2, "periodic", 0.5, 1, sizes="powers-of-two", spectrum="1/(1 + lambda)"),
                          exponential, spectrum(lambda p: 1 / (1 + p.exact)), additive),
    "dirichlet-coloured": (on(1, "dirichlet", 0.5, 1, spectrum="k^-3"),
                           semi_implicit, spectrum(lambda p: p.axes[0].k ** -3.0), additive),
    "neumann-kernel": (on(20, "neumann", 0.5, 1, kernel="exp(-r/2)"),
                       semi_implicit, kernel(lambda r: np.exp(-r / 2)), additive),
    "one-brownian-motion": (on(1, "dirichlet", 0.5, 1, kernel="1", multiplier="u"),
                            semi_implicit, kernel(np.ones_like), ito(lambda u: u)),
    "anderson": (on(1, "dirichlet", 0.25, 0.5, multiplier="u"), semi_implicit, white, ito(lambda u: u)),
    "stratonovich": (on(3, "periodic", 0.5, 1, sizes="even", spectrum="exp(-lambda/40)",
                        multiplier="1 + sin(u)/2", calculus="stratonovich"),
                     exponential, spectrum(lambda p: np.exp(-p.exact / 40)), stratonovich(lambda u: 1 + np.sin(u) / 2)),
    "plane-coloured": (on([2, 1], "periodic", 0.5, 1, sizes="even", spectrum="exp(-lambda/100)"),
                       exponential, spectrum(lambda p: np.exp(-p.exact / 100)), additive),
    "plane-lattice": ({"domain": {"length": [8, 8], "boundary": "neumann"}, "points": "centres", "cfl": 0.5},
                      explicit, white, additive),
}  # fmt: skip


def solve(name: str, request: Json) -> np.ndarray:
    description, scheme, noise, term = SOLVERS[name]
    p = Problem(description, request)
    u, wanted = p.initial, set(request["save"])
    states = {0: u}
    for step, dw in enumerate(p.increments(noise), 1):
        u = scheme(p, u, term(u, dw))
        if step in wanted:
            states[step] = u
    return np.stack([states[step].reshape(len(u), -1) for step in request["save"]], 1)


if __name__ == "__main__":
    serve(sys.argv[1], SOLVERS[sys.argv[1]][0], solve)
