import type { ReactNode } from "react";
import type { RunSpec } from "../../experiment/experiment.ts";
import { LIMITS } from "../../numerics/limits.ts";
import { includeRun, indexOfRun } from "../state/edits.ts";
import { useLab } from "../state/store.ts";
import { TextButton } from "../widgets/buttons.tsx";
import { labelOf } from "./words.ts";

/** Where a run stands in the table, or the way to put it there. */
export function RunOffer({ run }: { run: RunSpec }): ReactNode {
  const index = useLab(({ experiment }) => indexOfRun(experiment, run));
  const isFull = useLab(({ experiment }) => experiment.runs.length >= LIMITS.runs);
  if (index >= 0) return `It is run ${index + 1}.`;
  if (isFull) return "Remove a run to make room for it.";
  return (
    <TextButton aria-label={`Add it: ${labelOf(run)}`} onClick={() => includeRun(run)}>
      Add it
    </TextButton>
  );
}
