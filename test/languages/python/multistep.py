from lab import two_step
from spde_check import solver


@solver(orders={"time": 0.25, "space": 0.5})
def solve(u0, dt, diffusion, coefficients, dW):
    return two_step(u0, dt, diffusion, coefficients, dW)
