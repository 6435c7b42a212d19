from lab import from_rest
from spde_check import solver


@solver(points="ends", cfl=0.5, drift="-u", diffusion=1, sigma=0.3, initial=0)
def solve(n, time, steps):
    return from_rest(n, time, steps)
