#!/usr/bin/env python3
"""Correct solvers that step in unusual ways, speaking protocol 2. Usage: honest_solvers.py NAME [FIELDS]

FIELDS is a JSON object that replaces fields of the description, such as '{"noise": ["seed"]}'.
Each method takes a problem and gives a step from the states [path, point] and their increments.
"""

import json
import math
import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from json_lines import Json, serve
from numpy.polynomial.polynomial import polyval

Step = Callable[[np.ndarray, np.ndarray], np.ndarray]


class Problem:
    """Central differences on interior points with zero ends, on the ends with no flux, or on a ring."""

    def __init__(self, description: Json, request: Json, dtype: type) -> None:
        self.boundary, self.dtype = description["domain"]["boundary"], dtype
        self.n, self.nu, self.dt = request["n"], request["diffusion"], request["time"] / request["steps"]
        self.dx = description["domain"]["length"] / (self.n + {"dirichlet": 1, "neumann": -1}.get(self.boundary, 0))
        self.coefficients: np.ndarray = np.array(request["drift"]["coefficients"], dtype)
        self.volumes = np.full(self.n, self.dx)
        if self.boundary == "neumann":
            self.volumes[[0, -1]] /= 2
        self.rng = np.random.default_rng(request["seed"]) if "seed" in request else None
        self.sigma, self.shape = request["sigma"], (request["paths"], self.n)

    def second(self, u: np.ndarray) -> np.ndarray:
        """The second difference, not yet divided by dx^2."""
        ghosts = {"dirichlet": (0 * u[:, :1],) * 2, "neumann": (u[:, 1:2], u[:, -2:-1])}
        left, right = ghosts.get(self.boundary, (u[:, -1:], u[:, :1]))
        padded = np.hstack([left, u, right])
        return padded[:, 2:] - 2 * u + padded[:, :-2]

    def diffusion(self) -> np.ndarray:
        """dt nu Laplacian, as a matrix that acts on rows."""
        return self.nu * self.dt / self.dx**2 * self.second(np.eye(self.n, dtype=self.dtype))

    def push(self, u: np.ndarray, share: float = 1) -> np.ndarray:
        """That share of dt f(u), tamed."""
        force = share * self.dt * polyval(u, self.coefficients)
        return force / np.sqrt(1 + force**2)

    def change(self, u: np.ndarray, share: float = 1) -> np.ndarray:
        return share * self.nu * self.dt / self.dx**2 * self.second(u) + self.push(u, share)

    def draw(self, share: float = 1) -> np.ndarray:
        assert self.rng
        size = self.sigma * np.sqrt(share * self.dt / self.volumes)
        return (size * self.rng.standard_normal(self.shape)).astype(self.dtype)


def theta_method(theta: float) -> Callable[[Problem], Step]:
    def method(p: Problem) -> Step:
        a = p.diffusion()
        inverse = np.linalg.inv(np.eye(p.n, dtype=p.dtype) - theta * a)
        return lambda u, dw: (u + (1 - theta) * u @ a + p.push(u) + dw) @ inverse

    return method


def euler(p: Problem) -> Step:
    return lambda u, dw: u + p.change(u) + dw


def rk4(p: Problem) -> Step:
    def step(u: np.ndarray, dw: np.ndarray) -> np.ndarray:
        k1 = p.change(u)
        k2 = p.change(u + k1 / 2)
        k3 = p.change(u + k2 / 2)
        return u + (k1 + 2 * k2 + 2 * k3 + p.change(u + k3)) / 6 + dw

    return step


def substeps(safety: float, draws: bool = False) -> Callable[[Problem], Step]:
    """As many Euler steps as stability needs. Each gets its share of the increment, or `draws` its own."""

    def method(p: Problem) -> Step:
        count = math.ceil(p.nu * p.dt / p.dx**2 / safety)

        def step(u: np.ndarray, dw: np.ndarray) -> np.ndarray:
            for _ in range(count):
                u = u + p.change(u, 1 / count) + (p.draw(1 / count) if draws and p.rng else dw / count)
            return u

        return step

    return method


def sbdf2(p: Problem) -> Step:
    """BDF2 with an extrapolated drift, after one implicit Euler step. Increments are weighted as states are."""
    first, inverse = theta_method(1)(p), np.linalg.inv(1.5 * np.eye(p.n) - p.diffusion())
    past: list[np.ndarray] = []

    def step(u: np.ndarray, dw: np.ndarray) -> np.ndarray:
        kick = 2 * p.push(u) + 1.5 * dw
        new = (2 * u + kick - past.pop()) @ inverse if past else first(u, dw)
        past.append(u / 2 + p.push(u) + dw / 2)
        return new

    return step


def plain_sbdf2(p: Problem) -> Step:
    """The same with the increment as one more force."""
    first, inverse = theta_method(1)(p), np.linalg.inv(1.5 * np.eye(p.n) - p.diffusion())
    past: list[np.ndarray] = []

    def step(u: np.ndarray, dw: np.ndarray) -> np.ndarray:
        new = (2 * u + 2 * p.push(u) + dw - past.pop()) @ inverse if past else first(u, dw)
        past.append(u / 2 + p.push(u))
        return new

    return step


