function solver()
  % A solver for du = (diffusion u_xx + f(u)) dt + sigma dW on (0,1), zero at both ends.
  % Check it with: npx --no-install spde-check verify --exec "octave-cli -q --eval solver"
  % Standard output belongs to the protocol: end statements with a semicolon, and print with fprintf(2, ...).

  % What the solver is, and so what it may be asked: see docs/protocol.md in the spde-check package.
  description.protocol = 1;
  description.name = 'my solver';
  description.space = 'grid';
  description.noise = {'increments', 'seed'};
  description.orders = struct('time', 0.25, 'space', 0.5);
  description.drifts = 'polynomial';

  send(jsonencode(description));
  line = receive();
  while ~isempty(line)
    send(encode_reply(solve(jsondecode(line))));
    line = receive();
  end
end

function step = make_step(n, dt, dx, diffusion, f)
  % YOUR TIME STEP: put your own scheme here.
  % step(u, dW) takes u(j, path), the values at x_j = j dx, one step of length dt further, where dW is this step's
  % noise, sigma included. This one is Euler's method on central differences: implicit in u_xx, with the drift tamed so
  % that it cannot blow up.
  laplacian = spdiags(ones(n, 1) * [1, -2, 1], -1:1, n, n) / dx^2;
  implicit = speye(n) - dt * diffusion * laplacian;
  tame = @(force) force ./ sqrt(1 + force.^2);
  step = @(u, dW) full(implicit \ (u + tame(dt * f(u)) + dW));
end

function saved = solve(request)
  % The states at the steps in request.save, as (j, save, path).
  n = request.n;
  paths = request.paths;
  dt = request.time / request.steps;
  dx = 1 / (n + 1);
  coefficients = flipud(request.drift.coefficients(:));
  step = make_step(n, dt, dx, request.diffusion, @(u) polyval(coefficients, u));

  if isfield(request, 'increments')
    increments = permute(reshape(request.increments, paths, request.steps, n), [3, 1, 2]);
    noise = @(m) increments(:, :, m);
  else
    randn('state', request.seed);
    % NOISE SCALE (see noise.scale): white noise, averaged over a cell dx and summed over a step dt, has variance dt/dx.
    scale = request.sigma * sqrt(dt / dx);
    noise = @(m) scale * randn(n, paths);
  end

  u = repmat(request.initial(:), 1, paths);
  saved = zeros(n, numel(request.save), paths);
  for m = 0:request.steps
    if m > 0
      u = step(u, noise(m));
    end
    slot = find(request.save == m);
    if ~isempty(slot)
      saved(:, slot, :) = reshape(u, n, 1, paths);
    end
  end
end

function text = encode_reply(saved)
  % Octave's jsonencode would write every number below 1e-15 as 0.
  list = @(item, count) ['[', strjoin(repmat({item}, 1, count), ','), ']'];
  paths = sprintf([list(list('%.17g', size(saved, 1)), size(saved, 2)), ','], saved);
  text = ['{"u":[', paths(1:end - 1), ']}'];
end

function line = receive()
  % The next request, or nothing when the input has ended. Octave's fgetl would wait for the line after it too.
  try
    line = input('', 's');
  catch
    line = '';
  end
end

function send(text)
  fprintf(1, '%s\n', text);
  if exist('OCTAVE_VERSION', 'builtin')
    fflush(stdout);
  end
end
