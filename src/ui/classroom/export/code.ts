import { TARGETS, type Target } from "../../../experiment/scripts/targets.ts";
import { pool } from "../../live/loop.ts";
import type { Scene } from "../../live/scene.ts";
import { download, stemOf } from "../download.ts";

/** Saves a script or a Matrix Market file, and returns what the user should know of it. */
export function downloadCode(target: Target, { source, experiment }: Scene, signal: AbortSignal): Promise<string> {
  return new Promise((resolve, reject) => {
    const stop = pool.start(
      "export",
      { source: source!, experiment, target },
      { lane: 0 },
      {
        onEnd(outcome) {
          if ("error" in outcome) return reject(new Error(outcome.error));
          const { text, notes } = outcome.output;
          // MATLAB runs a script by its name, which must be an identifier.
          const stem = stemOf(experiment)
            .replace(/\W/g, "_")
            .replace(/^(?![a-z])/i, "m");
          download(`${stem}_lab${TARGETS[target].ending}`, new Blob([...text], { type: "text/plain" }));
          resolve(notes.join(" "));
        },
      },
    );
    signal.addEventListener("abort", stop);
  });
}
