% Test matrices.

function H = hilb(n)
  H = 1 ./ ((1:n)' + (0:n - 1));
end

function H = invhilb(n)
  k = (1:n)';
  p = (-1) .^ k .* k .* arrayfun(@(i) nchoosek(n + i - 1, n) * nchoosek(n, i), k);
  H = p * p' ./ (k + k' - 1);
end

function V = vander(x, n)
  if nargin < 2, n = numel(x); end
  V = x(:) .^ (n - 1:-1:0);
end

function P = pascal(n)
  P = ones(n);
  for i = 2:n, P(i, :) = cumsum(P(i - 1, :)); end
end

function H = hankel(c, r)
  if nargin < 2, r = zeros(size(c)); end
  entries = [c(:); reshape(r(2:end), [], 1)];
  H = reshape(entries((1:numel(c))' + (0:numel(r) - 1)), numel(c), numel(r));
end

function T = toeplitz(c, varargin)
  if ~issparse(c)
    T = builtin('toeplitz', c, varargin{:});
    return
  end
  if nargin > 1, r = varargin{1}; else, r = c; c = conj(c); end
  bands = [flipud(full(c(:))); reshape(full(r(2:end)), [], 1)];
  k = find(bands);
  T = spdiags(ones(min(numel(c), numel(r)), 1) * bands(k).', k' - numel(c), numel(c), numel(r));
end

function W = wilkinson(n)
  W = diag(abs((1:n) - (n + 1) / 2)) + diag(ones(n - 1, 1), 1) + diag(ones(n - 1, 1), -1);
end

function H = hadamard(n)
  H = 1;
  while size(H, 1) < n, H = [H, H; H, -H]; end
  if size(H, 1) ~= n, error('in the lab, hadamard takes a power of two.'); end
end

function C = compan(p)
  C = diag(ones(numel(p) - 2, 1), -1);
  C(1, :) = -p(2:end) / p(1);
end

function varargout = lab_defaults(given, varargin)
  varargout = varargin;
  for k = 1:numel(given)
    if ~isempty(given{k}), varargout{k} = given{k}; end
  end
end

function A = gallery(name, n, varargin)
  if strcmp(name, 'tridiag')
    A = builtin('gallery', name, n, varargin{:});
    return
  end
  x = n(:);
  if isscalar(n), x = (1:n)'; elseif ~any(strcmp(name, {'circul', 'cauchy', 'fiedler'})), error('gallery(''%s'', n) takes one number n.', name); end
  n = numel(x);
  i = (1:n)';
  j = 1:n;
  switch name
    case 'poisson'
      T = gallery('tridiag', n);
      A = kron(speye(n), T) + kron(T, speye(n));
    case 'neumann'
      m = sqrt(n);
      if m ~= round(m), error('gallery(''neumann'', n) takes a square number n.'); end
      T = gallery('tridiag', m) - sparse([1, m], [2, m - 1], 1, m, m);
      A = kron(speye(m), T) + kron(T, speye(m));
    case 'wathen'
      A = lab_wathen(n, varargin{:});
    case 'toeppen'
      [a, b, c, d, e] = lab_defaults(varargin, 1, -10, 0, 10, 1);
      A = spdiags(ones(n, 1) * [a, b, c, d, e], -2:2, n, n);
    case 'dorr'
      diffusion = lab_defaults(varargin, 0.01) * (n + 1)^2;
      flow = (n + 1) / 2 - i;
      below = -diffusion + min(flow, 0);
      above = -diffusion - max(flow, 0);
      A = gallery('tridiag', below(2:n), -below - above, above(1:n - 1));
    case 'minij'
      A = min(i, j);
    case 'lehmer'
      A = min(i, j) ./ max(i, j);
    case 'grcar'
      A = (j >= i & j <= i + lab_defaults(varargin, 3)) - (j == i - 1);
    case 'kms'
      A = lab_defaults(varargin, 0.5) .^ abs(i - j);
      A = triu(A) + triu(A, 1)';
    case 'triw'
      [alpha, k] = lab_defaults(varargin, -1, n - 1);
      A = eye(n) + alpha * (j > i & j <= i + k);
    case 'moler'
      U = gallery('triw', n, varargin{:});
      A = U' * U;
    case 'pei'
      A = lab_defaults(varargin, 1) * eye(n) + 1;
    case 'frank'
      A = (n + 1 - max(i, j)) .* (j >= i - 1);
      if lab_defaults(varargin, 0), A = rot90(A, 2).'; end
    case 'kahan'
      [theta, nudge] = lab_defaults(varargin, 1.2, 25);
      A = sin(theta) .^ (i - 1) .* (eye(n) - cos(theta) * (j > i)) + nudge * eps * diag(n:-1:1);
    case 'jordbloc'
      A = lab_defaults(varargin, 1) * eye(n) + (j == i + 1);
    case 'forsythe'
      [alpha, lambda] = lab_defaults(varargin, sqrt(eps), 0);
      A = gallery('jordbloc', n, lambda);
      A(n, 1) = alpha;
    case 'clement'
      A = diag(1:n - 1, 1) + diag(n - 1:-1:1, -1);
      if lab_defaults(varargin, 0), A = sqrt(A .* A'); end
    case 'circul'
      A = reshape(x(mod(j - i, n) + 1), n, n);
    case 'cauchy'
      y = lab_defaults(varargin, x);
      A = 1 ./ (x + y(:).');
    case 'fiedler'
      A = abs(x - x.');
    case 'parter'
      A = 1 ./ (i - j + 0.5);
    case 'lotkin'
      A = hilb(n);
      A(1, :) = 1;
    otherwise
      error(['the lab''s gallery has no “%s”. It has cauchy, circul, clement, dorr, fiedler, forsythe, frank, grcar, jordbloc, ', ...
        'kahan, kms, lehmer, lotkin, minij, moler, neumann, parter, pei, poisson, toeppen, tridiag, triw and wathen.'], name);
  end
end

function A = lab_wathen(nx, ny, scaled)
  % The mass matrix of serendipity elements, each with a random density. Nodes go round an element from a corner.
  element = zeros(8);
  for k = 1:2:7
    element(k, :) = circshift([6, -6, 2, -8, 3, -8, 2, -6], k - 1, 2);
    element(k + 1, :) = circshift([-6, 32, -6, 20, -8, 16, -8, 20], k - 1, 2);
  end
  density = 100 * rand(nx, ny);
  [x, y] = ndgrid(1:nx, 1:ny);
  top = (3 * nx + 2) * y(:) + 2 * x(:) + 1;
  middle = (3 * nx + 2) * y(:) - nx + x(:) - 1;
  bottom = top - 3 * nx - 2;
  nodes = [top, top - 1, top - 2, middle, bottom - 2, bottom - 1, bottom, middle + 1];
  [k, l] = ndgrid(1:8);
  A = sparse(nodes(:, k(:)), nodes(:, l(:)), density(:) * element(:)' / 45);
  if nargin > 2 && scaled, A = diag(diag(A)) \ A; end
end
