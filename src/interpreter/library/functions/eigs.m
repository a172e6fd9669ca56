% A few eigenvalues. numbl's own eigs finds them all, which takes minutes for some thousand rows.

function [X, D, flag] = eigs(A, varargin)
  given = varargin;
  if isnumeric(A), n = size(A, 1); else, n = given{1}; given(1) = []; end
  if n <= 200
    if nargout < 2, X = builtin('eigs', A, varargin{:}); else, [X, D, flag] = builtin('eigs', A, varargin{:}); end
    return
  end
  B = speye(n);
  if ~isempty(given) && ~isscalar(given{1})
    B = lab_defaults(given(1), B);
    given(1) = [];
  end
  [k, which] = lab_defaults(given(1:min(2, end)), 6, 'lm');
  if any(strcmpi(which, {'sm', 'smallestabs'})), which = 0; end
  shift = which;
  if ~ischar(shift)
    which = 'lm';
    if isnumeric(A), shifted = A - shift * B; A = @(v) shifted \ v; end
    apply = @(v) A(B * v);
  elseif isnumeric(A)
    apply = @(v) B \ (A * v);
  else
    apply = @(v) B \ A(v);
  end
  switch lower(which)
    case {'lm', 'largestabs'}, rank_of = @(z) -abs(z);
    case {'la', 'lr', 'largestreal'}, rank_of = @(z) -real(z);
    case {'sa', 'sr', 'smallestreal'}, rank_of = @(z) real(z);
    otherwise, error('for a large matrix the lab''s eigs takes ''lm'', ''sm'', ''la'', ''sa'', ''lr'', ''sr'' or a number.');
  end
  [X, D, flag] = lab_ritz(apply, n, k, rank_of);
  if flag, fprintf('Warning: eigs has not converged.\n'); end
  if ~ischar(shift), D = shift + 1 ./ D; end
  if nargout < 2, X = D; else, D = diag(D); end
end

function [X, theta, flag] = lab_ritz(apply, n, k, rank_of)
  % Arnoldi with thick restarts. It goes by blocks, so that it finds a multiple eigenvalue more than once.
  width = min(k, 3);
  most = min(n - width, 2 * k + 12 * width + 12);
  [V, W] = deal(zeros(n, 0));
  waiting = mod((1:n)' .^ 2 * sqrt([2, 3, 5]), 1) - 0.5;
  waiting = waiting(:, 1:width);
  for cycle = 1:300
    while size(V, 2) < most
      v = waiting(:, 1);
      for pass = 1:3
        before = norm(v);
        v = v - V * (v' * V)';
        if norm(v) > before / 2, break, end
        if norm(v) <= 1e-14 * before, v = cos((1:n)' .^ 2 * size(V, 2)); end
      end
      V = [V, v / norm(v)];
      w = full(apply(V(:, end)));
      [W, waiting] = deal([W, w], [waiting(:, 2:end), w]);
    end
    H = V' * W;
    if norm(H - H', 1) <= 1e-11 * norm(H, 1), H = (H + H') / 2; end
    [Y, theta] = eig(H, 'vector');
    [~, order] = sort(rank_of(theta));
    unit = max(abs(theta));
    [Y, theta] = deal(Y(:, order(1:k + floor((most - k) / 3))), theta(order(1:k)));
    X = V * Y(:, 1:k);
    flag = double(max(vecnorm(W * Y(:, 1:k) - X .* theta.')) > 1e-9 * unit);
    if ~flag, return, end
    if isreal(H), Y = [real(Y), imag(Y)]; end
    Y = orth(Y);
    waiting = waiting - V * (waiting' * V)';
    [V, W] = deal(V * Y, W * Y);
  end
end
