% Small functions of MATLAB's and of Octave's.

function printf(varargin)
  fprintf(varargin{:});
end

function puts(text)
  fprintf('%s', text);
end

function fputs(file, text)
  fprintf(file, '%s', text);
end

function fdisp(~, value)
  disp(value);
end

function display(value)
  disp(value);
end

function file = stdout()
  file = 1;
end

function file = stderr()
  file = 2;
end

function seconds = cputime()
  seconds = 86400 * (now() - 730486);
end

function value = e()
  value = exp(1);
end

function m = rows(A)
  m = size(A, 1);
end

function n = columns(A)
  n = size(A, 2);
end

function v = vec(A)
  v = A(:);
end

function s = sumsq(A, varargin)
  s = sum(abs(A) .^ 2, varargin{:});
end

function is = issquare(A)
  is = size(A, 1) == size(A, 2);
end

function is = issymmetric(A, tolerance)
  if nargin < 2, tolerance = 0; end
  if ischar(tolerance)
    is = issquare(A) && nnz(A + (2 * strcmp(tolerance, 'skew') - 1) * A.') == 0;
  else
    is = issquare(A) && norm(A - A.', Inf) <= tolerance * norm(A, Inf);
  end
end

function is = ishermitian(A, tolerance)
  if nargin < 2, tolerance = 0; end
  is = issquare(A) && norm(A - A', Inf) <= tolerance * norm(A, Inf);
end

function is = isdiag(A)
  [i, j] = find(A);
  is = all(i == j);
end

function S = spfun(f, A)
  [i, j, entries] = find(A);
  S = sparse(i, j, feval(f, entries), size(A, 1), size(A, 2));
end

function S = spones(A)
  S = spfun(@(entries) ones(size(entries)), A);
end

function count = nzmax(A)
  count = numel(A);
  if issparse(A), count = nnz(A); end
end

function p = symamd(A)
  p = amd(A);
end

function B = circshift(A, k, varargin)
  if ~issparse(A)
    B = builtin('circshift', A, k, varargin{:});
    return
  end
  if nargin > 2 || isscalar(k), k = k * ((1:2) == lab_defaults(varargin, 1 + isrow(A))); end
  B = A(circshift(1:size(A, 1), k(1)), circshift(1:size(A, 2), k(2)));
end

function q = polyder(p)
  q = [zeros(1, isscalar(p)), reshape(p(1:end - 1), 1, []) .* (numel(p) - 1:-1:1)];
end

function Y = fft2(X)
  Y = fft(fft(X, [], 1), [], 2);
end

function X = ifft2(Y)
  X = ifft(ifft(Y, [], 1), [], 2);
end

function is = isprime(n)
  is = arrayfun(@(k) k > 1 && all(mod(k, 2:floor(sqrt(k)))), n);
end

function p = primes(n)
  is = (1:n) > 1;
  for k = 2:floor(sqrt(n))
    if is(k), is(k * k:k:n) = false; end
  end
  p = find(is);
end
