#!/usr/bin/env python3
"""Five correct solvers in the styles that people write, speaking protocol 2. Usage: styled_solvers.py NAME

Each takes a request and gives the volumes of its cells, and a step from the states [path, point] and their noise.
"""

import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from json_lines import Json, serve
from numpy.polynomial.polynomial import polyval

try:
    from scipy import sparse
    from scipy.sparse.linalg import splu
except ImportError:
    sparse = None

Method = tuple[np.ndarray, Callable[[np.ndarray, np.ndarray], np.ndarray]]


class Problem:
    def __init__(self, length: float, request: Json) -> None:
        self.length, self.n, self.nu = length, request["n"], request["diffusion"]
        self.dt = request["time"] / request["steps"]
        self.coefficients = request["drift"]["coefficients"]

    def push(self, u: np.ndarray) -> np.ndarray:
        """dt f(u), tamed."""
        force = self.dt * polyval(u, self.coefficients)
        return force / np.sqrt(1 + force**2)


def ghost_cells(p: Problem) -> Method:
    """Explicit finite volumes between walls without flux."""
    dx = p.length / p.n

    def step(u: np.ndarray, dw: np.ndarray) -> np.ndarray:
        padded = np.pad(u, ((0, 0), (1, 1)), mode="edge")
        return u + p.nu * p.dt * (padded[:, 2:] - 2 * u + padded[:, :-2]) / dx**2 + p.push(u) + dw

    return np.full(p.n, dx), step


def roll(p: Problem) -> Method:
    """Heun's method on a ring."""
    dx = p.length / p.n

    def change(u: np.ndarray) -> np.ndarray:
        return p.nu * p.dt * (np.roll(u, 1, axis=1) - 2 * u + np.roll(u, -1, axis=1)) / dx**2 + p.push(u)

    def step(u: np.ndarray, dw: np.ndarray) -> np.ndarray:
        first = change(u)
        return u + (first + change(u + first + dw)) / 2 + dw

    return np.full(p.n, dx), step


def rfft(p: Problem) -> Method:
    """Exponential time differencing, with each mode's noise scaled to the variance that it has after an exact step."""
    dx = p.length / p.n
    z = p.nu * p.dt * (2 * np.pi * np.fft.rfftfreq(p.n, dx)) ** 2

    def phi(z: np.ndarray) -> np.ndarray:
        return np.divide(-np.expm1(-z), z, out=np.ones_like(z), where=z > 0)

    decay, gain, spread = np.exp(-z), phi(z), np.sqrt(phi(2 * z))

    def step(u: np.ndarray, dw: np.ndarray) -> np.ndarray:
        return np.fft.irfft(decay * np.fft.rfft(u) + gain * np.fft.rfft(p.push(u)) + spread * np.fft.rfft(dw), p.n)

    return np.full(p.n, dx), step


def matrix(p: Problem) -> Method:
    """An assembled Laplacian with Neumann ends, factorised once: sparse if SciPy is there, and dense if not."""
    dx = p.length / (p.n - 1)
    r = p.nu * p.dt / dx**2
    below, centre, above = np.full(p.n - 1, -r), np.full(p.n, 1 + 2 * r), np.full(p.n - 1, -r)
    above[0] = below[-1] = -2 * r
    if sparse:
        solve = splu(sparse.diags([below, centre, above], [-1, 0, 1], format="csc")).solve
    else:
        solve = np.linalg.inv(np.diag(below, -1) + np.diag(centre) + np.diag(above, 1)).dot
    volumes = np.full(p.n, dx)
    volumes[[0, -1]] /= 2
    return volumes, lambda u, dw: solve((u + p.push(u) + dw).T).T


def elements(p: Problem) -> Method:
    """Linear elements assembled one by one, with the Dirichlet rows struck out. Drift and noise are interpolated."""
    dx = p.length / (p.n - 1)
    mass, stiffness = np.zeros((2, p.n, p.n))
    for e in range(p.n - 1):
        mass[e : e + 2, e : e + 2] += dx / 6 * np.array([[2, 1], [1, 2]])
        stiffness[e : e + 2, e : e + 2] += np.array([[1, -1], [-1, 1]]) / dx
    free = slice(1, -1)
    advance = np.zeros((p.n, p.n))
    advance[free] = np.linalg.solve((mass + p.nu * p.dt * stiffness)[free, free], mass[free])

    def step(u: np.ndarray, dw: np.ndarray) -> np.ndarray:
        rhs = u + p.push(u)
        rhs[:, free] += dw[:, free]
        return rhs @ advance.T

    return mass.sum(axis=1), step


def on(length: float, boundary: str, points: str, **more: Any) -> Json:
    return {"domain": {"length": length, "boundary": boundary}, "points": points, **more}


ORDERS = {"time": 0.25, "space": 0.5}

SOLVERS: dict[str, tuple[Json, Callable[[Problem], Method]]] = {
    "ghost-cells": (on(10, "neumann", "centres", cfl=0.5, orders=ORDERS), ghost_cells),
    "roll": (on(1, "periodic", "left", cfl=0.4), roll),
    "rfft": (on(16 * np.pi, "periodic", "left", sizes="even", orders=ORDERS), rfft),
    "matrix": (on(2, "neumann", "ends", orders=ORDERS), matrix),
    "elements": (on(5, "dirichlet", "ends", orders=ORDERS), elements),
}


def solve(name: str, request: Json) -> np.ndarray:
    description, method = SOLVERS[name]
    p = Problem(description["domain"]["length"], request)
    volumes, step = method(p)
    u, wanted = np.tile(np.array(request["initial"], float), (request["paths"], 1)), set(request["save"])
    if "increments" in request:
        noise = iter(np.array(request["increments"], float).transpose(1, 0, 2))
    else:
        rng, size = np.random.default_rng(request["seed"]), request["sigma"] * np.sqrt(p.dt / volumes)
        noise = (size * rng.standard_normal((request["paths"], p.n)) for _ in range(request["steps"]))
    states = {0: u}
    for m, dw in enumerate(noise, 1):
        u = step(u, dw)
        if m in wanted:
            states[m] = u
    return np.stack([states[m] for m in request["save"]], 1)


if __name__ == "__main__":
    serve(sys.argv[1], SOLVERS[sys.argv[1]][0], solve)
