"""A solver for du = (diffusion u_xx + f(u)) dt + sigma dW on (0,1), zero at both ends.

Check it with: npx --no-install spde-check verify --exec "python3 solver.py"
Standard output belongs to the protocol: print anything else with file=sys.stderr.
"""

import json
import sys

import numpy as np

# What the solver is, and so what it may be asked: see docs/protocol.md in the spde-check package.
DESCRIPTION = {
    "protocol": 1,
    "name": "my solver",
    "space": "grid",
    "noise": ["increments", "seed"],
    "orders": {"time": 0.25, "space": 0.5},
    "drifts": "polynomial",
}


def make_step(n, dt, dx, diffusion, f):
    """YOUR TIME STEP: put your own scheme here.

    step(u, dW) takes u[path, j], the values at x_j = (j + 1) dx, one step of length dt further, where dW is this
    step's noise, sigma included. This one is Euler's method on central differences: implicit in u_xx, with the drift
    tamed so that it cannot blow up.
    """
    laplacian = (np.eye(n, k=-1) - 2 * np.eye(n) + np.eye(n, k=1)) / dx**2
    resolvent = np.linalg.inv(np.eye(n) - dt * diffusion * laplacian)

    def step(u, dW):
        force = dt * f(u)
        return (u + force / np.sqrt(1 + force**2) + dW) @ resolvent

    return step


def noise(request, dt, dx):
    """Each step's noise, as [path, j]: the increments given, or drawn from the seed."""
    if "increments" in request:
        yield from np.array(request["increments"], float).transpose(1, 0, 2)
        return
    rng = np.random.default_rng(request["seed"])
    # NOISE SCALE (see noise.scale): white noise, averaged over a cell dx and summed over a step dt, has variance dt/dx.
    scale = request["sigma"] * np.sqrt(dt / dx)
    for _ in range(request["steps"]):
        yield scale * rng.standard_normal((request["paths"], request["n"]))


def solve(request):
    """The states at the steps in request["save"], as [path, save, j]."""
    n, save = request["n"], set(request["save"])
    dt, dx = request["time"] / request["steps"], 1 / (n + 1)
    coefficients = request["drift"]["coefficients"][::-1]
    step = make_step(n, dt, dx, request["diffusion"], lambda u: np.polyval(coefficients, u))
    u = np.tile(np.array(request["initial"], float), (request["paths"], 1))
    saved = [u.copy()] if 0 in save else []
    for m, dW in enumerate(noise(request, dt, dx), 1):
        u = step(u, dW)
        if m in save:
            saved.append(u.copy())
    return np.stack(saved, axis=1)


if __name__ == "__main__":
    print(json.dumps(DESCRIPTION), flush=True)
    for line in sys.stdin:
        print(json.dumps({"u": solve(json.loads(line)).tolist()}), flush=True)
