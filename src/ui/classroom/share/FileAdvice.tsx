import { useState, type ReactNode } from "react";
import { uncarriedPaths, type Experiment } from "../../../experiment/experiment.ts";
import { messageOf } from "../../../numerics/errors.ts";
import { missingPaths, notHere } from "../../files/content.ts";
import { useLibrary } from "../../files/library.ts";
import { listOf } from "../../files/names.ts";
import { Advice } from "../../widgets/rows.tsx";
import { downloadExperiment } from "../download.ts";

/** What a link cannot hold. `fault` says why there is no link at all. */
export function FileAdvice({ experiment, fault }: { experiment: Experiment; fault?: string }): ReactNode {
  const [outcome, setOutcome] = useState<string>();
  const paths = uncarriedPaths(experiment);
  const missing = missingPaths(
    experiment,
    useLibrary(({ files }) => files),
  );
  if (!fault && paths.length === 0) return null;
  const isWhole = missing.length === 0;
  const sentences = [
    fault ??
      `The link holds the experiment but not ${listOf(paths)}${isWhole ? ", too large for a link" : ""}. Whoever opens it will be asked for the ${paths.length > 1 ? "files" : "file"}.`,
    !isWhole && `A saved copy would lack ${notHere(missing)}.`,
    outcome,
  ];
  return (
    <Advice
      action={fault ? "Save as a file" : isWhole ? "Save one file with both" : undefined}
      onAct={() => void downloadExperiment(experiment).catch(messageOf).then(setOutcome)}
    >
      {sentences.filter(Boolean).join(" ")}
    </Advice>
  );
}
