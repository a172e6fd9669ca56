import type { Experiment } from "../../../experiment/experiment.ts";
import { linkTo } from "../../state/address.ts";
import { controlsOf, namesOfControls } from "../control-list.ts";
import { withEmbedding } from "../embed.tsx";

/** Whether a link leads to the computer that opens it, and so nowhere from a phone. */
export function isLocal(link: string): boolean {
  return /^(127(\.\d+){3}|0\.0\.0\.0|\[::1?\]|(.*\.)?localhost)$/.test(new URL(link).hostname);
}

/** Controls that have no entry in the list, and go when the one that they work on does. */
const DEPENDENTS = new Map([
  ["problem.grid", "problem.dimension"],
  ["preconditioner.id", "by-hand"],
]);

export function linkShowing(experiment: Experiment, shown: readonly string[]): string {
  let hidden = namesOfControls(experiment).filter((name) => !shown.includes(name));
  hidden.push(...hidden.flatMap((name) => DEPENDENTS.get(name) ?? []));
  if (controlsOf(experiment).Problem.every(({ name }) => hidden.includes(name)))
    hidden = ["problem", ...hidden.filter((name) => !name.startsWith("problem."))];
  const view = { ...experiment.view, controls: undefined, hidden: hidden.length > 0 ? hidden : undefined };
  return linkTo({ ...experiment, view });
}

export function iframeOf(link: string): string {
  const source = withEmbedding(link, true).replaceAll("&", "&amp;").replaceAll('"', "&quot;");
  return `<iframe src="${source}" title="Krylov Lab" width="100%" height="720" style="border: 1px solid #ccc" loading="lazy"></iframe>`;
}
