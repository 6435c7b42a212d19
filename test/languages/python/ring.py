from lab import simulate
from spde_check import solver


@solver(length=8, boundary="periodic", cfl=0.5, drift="u - u**3", diffusion=0.5)
def solve(u0, dx, dt, steps, sigma):
    return simulate(u0, dx, dt, steps, sigma)
