import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { expectConverged, fileOf, openFiles, tridiagonal } from "./files.ts";
import { expect, experimentInAddress, linkTo, openLab, SAAD, test } from "./support.ts";

const sha256 = (content) => createHash("sha256").update(content).digest("hex");
const button = (page, name) => page.getByRole("button", { name, exact: true });
const notice = (page) => page.getByRole("complementary", { name: "Notice" });
const shelved = (page) => page.getByRole("dialog").getByRole("listitem").locator(".link");

const [MEANT, OTHER] = [tridiagonal(4000), tridiagonal(5000)];
const runs = Array(3).fill({ solver: { id: "cg" } });
const BY_NAME = { problem: { id: "file", path: "A.mtx" }, runs };
const BY_CONTENT = { ...BY_NAME, fingerprints: { "A.mtx": sha256(MEANT) } };

async function choose(page, file) {
  const chooser = page.waitForEvent("filechooser");
  await button(page, "Choose the file…").click();
  await (await chooser).setFiles(file);
}

async function paste(page, text) {
  await button(page, "Open…").click();
  await page.getByRole("textbox", { name: /^Paste/ }).fill(text);
  await button(page, "Open the pasted text").click();
}

async function exported(page) {
  await button(page, "Export").click();
  const download = page.waitForEvent("download");
  await button(page, "Experiment as JSON").click();
  return JSON.parse(readFileSync(await (await download).path(), "utf8"));
}

test("a link asks for its own matrix where the browser has another of that name, and both are kept", async ({
  page,
}) => {
  // As on a plain http address.
  await page.addInitScript(() => delete Crypto.prototype.subtle);
  await openLab(page);
  await openFiles(page, fileOf("A.mtx", OTHER));
  await expectConverged(page, "n = 5,000");
  expect((await experimentInAddress(page)).fingerprints).toEqual({ "A.mtx": sha256(OTHER) });

  await page.goto(linkTo(BY_CONTENT));
  await expect(page.getByRole("alert")).toContainText("has other content");
  await button(page, "Use this browser's file instead").click();
  await expectConverged(page, "n = 5,000");
  await button(page, "Undo").click();
  expect(await exported(page)).not.toHaveProperty("files");
  await expect(page.getByRole("dialog").getByRole("status")).toContainText("lacks the file “A.mtx”");
  await page.keyboard.press("Escape");

  await choose(page, fileOf("A.mtx", tridiagonal(4500)));
  await expect(notice(page)).toContainText("its content differs");
  await choose(page, fileOf("renamed.mtx", MEANT));
  await expectConverged(page, "n = 4,000");
  await page.reload();
  await expectConverged(page, "n = 4,000");
  expect((await exported(page)).files).toEqual({ "A.mtx": MEANT });
  await page.keyboard.press("Escape");
  await page.goto(linkTo(BY_NAME));
  await expectConverged(page, "n = 5,000");
});

test("files and experiments that were stored without fingerprints open whole", async ({ page }) => {
  await openLab(page);
  await page.evaluate(
    ([matrix, saved]) =>
      new Promise((resolve) => {
        indexedDB.open("krylov-lab").onsuccess = ({ target }) => {
          const transaction = target.result.transaction("library", "readwrite");
          transaction.objectStore("library").put(new Blob([matrix]), ["files", "A.mtx"]);
          transaction.objectStore("library").put(saved, ["experiments", "Week 3"]);
          transaction.oncomplete = resolve;
        };
      }),
    [MEANT, JSON.stringify({ version: 1, ...BY_NAME })],
  );
  await page.reload();
  await button(page, "Open…").click();
  await button(page, "Week 3").click();
  await expectConverged(page, "n = 4,000");
  expect((await experimentInAddress(page)).fingerprints).toEqual(BY_CONTENT.fingerprints);
});

test("a browser that stores no Blobs keeps a file all the same", async ({ page }) => {
  await page.addInitScript(() => {
    const put = Object.getOwnPropertyDescriptor(IDBObjectStore.prototype, "put").value;
    IDBObjectStore.prototype.put = function (value, key) {
      const request = put.call(this, value, key);
      if (value instanceof Blob) queueMicrotask(() => this.transaction.abort());
      return request;
    };
  });
  await openLab(page);
  await openFiles(page, fileOf("A.mtx", MEANT));
  await expectConverged(page, "n = 4,000");
  await expect(notice(page)).toBeHidden();
  await page.reload();
  await expectConverged(page, "n = 4,000");
});

test("two tabs that save under one name keep both, and see each other's", async ({ page, context }) => {
  const tabs = [page, await context.newPage()];
  for (const [k, tab] of tabs.entries()) {
    await openLab(tab, { ...SAAD, stop: { maxIterations: 500 + k } });
    await button(tab, "Open…").click();
    await tab.getByRole("textbox", { name: "Name to save under" }).fill("Mine");
  }
  await Promise.all(tabs.map((tab) => button(tab, "Save this experiment").click()));
  await Promise.all(
    tabs.map((tab, k) => tab.locator("input[type=file]").setInputFiles(fileOf("A.mtx", tridiagonal(4000 + k)))),
  );
  for (const [k, tab] of tabs.entries()) {
    await expectConverged(tab, `n = 4,00${k}`);
    await button(tab, "Open…").click();
    await expect
      .poll(async () => (await shelved(tab).allTextContents()).sort())
      .toEqual(["A (2).mtx", "A.mtx", "Mine", "Mine (2)"]);
  }
  await button(page, "Remove Mine").click();
  await expect(shelved(tabs[1])).toHaveCount(3);
});

test("a pasted b joins the pasted matrix of a link, and reopens as a right-hand side", async ({ page }) => {
  const files = { Pasted: "[2 -1; -1 2]" };
  await openLab(page, { problem: { id: "file", path: "Pasted" }, files, runs });
  await paste(page, "[1; 0]");
  await expect(notice(page)).toContainText("“Pasted (2)” is the right-hand side");
  expect((await experimentInAddress(page)).files).toEqual({ ...files, "Pasted (2)": "[1; 0]" });
  await button(page, "Undo").click();
  await button(page, "Open…").click();
  await button(page, "Pasted (2)").click();
  await expect
    .poll(() => experimentInAddress(page))
    .toMatchObject({ problem: { path: "Pasted" }, rhs: { path: "Pasted (2)" } });
});

test("a system opens from one text, from three files, and with b before A", async ({ page }) => {
  const paths = async () => {
    const { problem, rhs, x0 } = await experimentInAddress(page);
    return [problem, rhs, x0].map((spec) => spec?.path);
  };
  await openLab(page);
  await paste(page, "A = [2 -1; -1 2]; b = [1; 0];");
  await expect.poll(paths).toEqual(["Pasted A", "Pasted b", undefined]);

  const long = (value) => `${value}.00000000000000000000000\n`.repeat(9);
  await openFiles(page, fileOf("m_x.txt", long(1)), fileOf("m_b.txt", long(2)), fileOf("m.mtx", tridiagonal(9)));
  await expect(notice(page)).toContainText("“m_x.txt” is taken for the solution");
  await button(page, "Start from “m_x.txt”").click();
  await expect.poll(paths).toEqual(["m.mtx", "m_b.txt", "m_x.txt"]);

  await openFiles(page, fileOf("b.txt", "1 2 3"));
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("3 entries, but the matrix needs 9");
  await page.locator("input[type=file]").setInputFiles(fileOf("A.mtx", tridiagonal(3)));
  await expect.poll(paths).toEqual(["A.mtx", "b.txt", undefined]);
});
