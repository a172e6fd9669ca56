import { expect, test } from "vitest";
import { problems } from "../../src/experiment/registries/problems.ts";
import { equationOf } from "../../src/numerics/core/problem-descriptor.ts";

test.each([
  [{ id: "convection-diffusion", reaction: 0 }, "−Δu + v·∇u = f"],
  [{ id: "convection-diffusion", reaction: -3 }, "−Δu + v·∇u + cu = f"],
  [{ id: "huber", l1: 0 }, "min mean huber(Ax − b)"],
  [{ id: "huber", l1: 0.1 }, "min mean huber(Ax − b) + w‖x‖₁"],
])("the equation of %j", (spec, equation) => {
  expect(equationOf(problems.of(spec), spec)).toBe(equation);
});

test("every term belongs to a field", () => {
  for (const { terms = {}, parameters } of problems.all)
    expect(Object.keys(parameters)).toEqual(expect.arrayContaining(Object.keys(terms)));
});
