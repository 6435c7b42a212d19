import numpy as np
from spde_check import solver


@solver(length=8, boundary="periodic", cfl=0.5, drift="u - u**3", diffusion=0.5)
def solve(u0, dx, dt, steps, sigma):
    u = u0
    for _ in range(steps):
        laplacian = (np.roll(u, 1) - 2 * u + np.roll(u, -1)) / dx**2
        noise = sigma * np.sqrt(dt) * np.random.randn(len(u))
        u = u + dt * (0.5 * laplacian + u - u**3) + noise
    return u
