// What students might write in the chapter "Programming homework". Of each challenge: other correct ways, and plausible
// mistakes with the problem and the step at which they must show.
const loop = (body, before = "") => `${before}\nwhile true\n${body}\nend`;

const cg = ({
  z = "r",
  start = "b - A*x",
  update = "r - alpha*q",
  beta = "(r'*z)/(old'*zold)",
  p = "z + beta*p",
  alpha = "(r'*z)/(p'*q)",
}) =>
  loop(
    `q = A*p; alpha = ${alpha}; x = x + alpha*p; old = r; zold = z; r = ${update}; report(x);
     z = ${z}; beta = ${beta}; p = ${p};`,
    `r = ${start}; z = ${z}; p = z;`,
  );

const threeTerms = (z) =>
  loop(
    `z = ${z}; mu = r'*z; gamma = mu/(z'*(A*z));
     if k == 0, rho = 1; else, rho = 1/(1 - (gamma/gammaOld)*(mu/muOld)/rho); end
     xNew = rho*(x + gamma*z) + (1 - rho)*xOld; rNew = rho*(r - gamma*(A*z)) + (1 - rho)*rOld;
     xOld = x; rOld = r; x = xNew; r = rNew; gammaOld = gamma; muOld = mu; k = k + 1; report(x);`,
    "r = b - A*x; xOld = x; rOld = r; k = 0;",
  );

const cgWays = (z) => [
  cg({ z, update: "b - A*x" }),
  cg({ z, beta: "(z'*(r - old))/(old'*zold)" }),
  cg({ z, beta: "-dot(z, q)/dot(p, q)", alpha: "dot(p, r)/dot(p, q)" }),
  threeTerms(z),
];
const M = "precondition(r)";

const MODIFIED = "for j = 1:k, H(j,k) = dot(V(:,j), w); w = w - H(j,k)*V(:,j); end";
const CLASSICAL = "H(1:k,k) = V(:,1:k)'*w; w = w - V(:,1:k)*H(1:k,k);";
const TWICE = `${CLASSICAL} c = V(:,1:k)'*w; w = w - V(:,1:k)*c; H(1:k,k) = H(1:k,k) + c;`;
const arnoldi = (orthogonalise, y, guess = "x + V(:,1:k)*y") => `n = length(b); r = b - A*x; beta = norm(r);
V = zeros(n, n + 1); H = zeros(n + 1, n); V(:,1) = r/beta;
for k = 1:n
  w = A*V(:,k); ${orthogonalise}
  H(k+1,k) = norm(w); V(:,k+1) = w/H(k+1,k); g = beta*eye(k + 1, 1);
  ${y}
  report(${guess});
end`;
const SQUARE = "y = H(1:k,1:k) \\ g(1:k);";
const LEAST = "y = H(1:k+1,1:k) \\ g;";
const ROTATED = `R = H(1:k+1,1:k);
  for j = 1:k
    G = [R(j,j), R(j+1,j); -R(j+1,j), R(j,j)]/norm(R(j:j+1,j));
    R(j:j+1,:) = G*R(j:j+1,:); g(j:j+1) = G*g(j:j+1);
  end
  y = triu(R(1:k,:)) \\ g(1:k);`;

const SLIDERS = "m = 3; % slider 0 8\nlow = 0.5; % slider 0.1 2\nhigh = 8; % slider 4 10\n";
const polynomial = (body) => `${SLIDERS}apply = @(r) p(A, r, m, (high + low)/2, (high - low)/2);
function z = p(A, r, m, theta, delta)\n${body}\nend`;
const byRoots = (count) =>
  `z = 0*r; for k = 1:${count}, z = z + (r - A*z)/(theta + delta*cos((2*k - 1)*pi/(2*(${count})))); end`;

const HAT =
  "n = size(A, 1); c = (n - 1)/2; P = sparse([1:2:n-2, 2:2:n-1, 3:2:n], [1:c, 1:c, 1:c], [ones(1, c)/2, ones(1, c), ones(1, c)/2], n, c);";
const cycle = ({ coarse = "P'*A*P", smooth = "(2/3)*(r - A*z)./full(diag(A))", after = smooth }) => `${HAT}
C = ${coarse}; apply = @(r) cycle(A, P, C, r);
function z = cycle(A, P, C, r)
  z = 0*r; z = z + ${smooth}; z = z + P*(C \\ (P'*(r - A*z))); z = z + ${after};
end`;

