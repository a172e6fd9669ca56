import { describe, expect, test } from "vitest";
import { runExperiment } from "../support/run.ts";
import { CG, own } from "../support/scripts.ts";
import { readCases } from "./octave/cases.js";
import { printedBy, variablesOf } from "./support.ts";

const POISSON = { id: "poisson", grid: [12, 10] };
const runsOf = (...runs) => runExperiment({ problem: POISSON, runs }).runs;

test.for(readCases())("as in Octave: $text", ({ code, expected }) => {
  const scale = Math.max(1, ...expected.slice(2).map(Math.abs));
  expect([...variablesOf(code).digest.data].map((entry) => entry / scale)).toEqual(
    expected.map((entry) => expect.closeTo(entry / scale, 8)),
  );
});

test.for([
  // Full, a matrix of this size would be past the memory limit.
  "A = gallery('poisson', 100); B = abs(A.^2)^2 + real(A)/diag(diag(A)); assert(nnz(B) == 128004)",
  "A = gallery('poisson', 100) + 1i*speye(1e4); b = ones(1e4, 1); assert(norm(tril(A)*(tril(A)\\b) - b) < 1e-10)",
  "A = gallery('tridiag', 1e4) + 1i*speye(1e4); b = ones(1e4, 1); assert(norm(A*(A\\b) - b) < 1e-10)",
  "assert(abs(eigs(gallery('tridiag', 1e4), 1, 'sm')/(4*sin(pi/20002)^2) - 1) < 1e-7)",
  // The inverse of this matrix has column sums j(n + 1 - j)/2.
  "assert(abs(condest(gallery('tridiag', 999))/(4*500^2/2) - 1) < 1e-8)",
  "assert(abs(normest(gallery('tridiag', 9)) - 4*sin(9*pi/20)^2) < 1e-4)",
  // Wathen's bounds on the eigenvalues, which are attained.
  "lambda = real(eig(full(gallery('wathen', 3, 4, 1)))); assert(norm([min(lambda), max(lambda)] - [0.25, 4.5]) < 1e-10)",
  "u = randn(1e5, 1); assert(abs(mean(u)) < 0.01 && abs(std(u) - 1) < 0.01 && abs(mean(u.^4) - 3) < 0.1)",
  "assert(abs(nnz(sprand(300, 200, 0.3))/18000 - 1) < 0.02 && issymmetric(sprandsym(9, 0.5)))",
  "assert(isequal(sort(randperm(7)), 1:7) && isequal(unique(randi([3 5], 1, 99)), 3:5))",
  "rng(7); u = rand(2, 3, 2); s = rng; v = rand; rng(s); assert(v == rand); rand('seed', 7); assert(isequal(u, rand(2, 3, 2)))",
  "h = plot(1:3); set(h, 'Color', 'r'); spy(speye(2)); hold on",
])("%s", (code) => expect(printedBy(code)).toBe(""));

test("a script's own function or variable wins, and the library goes on with its own", () => {
  const code = "e = 5; disp(hilb(2) + e); disp(sum(sum(gallery('lotkin', 2))))\nfunction y = hilb(n)\ny = n;\nend";
  expect(printedBy(code)).toBe("7\n2.8333");
});

test.for([
  ["pcg(A, b, 1e-12, 7)", 7],
  ["bicgstab(A, b, 1e-12, 7)", 14],
  ["gmres(A, b, [], 1e-12, 7)", 7],
  ["A^3*b", 3],
])("the products of %s count", ([formula, products]) => {
  expect(runsOf({ solver: own(`y = ${String(formula)}; report(b)`) })[0].work.matvecs).toBe(products);
});

test("ichol and ilu are the lab's IC(0)", () => {
  const codes = ["L = ichol(A); apply = @(r) L'\\(L\\r);", "[L, U] = ilu(A); M = L*U;"];
  const [ic, ...mine] = runsOf(
    ...[{ id: "ic" }, ...codes.map((code) => own(code))].map((M) => ({ solver: { id: "cg" }, preconditioner: M })),
  );
  for (const { residuals } of mine) expect(residuals).toEqual(ic.residuals.map((r) => expect.closeTo(r, 12)));
});

describe("a handle that is called after its script has ended", () => {
  test("has all functions", () => {
    const code = `apply = @f;
function z = f(r)
  tic; warning('careful'); parts = cellfun(@(v) v/2, {r, r}, 'UniformOutput', false); s.z = parts;
  z = feval(@plus, s.z{:}) + 0*eval('toc');
end`;
    const [plain, mine] = runsOf({ solver: { id: "cg" } }, { solver: { id: "cg" }, preconditioner: own(code) });
    expect([mine.iterations, mine.output]).toEqual([plain.iterations, expect.stringContaining("careful")]);
  });

  test("draws the same numbers in every run", () => {
    const run = { solver: own(CG), preconditioner: own("apply = @(r) r.*(9 + rand(size(r)));") };
    const [first, second] = runsOf(run, run);
    expect(first.iterations).toBeGreaterThan(5);
    expect(second.residuals).toEqual(first.residuals);
  });
});
