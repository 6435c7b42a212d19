#!/usr/bin/env python3
"""Seven correct solvers with coloured noise, in the styles that people write. Usage: styled_fields.py NAME

Each takes a request and gives a way to draw W(1) at the points, and a step from the states [path, x] or [path, x, y]
and their increments. They speak protocol 2.
"""

import sys
from collections.abc import Callable
from typing import Any

import numpy as np
from json_lines import Json, serve
from numpy.polynomial.polynomial import polyval
from numpy.random import Generator

Method = tuple[Callable[[Generator], np.ndarray], Callable[[np.ndarray, np.ndarray], np.ndarray]]


class Problem:
    def __init__(self, length: Any, request: Json) -> None:
        self.length, self.n, self.paths = length, request["n"], request["paths"]
        self.shape = (self.paths, *[self.n] * np.size(length))
        self.nu, self.sigma, self.dt = request["diffusion"], request["sigma"], request["time"] / request["steps"]
        self.coefficients = request["drift"]["coefficients"]

    def push(self, u: np.ndarray) -> np.ndarray:
        """dt f(u), tamed."""
        force = self.dt * polyval(u, self.coefficients)
        return force / np.sqrt(1 + force**2)


def second_difference(n: int) -> np.ndarray:
    return np.eye(n, k=-1) - 2 * np.eye(n) + np.eye(n, k=1)


def resolvent(p: Problem, laplacian: np.ndarray) -> np.ndarray:
    return np.linalg.inv(np.eye(len(laplacian)) - p.nu * p.dt * laplacian)


def sines(n: int, length: float) -> np.ndarray:
    """[mode, point] on the interior points."""
    k = np.arange(1, n + 1)
    return np.sqrt(2 / length) * np.sin(np.pi * np.outer(k, k) / (n + 1))


def circulant(p: Problem) -> Method:
    """Implicit finite volumes between walls. The kernel is embedded in a ring of twice the length."""
    dx = p.length / p.n
    laplacian = second_difference(p.n)
    laplacian[0, 0] += 1
    laplacian[-1, -1] += 1
    advance = resolvent(p, laplacian / dx**2)
    row = np.exp(-dx * np.arange(p.n + 1) / 0.5)
    row = np.concatenate([row, row[-2:0:-1]])
    root = np.sqrt(np.fft.fft(row).real / len(row))

    def draw(rng: Generator) -> np.ndarray:
        xi = rng.standard_normal((2, p.paths, len(row)))
        return np.fft.fft(root * (xi[0] + 1j * xi[1])).real[:, : p.n]

    return draw, lambda u, dw: (u + p.push(u) + dw) @ advance.T


def cholesky(p: Problem) -> Method:
    """Implicit differences on a grid with both ends. Jitter keeps the Gaussian kernel's matrix definite."""
    x, dx = np.linspace(0, p.length, p.n, retstep=True)
    advance = resolvent(p, second_difference(p.n - 2) / dx**2)
    factor = np.linalg.cholesky(np.exp(-((x[:, None] - x) ** 2) / (2 * 0.3**2)) + 1e-10 * np.eye(p.n))

    def step(u: np.ndarray, dw: np.ndarray) -> np.ndarray:
        new = np.zeros_like(u)
        new[:, 1:-1] = (u + p.push(u) + dw)[:, 1:-1] @ advance.T
        return new

    return lambda rng: rng.standard_normal(p.shape) @ factor.T, step


def five_point(p: Problem) -> Method:
    """Explicit differences inside a frame of zeros, with a double sine series for the noise."""
    lx, ly = p.length
    dx, dy = lx / (p.n + 1), ly / (p.n + 1)
    waves, ex, ey = np.pi * np.arange(1, p.n + 1), sines(p.n, lx), sines(p.n, ly)
    root = (1 + ((waves[:, None] / lx) ** 2 + (waves / ly) ** 2) / 50) ** -1.5

    def step(u: np.ndarray, dw: np.ndarray) -> np.ndarray:
        v = np.pad(u, ((0, 0), (1, 1), (1, 1)))
        uxx = (v[:, 2:, 1:-1] - 2 * u + v[:, :-2, 1:-1]) / dx**2
        uyy = (v[:, 1:-1, 2:] - 2 * u + v[:, 1:-1, :-2]) / dy**2
        return u + p.nu * p.dt * (uxx + uyy) + p.push(u) + dw

    return lambda rng: ex.T @ (root * rng.standard_normal(p.shape)) @ ey, step


def heun(p: Problem) -> Method:
    """Heun's method in all terms on a ring, for Stratonovich's integral. The noise is filtered white noise."""
    dx = p.length / p.n
    root = 1 / (1 + (2 * np.pi * np.fft.rfftfreq(p.n, dx)) ** 2)

    def change(u: np.ndarray, dw: np.ndarray) -> np.ndarray:
        uxx = (np.roll(u, 1, axis=1) - 2 * u + np.roll(u, -1, axis=1)) / dx**2
        return p.nu * p.dt * uxx + p.push(u) + np.cos(u) * dw

    def step(u: np.ndarray, dw: np.ndarray) -> np.ndarray:
        first = change(u, dw)
        return u + (first + change(u + first, dw)) / 2

    return lambda rng: np.fft.irfft(root * np.fft.rfft(rng.standard_normal(p.shape)), p.n) / np.sqrt(dx), step


