import type { Experiment } from "../../experiment/experiment.ts";
import { formatJson, withoutDefaults } from "../../experiment/schema/write.ts";
import { withAllFiles } from "../files/content.ts";

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** "poisson", or the name of the matrix's file without its endings. */
export function stemOf({ problem: { id, path } }: Experiment): string {
  return (typeof path === "string" && /([^\\/.]+)[^\\/]*$/.exec(path)?.[1]) || id;
}

/** One file that holds the experiment, and every file that it needs and this browser has. */
export async function downloadExperiment(experiment: Experiment): Promise<void> {
  const text = formatJson(withoutDefaults(await withAllFiles(experiment)));
  download(`${stemOf(experiment)}-experiment.json`, new Blob([text, "\n"], { type: "application/json" }));
}
