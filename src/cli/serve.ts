import { spawn } from "node:child_process";
import { once } from "node:events";
import { createReadStream, readdirSync, statSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, sep } from "node:path";
import { pipeline } from "node:stream";
import { fileURLToPath } from "node:url";
import { InputError, messageOf } from "../numerics/errors.ts";
import { chooseAddress, otherAddresses } from "./lan.ts";

/** The browser keeps its stored matrices for each port, so the same one is tried first. */
const USUAL_PORT = 8377;
const SITE = "../site";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".json": "application/json",
  ".webmanifest": "application/manifest+json",
  ".wasm": "application/wasm",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".woff2": "font/woff2",
};

/** Gives out the files that are in a folder now, and nothing else: a request's path is only ever looked up in a list. */
export function createSiteServer(folder: string): Server {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
    statSync(join(folder, name)).isFile(),
  );
  const files = new Map(names.map((name) => [`/${name.replaceAll(sep, "/")}`, join(folder, name)]));
  return createServer((request, response) => {
    const [path] = (request.url ?? "").split("?");
    const file = files.get(path === "/" ? "/index.html" : path);
    if (request.method !== "GET" && request.method !== "HEAD")
      return void response.writeHead(405, { Allow: "GET, HEAD" }).end();
    if (!file) return void response.writeHead(404, { "Content-Type": "text/plain" }).end("Not found\n");
    response.writeHead(200, {
      "Content-Type": TYPES[extname(file)] ?? "application/octet-stream",
      "X-Content-Type-Options": "nosniff",
      // Assets have their content's hash in their names.
      "Cache-Control": path.startsWith("/assets/") ? "max-age=31536000, immutable" : "no-cache",
    });
    pipeline(createReadStream(file), response, () => {});
  });
}

export async function serve({ port, open, lan }: { port?: number; open: boolean; lan?: string | true }): Promise<void> {
  const host = lan === undefined ? "127.0.0.1" : chooseAddress(lan);
  const server = createSiteServer(fileURLToPath(new URL(SITE, import.meta.url)));
  const listen = (on: number): Promise<unknown> => once(server.listen(on, host), "listening");
  await listen(port ?? USUAL_PORT).catch((error: NodeJS.ErrnoException) => {
    if (port === undefined) return listen(0);
    throw new InputError(
      `Cannot serve on port ${port}: ${error.code === "EADDRINUSE" ? "it is in use" : messageOf(error)}. Pick another with --port.`,
    );
  });
  const url = `http://${host}:${(server.address() as AddressInfo).port}/`;
  const others = lan === true ? otherAddresses(host) : "";
  process.stdout.write(`Krylov Lab is at ${url}\n${others}Press Ctrl+C to stop.\n`);
  if (open) openBrowser(url);
}

function openBrowser(url: string): void {
  const openers: Record<string, string> = { darwin: "open", win32: "explorer" };
  // Without a browser, the printed address is enough.
  spawn(openers[process.platform] ?? "xdg-open", [url], { stdio: "ignore", detached: true })
    .on("error", () => {})
    .unref();
}
