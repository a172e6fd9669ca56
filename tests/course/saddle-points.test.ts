import { describe, expect, test } from "vitest";
import { normOf } from "../../src/numerics/linalg/values.ts";
import { eigenvaluesOf, range, systemOf } from "../support/numerics.ts";
import { expectSteps, expectValues, gmres, minres, solved } from "./support.ts";

const stokes = (cells, fields?) => ({ id: "stokes", cells, ...fields });
const block = (fields?) => ({ id: "block", ...fields });
const solutionOf = (problem) =>
  solved(problem, gmres, block({ form: "triangular" }), { solution: true, tolerance: 1e-12 }).solution;

describe("the cavity", () => {
  test("with two cells a side", () => {
    expect([...systemOf({ problem: stokes(2), rhs: { id: "supplied" } }).b.re]).toEqual([0, 2, 0, 0, 0, 0, 0]);
    expectValues(
      solutionOf(stokes(2)),
      [-1, 1, 1, -1, -12, -6, -18].map((entry) => entry / 12),
    );
  });

  test.for([
    [0, 53.6284, 15.7416],
    [50, 75.5909, 40.305],
  ])("with eight, and the wind %d", ([wind, ...norms]) => {
    const { A } = systemOf({ problem: stokes(8, { wind }) });
    expect([A.rows, A.re.length]).toEqual([175, 944]);
    expectValues([normOf(A), Math.hypot(...solutionOf(stokes(8, { wind })))], norms);
  });
});

describe("block preconditioners", () => {
  test("the exact diagonal form has three eigenvalues", () => {
    const golden = (1 + Math.sqrt(5)) / 2;
    const expected = [...range(63, () => 1 - golden), ...range(49, () => 1), ...range(63, () => golden)];
    expectValues(eigenvaluesOf({ problem: stokes(8) }, block()).re.toSorted(), expected);
  });

  test("so MINRES ends in three steps, and GMRES with the triangular form in two", () => {
    expectValues(solved(stokes(8), minres, block()).residuals, [1, 0.310065, 0.340039, 0]);
    expectValues(solved(stokes(8), gmres, block({ form: "triangular" })).residuals, [1, 0.18567, 0]);
    expectSteps(solved(stokes(8, { pinned: false }), minres, block()), 3);
  });

  test.for([
    [true, undefined, [102, 228, 517, 1200]],
    [false, block({ schur: "identity" }), [17, 21, 23, 23]],
    [true, block({ schur: "identity" }), [27, 33, 37, 41]],
    [true, block({ schur: "identity", first: { id: "ic" } }), [52, 90, 174, 373]],
    [true, block({ schur: "diagonal" }), [37, 65, 123, 233]],
  ])("MINRES, pinned %j, with %j, on 8 to 64 cells", ([pinned, M, counts]) => {
    [8, 16, 32, 64].forEach((cells, i) => expectSteps(solved(stokes(cells, { pinned }), minres, M), counts[i]));
  });

  test.for([
    ["exact", [2, 2, 2]],
    ["identity", [17, 52, 204]],
    ["diagonal", [31, 48, 79]],
  ])("triangular GMRES with S %s, as the wind rises", ([schur, counts]) => {
    [0, 20, 100].forEach((wind, i) =>
      expectSteps(solved(stokes(16, { wind }), gmres, block({ form: "triangular", schur })), counts[i]),
    );
  });

  test("pinning leaves S one small eigenvalue", () => {
    // With S = I, each eigenvalue σ of the true S gives the two roots of λ² − λ = σ.
    const negative = eigenvaluesOf({ problem: stokes(16) }, block({ schur: "identity" })).re.filter(
      (lambda) => lambda < 0,
    );
    const sigma = negative.map((lambda) => lambda * lambda - lambda).sort();
    expectValues([sigma[0], sigma[1], sigma.at(-1)], [0.00158388, 0.266485, 1]);
  });

  test.for(["diagonal", "triangular"])("the %s form has an adjoint, and bears an ordering", (form) => {
    const steps = form === "diagonal" ? 3 : 2;
    const problem = stokes(5, { wind: 10, ordering: "cuthill-mckee" });
    expect(solved(problem, { id: "bicg" }, block({ form }), { rhs: "random" })).toMatchObject({
      status: "converged",
      iterations: steps,
    });
  });

  const typed = (...rows) => ({ id: "matrix", rows });
  test.for([
    [typed([-2, 0, 1], [0, -3, 1], [1, 1, 0]), {}, /Reached/],
    [typed([0, 1], [1, 2]), {}, /the first diagonal entry is 0/],
    [typed([2, 1], [1, 2]), {}, /all diagonal entries have one sign/],
    [typed([2, 1], [1, 2]), { split: 1 }, /Reached/],
    [typed([2, 1], [1, 2]), { split: 2 }, /leaves none/],
    [typed([2, 1, 0], [1, 0, 1], [0, 1, 2]), {}, /loses its sign in row 2, and has it again in row 3/],
    [stokes(33), {}, /of order 1,088 here. The limit is 1,024/],
  ])("on %j with %j", ([problem, fields, words]) => {
    expect(solved(problem, gmres, block(fields), { rhs: "ones" }).message).toMatch(words);
  });
});

test("without the pin a random b has no solution, and the lab names the problem's own", () => {
  const { status, message } = solved(stokes(6, { pinned: false }), minres, block(), { rhs: "random" });
  expect(status).not.toBe("converged");
  expect(message).toMatch(/singular.*take the problem's own b/);
});
