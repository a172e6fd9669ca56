// When to make a pass, and when to show it.
import type { PanelId } from "../../experiment/schema/view.ts";
import { Pool } from "../../workers/pool.ts";
import { onFontLoaded } from "../figure/fonts.ts";
import { useLibrary } from "../files/library.ts";
import { useScreen } from "../state/screen.ts";
import { useLab } from "../state/store.ts";
import { Asker } from "./asker.ts";
import type { Held } from "./contents.ts";
import { watchOpenings } from "./opening.ts";
import { pass, type Drawn, type Pass } from "./pass.ts";
import { FIGURES, useShownScene } from "./shown.ts";
import { tell, tellInTime } from "./words.ts";

/** After a click or a key, what lacks a result stays as it was for this long, so that it changes once and does not blink. */
const PATIENCE = 120;

export const pool = new Pool(Math.max(2, Math.min(4, navigator.hardwareConcurrency - 1)));
export const asker = new Asker(pool, (news) => {
  isStale = true;
  // Outside a drag a result is drawn as it comes, while the browser is idle, and the next frame only has to show it.
  if (news !== "part" && !isSliding()) requestPass(show);
  else if (news === "premise") requestPass(requestFrame);
  else requestFrame();
});

const held: Held = new Map();
let latest: Pass | undefined;
let drawn: Drawn = useShownScene.getState();
let afterPass: (() => void) | undefined;
let [isStale, isFrameDue, wasSliding, busySince] = [false, false, false, 0];
let patience: ReturnType<typeof setTimeout> | undefined;

/** A change comes in every frame. */
function isSliding(): boolean {
  const { gesture } = useLab.getState();
  return gesture !== undefined && gesture.by !== "key";
}

/** Every change leads to a pass, which starts its jobs at once. */
function requestPass(then: () => void): void {
  if (!afterPass) {
    queueMicrotask(() => {
      const next = afterPass!;
      afterPass = undefined;
      derive();
      next();
    });
  }
  afterPass = then;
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
    if (isStale) derive();
    isFrameDue = false;
    show();
  });
}

let shownPass: Pass | undefined;

function show(): void {
  const left = latest!.isWaiting && !isSliding() ? busySince + PATIENCE - performance.now() : 0;
  clearTimeout(patience);
  if (left > 0) patience = setTimeout(requestFrame, left);
  else if (shownPass === latest) return;
  else shownPass = latest;
  const before = drawn;
  drawn = left > 0 ? latest!.drawReady(before) : latest!.draw(before.contents);
  const isMoving = drawn.isBusy || useLab.getState().gesture !== undefined;
  for (const [id, content] of Object.entries(drawn.contents))
    FIGURES[id as PanelId].setState({ figure: content?.figure, isCurrent: latest!.isReady(id as PanelId), isMoving });
  if (isSliding()) tellInTime(drawn);
  else if (drawn !== before || useShownScene.getState().isBusy !== drawn.isBusy) tell(drawn);
}

export function startLiveLoop(): void {
  function onChange(): void {
    isStale = true;
    // A pointer's moves come just before a frame, whose pass is soon enough.
    if (isSliding()) requestFrame();
    else requestPass(requestFrame);
  }
  // First, so that a pass sees the runs that are put in.
  watchOpenings(asker);
  useLab.subscribe(onChange);
  useLibrary.subscribe(onChange);
  useScreen.subscribe((now, before) => {
    if (now.sizes === before.sizes && now.zooms === before.zooms) return;
    useShownScene.setState({ isBusy: true });
    onChange();
  });
  onFontLoaded(onChange);
  onChange();
}
