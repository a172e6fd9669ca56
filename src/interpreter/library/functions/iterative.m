% Incomplete factors and Krylov solvers. They use A through products, so the lab counts those.

function value = lab_option(options, name, value, choices)
  if ~isstruct(options), error('the options must be a struct, such as struct(''droptol'', 0.01).'); end
  if isfield(options, name), value = options.(name); end
  if nargin > 3 && ~any(strcmp(value, choices))
    error('the option %s must be one of: %s.', name, strjoin(choices, ', '));
  end
end

function n = lab_order(name, A)
  n = size(A, 1);
  if ~issparse(A) || size(A, 2) ~= n, error('%s takes a square sparse matrix. sparse(A) makes one of a full one.', name); end
end

function L = ichol(A, options)
  if nargin < 2, options = struct(); end
  n = lab_order('ichol', A);
  if strcmp(lab_option(options, 'shape', 'lower', {'lower', 'upper'}), 'upper')
    L = ichol(A', rmfield(options, 'shape'))';
    return
  end
  A = tril(A) + tril(A, -1)' + lab_option(options, 'diagcomp', 0) * diag(diag(A));
  limits = [];
  if strcmp(lab_option(options, 'type', 'nofill', {'nofill', 'ict'}), 'ict')
    limits = lab_option(options, 'droptol', 0) * full(sum(abs(tril(A))))' * [0, 1, 1, 0];
  end
  [L, d] = lab_eliminate(A, limits, strcmp(lab_option(options, 'michol', 'off', {'on', 'off'}), 'on'), []);
  bad = find(~(real(d) > 0), 1);
  if ~isempty(bad)
    error('ichol met the pivot %g in row %d, and needs a positive one. The option diagcomp may help.', real(d(bad)), bad);
  end
  L = (L + speye(n)) * spdiags(sqrt(real(d)), 0, n, n);
end

function [L, U, P] = ilu(A, options)
  if nargin < 2, options = struct(); end
  n = lab_order('ilu', A);
  type = lab_option(options, 'type', 'nofill', {'nofill', 'crout', 'ilutp'});
  milu = lab_option(options, 'milu', 'off', {'off', 'row', 'col'});
  droptol = lab_option(options, 'droptol', 0);
  % The elimination goes by rows, and keeps their sums. For columns it takes the transpose.
  byRows = strcmp(milu, 'row');
  if ~byRows, A = A.'; end
  squares = abs(A) .^ 2;
  [across, down] = deal(droptol * sqrt(full(sum(squares, 2))), droptol * sqrt(full(sum(squares, 1)))');
  [limits, threshold] = deal([]);
  if strcmp(type, 'crout')
    limits = down * [0, 1, 0, 0] + across * [0, 0, 1, 0];
  elseif strcmp(type, 'ilutp')
    [limits, threshold] = deal(across * [1, 0, 1, 0], lab_option(options, 'thresh', 1));
  end
  [L, d, U, q] = lab_eliminate(A, limits, ~strcmp(milu, 'off'), threshold);
  if ~all(d), error('ilu met a zero pivot in row %d.', find(d == 0, 1)); end
  [D, P] = deal(spdiags(d, 0, n, n), sparse(1:n, q, 1, n, n));
  [L, U] = deal(L + speye(n), U * P' + D);
  if byRows
    P = P';
    if nargout == 2, U = U * P'; end
  else
    [L, U] = deal(U.' / D, D * L.');
    if nargout == 2, L = P' * L; end
  end
  if nargout < 2, L = L + U - speye(n); end
end

function [A, tolerance, most, M, x] = lab_krylov(A, b, given)
  % The inputs that the solvers share, with A and the preconditioner as handles.
  if size(b, 2) ~= 1, error('the right-hand side must be a column.'); end
  [tolerance, most, first, second, x] = lab_defaults(given, 1e-6, min(numel(b), 20), @(v) v, @(v) v, zeros(size(b)));
  if isnumeric(A), A = @(v) A * v; end
  if isnumeric(first), first = @(v) first \ v; end
  if isnumeric(second), second = @(v) second \ v; end
  M = @(v) second(first(v));
  x = x * any(b);
end

function [best, flag, relres, iter, resvec] = pcg(A, b, varargin)
  [A, tolerance, most, M, x] = lab_krylov(A, b, varargin);
  r = full(b);
  if any(x), r = r - A(x); end
  [resvec, best, iter, flag, p, rho] = deal(norm(r), x, 0, 1, 0, 1);
  unit = norm(b);
  while resvec(end) > tolerance * unit && numel(resvec) <= most
    z = M(r);
    next = real(r' * z);
    p = z + next / rho * p;
    rho = next;
    q = A(p);
    curvature = real(p' * q);
    if ~(rho > 0 && curvature > 0)
      flag = 4;
      break
    end
    x = x + rho / curvature * p;
    r = r - rho / curvature * q;
    resvec(end + 1, 1) = norm(r);
    if resvec(end) <= resvec(iter + 1), [best, iter] = deal(x, numel(resvec) - 1); end
  end
  [flag, relres] = lab_verdict('pcg', flag, resvec(iter + 1), unit, tolerance, nargout);
end

function [best, flag, relres, iter, resvec] = bicgstab(A, b, varargin)
  [A, tolerance, most, M, x] = lab_krylov(A, b, varargin);
  r = full(b);
  if any(x), r = r - A(x); end
  [resvec, best, iter, flag, shadow, p, v, rho, alpha, omega] = deal(norm(r), x, 0, 1, r, 0, 0, 1, 1, 1);
  unit = norm(b);
  % Each turn is half a step.
  while resvec(end) > tolerance * unit && numel(resvec) <= 2 * most
    if mod(numel(resvec), 2) == 1
      next = shadow' * r;
      p = r + next / rho * alpha / omega * (p - omega * v);
      z = M(p);
      v = A(z);
      [rho, alpha] = deal(next, next / (shadow' * v));
      [step, image] = deal(alpha, v);
    else
      z = M(r);
      image = A(z);
      omega = (image' * r) / (image' * image);
      step = omega;
    end
    if step == 0 || ~isfinite(step)
      flag = 4;
      break
    end
    x = x + step * z;
    r = r - step * image;
    resvec(end + 1, 1) = norm(r);
    if resvec(end) <= resvec(2 * iter + 1), [best, iter] = deal(x, (numel(resvec) - 1) / 2); end
  end
  [flag, relres] = lab_verdict('bicgstab', flag, resvec(2 * iter + 1), unit, tolerance, nargout);
end

function [flag, relres] = lab_verdict(name, flag, residual, unit, tolerance, outputs)
  relres = residual / max(unit, realmin);
  if relres <= tolerance, flag = 0; end
  if flag > 0 && outputs < 2, fprintf('%s stopped at a relative residual of %.2g.\n', name, relres); end
end

function [x, flag, relres, iter, resvec] = gmres(A, b, restart, varargin)
  % The preconditioner is on the left. Without a restart, the limit counts steps and not cycles.
  n = numel(b);
  [A, tolerance, ~, M, x] = lab_krylov(A, b, varargin);
  [~, most] = lab_defaults(varargin(1:min(2, end)), 0, []);
  if nargin < 3 || isempty(restart) || restart >= n
    [restart, most] = deal(min(n, lab_defaults({most}, 10)), 1);
  else
    most = lab_defaults({most}, min(10, ceil(n / restart)));
  end
  r = M(full(b));
  unit = norm(r);
  if any(x), r = M(b - A(x)); end
  [resvec, iter] = deal(norm(r), [0, 0]);
  while resvec(end) > tolerance * unit && iter(1) < most
    if iter(1) > 0, r = M(b - A(x)); end
    [V, R, Q] = deal({r / norm(r)}, [], 1);
    beta = norm(r);
    for k = 1:restart
      w = M(A(V{k}));
      h = zeros(k, 1);
      for j = 1:k
        h(j) = V{j}' * w;
        w = w - h(j) * V{j};
      end
      below = norm(w);
      R(1:k, k) = Q * h;
      G = givens(R(k, k), below);
      R(k, k) = G(1, :) * [R(k, k); below];
      Q(k + 1, k + 1) = 1;
      Q(k:k + 1, :) = G * Q(k:k + 1, :);
      resvec(end + 1, 1) = beta * abs(Q(k + 1, 1));
      if resvec(end) <= tolerance * unit, break, end
      V{k + 1} = w / below;
    end
    x = x + [V{1:k}] * (R \ (beta * Q(1:k, 1)));
    iter = [iter(1) + 1, k];
  end
  [flag, relres] = lab_verdict('gmres', 1, resvec(end), unit, tolerance, nargout);
end
