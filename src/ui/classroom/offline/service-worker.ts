// Keeps the whole site for use without a network. Each version has a cache of its own, and an earlier one stays for as
// long as a tab may still want its chunks.

interface Lasting extends Event {
  waitUntil(work: Promise<unknown>): void;
}

interface Events {
  install: Lasting;
  activate: Lasting;
  message: Lasting & { readonly data: Order };
  fetch: Lasting & { readonly request: Request; respondWith(response: Promise<Response>): void };
}

/** What a page may ask of this worker. */
export type Order = "take-over" | "tidy";

// TypeScript's library for workers cannot be loaded beside the one for pages.
declare const self: {
  readonly __WB_MANIFEST: readonly { url: string; revision: string | null }[];
  readonly registration: ServiceWorkerRegistration;
  readonly clients: { claim(): Promise<void>; matchAll(options: object): Promise<{ url: string }[]> };
  skipWaiting(): Promise<void>;
  addEventListener<Type extends keyof Events>(type: Type, listener: (event: Events[Type]) => void): void;
};

const FILES = self.__WB_MANIFEST;
const { scope } = self.registration;
/** Several copies of the lab may share an origin. */
const PREFIX = `krylov-lab ${scope} `;
/** The page names its assets by their hashes, so the revisions of the other files identify the version. */
const CACHE = PREFIX + FILES.map(({ revision }) => revision ?? "").join("");

async function keep(cache: Cache, { url, revision }: (typeof FILES)[number]): Promise<void> {
  const response =
    (revision === null && (await caches.match(url, { ignoreVary: true }))) ||
    (await fetch(url, { cache: revision === null ? "default" : "reload" }));
  if (!response.ok) throw new Error(`${url} could not be fetched.`);
  // Some hosts redirect index.html to the folder, and a redirected response may not answer a navigation.
  await cache.put(url, new Response(response.body, response));
}

async function install(): Promise<void> {
  const cache = await caches.open(CACHE);
  await Promise.all(FILES.map((file) => keep(cache, file)));
}

async function answer(request: Request): Promise<Response> {
  const { pathname } = new URL(request.url);
  const path = pathname === new URL(scope).pathname ? "index.html" : pathname;
  const own = await caches.match(path, { cacheName: CACHE, ignoreVary: true });
  const isAsset = request.url.startsWith(`${scope}assets/`);
  return own ?? (isAsset ? await caches.match(path, { ignoreVary: true }) : undefined) ?? fetch(request);
}

/** For a page that has just loaded this version. If it is the only one, nobody needs the others. */
async function tidy(): Promise<void> {
  const pages = await self.clients.matchAll({ type: "window" });
  if (pages.length > 1 || self.registration.installing || self.registration.waiting) return;
  const others = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(others.map((name) => caches.delete(name)));
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));
self.addEventListener("message", (event) => event.waitUntil(event.data === "take-over" ? self.skipWaiting() : tidy()));
self.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(scope)) event.respondWith(answer(event.request));
});
