// Li and Saad, MIQR: a multilevel incomplete QR preconditioner for large sparse least-squares problems.
import { describe, expect, test } from "vitest";
import { factorPicture } from "../../src/experiment/running/factor-picture.ts";
import { normOf } from "../../src/numerics/linalg/values.ts";
import { eigenvaluesOf, expectNear, solveOne, stepsOf, withPreconditioner, withSetting } from "../support/numerics.ts";

const network = (more = {}) => ({
  problem: { id: "levelling", ...more },
  rhs: { id: "supplied" },
  stop: { tolerance: 1e-8, maxIterations: 2000 },
});
const METHODS = {
  miqr: (angle) => ({ id: "miqr", angle }),
  rif: (dropTolerance) => ({ id: "rif", dropTolerance }),
  iqr: (dropTolerance) => ({ id: "iqr", dropTolerance }),
};
const STEPS = { relative: 0.05 };

test("the levelling network and its solution", () => {
  const { A, b } = withSetting(network(), function* (loaded, { tallB }) {
    return { A: loaded.problem.tall, b: tallB };
  });
  expect([A.rows, A.cols, A.re.length]).toEqual([1105, 576, 2209]);
  expectNear([A.re[1], b.re[0]], [1.0001035201, -0.4150105083], { absolute: 1e-10 });
  expectNear(normOf(b), 318.58074, { absolute: 1e-5 });
  const { misfit, solution } = solveOne(
    { ...network(), stop: { tolerance: 1e-12 } },
    "cgls",
    { id: "miqr" },
    { solution: true },
  );
  expectNear([misfit, solution.at(-1)], [75.77872593, -0.55786403], { absolute: 1e-8 });
});

test("no preconditioner, column scaling and SSOR", () => {
  expectNear(
    [undefined, { id: "jacobi" }, { id: "ssor" }].map((M) => stepsOf(network(), "cgls", M)),
    [1033, 566, 271],
    STEPS,
  );
});

describe.each([
  ["miqr", [0.73, 0.612, 0.545, 0.497, 0.445], [29, 48, 67, 91, 134]],
  ["rif", [0.751, 0.641, 0.578, 0.54, 0.489], [39, 53, 74, 88, 125]],
  ["iqr", [0.67, 0.583, 0.531, 0.499, 0.448], [49, 94, 137, 176, 298]],
])("%s", (id, fills, steps) => {
  test("fill and steps against the threshold", () => {
    const runs = [0.05, 0.1, 0.15, 0.2, 0.3].map((tau) => solveOne(network(), "cgls", METHODS[id](tau)));
    expectNear(
      runs.map(({ figures }) => figures.fill),
      fills,
      { relative: 0.01 },
    );
    expectNear(
      runs.map(({ iterations }) => iterations),
      steps,
      STEPS,
    );
  });

  test("with nothing dropped, one step is enough", () => {
    expect(stepsOf(network({ stations: 9 }), "cgls", { ...METHODS[id](0), dropTolerance: 0 })).toBe(1);
  });
});

test("the sets of MIQR", () => {
  const picture = withPreconditioner(network(), METHODS.miqr(0.15), ({ system, spec }) =>
    factorPicture(system, spec, { from: 0, count: 576, cells: 10 }),
  );
  expect(picture.sizes).toEqual([325, 146, 60, 30, 14]);
  const left = [0, 0.05, 0.15].map((angle) => solveOne(network(), "cgls", METHODS.miqr(angle)).figures.columnsLeft);
  expect(left).toEqual([146, 29, 1]);
});

test("at equal fill MIQR leads RIF, and RIF leads IQR, on a larger network too", () => {
  const three = [METHODS.miqr(0.15), METHODS.rif(0.2), METHODS.iqr(0.15)];
  expectNear(
    three.map((M) => stepsOf(network({ stations: 48 }), "cgls", M)),
    [139, 196, 368],
    STEPS,
  );
});

test("IQR throws eigenvalues up, and MIQR does not", () => {
  const [multilevel, plain] = [METHODS.miqr(0.15), METHODS.iqr(0.15)].map((M) => eigenvaluesOf(network(), M).re);
  expect(Math.max(...multilevel)).toBeLessThan(1.83);
  expect([plain.filter((lambda) => lambda > 2).length, Math.round(Math.max(...plain))]).toEqual([36, 94]);
});
