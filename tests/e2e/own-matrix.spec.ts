import { deflateRawSync, gzipSync } from "node:zlib";
import { expectConverged, fileOf, openFiles, tridiagonal } from "./files.ts";
import {
  column,
  expect,
  experimentInAddress,
  iterations,
  linkTo,
  openLab,
  panel,
  pick,
  SAAD,
  slider,
  solved,
  test,
  tracesOf,
  type,
} from "./support.ts";

test("an opened matrix is described and solved, and its link carries it", async ({ page, browser }) => {
  await openLab(page);
  await openFiles(page, fileOf("small.mtx.gz", gzipSync(tridiagonal(50))));
  await expectConverged(page, /n = 50 · 148 nonzeros\s+symmetric positive definite\s+λ from 2 to 5\.996/);
  await page.getByRole("button", { name: /Matrix pattern/ }).click();
  await expect(panel(page, "Matrix pattern").getByRole("img")).toBeVisible();
  const other = await browser.newPage();
  await other.goto(page.url());
  expect(await iterations(other)).toEqual(await iterations(page));
  await other.close();
});

test("a dropped negative definite matrix in UTF-16 solves as its negative does", async ({ page }) => {
  await openLab(page);
  await openFiles(page, fileOf("plus.mtx", tridiagonal(60)));
  await expectConverged(page, /n = 60 .*\s+symmetric positive definite/);
  const counts = await iterations(page);
  const bytes = [...Buffer.from(`\ufeff${tridiagonal(60, -1).replaceAll("\n", "\r\n")}`, "utf16le")];
  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(content)], "minus.mtx"));
    return transfer;
  }, bytes);
  await page.getByRole("main").dispatchEvent("drop", { dataTransfer });
  await expectConverged(page, "negative definite");
  expect(await iterations(page)).toEqual(counts);
  expect(Number(await slider(page, "b").inputValue())).toBeLessThan(0);
});

test("a large matrix stays in the browser across a reload, and a clean browser asks for it", async ({
  page,
  browser,
}) => {
  const file = fileOf("large.mtx", tridiagonal(9000));
  await openLab(page);
  await openFiles(page, file);
  await expectConverged(page, "n = 9,000");
  expect(await experimentInAddress(page)).not.toHaveProperty("files");
  await page.reload();
  await expectConverged(page, "n = 9,000");

  const other = await browser.newPage();
  await other.goto(page.url());
  await expect(other.getByRole("alert")).toContainText("needs the file “large.mtx”");
  const chooser = other.waitForEvent("filechooser");
  await other.getByRole("button", { name: "Choose the file…" }).click();
  await (await chooser).setFiles({ ...file, name: "renamed.mtx" });
  await expectConverged(other, "n = 9,000");
  await other.close();
});

test("another file of the same name does not replace the first", async ({ page }) => {
  await openLab(page);
  await openFiles(page, fileOf("A.mtx", tridiagonal(9000)));
  await expectConverged(page, "n = 9,000");
  await openFiles(page, fileOf("A.mtx", tridiagonal(8000)));
  await expectConverged(page, "n = 8,000");
  expect((await experimentInAddress(page)).problem.path).toBe("A (2).mtx");
  await page.getByRole("button", { name: "Undo" }).click();
  await expectConverged(page, "n = 9,000");
});

test("a saved experiment is there after a reload", async ({ page }) => {
  await openLab(page, SAAD);
  await page.getByRole("button", { name: "Open…" }).click();
  await page.getByRole("textbox", { name: "Name to save under" }).fill("Week 3");
  await page.getByRole("button", { name: "Save this experiment" }).click();
  await expect(page.getByRole("button", { name: "Week 3", exact: true })).toBeVisible();
  await page.goto("about:blank");
  await openLab(page);
  await page.getByRole("button", { name: "Open…" }).click();
  await page.getByRole("button", { name: "Week 3", exact: true }).click();
  await expect(column(page, "Iterations")).toHaveText(["65", "15", "16"]);
});

test("a matrix, a right-hand side and a start can be typed", async ({ page }) => {
  await openLab(page);
  await pick(page, "Equation", "Typed matrix");
  const enter = async (field, text) => {
    await field.fill(text);
    await field.press("Control+Enter");
  };
  await enter(page.getByRole("textbox", { name: "Matrix" }), "[2 0 1; 0 2 1; 1 1]");
  await expect(page.getByRole("alert")).toContainText(/row/i);
  await enter(page.getByRole("textbox", { name: "Matrix" }), "[2 0 1; 0 2 1; 1 1 0]");
  await expect(page.getByText("symmetric indefinite")).toBeVisible();
  await expect(column(page, "Run").first()).toContainText("MINRES");
  await page.getByText("Right-hand side, start, tolerance").click();
  for (const [i, [menu, values]] of [
    ["Right side b", "5; 7; 3"],
    ["Start x₀", "1 2 3D0"],
  ].entries()) {
    await page.getByRole("combobox", { name: menu }).selectOption("Typed values");
    await enter(page.getByRole("textbox", { name: "Values" }).nth(i), values);
  }
  await expect(column(page, "Iterations")).toHaveText(["0", "0", "0"]);
  await type(page, "Tolerance", "1,5D−3");
  expect((await experimentInAddress(page)).stop.tolerance).toBe(1.5e-3);
});

