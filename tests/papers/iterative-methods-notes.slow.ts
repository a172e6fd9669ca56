// The lecture notes "Iterative Methods for Linear Systems": the row that needs a dense eigenvalue problem.
import { expect, test } from "vitest";
import { extent } from "../../src/numerics/linalg/values.ts";
import { eigenvaluesOf, expectNear } from "../support/numerics.ts";

test("with the fast Poisson solver, the spectrum lies in the range of the coefficient cos x", () => {
  const problem = { id: "variable-diffusion", grid: [31, 31], coefficient: "cosine", faces: "mean" };
  const { re } = eigenvaluesOf({ problem }, { id: "fast-poisson" });
  expect(re.length).toBe(961);
  expectNear(extent(re), [0.560265, 0.999439], { relative: 1e-5 });
});
