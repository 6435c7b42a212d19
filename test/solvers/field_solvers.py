#!/usr/bin/env python3
"""Five correct solvers on other lengths, boundaries and grids, speaking protocol 2. Usage: field_solvers.py NAME

Every one works through the eigenvectors of its grid, which keeps it short and makes it a definition of the
grids and of the noise on them. Those of styled_solvers.py use stencils, FFTs and sparse matrices instead.
"""

import json
import sys
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial

Json = dict[str, Any]

DEFAULT_POINTS = {"dirichlet": "interior", "neumann": "ends", "periodic": "left"}


class Axis:
    """n points on (0, length), with the Laplacian's eigenfunctions that they resolve, orthonormal on the grid."""

    def __init__(self, n: int, length: float, boundary: str, points: str) -> None:
        cells, first = {"interior": (n + 1, 1), "ends": (n - 1, 0), "left": (n, 0), "centres": (n, 0.5)}[points]
        h = length / cells
        x = (first + np.arange(n)) * h
        self.weights = np.full(n, h)
        if points == "ends":
            self.weights[[0, -1]] /= 2
        if boundary == "periodic":
            k = np.repeat(np.arange(cells // 2 + 1), 2)
            wave, shift = 2 * np.pi * k / length, np.tile([0, np.pi / 2], len(k) // 2)
        else:
            k = np.arange(cells + 1)
            wave, shift = np.pi * k / length, np.pi / 2 * (boundary == "dirichlet")
        basis = np.cos(np.outer(x, wave) - shift)
        norms = np.sqrt(self.weights @ basis**2)
        seen = norms > 1e-6 * np.sqrt(length)
        self.basis = basis[:, seen] / norms[seen]
        self.exact, self.stencil = wave[seen] ** 2, (2 * np.sin(wave[seen] * h / 2) / h) ** 2


class Problem:
    def __init__(self, description: Json, request: Json) -> None:
        self.request, domain = request, description["domain"]
        points = description.get("points", DEFAULT_POINTS[domain["boundary"]])
        self.axis = Axis(request["n"], domain["length"], domain["boundary"], points)
        self.tau, self.nu = request["time"] / request["steps"], request["diffusion"]
        self.f = Polynomial(request["drift"]["coefficients"])
        self.initial = np.tile(np.array(request["initial"], float), (request["paths"], 1))

    def modes(self, u: np.ndarray) -> np.ndarray:
        return u @ (self.axis.basis * self.axis.weights[:, None])

    def values(self, c: np.ndarray) -> np.ndarray:
        return c @ self.axis.basis.T

    def tamed(self, u: np.ndarray) -> np.ndarray:
        force = self.tau * self.f(u)
        return force / np.sqrt(1 + force**2)

    def increments(self) -> Iterator[np.ndarray]:
        if "increments" in self.request:
            yield from np.array(self.request["increments"], float).transpose(1, 0, 2)
            return
        rng, shape = np.random.default_rng(self.request["seed"]), (self.request["paths"], len(self.axis.exact))
        for _ in range(self.request["steps"]):
            yield self.request["sigma"] * np.sqrt(self.tau) * self.values(rng.standard_normal(shape))


def explicit(p: Problem, u: np.ndarray, dw: np.ndarray) -> np.ndarray:
    """Euler-Maruyama on central differences."""
    return p.values((1 - p.tau * p.nu * p.axis.stencil) * p.modes(u) + p.modes(p.tamed(u) + dw))


def semi_implicit(p: Problem, u: np.ndarray, dw: np.ndarray) -> np.ndarray:
    """Central differences, implicit in the Laplacian."""
    return p.values(p.modes(u + p.tamed(u) + dw) / (1 + p.tau * p.nu * p.axis.stencil))


def exponential(p: Problem, u: np.ndarray, dw: np.ndarray) -> np.ndarray:
    """Spectral collocation with the exact semigroup."""
    return p.values(p.modes(u + p.tamed(u) + dw) * np.exp(-p.tau * p.nu * p.axis.exact))


def on(length: float, boundary: str, **more: Any) -> Json:
    return {"domain": {"length": length, "boundary": boundary}, "orders": {"time": 0.25, "space": 0.5}, **more}


SOLVERS: dict[str, tuple[Json, Callable[[Problem, np.ndarray, np.ndarray], np.ndarray]]] = {
    "periodic-explicit": (on(2 * np.pi, "periodic", cfl=0.5), explicit),
    "neumann-centres": (on(20, "neumann", points="centres"), semi_implicit),
    "neumann-ends": (on(1, "neumann"), exponential),
    "dirichlet-ends": (on(np.pi, "dirichlet", points="ends"), semi_implicit),
    "periodic-ends": (on(4, "periodic", points="ends", sizes=[9, 17, 33, 65, 129, 257]), exponential),
}


def solve(name: str, request: Json) -> np.ndarray:
    description, scheme = SOLVERS[name]
    p = Problem(description, request)
    u, wanted = p.initial, set(request["save"])
    states = {0: u}
    for step, dw in enumerate(p.increments(), 1):
        u = scheme(p, u, dw)
        if step in wanted:
            states[step] = u
    return np.stack([states[step] for step in request["save"]], 1)


if __name__ == "__main__":
    name = sys.argv[1]
    common = {"protocol": 2, "name": name, "space": "grid", "noise": ["increments", "seed"], "drifts": "polynomial"}
    print(json.dumps({**common, **SOLVERS[name][0]}), flush=True)
    for line in sys.stdin:
        print(json.dumps({"u": solve(name, json.loads(line)).tolist()}), flush=True)
