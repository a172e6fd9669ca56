import { pathToFileURL } from "node:url";
import { compareBits, compareOpenings } from "../support/engines.ts";
import { openLab, test } from "./support.ts";

test("the browser and Node agree on every problem's opening, and on every method", async ({ page }) => {
  test.slow();
  await openLab(page);
  const library = await import(pathToFileURL("dist/library/index.js").href);
  await compareBits(page, library, "dist", await compareOpenings(page, library));
});
