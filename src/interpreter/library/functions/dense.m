% Rotations, reflections and the decompositions that numbl lacks, or lacks for sparse or complex matrices.

function [c, s] = givens(x, y)
  r = hypot(abs(x), abs(y));
  if y == 0
    [c, s] = deal(1, 0);
  elseif x == 0
    [c, s] = deal(0, sign(y'));
  else
    [c, s] = deal(abs(x) / r, sign(x) * y' / r);
  end
  if nargout < 2, c = [c, s; -s', c]; end
end

function [G, y] = planerot(x)
  if ~isequal(size(x), [2, 1]), error('planerot takes a column of 2.'); end
  [G, y] = deal(eye(2), x);
  if x(2) ~= 0
    y = [norm(x); 0];
    G = [x'; -x(2), x(1)] / y(1);
  end
end

function [v, tau] = lab_reflector(x)
  % (I - tau v v')' x is a real multiple of the first unit vector.
  [v, tau] = deal(x, 0);
  if ~any(x(2:end)) && imag(x(1)) == 0, return, end
  beta = norm(x) * (2 * (real(x(1)) < 0) - 1);
  [v, tau] = deal([1; reshape(x(2:end), [], 1) / (x(1) - beta)], (beta - x(1)) / beta);
end

function [P, H] = hess(H)
  H = full(H);
  n = size(H, 1);
  P = eye(n);
  for k = 1:n - 2
    rest = k + 1:n;
    [v, tau] = lab_reflector(H(rest, k));
    H(rest, :) = H(rest, :) - tau' * v * (v' * H(rest, :));
    H(:, rest) = H(:, rest) - tau * (H(:, rest) * v) * v';
    P(:, rest) = P(:, rest) - tau * (P(:, rest) * v) * v';
  end
  H = triu(H, -1);
  if nargout < 2, P = H; end
end

function [U, S, V] = svd(A, varargin)
  A = full(A);
  [m, n] = size(A);
  if isreal(A) && nargout < 2
    U = builtin('svd', A);
  elseif isreal(A)
    [U, S, V] = builtin('svd', A, varargin{:});
  elseif nargout < 2
    U = builtin('svd', [real(A), -imag(A); imag(A), real(A)]);
    U = U(1:2:end);
  elseif m < n
    [V, S, U] = svd(A', varargin{:});
    S = S';
  else
    % Reflections from both sides leave a real bidiagonal matrix.
    [P, Q] = deal(eye(m), eye(n));
    for k = 1:n
      [v, tau] = lab_reflector(A(k:m, k));
      A(k:m, :) = A(k:m, :) - tau' * v * (v' * A(k:m, :));
      P(:, k:m) = P(:, k:m) - tau * (P(:, k:m) * v) * v';
      if k == n, break, end
      [v, tau] = lab_reflector(A(k, k + 1:n)');
      A(:, k + 1:n) = A(:, k + 1:n) - tau * (A(:, k + 1:n) * v) * v';
      Q(:, k + 1:n) = Q(:, k + 1:n) - tau * (Q(:, k + 1:n) * v) * v';
    end
    [U, S, V] = builtin('svd', real(A), varargin{:});
    [U, V] = deal(P * U, Q * V);
  end
end

function r = rank(A, tolerance)
  s = svd(A);
  if nargin < 2, tolerance = max(size(A)) * eps * max([s; 0]); end
  r = sum(s > tolerance);
end

function Q = orth(A)
  [U, ~, ~] = svd(A, 'econ');
  Q = U(:, 1:rank(A));
end

function Z = null(A)
  [~, ~, V] = svd(A);
  Z = V(:, rank(A) + 1:end);
end

function X = pinv(A, varargin)
  [U, S, V] = svd(A, 'econ');
  k = 1:rank(A, varargin{:});
  X = V(:, k) * diag(1 ./ diag(S(k, k))) * U(:, k)';
end

function c = cond(A, p)
  if nargin > 1 && ~isequal(p, 2)
    c = builtin('cond', full(A), p);
  else
    s = svd(A);
    c = s(1) / s(end);
    if s(end) == 0, c = Inf; end
  end
end

function varargout = qr(A, varargin)
  [varargout{1:max(nargout, 1)}] = builtin('qr', full(A), varargin{:});
end

function varargout = chol(A, varargin)
  if issparse(A) && ~isreal(A) && nargout < 2
    shapes = [{'upper'}, varargin];
    varargout{1} = ichol(A, struct('type', 'ict', 'shape', shapes{end}));
  else
    [varargout{1:max(nargout, 1)}] = builtin('chol', A, varargin{:});
  end
end

function varargout = lu(A, varargin)
  if ~issparse(A) || isreal(A) || size(A, 1) ~= size(A, 2)
    [varargout{1:max(nargout, 1)}] = builtin('lu', A, varargin{:});
    return
  end
  [varargout{1:min(max(nargout, 1), 3)}] = ilu(A, struct('type', 'ilutp'));
  varargout{4} = speye(size(A, 1));
  if nargout > 2 && any(strcmp(varargin, 'vector'))
    varargout(3:4) = {(varargout{3} * (1:size(A, 1))')', 1:size(A, 1)};
  end
end

function X = sqrtm(A)
  [V, D] = eig(full(A));
  X = V * diag(sqrt(diag(D))) / V;
  if ~(norm(X * X - A, 1) <= 1e-8 * norm(A, 1)), error('in the lab, sqrtm needs a matrix with a good basis of eigenvectors.'); end
  if isreal(A) && norm(imag(X), 1) <= 1e-12 * norm(X, 1), X = real(X); end
end

function Y = polyvalm(p, A)
  Y = 0 * A;
  for c = p(:).', Y = Y * A + c * speye(size(A, 1)); end
end

function s = normest(A, tolerance)
  % The power method on A'A.
  if nargin < 2, tolerance = 1e-6; end
  [x, s, before] = deal(mod((1:size(A, 2))' .^ 2 * 0.6180339887, 1) - 0.3, 0, Inf);
  while abs(s - before) > tolerance * s
    y = A * x;
    x = A' * y;
    [s, before] = deal(norm(x) / max(norm(y), realmin), s);
    x = x / max(norm(x), realmin);
  end
end

function c = condest(A)
  % The inverse itself while that is cheap, and then Hager's estimate of its norm.
  n = size(A, 1);
  if n <= 300
    c = cond(A, 1);
    return
  end
  A = sparse(A);
  x = ones(n, 1) / n;
  for k = 1:5
    y = A \ x;
    z = A' \ (sign(y) + (y == 0));
    [largest, j] = max(abs(z));
    if largest <= real(z' * x), break, end
    x = double((1:n)' == j);
  end
  x = (-1) .^ (1:n)' .* linspace(1, 2, n)';
  c = norm(A, 1) * max(norm(y, 1), norm(A \ x, 1) / norm(x, 1));
end
