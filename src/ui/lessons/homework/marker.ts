import { useEffect, useEffectEvent, useState } from "react";
import type { Marker } from "../../../lessons/homework/marking.ts";
import { lanesFor, markersOn } from "../../../lessons/homework/solving.ts";
import { messageOf } from "../../../numerics/errors.ts";
import { LIMITS } from "../../../numerics/limits.ts";
import { useLibrary } from "../../files/library.ts";
import { pool } from "../../live/loop.ts";
import { sourceOf } from "../../live/source.ts";
import { complain } from "../../state/screen.ts";

export const markerUntil = markersOn({
  lanes: lanesFor(navigator.hardwareConcurrency),
  // Each has a worker to itself, beyond those of the runs on the screen.
  run: (kind, input, lane, signal) => pool.run(kind, input, { lane: LIMITS.runs + lane, hasCode: true }, signal),
  sourceOf: (experiment) => sourceOf(experiment, useLibrary.getState().files),
});

/** What `mark` finds, once it has. It starts anew with each `key`, but only while it is wanted. */
export function useMarked<T>(key: string, isWanted: boolean, mark: (marker: Marker) => Promise<T>): T | undefined {
  const [found, setFound] = useState<{ key: string; value: T }>();
  const start = useEffectEvent(mark);
  useEffect(() => {
    if (!isWanted) return undefined;
    const wanted = new AbortController();
    start(markerUntil(wanted.signal)).then(
      (value) => wanted.signal.aborted || setFound({ key, value }),
      (error: unknown) => wanted.signal.aborted || complain(messageOf(error)),
    );
    return () => wanted.abort();
  }, [key, isWanted]);
  return found?.key === key ? found?.value : undefined;
}
