// Messages on systems that users bring: what they must say, and what they must not.
import { describe, expect, test } from "vitest";
import { range, solveOne, typed } from "../../support/numerics.ts";
import { told } from "./support.ts";

const matrix = (rows, rhs) => ({ problem: { id: "matrix", rows }, ...(rhs && { rhs: typed(rhs) }) });
const tridiagonal = (n, diagonalAt, off = -1) =>
  range(n, (i) => range(n, (j) => (i === j ? diagonalAt(i) : Math.abs(i - j) === 1 ? off : 0)));

describe.each([8, 60, 250])("with %i unknowns", (n) => {
  const isEnd = (i) => i === 0 || i === n - 1;
  const inner = range(n, (i) => Number(!isEnd(i)));

  test.each(["gmres", "minres", "bicgstab", "cgs", "gcg"])("%s takes no penalty for singularity", (id) => {
    for (const penalty of [1e16, 1e20, 1e40]) {
      const { status, message } = solveOne(
        {
          ...matrix(
            tridiagonal(n, (i) => (isEnd(i) ? penalty : 2)),
            inner,
          ),
          stop: { maxIterations: 100 },
        },
        id,
      );
      expect(message).not.toMatch(/singular/);
      if (status !== "converged") expect(message).toMatch(/badly scaled.*Jacobi/);
    }
  });

  test.each(["cg", "gmres"])("%s, cut short beside a penalty, does not blame rounding", (id) => {
    const setting = matrix(
      tridiagonal(n, (i) => (i === 0 ? 1e12 : 4)),
      inner,
    );
    const { status, message } = solveOne({ ...setting, stop: { tolerance: 1e-12, maxIterations: 3 } }, id, {
      id: "jacobi",
    });
    expect([status, message]).toEqual(["limit", expect.stringMatching(/raise the limit/)]);
    expect(message).not.toMatch(/rounding/i);
  });

  test.each(["cg", "minres", "gmres", "jacobi-iteration"])("%s knows free walls for singular", (id) => {
    const { message } = solveOne(
      { ...matrix(tridiagonal(n, (i) => (isEnd(i) ? 1 : 2))), stop: { maxIterations: 300 } },
      id,
    );
    expect(message).toMatch(/Every row adds up to zero, so the matrix is singular/);
  });
});

describe("two equations for one unknown", () => {
  const n = 300;
  const rows = tridiagonal(n, () => 4).map((row, i) => (i === 6 || i === 40 ? row.map((_, j) => +(j === 6)) : row));
  const words = "The matrix is structurally singular: rows 7 and 41 have nonzeros only in column 7.";

  test.each([
    ["gmres", undefined, 1000],
    ["gmres", undefined, 2],
    ["cg", undefined, 1000],
    ["bicgstab", { id: "chebyshev", interval: [1, 2] }, 50],
    ["gmres", { id: "jacobi" }, 1000],
    ["gmres", { id: "ilu" }, 1000],
    ["gmres", { id: "ilut", balance: "matching" }, 1000],
  ])("%s with %j, in up to %i steps, names them once", (solver, preconditioner, maxIterations) => {
    const { message } = solveOne({ ...matrix(rows), stop: { maxIterations } }, solver, preconditioner);
    expect(message).toContain(words);
    expect(message.match(/singular/g)).toHaveLength(1);
  });

  test("nothing is said if they agree, and the run converges", () => {
    const { status, message } = solveOne({ ...matrix(rows), rhs: { id: "solution-ones" } }, "gmres");
    expect([status, message]).toEqual(["converged", expect.not.stringContaining("singular")]);
  });
});

test("a run that is cut back says so, and how far x had run away", () => {
  const { message, iterations } = solveOne(matrix(tridiagonal(12, (i) => (i % 11 === 0 ? 1 : 2))), "cg");
  const [, steps, norm] = /cut back to its best step: by step ([\d,]+), ‖x‖ had run away to (\S+)\. Every row/.exec(
    message,
  );
  expect(Number(steps.replace(",", ""))).toBeGreaterThan(iterations);
  expect(Number(norm)).toBeGreaterThan(1e8);
});

