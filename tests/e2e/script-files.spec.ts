import { readFileSync } from "node:fs";
import { FILES } from "../scripts/experiments.js";
import { expect, openLab, solved, test } from "./support.ts";

test("the dialog names and offers the file that a script reads", async ({ page }) => {
  // Too long to travel in the experiment.
  const text = FILES["plain.mtx"].replace("\n", `\n${"% A long remark\n".repeat(4000)}`);
  await openLab(page);
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([content], "long.mtx"));
    return transfer;
  }, text);
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await expect(page.getByRole("main")).toContainText("long.mtx");
  await solved(page);
  await page.getByRole("button", { name: "Export" }).click();
  async function saved(name) {
    const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
    return [file.suggestedFilename(), readFileSync(await file.path(), "utf8")];
  }
  expect(await saved("Script as SciPy")).toEqual(["long_lab_scipy.py", expect.stringContaining('MATRIX = "long.mtx"')]);
  await expect(page.getByRole("dialog").getByRole("status")).toContainText("It needs long.mtx beside it.");
  expect(await saved("The script's matrix")).toEqual(["long.mtx", text]);
});
