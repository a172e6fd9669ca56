// When the words of the page follow its figures. Setting text costs more than drawing curves.
import { catchUp } from "../state/store.ts";
import type { Drawn } from "./pass.ts";
import { useShownScene } from "./shown.ts";

/** In a drag, words are renewed this many milliseconds apart. */
const EVERY = 150;

let [toldAt, waitingSince, shape] = [0, Infinity, ""];
let timer: ReturnType<typeof setTimeout> | undefined;

/** What cannot wait: what a panel is made of, and the controls in it, which may be under the hand. */
function shapeOf({ contents }: Drawn): string {
  const parts = Object.values(contents).map((content) => {
    const { figure, message, isGhost, amount, options = [] } = content ?? {};
    return [!figure, message, isGhost, amount?.value, ...options.map(({ value }) => value)];
  });
  return parts.join();
}

export function tell(drawn: Drawn): void {
  clearTimeout(timer);
  [toldAt, waitingSince, shape] = [performance.now(), Infinity, shapeOf(drawn)];
  catchUp();
  useShownScene.setState(drawn);
}

/** The same, if it is time. A frame whose results are all there is worth a short wait. */
export function tellInTime(drawn: Drawn): void {
  const now = performance.now();
  waitingSince = Math.min(waitingSince, now);
  const dueAt = EVERY + (drawn.isBusy ? waitingSince : toldAt);
  if (now >= dueAt || shapeOf(drawn) !== shape) return tell(drawn);
  // The hand may rest before the next frame, and the words must not stay behind.
  clearTimeout(timer);
  timer = setTimeout(() => tell(drawn), dueAt - now);
}
