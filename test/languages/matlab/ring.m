function [description, solve] = ring()
  description = struct('length', 8, 'boundary', 'periodic', 'cfl', 0.5, 'drift', 'u - u.^3', 'diffusion', 0.5);
  solve = @(u0, dx, dt, steps, sigma) simulate(u0, dx, dt, steps, sigma);
end
