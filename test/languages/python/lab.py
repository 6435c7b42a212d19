"""Correct solvers as researchers write them, with no thought of spde-check. The files beside this one connect them."""

import sys

import numpy as np

GENERATOR = np.random.default_rng()


def simulate(u0, dx, dt, steps, sigma):
    """Explicit differences on a ring. It draws from the global generator, and changes u0 in place."""
    u = u0
    left, right = np.arange(-1, len(u) - 1), np.arange(1 - len(u), 1)
    for _ in range(steps):
        laplacian = (u[left] - 2 * u + u[right]) / dx**2
        u += dt * (0.5 * laplacian + u - u**3) + sigma * np.sqrt(dt / dx) * np.random.randn(len(u))
    return u


def history(phi, h, tau, nt, nu, amplitude, reaction, seed):
    """Implicit differences between Neumann ends. It prints, and returns times and a history with time last."""
    print(f"running {nt} steps")
    n = len(phi)
    second = np.eye(n, k=1) - 2 * np.eye(n) + np.eye(n, k=-1)
    second[0, 1] = second[-1, -2] = 2
    inverse = np.linalg.inv(np.eye(n) - tau * nu * second / h**2)
    cells = np.r_[h / 2, np.full(n - 2, h), h / 2]
    noise = amplitude * np.sqrt(tau / cells)[:, None] * np.random.RandomState(seed).randn(n, nt)
    out = np.empty((n, nt + 1))
    out[:, 0] = phi
    for m in range(nt):
        force = tau * reaction(out[:, m])
        out[:, m + 1] = inverse @ (out[:, m] + force / np.sqrt(1 + force**2) + noise[:, m])
    print("\r100%|##########|", end="", file=sys.stderr)
    return tau * np.arange(nt + 1), out


def two_step(u, dt, nu, coefficients, increments):
    """Sine collocation with the exact semigroup, and Adams and Bashforth's two steps for the drift, as a list."""
    n = len(u)
    k = np.arange(1, n + 1)
    sines = np.sqrt(2 / (n + 1)) * np.sin(np.outer(k, k) * np.pi / (n + 1))
    semigroup = sines * np.exp(-nu * dt * (k * np.pi) ** 2) @ sines
    before = None
    for dw in increments:
        force = dt * np.polynomial.polynomial.polyval(u, coefficients)
        force = force / np.sqrt(1 + force**2)
        u, before = semigroup @ (u + (force if before is None else 1.5 * force - 0.5 * before) + dw), force
    return u.tolist()


def from_rest(n, total, nt):
    """The stochastic heat equation on (0, 1) with zero ends, from 0. All is built in, and it has its own generator."""
    h, tau = 1 / (n - 1), total / nt
    frames = [np.zeros(n)]
    for _ in range(nt):
        u = frames[-1].copy()
        u[1:-1] += tau * (np.diff(u, 2) / h**2 - u[1:-1]) + 0.3 * np.sqrt(tau / h) * GENERATOR.normal(size=n - 2)
        frames.append(u)
    return frames


def ensemble(u0, dt, nt, nu, sigma, samples, rng):
    """A Fourier method in single precision on a ring of length 2π, for many paths at once, with coloured noise."""
    n = len(u0)
    k = np.fft.rfftfreq(n, 1 / n)
    decay, colour = np.exp(-nu * dt * k**2), np.sqrt(n / (2 * np.pi) / (1 + k**2))
    white = rng.standard_normal((samples, nt, n), dtype=np.float32)
    u = np.tile(u0, (samples, 1)).astype(np.float32)
    for m in range(nt):
        flow = u / np.sqrt(np.exp(-2 * dt) - u**2 * np.expm1(-2 * dt))
        kicked = np.fft.rfft(flow) + sigma * np.sqrt(dt) * colour * np.fft.rfft(white[:, m])
        u = np.fft.irfft(decay * kicked, n).astype(np.float32)
    return u


def plane(u, hx, hy, dt, nu, sigma, f, dw):
    """Explicit differences on a torus, with the noise sigma u dW. It yields its states."""
    yield u
    before, after = np.arange(-1, len(u) - 1), np.arange(1 - len(u), 1)
    for increment in dw:
        xx = (u[before] - 2 * u + u[after]) / hx**2
        yy = (u.take(before, 1) - 2 * u + u.take(after, 1)) / hy**2
        force = dt * f(u)
        u = u + dt * nu * (xx + yy) + force / np.sqrt(1 + force**2) + sigma * u * increment
        yield u
