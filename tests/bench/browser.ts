// Large problems, loading and memory, in Chromium.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { chebyshev, dragFor, on, percentile, SITE, solved, tabMemory, watchJobs, withLabs } from "./chromium.ts";
import { printTable } from "./table.ts";

const ms = (time) => `${time.toFixed(1)} ms`;

async function givingWay({ newPage, linkTo }) {
  const page = await newPage();
  await watchJobs(page);
  await page.goto(linkTo(on(256, [chebyshev(4)], { stop: { tolerance: 1e-14 } })));
  await solved(page);
  // A worker reads its messages only between slices, so the time that a cancellation waits is the time to give way.
  for (const worker of page.workers()) {
    await worker.evaluate(() => {
      self.cancelled = [];
      self.addEventListener(
        "message",
        ({ data }) => data.cancel && self.cancelled.push([data.cancel, performance.timeOrigin + performance.now()]),
      );
    });
  }
  for (let i = 0; i < 60; i++) {
    await page.getByRole("slider", { name: "a", exact: true }).press("ArrowLeft");
    await page.waitForTimeout(40);
  }
  const jobs = new Map(await page.evaluate(() => [...window.jobs]));
  const received = (await Promise.all(page.workers().map((worker) => worker.evaluate(() => self.cancelled)))).flat();
  const waits = received.filter(([id]) => jobs.get(id).kind === "solve").map(([id, at]) => at - jobs.get(id).cancelled);
  return [
    [
      "A running solve gives way, 256²",
      `${ms(percentile(waits, 0.95))} at the 95th percentile; median ${ms(percentile(waits, 0.5))}`,
      "10 ms",
    ],
  ];
}

async function largeDrag({ newPage, linkTo }) {
  const page = await newPage();
  await watchJobs(page);
  await page.goto(linkTo(on(1024)));
  await page.waitForFunction(
    () => [...window.jobs.values()].some(({ kind, ended }) => kind === "image" && ended),
    null,
    { timeout: 60_000 },
  );
  await page.waitForTimeout(2000);
  await page.evaluate(() => window.jobs.clear());
  const seconds = 5;
  const { frames } = await dragFor(page, "Interval end a", seconds);
  const counts = await page.evaluate(() =>
    ["curve", "image"].map(
      (wanted) => [...window.jobs.values()].filter(({ kind, ended }) => kind === wanted && ended).length,
    ),
  );
  return [
    [
      "Polynomial and mapped spectrum follow a drag, 1024²",
      `${(Math.min(frames, ...counts) / seconds).toFixed(0)} frames a second`,
      "30",
    ],
  ];
}

async function coldLoad({ newPage, home }) {
  const [times, fetched] = [[], new Set()];
  for (let i = 0; i < 5; i++) {
    const page = await newPage();
    const requests = [];
    page.context().on("request", (request) => requests.push({ path: new URL(request.url()).pathname, at: Date.now() }));
    await page.addInitScript(() => {
      new MutationObserver(
        () =>
          document.querySelector('table[aria-busy="false"]') && (window.solvedAt ??= [performance.now(), Date.now()]),
      ).observe(document, { subtree: true, attributes: true });
    });
    await page.goto(home);
    await solved(page);
    const [time, date] = await page.evaluate(() => window.solvedAt);
    times.push(time);
    for (const { path, at } of requests) if (at <= date && /\.(js|wasm)$/.test(path)) fetched.add(path);
  }
  const bytes = [...fetched].reduce((sum, path) => sum + gzipSync(readFileSync(SITE + path)).length, 0);
  return [
    [
      "JavaScript and wasm before the first plots",
      `${(bytes / 1000).toFixed(0)} kB gzipped, in ${fetched.size} files`,
      "600 kB",
    ],
    ["Cold load to solved first screen", `${(percentile(times, 0.5) / 1000).toFixed(2)} s, median of 5`, "1.5 s"],
  ];
}

async function million({ newPage, linkTo }) {
  const rows = [];
  const methods = { "a polynomial": { id: "chebyshev", degree: 10 }, multigrid: { id: "multigrid" } };
  const cases = Object.entries(methods).flatMap(([name, preconditioner]) =>
    [
      [1024, 1024],
      [100, 100, 100],
    ].map((grid) => ({ name, preconditioner, grid })),
  );
  for (const { name, preconditioner, grid } of cases) {
    const page = await newPage();
    await page.goto(
      linkTo({
        problem: { id: "poisson", grid },
        runs: [{ solver: { id: "cg" }, preconditioner }],
      }),
    );
    let peak = { own: 0, whole: 0 };
    while ((await page.locator('[data-settled="true"], table[aria-busy="false"]').count()) < 4) {
      await page.waitForTimeout(200);
      const now = await tabMemory(page);
      if (now.own > peak.own) peak = now;
    }
    const status = await page.locator("tbody td").nth(1).textContent();
    rows.push([
      `The tab's peak memory, CG and ${name}, ${grid.join(" × ")}`,
      `${peak.own.toFixed(0)} MB, or ${peak.whole.toFixed(0)} with the shared program; ${status.slice(2).toLowerCase()}`,
      "400 MB",
    ]);
  }
  return rows;
}

const PROBES = { givingWay, largeDrag, coldLoad, million };

/** PROBE in the environment picks one of the probes, for profiling. */
export function browser() {
  return withLabs(undefined, async ([lab]) => {
    const rows = [];
    for (const [name, probe] of Object.entries(PROBES))
      if (name === (process.env.PROBE ?? name)) rows.push(...(await probe(lab)));
    printTable(
      "In Chromium",
      rows.map(([Measure, Found, Target]) => ({ Measure, Found, Target })),
    );
  });
}

/** Ten minutes of dragging and switching problems. */
export function soak() {
  return withLabs(undefined, async ([{ newPage, home }]) => {
    const page = await newPage(["--js-flags=--expose-gc"]);
    await page.goto(home);
    const [began, rows] = [Date.now(), []];
    const session = await page.context().newCDPSession(page);
    for (let round = 0; rows.length < 10; round++) {
      await page.getByRole("button", { name: /Equation$/ }).click();
      await page
        .getByRole("option", { name: ["Helmholtz", "Convection-diffusion", "Poisson"][round % 3], exact: true })
        .click();
      for (const name of ["Interval end a", "Degree", "Grid"]) {
        await solved(page);
        await (await dragFor(page, name, 3)).release();
        await page.getByRole("button", { name: "Undo" }).click();
      }
      await solved(page);
      await page.waitForSelector('[data-settled="true"]');
      if (Date.now() - began < 60_000 * (rows.length + 1)) continue;
      // What counts is what is kept, and not when the page and its workers happen to collect their garbage.
      await session.send("HeapProfiler.collectGarbage");
      for (const worker of page.workers()) await worker.evaluate(() => globalThis.gc());
      await page.waitForTimeout(1000);
      const { usedSize } = await session.send("Runtime.getHeapUsage");
      rows.push({
        Minute: rows.length + 1,
        "Tab, MB": (await tabMemory(page)).own.toFixed(0),
        "Page's heap, MB": (usedSize / 2 ** 20).toFixed(1),
      });
    }
    printTable("Memory while dragging and switching problems", rows);
  });
}
