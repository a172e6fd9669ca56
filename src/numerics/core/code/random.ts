// A script's random numbers, in MATLAB. The interpreter and an exported script run this same text.

/** They draw on `lab_uniform(count)`, whose state `lab_seed` returns or sets. */
export const RANDOM_FUNCTIONS = `
function shape = lab_shape(given)
  % The sizes among the inputs of rand and its kin. A seed among them is set.
  if ~isempty(given) && ischar(given{1}) && numel(given) == 2
    rng(given{2});
    given = {0};
  end
  shape = [given{~cellfun(@ischar, given)}];
  if numel(shape) < 2
    shape = [shape, shape, 1, 1];
  end
  shape = max(shape, 0);
end

function state = rng(seed, ~)
  if nargout > 0
    state = struct('State', lab_seed());
  end
  if nargin > 0 && isstruct(seed)
    lab_seed(seed.State);
  elseif nargin > 0
    lab_seed(1 + mod(1234567890 + 16807 * ~ischar(seed) * mod(round(double(seed(1))), 2147483647), 2147483646));
  end
end

function X = rand(varargin)
  if nargin == 0
    X = lab_uniform(1);
  elseif nargin == 1 && any(strcmp(varargin{1}, {'seed', 'state', 'twister'}))
    X = rng();
  else
    shape = lab_shape(varargin);
    X = reshape(lab_uniform(prod(shape)), shape);
  end
end

function X = randn(varargin)
  shape = lab_shape(varargin);
  u = lab_uniform(2 * prod(shape));
  X = reshape(sqrt(-2 * log(u(1:2:end))) .* cos(2 * pi * u(2:2:end)), shape);
end

function X = randi(ends, varargin)
  ends = [1, ends(:)'];
  X = ends(end - 1) + floor((ends(end) - ends(end - 1) + 1) * rand(varargin{:}));
end

function p = randperm(n, k)
  [~, p] = sort(rand(1, n));
  if nargin > 1
    p = p(1:k);
  end
end

function S = lab_sprinkled(draw, m, n, density, varargin)
  if nargin > 4
    error('in the lab a random sparse matrix takes no condition number.');
  elseif nargin == 2
    [i, j] = find(m);
    [m, n] = size(m);
  else
    % So many draws leave about this share of the places taken.
    places = (1:m * n * (density >= 1))';
    if density < 1
      places = unique(randi(m * n, round(-m * n * log(1 - density)), 1));
    end
    [i, j] = deal(mod(places - 1, m) + 1, ceil(places / m));
  end
  S = sparse(i(:), j(:), draw(numel(i), 1), m, n);
end

function S = sprand(varargin)
  S = lab_sprinkled(@rand, varargin{:});
end

function S = sprandn(varargin)
  S = lab_sprinkled(@randn, varargin{:});
end

function S = sprandsym(n, varargin)
  if nargin == 1
    S = tril(sprandn(n));
  else
    S = tril(sprandn(n, n, varargin{:}));
  end
  S = S + tril(S, -1)';
end
`;
