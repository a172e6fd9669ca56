import { resolve } from "node:path";
import { compareBits, compareOpenings } from "../support/engines.ts";
import { openLab, test } from "./support.ts";

test("the browser and Node agree on every problem's opening, and on every method", async ({ page }) => {
  test.slow();
  await openLab(page);
  await compareBits(page, resolve("dist"), await compareOpenings(page, resolve("dist")));
});
