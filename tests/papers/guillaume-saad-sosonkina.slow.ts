import { test } from "vitest";
import { expectRow } from "./guillaume-saad-sosonkina.ts";

test.each([
  [0, [0, 0, 0, 0, 0, 0, 0, 0, 0, 0]],
  [0.01, [52, 50, 73, 95, 200, 0, 47, 318, 150, 16]],
  [0.8, [0, 0, 371, 352, 133, 0, 312, 297, 129, 76]],
])("FGMRES(54) on shifted ILU, α = %d", expectRow);
