import { once } from "node:events";
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import { test as base, expect, iterations, linkTo, SAAD, solved } from "./support.ts";

const FOLDER = "/courses/nla 101/lab/";

/** A static host with the lab under a sub-path. Its next release has every asset at another address. */
const test = base.extend({
  host: async ({ baseURL }, provide) => {
    const host = { release: 1, strays: [] };
    const server = createServer(async (request, response) => {
      const path = decodeURIComponent(request.url.split("?")[0]);
      const name = path.slice(FOLDER.length);
      const isGone = host.release === 2 && name.startsWith("assets/") && !name.startsWith("assets/2/");
      if (!path.startsWith(FOLDER) || isGone) {
        host.strays.push(path);
        return response.writeHead(404).end();
      }
      if (name === "index.html") return response.writeHead(308, { Location: "./" }).end();
      const built = await fetch(new URL(name.replace("assets/2/", "assets/"), baseURL));
      let body = Buffer.from(await built.arrayBuffer());
      if (host.release === 2 && ["", "service-worker.js"].includes(name))
        body = body
          .toString()
          .replaceAll(/assets\/(?=\w)/g, "assets/2/")
          .replaceAll(/\b[\da-f]{32}\b/g, "$&2");
      response.writeHead(built.status, {
        "Content-Type": built.headers.get("Content-Type"),
        "Cache-Control": "no-store",
      });
      return response.end(body);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    host.url = new URL(FOLDER, `http://127.0.0.1:${server.address().port}`).href;
    host.stop = () => server.close().closeAllConnections();
    await provide(host);
    host.stop();
  },
});

test.use({ serviceWorkers: "allow" });

const button = (page, name) => page.getByRole("button", { name, exact: true });
const releaseOf = (page) =>
  page.evaluate(() => (document.querySelector("script[type=module]").src.includes("assets/2/") ? 2 : 1));
const cacheCount = (page) => page.evaluate(async () => (await caches.keys()).length);

async function visit(page, host) {
  await page.goto(new URL(linkTo(SAAD), host.url).href);
  expect(await iterations(page)).toEqual([65, 15, 16]);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
}

test("it runs under a sub-path, asks nobody else, and works with the host gone", async ({ page, context, host }) => {
  const asked = [];
  context.on("request", (request) => asked.push(request.url()));
  await visit(page, host);
  expect(asked.filter((url) => !url.startsWith(host.url) && !/^(blob|data):/.test(url))).toEqual([]);
  expect(host.strays).toEqual([]);

  host.stop();
  await context.setOffline(true);
  await page.reload();
  expect(await iterations(page)).toEqual([65, 15, 16]);
  await button(page, "Export").click();
  const saving = page.waitForEvent("download");
  await button(page, "Convergence as PNG").click();
  expect((await saving).suggestedFilename()).toBe("poisson-convergence.png");
  await page.goto(`${host.url}?embed#methods=cg`);
  await expect(page.getByRole("figure")).toContainText("export const cg");
  await page.goto(`${host.url}#lesson=start-here`);
  await expect(page.getByRole("img").first()).toHaveAttribute("data-settled", "true");
});

test("an update waits to be asked for, and leaves another open tab working", async ({ page, context, host }) => {
  await visit(page, host);
  const lecture = await context.newPage();
  await visit(lecture, host);
  await button(lecture, "Present").click();
  await expect(button(lecture, "Leave")).toBeVisible();

  host.release = 2;
  await page.bringToFront();
  await page.reload();
  await expect(page.getByText("A new version of the lab is ready.")).toBeVisible();
  expect(await releaseOf(page)).toBe(1);
  await Promise.all([page.waitForEvent("load"), button(page, "Reload").click()]);
  expect(await releaseOf(page)).toBe(2);
  expect(await iterations(page)).toEqual([65, 15, 16]);

  // This tab has not loaded the dialog's chunk yet, and the host no longer has it.
  await lecture.bringToFront();
  await expect(lecture.getByText("A new version")).toHaveCount(0);
  await button(lecture, "QR code").click();
  await expect(lecture.getByRole("img", { name: "QR code of the link" })).toBeVisible();
  expect(await releaseOf(lecture)).toBe(1);
  expect(await cacheCount(page)).toBe(2);

  await lecture.close();
  await page.reload();
  await expect.poll(() => cacheCount(page)).toBe(1);
});

test("the first plots need under 567 kB of gzipped script and wasm", async ({ browser, baseURL }) => {
  const page = await browser.newPage({ serviceWorkers: "block" });
  // The plots must come without Plotly.
  await page.route("**/plotly-*.js", () => {});
  const urls = new Set();
  page.on("response", (response) => /\.(js|wasm)$/.test(response.url()) && urls.add(response.url()));
  await page.goto(baseURL);
  await solved(page);
  await expect(page.getByRole("img")).toHaveCount(3);
  const sizes = await Promise.all(
    [...urls].map(async (url) => gzipSync(await (await fetch(url)).arrayBuffer()).length),
  );
  expect([...urls].some((url) => url.endsWith(".wasm"))).toBe(true);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(566_583);
  await page.close();
});
