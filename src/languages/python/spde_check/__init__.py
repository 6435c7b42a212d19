"""Marks a function as the solver that `spde-check verify solver.py` runs. See docs/functions.md."""

from __future__ import annotations

from typing import Any, Callable, TypeVar, overload

__all__ = ["solver"]

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Each function that has been marked, with its description.
_marked: list[tuple[Callable[..., Any], dict[str, object]]] = []


@overload
def solver(function: _Function, /, **description: object) -> _Function: ...
@overload
def solver(**description: object) -> Callable[[_Function], _Function]: ...


def solver(function: Callable[..., Any] | None = None, /, **description: object) -> Callable[..., Any]:
    """Marks a solver of du = (diffusion Δu + f(u)) dt + sigma g(u) dW, and leaves it as it is.

    The keywords say what is built into the code:
        length, boundary, points, sizes: the domain and the grid; by default (0, 1), with zero at both ends.
        cfl, maxStep: its stability limit, as the largest diffusion * dt / dx**2 or the largest dt.
        drift, diffusion, sigma, initial: those that it does not take as arguments, such as drift="u - u**3".
        spectrum, kernel, multiplier, calculus: the noise; by default additive and white.
        draws: the law of its random numbers, if not "normal": "two-point", "three-point" or "uniform".
        orders: the strong orders that it claims, as {"time": 0.25, "space": 0.5}.

    The arguments are matched by name: u0, x, y, n, dx, dy, dt, steps, time, diffusion, sigma, f, df, coefficients,
    rng, seed, dW and paths. It returns the last state, or all steps + 1 states.
    """

    def mark(marked: _Function) -> _Function:
        _marked.append((marked, description))
        return marked

    return mark if function is None else mark(function)