def adams_bashforth(term: Callable[[np.ndarray], np.ndarray]) -> Callable[[np.ndarray], np.ndarray]:
    """The term extrapolated to the middle of the step. The first step is Euler's."""
    past: list[np.ndarray] = []

    def extrapolated(u: np.ndarray) -> np.ndarray:
        now = term(u)
        before = past.pop() if past else now
        past.append(now)
        return 1.5 * now - 0.5 * before

    return extrapolated


def ab2(p: Problem) -> Step:
    change = adams_bashforth(p.change)
    return lambda u, dw: u + change(u) + dw


def cnab(p: Problem) -> Step:
    half, push = p.diffusion() / 2, adams_bashforth(p.push)
    inverse = np.linalg.inv(np.eye(p.n) - half)
    return lambda u, dw: (u + u @ half + push(u) + dw) @ inverse


def heat_flow(p: Problem, share: float) -> np.ndarray:
    root = np.sqrt(p.volumes)
    rates, vectors = np.linalg.eigh(p.diffusion() * root / root[:, None])
    return (vectors * np.exp(share * rates)) @ vectors.T * root[:, None] / root


def lie(p: Problem) -> Step:
    flow = heat_flow(p, 1)
    return lambda u, dw: (u + dw + p.push(u + dw)) @ flow


def strang(p: Problem) -> Step:
    """Half the diffusion on each side of the drift and the noise."""
    half = heat_flow(p, 0.5)

    def step(u: np.ndarray, dw: np.ndarray) -> np.ndarray:
        u = u @ half
        u = u + p.push(u, 0.5) + dw
        return (u + p.push(u, 0.5)) @ half

    return step


def strang_outside(p: Problem) -> Step:
    """Half the drift on each side of an implicit step with the noise."""
    inverse = np.linalg.inv(np.eye(p.n) - p.diffusion())

    def step(u: np.ndarray, dw: np.ndarray) -> np.ndarray:
        u = (u + p.push(u, 0.5) + dw) @ inverse
        return u + p.push(u, 0.5)

    return step


def elements(theta: float) -> Callable[[Problem], Step]:
    """The consistent mass matrix, each row over its cell's volume. Increments are loads, drawn with its covariance."""

    def method(p: Problem) -> Step:
        mass, a = np.eye(p.n) + p.second(np.eye(p.n)) / 6, p.diffusion()
        inverse, root = np.linalg.inv(mass - theta * a), np.sqrt(p.volumes)
        colour = root[:, None] * np.linalg.cholesky(mass * p.volumes).T / p.volumes if p.rng else np.eye(p.n)
        return lambda u, dw: ((u + p.push(u)) @ mass + (1 - theta) * u @ a + dw @ colour) @ inverse

    return method


def on(length: float, boundary: str, **more: Any) -> Json:
    return {"domain": {"length": length, "boundary": boundary}, **more}


UNIT, CLOSED, RING = on(1, "dirichlet"), on(3, "neumann"), on(4, "periodic")

# Lumped linear elements are central differences. Explicit methods leave their cfl to be measured.
SOLVERS: dict[str, tuple[Json, Callable[[Problem], Step]]] = {
    "substeps": (UNIT, substeps(0.45)),
    "substeps-drawn": (RING, substeps(0.25, draws=True)),
    "sbdf2": (UNIT, sbdf2),
    "sbdf2-plain": (UNIT, plain_sbdf2),
    "ab2": (RING, ab2),
    "cnab": (CLOSED, cnab),
    "rk4": (CLOSED, rk4),
    "theta": (UNIT, theta_method(0.4)),
    "lie": (UNIT, lie),
    "strang": (RING, strang),
    "strang-outside": (CLOSED, strang_outside),
    "elements": (UNIT, elements(1)),
    "elements-neumann": (CLOSED, elements(0.5)),
    "elements-ring": (RING, elements(1)),
    "elements-explicit": (UNIT, elements(0)),
    "single": (UNIT, theta_method(1)),
    "single-ring": (RING, theta_method(0.5)),
    "single-explicit": (CLOSED, euler),
    "tiny-step": ({**UNIT, "maxStep": 1e-9}, theta_method(1)),
    "tiny-step-explicit": ({**RING, "maxStep": 1e-6}, euler),
}


def solve(name: str, description: Json, request: Json) -> np.ndarray:
    p = Problem(description, request, np.float32 if name.startswith("single") else np.float64)
    step, wanted = SOLVERS[name][1](p), set(request["save"])
    u = np.tile(np.array(request["initial"], p.dtype), (request["paths"], 1))
    given = None if p.rng else np.array(request["increments"], p.dtype)
    states = {0: u}
    for m in range(1, request["steps"] + 1):
        u = step(u, p.draw() if given is None else given[:, m - 1])
        if m in wanted:
            states[m] = u
    assert u.dtype == p.dtype
    return np.stack([states[m] for m in request["save"]], 1)


if __name__ == "__main__":
    np.seterr(all="ignore")
    name, fields = sys.argv[1], json.loads(sys.argv[2]) if len(sys.argv) > 2 else {}
    description = {"orders": {"time": 0.25, "space": 0.5}, **SOLVERS[name][0], **fields}
    serve(name, description, lambda name, request: solve(name, description, request))
