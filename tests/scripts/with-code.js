// Experiments with code as students and textbooks write it. Octave must take the lab's steps with each.
const own = (code, values) => ({ id: "own", code, ...(values && { values }) });
const solving = (code, preconditioner, values) => ({ solver: own(code, values), preconditioner });
const under = (id, code, values) => ({ solver: { id }, preconditioner: own(code, values) });

const CG = `r = b - A*x;  z = precondition(r);  p = z;  rho = r'*z;
while true
  q = A*p;  alpha = rho/(p'*q);
  x = x + alpha*p;  r = r - alpha*q;
  report(x);  % it's measured
  z = precondition(r);  next = r'*z;
  p = z + (next/rho)*p;  rho = next;
end`;

const GMRES = `m = 12;  % slider 2 40
for cycle = 1:99
  r = b - A*x;  V = r/norm(r);  g = norm(r)*eye(m + 1, 1);  H = zeros(m + 1, m);
  for k = 1:m
    w = A*precondition(V(:, k));
    for j = 1:k, H(j, k) = dot(V(:, j), w); w = w - H(j, k)*V(:, j); end
    H(k + 1, k) = norm(w);  V(:, k + 1) = w/H(k + 1, k);
    for j = 1:k - 1, H(j:j + 1, k) = G{j}*H(j:j + 1, k); end
    [G{k}, H(k:k + 1, k)] = planerot(H(k:k + 1, k));
    g(k:k + 1) = G{k}*g(k:k + 1);
    y = x + precondition(V(:, 1:k)*(H(1:k, 1:k)\\g(1:k)));
    report(y);
  end
  x = y;
end`;

const LANCZOS = `beta = norm(b - A*x); V = (b - A*x)/beta; T = []; k = 0;
do
  k++;
  w = A*V(:, k);  T(k, k) = V(:, k)'*w;
  w -= V*(V'*w);
  report(x + V*(T\\(beta*eye(k, 1))));
  T(k + 1, k) = norm(w); T(k, k + 1) = norm(w);  V(:, end + 1) = w/norm(w);
until k == rows(A)  # never`;

const BY_LOOPS = `omega = 1.5;  % slider 1 2
n = length(b);
while 1
  for i = 1:n
    x(i) = (1 - omega)*x(i) + omega*(b(i) - A(i, 1:i-1)*x(1:i-1) - A(i, i+1:n)*x(i+1:n))/A(i, i);
  end
  report(x);
end`;

const sweeping = (split) => `while true
  x = x + sweep(A, b - A*x);
  report(x);
end

% One sweep.
function z = sweep(A, r)
  z = ${split}\\r;
end`;

const CHEBYSHEV = `lambda = [eigs(A, 1, 'sm'), norm(A, 1)];
apply = @(r) chebyshev(A, r, lambda);
function z = chebyshev(A, r, ends)
z = 0*r;
for t = mean(ends) + diff(ends)/2*cos(pi*(0.5:4)/4)
  z = z + (r - A*z)/t;
end`;

const V_CYCLE = `1;
function x = sweep(levels, k, b)
  A = levels(k).A;
  if k == numel(levels), x = A\\b; return; endif
  x = tril(A)\\b;
  x += levels(k).P*sweep(levels, k + 1, levels(k).P'*(b - A*x));
  x += triu(A)\\(b - A*x);
endfunction
m = sqrt(rows(A));
for k = 1:3
  levels(k).A = A;
  P = spdiags(ones(m, 1)*[1 2 1]/2, -1:1, m, m)(:, 2:2:end);
  levels(k).P = kron(P, P);  A = levels(k).P'*A*levels(k).P;  m = (m - 1)/2;
endfor
apply = @(r) sweep(levels, 1, r);`;

const SSOR = `omega = 1.2;  % slider 0.1 1.9
D = diag(diag(A));
M = (D/omega + tril(A, -1))*(D\\(D/omega + triu(A, 1)));`;
const JACOBI = "apply = @(r) r ./ diag(A);";
const POISSON = { id: "poisson", grid: [15, 15] };

export const CODED_PROBLEM = {
  problem: own(
    `clear all; close all; clc
n = 8;  % slider 4 40
A = gallery('poisson', n) + spdiags(rand(n^2, 1), 0, n^2, n^2);
b = source(n^2);
function b = source(n)
  b = randn(n, 1);
end`,
    { n: 14 },
  ),
  rhs: { id: "supplied" },
  runs: [{ solver: { id: "cg" } }, { solver: { id: "gmres" }, preconditioner: { id: "jacobi" } }],
};

