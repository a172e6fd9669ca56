import { PER_SECOND, type Cost } from "../../../experiment/costs.ts";
import type { Status } from "../../../numerics/core/iteration.ts";
import { hasFailed } from "../../../numerics/core/kinds.ts";
import { formatCount, formatSeconds } from "../../../numerics/format.ts";
import type { Callout } from "../../figure/callouts.ts";
import type { RunScene } from "../../live/run-scene.ts";
import type { Scene } from "../../live/scene.ts";
import { calloutOf } from "../callouts.ts";
import type { Curve } from "./curves.ts";

const ENDINGS: Partial<Record<Status, string>> = {
  limit: "cut off",
  stagnated: "stagnated",
  diverged: "diverged",
  breakdown: "broke down",
};

/** A bare number is the cost of success, since the table that would say otherwise may be hidden. */
function outcomeOf({ solved, state }: RunScene, count: string): string {
  if (!solved) return state === "solving" ? `${count} so far` : `stopped at ${count}`;
  if (solved.status === "refused") return "refused";
  if (hasFailed(solved)) return `${ENDINGS[solved.status] ?? "failed"} at ${count}`;
  return solved.warnings.length > 0 ? `${count}, in doubt` : count;
}

/** Each run's name, and what it has spent along the horizontal axis. */
export function calloutsOf(scene: Scene, curves: readonly (Curve | undefined)[], cost: Cost): Callout[] {
  return scene.runs.flatMap((run) => {
    const curve = curves[run.index];
    if (!curve?.x.length) return [];
    const spent = curve.x[curve.x.length - 1];
    const brief = cost === "totalSeconds" ? formatSeconds(spent / PER_SECOND) : formatCount(Math.round(spent));
    return { ...calloutOf(scene, run, curve), outcome: `: ${outcomeOf(run, brief)}`, brief };
  });
}
