// A freshly built lab in Chromium, and the probes that the browser parts of the benchmark share.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { deflateRawSync } from "node:zlib";
import { createSiteServer } from "../../src/cli/serve.ts";
import { poisson } from "../../src/numerics/problems/poisson.ts";

export const SITE = "build/bench-site";

export const on = (side, runs = poisson.opening.runs, more = {}) => ({
  problem: { id: "poisson", grid: [side, side] },
  runs,
  ...more,
});

export const chebyshev = (degree) => ({
  solver: { id: "cg" },
  preconditioner: { id: "chebyshev", degree, interval: [0.2, 8] },
});

/** Serves this build, and after it the one in the folder `baseline`, if that is given. */
export async function withLabs(baseline, action) {
  // Not at the top, or their memory would count in every other part.
  const [{ chromium }, { build }] = [await import("@playwright/test"), await import("vite")];
  const { findBrowser } = await import("../../scripts/browser.js");
  await build({ logLevel: "error", build: { outDir: SITE, emptyOutDir: true } });
  const servers = [SITE, ...(baseline ? [join(baseline, "dist/site")] : [])].map((site) => createSiteServer(site));
  await Promise.all(servers.map((server) => once(server.listen(0, "127.0.0.1"), "listening")));
  const browsers = [];
  /** Each page gets a browser of its own, with nothing cached. */
  async function newPage(args = []) {
    await browsers.pop()?.close();
    browsers.push(await chromium.launch({ executablePath: findBrowser(), args }));
    return browsers[0].newPage({ viewport: { width: 1280, height: 720 }, serviceWorkers: "block" });
  }
  const labs = servers.map((server) => {
    const home = `http://127.0.0.1:${server.address().port}/`;
    const linkTo = (experiment) =>
      `${home}#x=${deflateRawSync(JSON.stringify({ version: 1, ...experiment })).toString("base64url")}`;
    return { home, newPage, linkTo };
  });
  try {
    await action(labs);
  } finally {
    await browsers.pop()?.close();
    for (const server of servers) server.close();
  }
}

export function solved(page) {
  return page.waitForSelector('table[aria-busy="false"]', { timeout: 600_000 });
}

/** Plotly has drawn every plot, too. */
export async function settled(page) {
  await solved(page);
  await page.waitForFunction(() => !document.querySelector('[data-settled="false"]'));
}

/** Keeps a log of the page's jobs: whether each has ended, and when it was cancelled. */
export function watchJobs(page) {
  return page.addInitScript(() => {
    window.jobs = new Map();
    window.Worker = class extends Worker {
      constructor(...given) {
        super(...given);
        this.addEventListener(
          "message",
          ({ data }) => "output" in data && Object.assign(window.jobs.get(data.id) ?? {}, { ended: true }),
        );
      }

      postMessage(request) {
        if (request.kind) window.jobs.set(request.id, { kind: request.kind });
        else if (window.jobs.has(request.cancel))
          window.jobs.get(request.cancel).cancelled = performance.timeOrigin + performance.now();
        super.postMessage(request);
      }
    };
  });
}

/** Holds a handle or a slider, and moves it once in every frame without ever repeating a place. Returns the frames. */
export async function dragFor(page, name, seconds) {
  const { x, y, width, height } = await page.getByRole("slider", { name, exact: true }).boundingBox();
  const start = { x: x + (width > 50 ? width / 4 : width / 2), y: y + height / 2 };
  await page.mouse.move(start.x, start.y);
  await page.mouse.down();
  const frames = await page.evaluate(
    async ([from, duration]) => {
      const began = performance.now();
      let count = 0;
      for (; performance.now() - began < duration; count++) {
        await new Promise((resume) => requestAnimationFrame(() => setTimeout(resume)));
        const reach = 60 * Math.abs(Math.sin(count / 37));
        // Shift gives the values more digits, so that few of them have been solved before.
        dispatchEvent(
          new PointerEvent("pointermove", {
            pointerId: 1,
            clientX: from.x + 10 * reach,
            clientY: from.y,
            shiftKey: true,
          }),
        );
      }
      return count;
    },
    [start, 1000 * seconds],
  );
  return { frames, release: () => page.mouse.up() };
}

/**
 * The resident memory of the tab's process, workers included, in MB. Its `own` part leaves out the browser's program,
 * which all tabs share. Only Linux tells the two apart.
 */
export async function tabMemory(page) {
  const session = await page.context().browser().newBrowserCDPSession();
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  await session.detach();
  const sizes = processInfo
    .filter(({ type }) => type === "renderer")
    .map(({ id }) => {
      const whole = Number(execFileSync("ps", ["-o", "rss=", "-p", String(id)], { encoding: "utf8" }));
      const status = existsSync(`/proc/${id}`) ? readFileSync(`/proc/${id}/status`, "utf8") : "";
      return { whole: whole / 1024, own: (whole - Number(/RssFile:\s*(\d+)/.exec(status)?.[1] ?? 0)) / 1024 };
    });
  return sizes.reduce((largest, each) => (each.own > largest.own ? each : largest));
}

export function percentile(values, share) {
  return values.toSorted((p, q) => p - q)[Math.ceil(share * values.length) - 1];
}
