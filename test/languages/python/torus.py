from lab import plane
from spde_check import solver


@solver(length=(2, 1), boundary="periodic", cfl=0.5, kernel="1", multiplier="u")
def solve(u0, dx, dy, dt, diffusion, sigma, f, dW):
    return plane(u0, dx, dy, dt, diffusion, sigma, f, dW)
