import { create } from "zustand";
import type { Experiment } from "../../experiment/experiment.ts";
import { decodeLink, encodeLink } from "../../experiment/link.ts";
import { messageOf } from "../../numerics/errors.ts";
import { reporting } from "../files/attempt.ts";
import { storedFiles } from "../files/library.ts";
import { canFailToBuild, openExperiment } from "../files/open-experiment.ts";
import { PAGES, type Page } from "../pages.ts";
import { keepInEntry, takeFromEntry } from "./history-entry.ts";
import { complain } from "./screen.ts";
import { currentExperiment, reset, useLab } from "./store.ts";

/** What follows `#` in the address. `x=…`, or anything that names no page, is the lab. */
export interface Route {
  readonly fields: URLSearchParams;
  readonly page?: Page;
  readonly isLab: boolean;
  /** The live lab is on the screen: by itself, or in a lesson. */
  readonly isLive: boolean;
}

function readRoute(): Route {
  const fields = new URLSearchParams(location.hash.slice(1));
  const hasAny = (names: readonly string[] = []): boolean => names.some((name) => fields.has(name));
  const page = fields.has("x") ? undefined : PAGES.find((each) => hasAny(each.fields));
  return { fields, page, isLab: !page, isLive: !page || hasAny(page.liveFields) };
}

export const useRoute = create<Route>(readRoute);

/** Follows a link within the lab. Unlike the browser's event, the route changes before this returns. */
export function goTo(hash: string): void {
  history.pushState(null, "", hash);
  void follow(false);
}

export function linkTo(experiment: Experiment): string {
  return new URL(`#x=${encodeLink(experiment)}`, location.href).href;
}

/** Browsers refuse an address that changes much more often than this many milliseconds apart. */
const WRITE_EVERY = 350;
let [writtenAt, linksOpening] = [-Infinity, 0];
/** The address as last followed or written. Any other is a link that the browser has yet to announce. */
let knownHash: string;
let timer: ReturnType<typeof setTimeout> | undefined;
let credit = 0;

/** Puts the link to what is on the screen in the address bar. A burst of changes is written at once, and a flood is slowed. */
function writeAddress(): void {
  clearTimeout(timer);
  timer = undefined;
  const { isLab, isLive } = readRoute();
  if (linksOpening > 0 || location.hash !== knownHash || !isLive || useLab.getState().gesture) return;
  credit = Math.min(10, credit + (performance.now() - writtenAt) / WRITE_EVERY);
  writtenAt = performance.now();
  if (credit < 1) {
    timer = setTimeout(writeAddress, WRITE_EVERY);
    return;
  }
  credit--;
  if (!isLab) return keepInEntry("step", currentExperiment());
  try {
    history.replaceState(null, "", linkTo(currentExperiment()));
  } catch (error) {
    history.replaceState(null, "", "#lab");
    complain(`The address bar no longer holds this experiment. ${messageOf(error)}`);
  }
  knownHash = location.hash;
}

/** The experiment as it was when the lab was last left for another page. */
let own: Experiment;

function keepOwn(): void {
  if (useRoute.getState().isLab) own = currentExperiment();
  if (!readRoute().isLab) keepInEntry("own", own);
}

/** A damaged link is reported, and the experiment stays as it was. */
async function follow(isFirst: boolean): Promise<void> {
  const route = readRoute();
  knownHash = location.hash;
  if (isFirst) {
    reset(takeFromEntry("own") ?? currentExperiment());
    own = currentExperiment();
  }
  keepOwn();
  useRoute.setState(route);
  const packed = route.fields.get("x");
  if (packed !== null) {
    linksOpening++;
    await reporting(async () => {
      const experiment = decodeLink(packed);
      if (isFirst) reset(experiment);
      if (isFirst && !canFailToBuild(experiment)) return;
      await storedFiles();
      await openExperiment(experiment);
    });
    linksOpening--;
  }
  if (route.isLab) writeAddress();
}

export function startAddress(): void {
  void follow(true);
  // This comes at once, while a reload can still overtake `hashchange`.
  addEventListener("popstate", keepOwn);
  addEventListener("hashchange", () => void follow(false));
  useLab.subscribe((now, before) => {
    if (now.experiment === before.experiment && now.gesture === before.gesture) return;
    if (before.gesture?.by !== "key" || now.gesture) return writeAddress();
    // A new address keeps the browser as busy as a solve does, and the next key may be on its way.
    clearTimeout(timer);
    timer = setTimeout(writeAddress, WRITE_EVERY);
  });
  addEventListener("pointerdown", () => timer !== undefined && writeAddress(), { capture: true });
}
