function s = cells
  % One struct holds the description and the handle.
  s = struct('length', 2 * pi, 'boundary', 'neumann', 'points', 'centres', 'solve', @newton);
end

function U = newton(u0, dx, dt, diffusion, ... the constants
                    f, df, dW)
  % Linearly implicit Euler between Neumann ends, on given noise. It prints, and returns a row for each time.
  n = numel(u0)
  A = full(spdiags(ones(n, 1) * [1, -2, 1], -1:1, n, n));
  A([1, end]) = A([1, end]) + 1;
  U = u0';
  for m = 1:size(dW, 1)
    u = U(m, :)';
    slope = min(df(u), 0);
    U(m + 1, :) = sparse(eye(n) - dt * diffusion * A / dx^2 - dt * diag(slope)) \ (u + dt * (f(u) - slope .* u) + dW(m, :)');
  end
end
