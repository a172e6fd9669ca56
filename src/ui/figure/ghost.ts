import { memoised } from "../memo.ts";
import { Frame, type Figure } from "./figure.ts";

/**
 * A figure's shapes without its words, which may be verdicts and counts. Its handles stay in place, so that one that has
 * the focus keeps it, and move nothing.
 */
export const ghostOf = memoised(({ size, frames }: Figure): Figure => {
  const bare = frames.map(({ box, x, y, marks, handles }) => {
    const frame = new Frame(box, x.options, y.options);
    frame.add(...marks);
    frame.handles.push(...handles.map((handle) => ({ ...handle, move: () => {}, remove: undefined })));
    return frame;
  });
  return { size, frames: bare, description: "A faint plot of what was there before. The new one is being computed." };
});