def milstein(p: Problem) -> Method:
    """Implicit differences and Milstein's term for u dB, with one Brownian motion B."""
    advance = resolvent(p, second_difference(p.n) / (p.length / (p.n + 1)) ** 2)

    def step(u: np.ndarray, dw: np.ndarray) -> np.ndarray:
        db = dw[:, :1]
        return (u + p.push(u) + u * db + u * (db**2 - p.sigma**2 * p.dt) / 2) @ advance.T

    return lambda rng: rng.standard_normal((p.paths, 1)), step


def fft2(p: Problem) -> Method:
    """Fourier collocation on a torus, implicit in the Laplacian. The noise is the real part of a complex field."""
    lx, ly = p.length
    kx, ky = np.meshgrid(*(2 * np.pi * np.fft.fftfreq(p.n, side / p.n) for side in p.length), indexing="ij")
    k2 = kx**2 + ky**2
    root = np.sqrt((1 + k2 / 4) ** -3 / (lx * ly))

    def draw(rng: Generator) -> np.ndarray:
        xi = rng.standard_normal(p.shape) + 1j * rng.standard_normal(p.shape)
        return p.n**2 * np.fft.ifft2(root * xi).real

    return draw, lambda u, dw: np.fft.ifft2(np.fft.fft2(u + p.push(u) + dw) / (1 + p.nu * p.dt * k2)).real


def corrected_euler(p: Problem) -> Method:
    """Euler-Maruyama on the Itô form of a Stratonovich equation, whose drift has sigma² g g' c(x,x)/2 more."""
    advance = resolvent(p, second_difference(p.n) / (p.length / (p.n + 1)) ** 2)
    series = np.arange(1, p.n + 1)[:, None] ** -1.5 * sines(p.n, p.length)
    variance = p.sigma**2 * p.dt * (series**2).sum(axis=0)

    def step(u: np.ndarray, dw: np.ndarray) -> np.ndarray:
        # With g = sqrt(1 + u²), g g' is u.
        return (u + p.push(u) + variance * u / 2 + np.sqrt(1 + u**2) * dw) @ advance.T

    return lambda rng: rng.standard_normal(p.shape) @ series, step


def on(length: float | list[float], boundary: str, points: str, time: float = 0.5, **more: Any) -> Json:
    domain = {"length": length, "boundary": boundary}
    return {"domain": domain, "points": points, "orders": {"time": time, "space": 1}, **more}


def stratonovich(multiplier: str) -> Json:
    return {"multiplier": multiplier, "calculus": "stratonovich"}


SOLVERS: dict[str, tuple[Json, Callable[[Problem], Method]]] = {
    "circulant": (on(4, "neumann", "centres", kernel="exp(-r/0.5)"), circulant),
    "cholesky": (on(2, "dirichlet", "ends", kernel="exp(-(r/0.3)^2/2)"), cholesky),
    "five-point": (on([1.5, 1], "dirichlet", "interior", cfl=0.5, spectrum="(1 + lambda/50)^-3"), five_point),
    "heun": (on(2 * np.pi, "periodic", "left", cfl=0.4, spectrum="(1 + lambda)^-2", **stratonovich("cos(u)")), heun),
    "milstein": (on(1, "dirichlet", "interior", time=1, kernel="1", multiplier="u"), milstein),
    "fft2": (on([4, 2 * np.pi], "periodic", "left", sizes="even", spectrum="(1 + lambda/4)^-3"), fft2),
    "corrected-euler": (
        on(2, "dirichlet", "interior", spectrum="k^-3", **stratonovich("sqrt(1 + u^2)")),
        corrected_euler,
    ),
}


def solve(name: str, request: Json) -> np.ndarray:
    description, method = SOLVERS[name]
    p = Problem(description["domain"]["length"], request)
    draw, step = method(p)
    u, wanted = np.tile(np.array(request["initial"], float), (p.paths, 1)).reshape(p.shape), set(request["save"])
    if "increments" in request:
        noise = (dw.reshape(p.shape) for dw in np.array(request["increments"], float).transpose(1, 0, 2))
    else:
        rng = np.random.default_rng(request["seed"])
        noise = (p.sigma * np.sqrt(p.dt) * draw(rng) for _ in range(request["steps"]))
    states = {0: u}
    for m, dw in enumerate(noise, 1):
        u = step(u, dw)
        if m in wanted:
            states[m] = u
    return np.stack([states[m].reshape(p.paths, -1) for m in request["save"]], 1)


if __name__ == "__main__":
    serve(sys.argv[1], SOLVERS[sys.argv[1]][0], solve)
