from lab import ensemble
from spde_check import solver


@solver(length=6.283185307179586, boundary="periodic", sizes="even", drift="u - u^3", spectrum="1/(1 + lambda)")
def solve(u0, dt, steps, diffusion, sigma, paths, rng):
    return ensemble(u0, dt, steps, diffusion, sigma, paths, rng)