test("a remedy that leaves x wrong comes after one that does not", async () => {
  const rows = tridiagonal(8, (i) => (i % 7 === 0 ? 1e30 : 2));
  const said = told({
    ...matrix(rows, [1e30, 1, 1, 1, 1, 1, 1, 2e30]),
    runs: [{ solver: { id: "cg" }, preconditioner: { id: "bpx" } }],
  });
  const { experiment } = await said.remedy();
  expect(told(experiment).outcome).toMatchObject({ status: "converged", warnings: [] });
});

describe("on a saddle point", () => {
  const rows = [
    [0, 0, 1, -1, 0],
    [0, 0, 0, 1, 1],
    [1, 0, 3, -1, 0],
    [-1, 1, -1, 3, -1],
    [0, 1, 0, -1, 3],
  ];

  test.each([
    ["minres", "ic", /Jacobi|SSOR|ILU/],
    ["minres", "jacobi", /SSOR|IC\(|ILU/],
    ["minres", "ssor", /Jacobi|IC\(|ILU/],
    ["gmres", "ilu", /Jacobi|SSOR|IC\(/],
  ])("the refusal of %s with %s names no other that is refused", async (solver, id, others) => {
    const { status, message } = solveOne(matrix(rows), solver, { id });
    const cure = id === "ilu" ? /“Balance” to “Matching”/ : /without a preconditioner/;
    expect([status, message]).toEqual(["refused", expect.stringMatching(cure)]);
    expect(message).not.toMatch(others);
    const offer = await told({ ...matrix(rows), runs: [{ solver: { id: solver }, preconditioner: { id } }] }).remedy();
    expect(offer.steps).toBeLessThanOrEqual(10);
  });
});

test("GMRES that has lost orthogonality is offered another Gram–Schmidt", async () => {
  const { changes } = await told({
    problem: { id: "diagonal", eigenvalues: [1e-3, 1.1e-3, 1e4] },
    rhs: { id: "ones" },
    stop: { tolerance: 1e-14 },
    runs: [{ solver: { id: "gmres", orthogonalisation: "classical" } }],
  }).remedy();
  expect(changes).toEqual({ "solver.orthogonalisation": "auto" });
});

test("a complex symmetric matrix is called so", () => {
  const setting = matrix(tridiagonal(6, (i) => (i % 5 === 0 ? [1.5, 2] : 1.5)));
  for (const preconditioner of [{ id: "ic" }, undefined])
    expect(solveOne(setting, "cg", preconditioner).message).toMatch(
      /needs a Hermitian matrix, and this one is complex symmetric, and not Hermitian.*GMRES/,
    );
});

test("the page's message gives no advice that was not tried", () => {
  const { words } = told({
    problem: { id: "poisson", grid: [9, 9] },
    stop: { maxIterations: 3 },
    runs: [{ solver: { id: "cg" } }],
  });
  expect(words).toMatch(/^Stopped at the limit of 3 steps, with [^.]*\.\d+\.$/);
});

test("a system that has no solution has no remedy", async () => {
  const said = told({
    ...matrix(
      [
        [1, 1],
        [1, 1],
      ],
      [1, 0],
    ),
    runs: [{ solver: { id: "gmres" } }],
  });
  expect(await said.remedy()).toBe(null);
});

test("more steps are advised for a nonlinear run that gains, and not for one that never settles", () => {
  const adviceFor = (start) => solveOne({ problem: { id: "bratu", points: 15, ...start } }, "fixed-point").message;
  // A cycle, a chaotic orbit, and a slow escape where there is no solution.
  for (const start of [{ height: 1.4 }, { height: 2.3 }, { heating: 4, height: 5 }])
    expect(adviceFor(start)).toMatch(/^Stopped at the limit(?!.*raise the limit)/);
  expect(adviceFor({ heating: 3.5, height: 4 })).toContain("raise the limit");
});

test("a preconditioner that leaves an eigenvalue near zero is not said to bring all near 1", () => {
  // Jacobi leaves the eigenvalues 1 ± √corner.
  const wordsFor = (corner) =>
    told({
      ...matrix([
        [1, 4],
        [corner / 4, 1],
      ]),
      runs: [{ solver: { id: "bicgstab" }, preconditioner: { id: "jacobi" } }],
    }).words;
  expect(wordsFor(0.2)).toContain("within 0.45 of 1");
  expect(wordsFor(0.998)).not.toContain("within");
});