test("a damaged file or link gives a message, and leaves the experiment as it was", async ({ page }) => {
  await openLab(page, SAAD);
  const address = page.url();
  await openFiles(page, fileOf("short.mtx", "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 1 2\n2 2 5\n"));
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText(/short\.mtx.*3.*2/);
  await page.keyboard.press("Escape");
  const bomb = `./#x=${deflateRawSync(Buffer.alloc(50e6, " ")).toString("base64url")}`;
  const carried = { problem: { id: "file", path: "A" }, files: { A: "1 2\n3 four" }, runs: SAAD.runs };
  for (const [link, message] of [
    [linkTo(SAAD).slice(0, -20), "damaged"],
    [bomb, "at most 4 MB"],
    [linkTo({ ...SAAD, problem: { id: "poison" } }), "Did you mean “poisson”?"],
    [linkTo({ ...SAAD, problem: { id: "poisson", grid: [2000, 2000] } }), "the limit is 2,000,000"],
    [linkTo(carried), "four"],
  ]) {
    await page.goto(link);
    await expect(page.getByRole("alert")).toContainText(message);
    await expect(page).toHaveURL(address);
    expect(await iterations(page)).toEqual([65, 15, 16]);
  }
});

test("a tall matrix is solved by least squares, and a wide one says why it is not", async ({ page }) => {
  await openLab(page);
  await openFiles(page, fileOf("tall.csv", "1,2\n3,4\n5,6\n7,8\n"));
  await expect(page.getByText("4 × 2 · 8 nonzeros")).toBeVisible();
  await solved(page);
  await expect(column(page, "Status")).toHaveText(Array(3).fill("✓ Converged"));
  await expect(column(page, "Run").first()).toContainText("CGLS");
  await openFiles(page, fileOf("wide.csv", "1,2,3,4\n5,6,7,8\n"));
  await expect(page.getByText("has fewer equations than unknowns")).toBeVisible();
});

test("labels and file names stay text, and a link makes the lab fetch nothing", async ({ page, baseURL }) => {
  const label = `<a href="${baseURL}trap"><b>x</b></a><img src="${baseURL}trap"> $x$`;
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await openLab(page, { ...SAAD, runs: [{ ...SAAD.runs[1], label }] });
  await expect(column(page, "Run")).toHaveText(label);
  const region = panel(page, "Convergence");
  await tracesOf(region);
  const start = await region.locator(".scatterlayer .point").last().boundingBox();
  await page.mouse.move(start.x + start.width / 2, start.y + start.height / 2, { steps: 3 });
  await expect(region.locator(".hovertext")).toContainText(label);
  await openLab(page, { problem: { id: "file", path: `${baseURL}trap` }, runs: SAAD.runs });
  await expect(page.getByRole("alert")).toContainText("not in this browser");
  expect(
    requests.filter((url) => url.includes("trap") || !(url.startsWith(baseURL) || /^(blob|data):/.test(url))),
  ).toEqual([]);
  await expect(page.locator("meta[http-equiv=Content-Security-Policy]")).toHaveAttribute(
    "content",
    /^default-src 'self'; script-src 'self' 'wasm-unsafe-eval';/,
  );
});

for (const [state, script] of [
  [
    "blocked",
    () =>
      Object.defineProperty(window, "indexedDB", {
        get() {
          throw new DOMException("Access is denied.", "SecurityError");
        },
      }),
  ],
  [
    "full",
    () =>
      (IDBObjectStore.prototype.put = () => {
        throw new DOMException("No room.", "QuotaExceededError");
      }),
  ],
]) {
  test(`storage that is ${String(state)} is reported, and the lab still runs`, async ({ page }) => {
    await page.addInitScript(script);
    await openLab(page);
    await openFiles(page, fileOf("large.mtx", tridiagonal(9000)));
    await expectConverged(page, "n = 9,000");
    await expect(page.getByRole("alert")).toContainText(`storage is ${String(state)}`);
  });
}

test("a worker that crashes is replaced", async ({ page, faults }) => {
  await openLab(page, { ...SAAD, view: { run: 2 } });
  const crashed = page.workers();
  for (const worker of crashed)
    await worker.evaluate(() => {
      self.onmessage = () => {
        throw new Error("planted crash");
      };
    });
  await type(page, "Degree", "2");
  await expect(column(page, "Iterations")).toHaveText(["65", "15", "26"]);
  expect(page.workers().some((worker) => !crashed.includes(worker))).toBe(true);
  expect(faults.splice(0).filter((fault) => !fault.includes("planted crash"))).toEqual([]);
});

test("a panel that fails does not take the page with it", async ({ page, faults }) => {
  await page.addInitScript(
    () =>
      (CanvasRenderingContext2D.prototype.putImageData = () => {
        throw new Error("planted fault");
      }),
  );
  await openLab(page, { ...SAAD, view: { panels: ["convergence", "solution"] } });
  await expect(panel(page, "Solution")).toContainText("failed: planted fault");
  await type(page, "Degree", "9");
  await expect(column(page, "Iterations").nth(1)).toHaveText("8");
  await expect(panel(page, "Convergence").getByRole("img")).toBeVisible();
  expect(faults.splice(0).filter((fault) => !fault.includes("planted fault"))).toEqual([]);
});
