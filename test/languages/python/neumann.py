from lab import history
from spde_check import solver


@solver(length=20, boundary="neumann", orders=(0.25, 0.5))
def solve(u0, dx, dt, steps, diffusion, sigma, f, seed):
    return history(u0, dx, dt, steps, diffusion, sigma, f, seed)[1]
