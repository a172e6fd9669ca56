% GMRES, preconditioned on the right.
r = b - A*x;
g = norm(r);
V = r/g;  R = [];  G = {};
for k = 1:numel(b)
  % Arnoldi: the next basis vector
  w = A*precondition(V(:, k));
  h = zeros(k + 1, 1);
  for j = 1:k
    h(j) = V(:, j)'*w;
    w = w - h(j)*V(:, j);
  end
  h(k + 1) = norm(w);
  V(:, k + 1) = w/h(k + 1);
  % Rotations make H triangular
  for j = 1:k - 1
    h(j:j + 1) = G{j}*h(j:j + 1);
  end
  u = h(k:k + 1)/norm(h(k:k + 1));
  G{k} = [u'; -u(2), u(1)];
  h(k:k + 1) = G{k}*h(k:k + 1);
  g(k:k + 1, 1) = G{k}*[g(k); 0];
  R(1:k, k) = h(1:k);
  % The best x of this space
  y = linsolve(R, g(1:k));
  report(x + precondition(V(:, 1:k)*y));
end
