import { expect, test } from "vitest";
import { extent } from "../../src/numerics/linalg/values.ts";
import { expectNear } from "../support/numerics.ts";
import { ESTIMATED, estimates, point, poisson, spectrumOf } from "./axelsson-lindskog.ts";

test.each(ESTIMATED)("the estimates for %s on 961 unknowns", (_, M, expected) => {
  expect(estimates(spectrumOf(poisson(31), M(2)), Object.keys(expected))).toEqual(
    Object.values(expected).map((row) => row[2]),
  );
});

test.each([
  [0, 0.032, 1.2],
  [0.9, 0.205, 2.66],
  [1, 1, 9.32],
])("with ω = %s the spectrum is [%s, %s]", (omega, low, high) => {
  const ends = extent(spectrumOf(poisson(31), point(omega)));
  expectNear(ends[0], low, { absolute: 5e-4 });
  expectNear(ends[1], high, { absolute: 5e-3 });
});
