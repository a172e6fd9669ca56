// When to make a pass, and when to show it.
import type { PanelId } from "../../experiment/schema/view.ts";
import { Pool } from "../../workers/pool.ts";
import { onFontLoaded } from "../figure/fonts.ts";
import { useLibrary } from "../files/library.ts";
import { useScreen } from "../state/screen.ts";
import { catchUp, useLab } from "../state/store.ts";
import { Asker } from "./asker.ts";
import type { Held } from "./contents.ts";
import { watchOpenings } from "./opening.ts";
import { pass, type Drawn, type Pass } from "./pass.ts";
import { FIGURES, useShownScene } from "./shown.ts";
import { tell, tellInTime } from "./words.ts";

/** After a click or a key, what lacks a result stays as it was for this long, so that it changes once and does not blink. */
const PATIENCE = 120;

/** After a key, the page's text waits this long for the results. A frame for the slider alone would hold them up. */
const HUSH = 40;
/** Plots that are ready wait this long for the solves, so that all may share one frame. */
const GRACE = 4;

export const pool = new Pool(Math.max(2, Math.min(4, navigator.hardwareConcurrency - 1)));
export const asker = new Asker(pool, (isUrgent) => {
  isStale = true;
  if (isUrgent || (!isSliding() && asker.running.every((kind) => kind === "solve"))) requestPass();
  else if (!hush) requestFrame();
});

const held: Held = new Map();
let latest: Pass | undefined;
let drawn: Drawn = useShownScene.getState();
let shownPass: Pass | undefined;
let told = drawn;
let [isStale, isPassDue, isFrameDue, wasSliding, busySince] = [false, false, false, false, 0];
let patience: ReturnType<typeof setTimeout> | undefined;
let hush: typeof patience;
let grace: typeof patience;

/** A change comes in every frame. */
function isSliding(): boolean {
  const { gesture } = useLab.getState();
  return gesture !== undefined && gesture.by !== "key";
}

/** Starts the jobs at once. Outside a drag it draws at once, too: the browser is idle, and a frame then has little to do. */
function requestPass(): void {
  if (isPassDue) return;
  isPassDue = true;
  queueMicrotask(() => {
    isPassDue = false;
    if (isStale) derive();
    const { running } = asker;
    clearTimeout(grace);
    if (running.length === 0) endHush();
    if (!hush) requestFrame();
    if (isSliding() || running.some((kind) => kind !== "solve")) return;
    if (running.length === 0) show();
    else grace = setTimeout(show, GRACE);
  });
}

function endHush(): void {
  clearTimeout(hush);
  hush = undefined;
}

function derive(): void {
  isStale = false;
  const wasWaiting = latest?.isWaiting;
  latest = pass({ lab: useLab.getState(), screen: useScreen.getState(), library: useLibrary.getState() }, asker, held);
  if (!wasWaiting || wasSliding) busySince = performance.now();
  wasSliding = isSliding();
}

function requestFrame(): void {
  if (isFrameDue) return;
  isFrameDue = true;
  requestAnimationFrame(() => {
    isFrameDue = false;
    show();
  });
}

function show(): void {
  if (isStale) derive();
  if (!isSliding() && !hush) catchUp();
  const left = latest!.isWaiting && !isSliding() ? busySince + PATIENCE - performance.now() : 0;
  clearTimeout(patience);
  if (left > 0) {
    patience = setTimeout(requestFrame, left);
    drawn = latest!.drawReady(drawn);
  } else if (shownPass !== latest) [drawn, shownPass] = [latest!.draw(drawn.contents), latest];
  const isMoving = latest!.isWaiting || useLab.getState().gesture !== undefined;
  for (const id of Object.keys(drawn.contents) as PanelId[]) {
    const isCurrent = drawn.current.includes(id);
    FIGURES[id].setState({ figure: drawn.contents[id]?.figure, isCurrent, isMoving: isMoving || !isCurrent });
  }
  if (hush || (drawn === told && useShownScene.getState().isBusy === drawn.isBusy)) return;
  told = drawn;
  (isSliding() ? tellInTime : tell)(drawn);
}

/** A pointer's moves come just before a frame, whose pass is soon enough. */
function onChange(): void {
  isStale = true;
  if (isSliding()) requestFrame();
  else requestPass();
}

/** The size of a panel is learnt within a frame, which must not be changed again. */
function onResize(): void {
  useShownScene.setState({ isBusy: true });
  isStale = true;
  requestFrame();
}

export function startLiveLoop(): void {
  // First, so that a pass sees the runs that are put in.
  watchOpenings(asker);
  useLab.subscribe(({ experiment, gesture }, before) => {
    if (experiment !== before.experiment) {
      for (const id of Object.keys(drawn.contents))
        FIGURES[id as PanelId].setState({ isCurrent: false, isMoving: true });
      if (gesture?.by === "key") hush ??= setTimeout(() => (endHush(), requestPass()), HUSH);
    }
    onChange();
  });
  useLibrary.subscribe(onChange);
  useScreen.subscribe((now, before) => {
    if (now.sizes !== before.sizes || now.zooms !== before.zooms) onResize();
  });
  onFontLoaded(onChange);
  onChange();
}
