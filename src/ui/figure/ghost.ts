import { Frame, type Figure, type Handle } from "./figure.ts";

/** A figure's shapes without its words, which may be verdicts and counts. */
export function ghostOf({ size, frames }: Figure, handleOf = (handle: Handle): Handle => handle): Figure {
  const bare = frames.map(({ box, x, y, marks, handles }) => {
    const frame = new Frame(box, x.options, y.options);
    frame.add(...marks);
    frame.handles.push(...handles.map(handleOf));
    return frame;
  });
  return { size, frames: bare, description: "A faint plot of what was there before. The new one is being computed." };
}

/** It stays in place, so that it keeps the focus, and moves nothing. */
export function idle(handle: Handle): Handle {
  return { ...handle, move: () => {}, remove: undefined };
}
