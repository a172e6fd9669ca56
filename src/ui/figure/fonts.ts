// The typeface comes in parts, by script, and text that a canvas has set before its part came must be set again.
// Each part is asked for, since WebKit does not always send `loadingdone`.
import { FONT } from "../theme.ts";

const listeners: (() => void)[] = [];
const asked = new Set<string>();

export function onFontLoaded(listener: () => void): void {
  listeners.push(listener);
}

export function loadFontFor(text: string): void {
  // One part has all of ASCII.
  const letters = [...new Set(text.replace(/[ -~]/g, "a"))].filter((letter) => !asked.has(letter));
  if (letters.length === 0) return;
  for (const letter of letters) asked.add(letter);
  document.fonts.load(`1px ${FONT}`, letters.join("")).then(
    (faces) => faces.length > 0 && listeners.forEach((listener) => listener()),
    // The text then stays in the fallback, as it was set.
    () => {},
  );
}
