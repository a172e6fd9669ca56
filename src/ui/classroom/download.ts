import { uncarriedPaths, type Experiment } from "../../experiment/experiment.ts";
import { formatJson, withoutDefaults } from "../../experiment/schema/write.ts";
import { notHere, withFilesAtHand } from "../files/content.ts";

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** "poisson", or the name of the matrix's file without its endings. */
export function stemOf({ problem: { id, path } }: Experiment): string {
  return (typeof path === "string" && /([^\\/.]+)[^\\/]*$/.exec(path)?.[1]) || id;
}

/** Saves one file with the experiment and the files that it needs. If the browser lacks some, it returns words on that. */
export async function downloadExperiment(experiment: Experiment): Promise<string | undefined> {
  const whole = await withFilesAtHand(experiment);
  const text = formatJson(withoutDefaults(whole));
  download(`${stemOf(experiment)}-experiment.json`, new Blob([text, "\n"], { type: "application/json" }));
  const missing = uncarriedPaths(whole);
  return missing.length > 0 ? `It lacks ${notHere(missing)}.` : undefined;
}
