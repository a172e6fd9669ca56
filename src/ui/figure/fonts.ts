/**
 * Calls back whenever a part of the typeface has come, since text on a canvas that was set before must be set again.
 * Each face is asked for itself: WebKit does not always send `loadingdone`.
 */
export function onFontLoaded(listener: () => void): void {
  // A face that cannot be had leaves the text in the fallback, as it was set.
  for (const face of document.fonts) face.loaded.then(listener, () => {});
}
