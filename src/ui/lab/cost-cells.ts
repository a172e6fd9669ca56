// The columns of the table of runs, when it shows costs.
import { secondsBefore, totalBytes } from "../../experiment/costs.ts";
import { formatBytes, formatNumber, formatSeconds } from "../../numerics/format.ts";
import type { RunScene } from "../live/run-scene.ts";

/** With what they mean. */
export const COST_HEADINGS = {
  "Set-up": "The time before the first step, as if nothing were cached. It is measured on this computer",
  Solve: "The time of the steps. A run of under 0.3 s is repeated, for the mean of the tries that nothing slowed",
  Fill: "The entries of the factors over those of A. For multigrid, those of the matrices of all levels",
  Memory: "What the preconditioner holds, and the solver's vectors. A itself is left out",
};

/** A tab puts what follows it under the rest. */
export function costCellsOf({ solved, design, times, state }: RunScene): string[] {
  const { fill, complexity } = (solved?.design ?? design)?.figures ?? {};
  const seconds = times ? [secondsBefore(times), times.seconds].map(formatSeconds) : ["…", "…"];
  const levels = complexity === undefined ? "–" : `${formatNumber(complexity)}\tall levels`;
  return [
    ...seconds,
    fill === undefined ? levels : formatNumber(fill),
    solved ? formatBytes(totalBytes(solved.memory)) : state === "solving" ? "…" : "–",
  ];
}