const schwarz = (write, { layers = "overlap", matrix = "A(I,I)", end = "" } = {}) => `parts = 4; % slider 1 8
overlap = 2; % slider 0 4
apply = @(r) solves(A, 1 + floor((0:parts)*(size(A, 1) - 1)/parts), ${layers}, r);
function z = solves(A, c, o, r)
  n = length(r); z = 0*r;
  for k = 1:length(c) - 1
    I = find((1:n) >= c(k) - o & (1:n) <= c(k+1) + o); y = 0*r; y(I) = ${matrix} \\ r(I); ${write}
  end
  ${end}
end`;
const [ADDED, OWNED] = ["z = z + y;", "z(c(k):n) = y(c(k):n);"];
const UNIFORM = "gallery('tridiag', length(I))";

const BLOCKS = "d = full(diag(A)); u = find(d ~= 0); p = find(d == 0); F = A(u,u); B = A(p,u); I = speye(length(p));";
const blocks = (rest) => `${BLOCKS}\n${rest}`;
const withSchur = (S) => blocks(`S = ${S}; apply = @(r) [F \\ r(u); S \\ r(p)];`);

/** By lesson and step, from 1. A mistake is its code, its problem from 0, and its step. */
export const ANSWERS = {
  "write-jacobi 2": {
    right: [
      loop("x = D \\ (b - (A - D)*x); report(x);", "D = diag(diag(A));"),
      loop("x = G*x + c; report(x);", "F = full(A); D = inv(diag(diag(F))); G = eye(length(b)) - D*F; c = D*b;"),
      loop("y = x; for i = 1:length(b), y(i) = (b(i) - A(i,:)*x + A(i,i)*x(i))/A(i,i); end\nx = y; report(x);"),
      loop("x = (b - (tril(A, -1) + triu(A, 1))*x) ./ diag(A); report(x);"),
    ],
    wrong: [
      [loop("for i = 1:length(b), x(i) = x(i) + (b(i) - A(i,:)*x)/A(i,i); end\nreport(x);"), 0, 1],
      [loop("x = x + (b - A*x)/4; report(x);"), 1, 1],
      [loop("x = (b - (L + L')*x) ./ full(diag(A)); report(x);", "L = tril(A, -1);"), 2, 2],
      [loop("x = x + (b - A*x) ./ full(diag(A)); report(x);", "x = 0*b;"), 3, 1],
    ],
  },
  "write-steepest-descent 2": {
    right: [
      loop("r = b - A*x; x = x + (r'*r)/(r'*A*r)*r; report(x);"),
      loop("g = A*x - b; x = x - norm(g)^2/dot(g, A*g)*g; report(x);"),
      loop("r = b - A*x; d = r/norm(r); x = x + sum(d.*r)/sum(d.*(A*d))*d; report(x);"),
    ],
    wrong: [
      [loop("r = b - A*x; q = A*r; x = x + (r'*q)/(q'*q)*r; report(x);"), 0, 1],
      [loop("x = x + alpha*r; report(x); r = b - A*x;", "r = b - A*x; alpha = (r'*r)/(r'*A*r);"), 0, 2],
      [loop("q = A*r; alpha = (r'*r)/(r'*q); x = x + alpha*r; r = r - alpha*q; report(x);", "r = b;"), 2, 1],
    ],
  },
  "write-cg 2": {
    right: cgWays("r"),
    wrong: [
      [cg({ beta: "(old'*old)/(r'*r)" }), 0, 2],
      [cg({ beta: "norm(r)/norm(old)" }), 0, 2],
      [cg({ start: "b" }), 2, 1],
    ],
  },
  "write-cg 3": {
    right: cgWays(M),
    wrong: [
      [cg({}), 0, 1],
      [cg({ z: M, beta: "(z'*z)/(zold'*zold)" }), 0, 2],
      [cg({ z: "r ./ full(diag(A))" }), 1, 1],
    ],
  },
  "write-gmres 2": {
    right: [MODIFIED, CLASSICAL, TWICE].map((way) => arnoldi(way, SQUARE)),
    wrong: [[arnoldi(MODIFIED.replace("1:k", "max(1, k - 1):k"), SQUARE), 0, 3]],
  },
  "write-gmres 3": {
    right: [
      arnoldi(CLASSICAL, LEAST),
      arnoldi(MODIFIED, ROTATED),
      arnoldi(TWICE, "T = H(1:k+1,1:k); y = (T'*T) \\ (T'*g);"),
      arnoldi(MODIFIED, "[Q, R] = qr(H(1:k+1,1:k), 0); y = R \\ (Q'*g);"),
      arnoldi(MODIFIED, "y = (A*V(:,1:k)) \\ r;"),
    ],
    wrong: [
      [arnoldi(MODIFIED, SQUARE), 0, 1],
      [arnoldi(MODIFIED, LEAST, "V(:,1:k)*y"), 2, 1],
    ],
  },
  "write-chebyshev 2": {
    right: [
      polynomial(byRoots("m + 1")),
      polynomial(`s = theta/delta; t = [1, s]; y = 0*r; z = r/theta;
        for k = 1:m
          t(k+2) = 2*s*t(k+1) - t(k); w = (2*t(k+1)*(s*z + (r - A*z)/delta) - t(k)*y)/t(k+2); y = z; z = w;
        end`),
      `${SLIDERS}F = full(A); I = eye(size(F)); X = ((high + low)*I - 2*F)/(high - low); S = I; T = X;
       for k = 1:m, U = 2*X*T - S; S = T; T = U; end
       B = F \\ (I - T/cosh((m + 1)*acosh((high + low)/(high - low)))); apply = @(r) B*r;`,
    ],
    wrong: [
      [polynomial(byRoots("m")), 0, 1],
      [polynomial(byRoots("4")), 1, 1],
      [polynomial(`theta = 4.25; delta = 3.75; ${byRoots("m + 1")}`), 2, 1],
      [polynomial(`${byRoots("m + 1")}\nz = z/2;`), 3, 1],
    ],
  },
  "write-two-grids 2": {
    right: [
      cycle({}),
      `${HAT} R = P'/2; F = full(A); I = eye(n); S = I - (2/3)*diag(1./diag(F))*F;
       B = (I - S*(I - P*((R*F*P) \\ (R*F)))*S)/F; apply = @(r) B*r;`,
      cycle({ coarse: "full(P'*(A*P))", smooth: "(1.5*diag(diag(A))) \\ (r - A*z)" }),
    ],
    wrong: [
      [cycle({ after: "0" }), 0, 1],
      [cycle({ coarse: "A(1:c,1:c)" }), 0, 1],
      [cycle({ coarse: "A(1:c,1:c)/2" }), 2, 1],
      [cycle({ smooth: "(r - A*z)/3" }), 2, 1],
    ],
  },
  "write-schwarz 2": {
    right: [schwarz(ADDED), schwarz("R = speye(n); R = R(I,:); z = z + R'*((R*A*R') \\ (R*r));")],
    wrong: [
      [schwarz("z(I) = y(I);"), 0, 1],
      [schwarz(`${ADDED} r = r - A*y;`), 0, 1],
      [schwarz(ADDED, { matrix: UNIFORM }), 1, 1],
      [schwarz(ADDED, { layers: "2" }), 2, 1],
    ],
  },
  "write-schwarz 3": {
    right: [schwarz(OWNED), schwarz("i = (1:n)'; z = z + y.*(i >= c(k) & (i < c(k+1) | c(k+1) == n));")],
    wrong: [
      [schwarz(ADDED), 0, 1],
      [schwarz("J = c(k):c(k+1); z(J) = z(J) + y(J);"), 0, 1],
      [schwarz(OWNED, { end: "z(n) = 0;" }), 0, 1],
      [schwarz(OWNED, { matrix: UNIFORM }), 1, 1],
      [schwarz(OWNED, { layers: "2" }), 2, 1],
    ],
  },
  "write-blocks 2": {
    right: [withSchur("B*inv(full(F))*B'"), blocks("M = blkdiag(full(F), full(B*(F \\ B')));")],
    wrong: [
      [withSchur("I"), 0, 1],
      [withSchur("B*F*B'"), 0, 1],
      [withSchur("B*diag(1./d(u))*B'"), 0, 1],
    ],
  },
  "write-blocks 3": {
    right: [
      blocks("apply = @(r) [F \\ (r(u) + B'*r(p)); -r(p)];"),
      blocks("M = [F, B'; 0*B, -I];"),
      blocks("G = inv(full([F, B'; 0*B, -I])); apply = @(r) G*r;"),
      blocks("[Q, R] = qr(full(F)); apply = @(r) [R \\ (Q'*(r(u) + B'*r(p))); -r(p)];"),
    ],
    wrong: [
      [blocks("M = [F, B'; 0*B, I];"), 0, 1],
      [blocks("apply = @(r) [F \\ (r(u) - B'*r(p)); -r(p)];"), 0, 1],
      [blocks("M = [F, 0*B'; B, -I];"), 0, 1],
      [blocks("M = [F', B'; 0*B, -I];"), 2, 1],
    ],
  },
  "find-the-mistake 2": {
    right: cgWays("r"),
    // It mends α, and β still has the first ρ.
    wrong: [[cg({ beta: "(r'*r)/first" }).replace("p = z;", "p = z; first = r'*r;"), 0, 3]],
  },
  "find-the-mistake 3": {
    right: cgWays(M),
    wrong: [
      [cg({ z: M, p: "r + beta*p" }), 1, 2],
      [cg({}), 1, 1],
    ],
  },
};
