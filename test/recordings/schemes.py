"""Time steppers. Each takes a problem and a step tau, and gives the map (u, sigma ΔW) -> the next u."""

import numpy as np

from equations import Axis, times


def explicit(p, tau):
    heat = times(np.eye(p.axis.n) + tau * p.diffusion_matrix())
    return lambda u, dw: heat(u) + tau * p.drift(u) + p.kick(u, dw)


def _resolvent(p, tau):
    if len(p.axes) == 2 or p.axis.n > 128:
        return p.by_mode(1 / (1 + tau * p.stencil_rates))
    return times(np.linalg.inv(np.eye(p.axis.n) - tau * p.diffusion_matrix()))


def semi_implicit(p, tau):
    solve = _resolvent(p, tau)
    return lambda u, dw: solve(u + tau * p.drift(u) + p.kick(u, dw))


def exponential(p, tau):
    """Spectral exponential Euler, with the noise damped by the semigroup."""
    heat = p.by_mode(np.exp(-tau * p.rates))
    return lambda u, dw: heat(u + tau * p.drift(u) + p.kick(u, dw))


def exponential_noise_last(p, tau):
    heat = p.by_mode(np.exp(-tau * p.rates))
    return lambda u, dw: heat(u + tau * p.drift(u)) + p.kick(u, dw)


def _mean_decay(z):
    """(1 - e^-z)/z."""
    z = np.maximum(z, 1e-300)
    return -np.expm1(-z) / z


def exponential_exact_noise(p, tau):
    """Each mode gets the variance of its Ornstein-Uhlenbeck integral. The noise must be additive and white."""
    z = tau * p.rates
    heat, forcing, noise = (p.by_mode(f) for f in (np.exp(-z), tau * _mean_decay(z), np.sqrt(_mean_decay(2 * z))))
    return lambda u, dw: heat(u) + forcing(p.drift(u)) + noise(dw)


def crank_nicolson(p, tau):
    forward, solve = times(np.eye(p.axis.n) + tau / 2 * p.diffusion_matrix()), _resolvent(p, tau / 2)
    return lambda u, dw: solve(forward(u) + tau * p.drift(u) + p.kick(u, dw))


def implicit(p, tau):
    """Backward Euler by fixed-point iteration, which contracts by tau |f'| a round."""
    solve = _resolvent(p, tau)

    def step(u, dw):
        known = u + p.kick(u, dw)
        for _ in range(8):
            u = solve(known + tau * p.drift(u))
        return u

    return step


def _flow(p, t):
    decay = np.exp(-2 * t)
    return {"u - u^3": lambda u: u / np.sqrt(decay + (1 - decay) * u * u), "-u": lambda u: np.exp(-t) * u}[
        p.equation.drift
    ]


def lie(p, tau):
    heat, flow = p.by_mode(np.exp(-tau * p.rates)), _flow(p, tau)
    return lambda u, dw: heat(flow(u + dw))


def strang(p, tau):
    heat, flow = p.by_mode(np.exp(-tau / 2 * p.rates)), _flow(p, tau / 2)
    return lambda u, dw: heat(flow(flow(heat(u)) + dw))


def tamed(p, tau):
    solve = _resolvent(p, tau)

    def step(u, dw):
        move = tau * p.drift(u)
        return solve(u + move / (1 + np.abs(move)) + p.kick(u, dw))

    return step


def heun(p, tau):
    diffuse = times(p.diffusion_matrix())

    def step(u, dw):
        guess = u + tau * (diffuse(u) + p.drift(u)) + dw
        return 0.5 * (u + guess + tau * (diffuse(guess) + p.drift(guess)) + dw)

    return step


def fourth_order(p, tau):
    """Explicit, with the stencil (-1, 16, -30, 16, -1)/12h² on a ring."""
    second = p.axis.second_difference()
    laplacian = second - p.axis.h**2 / 12 * second @ second
    heat = times(np.eye(p.axis.n) + tau * p.equation.diffusion * laplacian)
    return lambda u, dw: heat(u) + tau * p.drift(u) + p.kick(u, dw)


def elements(p, tau):
    """Linear elements on a ring. The noise's load has covariance sigma² tau times the mass matrix."""
    mass = np.eye(p.axis.n) + p.axis.h**2 / 6 * p.axis.second_difference()  # over h, as are the other terms
    inverse = np.linalg.inv(mass - tau * p.diffusion_matrix())
    advance, load = times(inverse @ mass), times(inverse @ np.linalg.cholesky(mass))
    return lambda u, dw: advance(u + tau * p.drift(u)) + load(dw)


def galerkin_padded(p, tau):
    """The modes below Nyquist's, with the drift taken on twice the points, where a cubic has no alias."""
    axis = p.axis
    fine = Axis(axis.length, 2 * axis.n, "periodic", "left")
    kept = np.flatnonzero(2 * axis.k < axis.n)
    decay = np.exp(-tau * p.rates)
    heat = p.by_mode(decay * (2 * axis.k < axis.n))
    refine = times(fine.modes[:, kept] @ axis.analysis[:, kept].T)
    project = times(tau * (axis.modes * decay)[:, kept] @ fine.analysis[:, kept].T)
    return lambda u, dw: heat(u + dw) + project(p.drift(refine(u)))


def galerkin_two_thirds(p, tau):
    """The highest third of the modes is held at zero."""
    heat = p.by_mode(np.exp(-tau * p.rates) * (3 * p.axis.k < p.axis.n))
    return lambda u, dw: heat(u + tau * p.drift(u) + dw)


def bdf2(p, tau):
    """BDF2-Maruyama with an extrapolated drift, started by one semi-implicit step."""
    first, solve = semi_implicit(p, tau), _resolvent(p, 2 * tau / 3)
    memory = None

    def step(u, dw):
        nonlocal memory
        move = tau * p.drift(u)
        new = first(u, dw) if memory is None else solve(4 / 3 * (u + move) + dw - memory)
        memory = (u + 2 * move + dw) / 3
        return new

    return step
