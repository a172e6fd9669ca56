// J. Chen, L. C. McInnes and H. Zhang, Analysis and Practical Use of Flexible BiCGStab, on 32³ nodes.
import { describe, expect, test } from "vitest";
import { expectNear } from "../support/numerics.ts";
import { countsOf } from "./chen-mcinnes-zhang.ts";

test.each([
  ["bicgstab", undefined, 22, 44],
  ["bicgstab", 1e-3, 2, 102],
  ["bicgstab", 1e-2, 2, 84],
  ["bicgstab", 5, 9, 198],
  ["bicgstab", 10, 3, 126],
  ["bicgstab", 20, 1, 82],
  ["gmres", undefined, 43, 44],
  ["gmres", 1e-2, 4, 66],
  ["gmres", 10, 8, 88],
])("with c = 0.01, %s nested by the rule %s takes %i steps and %i products", (family, rule, steps, products) => {
  const counts = countsOf(32, 0.01, family, rule);
  expectNear(counts[0], steps, { absolute: 1 });
  expectNear(counts[1], products, { relative: 0.1 });
});

// The range is NumPy's, over eight changes of b by 1e-15: the first inner solve stops after 11 steps or after 12.
test("with c = 0.01 and an inner tolerance of 0.1, BiCGStab takes 4 steps and 98 to 130 products", () => {
  const [steps, products] = countsOf(32, 0.01, "bicgstab", 0.1);
  expect(steps).toBe(4);
  expect(products).toBeGreaterThanOrEqual(98);
  expect(products).toBeLessThanOrEqual(130);
});

describe.each([
  [-0.4, 41],
  [-0.6, 59],
])("with c = %d, where rounding decides the counts", (c, steps) => {
  test("plain BiCGStab converges, an inner tolerance does in three steps, and five inner steps fail", () => {
    expectNear(countsOf(32, c, "bicgstab")[0], steps, { relative: 0.15 });
    expect(countsOf(32, c, "bicgstab", 1e-2)[0]).toBeLessThanOrEqual(3);
    expect(countsOf(32, c, "bicgstab", 5)[0]).toBe(Infinity);
  });
});

test("with c = −0.6 GMRES(30) stalls, and nested BiCGStab beats nested GMRES", () => {
  expect(countsOf(32, -0.6, "gmres")[0]).toBe(Infinity);
  const others = [1e-2, 10].map((rule) => countsOf(32, -0.6, "gmres", rule)[1]);
  expect(Math.max(...others)).toBeLessThan(Infinity);
  expect(countsOf(32, -0.6, "bicgstab", 1e-2)[1]).toBeLessThan(Math.min(...others));
});
