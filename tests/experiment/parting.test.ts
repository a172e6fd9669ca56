import { expect, test } from "vitest";
import { partingOf } from "../../src/experiment/diagnosis/parting.ts";
import { range } from "../support/numerics.ts";
import { runExperiment } from "../support/run.ts";
import { CG, own } from "../support/scripts.ts";

const halving = range(40, (k) => 0.5 ** k);

test.for([
  ["rounding at the level of the first residual", halving.map((r) => r + 1e-15), undefined],
  ["a slip", halving.map((r, k) => (k < 7 ? r : 1.001 * r)), { step: 7, cause: "jump" }],
  [
    "a gap that grows tenfold in a step",
    halving.map((r, k) => r * (1 + 2e-16 * 10 ** k)),
    { step: 10, cause: "drift" },
  ],
  ["an early end", halving.slice(0, 5), { step: 5, cause: "end" }],
  ["a late end", [...halving, 0], { step: 40, cause: "end" }],
])("%s", ([, curve, parting]) => {
  expect(partingOf(curve, halving)).toEqual(parting);
});

test("a right CG on an ill-conditioned matrix is said to part by rounding", () => {
  // Strakoš's eigenvalues, on which CG magnifies its rounding errors.
  const eigenvalues = range(48, (i) => 0.1 + (i / 47) * 999.9 * 0.8 ** (47 - i));
  const { runs } = runExperiment({
    problem: { id: "diagonal", eigenvalues },
    runs: [{ solver: { id: "cg" } }, { solver: own(CG) }],
  });
  expect(runs[1].comparison.message).toMatch(/parts from run 1 .* rounding/);
});
