function u = simulate(u, dx, dt, steps, sigma)
  % Explicit differences on a ring. It draws from the global generator, and returns the last state.
  n = numel(u);
  left = [n, 1:n - 1];
  right = [2:n, 1];
  for m = 1:steps
    u = u + dt * (0.5 * (u(left) - 2 * u + u(right)) / dx^2 + u - u.^3) + sigma * sqrt(dt / dx) * randn(n, 1);
  end
end
