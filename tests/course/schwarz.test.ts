import { expect, test } from "vitest";
import { extent } from "../../src/numerics/linalg/values.ts";
import { eigenvaluesOf } from "../support/numerics.ts";
import { cg, expectSteps, expectValues, gmres, solved } from "./support.ts";

const poisson = (P) => ({ id: "poisson", grid: [8 * P + 1, 8 * P + 1] });
const boxes = (P, fields) => ({ id: "schwarz", across: P, up: P, ...fields });
const onBoxes = (P, solver, fields) => solved(poisson(P), solver, boxes(P, fields), { rhs: "random" });

test.for([
  [cg, {}, [18, 30, 53, 102]],
  [cg, { overlap: 1 }, [15, 23, 37, 72]],
  [cg, { overlap: 1, coarse: true }, [16, 19, 20, 20]],
  [gmres, { overlap: 1, restricted: true }, [11, 19, 34, 65]],
  [gmres, { overlap: 1, restricted: true, coarse: true }, [12, 13, 14, 15]],
])("%j with %j, on 2 to 16 boxes a side", ([solver, fields, counts]) => {
  [2, 4, 8, 16].forEach((P, i) => expectSteps(onBoxes(P, solver, fields), counts[i]));
});

test("the first residuals", () => {
  expectValues(onBoxes(4, cg, { overlap: 1, coarse: true }).residuals, [1, 0.502011, 0.241517, 0.0437329]);
  expectValues(onBoxes(4, gmres, { overlap: 1, restricted: true }).residuals, [1, 0.281991, 0.0962674, 0.053284]);
});

test("corners are corrected four times, so only the restricted form converges alone", () => {
  const richardson = { id: "richardson", omega: 1 };
  expect(onBoxes(4, richardson, { overlap: 1 }).status).toBe("diverged");
  expectSteps(onBoxes(4, richardson, { overlap: 1, restricted: true }), 113);
  expectValues(extent(eigenvaluesOf({ problem: poisson(2) }, boxes(2, { overlap: 1 })).re).slice(1), [4]);
});

test.for([[[9]], [[9, 1]], [[5, 5, 3]]])(
  "one restricted box on %j is the exact inverse, and the coarse space adds a projection",
  ([grid]) => {
    const { re } = eigenvaluesOf({ problem: { id: "poisson", grid } }, boxes(1, { restricted: true, coarse: true }));
    const corners = grid[1] > 1 ? 4 : 2;
    expectValues(
      re.toSorted(),
      Array.from(re, (_, i) => (i < re.length - corners ? 1 : 2)),
    );
  },
);
