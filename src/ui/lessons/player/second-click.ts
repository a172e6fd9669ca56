/** Presses that lie no farther apart than this, in milliseconds and in pixels, are a double click or tap. */
const [SOON, NEAR] = [500, 16];

/** For a button that gives way to other controls: the rest of a double click would land on one of those. */
export function ignoreSecondClick(first: MouseEvent): void {
  // A key has made this click.
  if (first.detail === 0) return;
  const listening = new AbortController();
  function swallow(event: MouseEvent): void {
    const isNear = Math.hypot(event.clientX - first.clientX, event.clientY - first.clientY) <= NEAR;
    const isLate = event.type === "pointerdown" && event.timeStamp - first.timeStamp > SOON;
    if (!isNear || isLate) return listening.abort();
    event.preventDefault();
    event.stopPropagation();
  }
  for (const type of ["pointerdown", "mousedown", "click"] as const)
    addEventListener(type, swallow, { capture: true, signal: listening.signal });
}
