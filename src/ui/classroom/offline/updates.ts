import { useShownScene } from "../../live/shown.ts";
import { useRoute } from "../../state/address.ts";
import { notify, useScreen, type Notice } from "../../state/screen.ts";
import { IS_EMBEDDED } from "../embed.tsx";
import type { Order } from "./service-worker.ts";

/** Milliseconds from the first plots to the download of everything else, so that Plotly comes first. */
const DELAY = 2000;

function send(worker: ServiceWorker | null, order: Order): void {
  worker?.postMessage(order);
}

/** Waits until it would interrupt neither a presentation nor another notice. */
function offer(notice: Notice): void {
  const tryNow = (): void => {
    const screen = useScreen.getState();
    if (screen.isPresenting || screen.notice) return;
    stop();
    notify(notice);
  };
  const stop = useScreen.subscribe(tryNow);
  tryNow();
}

/** Only the tab that asks is reloaded. The others go on with the version that they have. */
function update({ waiting }: ServiceWorkerRegistration): void {
  if (!waiting) return location.reload();
  waiting.addEventListener("statechange", () => waiting.state === "activated" && location.reload());
  send(waiting, "take-over");
}

async function register(): Promise<void> {
  const registration = await navigator.serviceWorker.register("./service-worker.js");
  const watch = (worker: ServiceWorker | null): void => {
    const check = (): void => {
      if (worker?.state !== "installed" || !navigator.serviceWorker.controller) return;
      offer({
        text: "A new version of the lab is ready.",
        action: { label: "Reload", run: () => update(registration) },
      });
    };
    worker?.addEventListener("statechange", check);
    check();
  };
  watch(registration.installing ?? registration.waiting);
  registration.addEventListener("updatefound", () => watch(registration.installing));
}

function afterFirstPlots(): Promise<void> {
  return new Promise((resolve) => {
    if (!useRoute.getState().isLive) return resolve();
    const stop = useShownScene.subscribe(
      ({ isBusy }) => (!isBusy || !useRoute.getState().isLive) && (stop(), resolve()),
    );
  });
}

export function startOffline(): void {
  addEventListener("vite:preloadError", () =>
    offer({
      text: "A part of the lab could not be loaded. The network may be down, or the site may have been updated.",
      action: { label: "Reload", run: () => location.reload() },
    }),
  );
  // The reader of a page with an embedded figure has not asked to keep the whole lab.
  if (!import.meta.env.PROD || IS_EMBEDDED) return;
  // Without HTTPS, or with storage blocked, there is no service worker, and the lab simply needs the network.
  void (async () => {
    send(navigator.serviceWorker.controller, "tidy");
    await afterFirstPlots();
    await new Promise((resolve) => setTimeout(resolve, DELAY));
    await register();
  })().catch(() => {});
}
