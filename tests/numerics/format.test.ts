import { expect, test } from "vitest";
import { roundingNotes } from "../../src/numerics/polynomials/rounding.ts";
import { formatCount } from "../../src/numerics/format.ts";

test.each([
  [-0, "0"],
  [999, "999"],
  [1000, "1,000"],
  [-1234567, "-1,234,567"],
  [1e300, "1e+300"],
])("the count %d reads %s", (count, text) => {
  expect(formatCount(count)).toBe(text);
});

test("a note on rounding has no number for a growth that overflows", () => {
  expect(roundingNotes(Infinity)[0]).toContain("by any amount");
});
