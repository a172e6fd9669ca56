import type { ReactNode } from "react";
import type { Experiment } from "../../../experiment/experiment.ts";
import { uncarriedPaths } from "../../files/content.ts";
import { useLibrary } from "../../files/library.ts";
import { reporting } from "../../files/open.ts";
import { Advice } from "../../widgets/rows.tsx";
import { downloadExperiment } from "../download.ts";

export function FileAdvice({ experiment, fault }: { experiment: Experiment; fault?: string }): ReactNode {
  const paths = uncarriedPaths(experiment);
  const areAllHere = useLibrary(({ files }) => paths.every((path) => files.has(path)));
  if (!fault && paths.length === 0) return null;
  const names = paths.map((path) => `“${path}”`).join(" and ");
  return (
    <Advice
      action={areAllHere ? (fault ? "Save as a file" : "Save one file with both") : undefined}
      onAct={() => void reporting(() => downloadExperiment(experiment))}
    >
      {fault ??
        `The link holds the experiment but not ${names}${areAllHere ? ", too large for a link" : ""}. Whoever opens it will be asked for the file.`}
    </Advice>
  );
}