export const WITH_CODE = {
  "Solvers by code": {
    problem: POISSON,
    x0: { id: "ones" },
    runs: [
      solving(CG),
      solving(CG, { id: "ic" }),
      solving(CG, { id: "chebyshev", degree: 3, base: own(SSOR) }),
      solving(LANCZOS),
      solving(BY_LOOPS, undefined, { omega: 1.67 }),
      solving(sweeping("tril(A)")),
      solving(sweeping("diag(diag(A))")),
      solving("for k = 1:9\n  [x, flag] = pcg(A, b, 1e-12, 8, [], [], x);\n  report(x);\nend"),
    ],
  },
  "Preconditioners by code": {
    problem: POISSON,
    runs: [
      under("cg", SSOR),
      under("cg", SSOR, { omega: 1.6 }),
      under("cg", CHEBYSHEV),
      solving(sweeping("tril(A)"), own(V_CYCLE)),
      solving(CG, own(V_CYCLE)),
      solving(CG, own("L = ichol(A, struct('type', 'ict', 'droptol', 0.02)); apply = @(r) L'\\(L\\r);")),
      under("cg", "M = -tril(A)*triu(A);"),
      { solver: { id: "cg" }, preconditioner: { id: "chebyshev", degree: 2, base: own(JACOBI) } },
    ],
  },
  "Code on a negative matrix": {
    problem: own("A = -gallery('poisson', 9) - diag(sparse(1:81))/20;"),
    stop: { maxIterations: 300 },
    runs: [
      ...[{ id: "jacobi" }, own(JACOBI), { id: "chebyshev" }, { id: "chebyshev", base: own(JACOBI) }, { id: "ic" }].map(
        (M) => solving("while true, x = x + precondition(b - A*x); report(x); end", M),
      ),
      solving("while true, x = x - precondition(b - A*x)/7; report(x); end"),
      under("cg", SSOR),
      under("cg", "apply = @(r) r;"),
    ],
  },
  "Code on a complex matrix": {
    problem: { id: "helmholtz", grid: [8, 8], wavenumber: 6, walls: "absorbing" },
    runs: [
      solving(GMRES, undefined, { m: 20 }),
      solving(GMRES, own("[L, U] = ilu(A, struct('type', 'crout', 'droptol', 0.05)); apply = @(r) U\\(L\\r);")),
      solving(GMRES, own("M = A + 0.3i*speye(size(A));")),
    ],
  },
  "Code with random numbers": {
    problem: own("rng(3); m = 60;\nA = 2*eye(m) + 0.5*randn(m)/sqrt(m) + sprand(m, m, 0.02); b = randi(9, m, 1);"),
    rhs: { id: "supplied" },
    runs: [
      solving(GMRES),
      solving(
        "while true\n  for i = randperm(60, 20), x(i) += (b(i) - A(i, :)*x)/A(i, i)*(0.5 + rand); end\n  report(x);\nend",
      ),
      solving(
        "while true, x = x + rand*precondition(b - A*x); report(x); end",
        own("w = rand; apply = @(r) (w + rand(size(r))).*r/3;"),
      ),
    ],
  },
  "Code that ends in its own ways": {
    problem: POISSON,
    stop: { maxIterations: 80 },
    runs: [
      solving(CG.replace("report(x);", "try, report(x); catch failure, disp(failure.message); end")),
      solving(CG.replace("report(x);", "try\n report(x);\n end\n")),
      solving(`try\n${CG}\ncatch\nend\nreport(x);`),
      solving(`${CG.replace("while true", "for k = 1:7")}\nreturn\nreport(x);`),
      solving(CG.replace("report(x);", "report(x); clear q alpha\n")),
      solving("report(b); clear all\nreturn"),
    ],
  },
  "Code that fails, remembers or was pasted": {
    problem: POISSON,
    stop: { maxIterations: 80 },
    runs: [
      solving("report(b); report(b/2); error('no');"),
      solving("report(b); report(b/0);"),
      solving("while true, x = x + b - A*x; report(x); end"),
      solving("global k\nwhile true, k = [k 1]; if numel(k) > 3, return; end; report(b/numel(k)); end"),
      solving("global k\nwhile true, k = [k 1]; if numel(k) > 5, return; end; report(b/numel(k)); end"),
      solving("\ufeffwhile\u00a0true\r\n  r = b − A*x;  x = x + (r’*r)/(r’*A*r)*r;\r\n  report(x);\r\nend"),
    ],
  },
};
