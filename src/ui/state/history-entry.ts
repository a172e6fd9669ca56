import type { Experiment } from "../../experiment/experiment.ts";
import { readExperiment } from "../../experiment/schema/read.ts";
import { withoutDefaults } from "../../experiment/schema/write.ts";

/**
 * Where the address names a page or a lesson, the browser's entry for it holds the experiments, so that a reload keeps
 * them: the user's own, and a lesson's step as the student has changed it.
 */
type Name = "own" | "step";

export function keepInEntry(name: Name, experiment: Experiment): void {
  try {
    history.replaceState({ ...history.state, [name]: withoutDefaults(experiment) }, "");
  } catch (error) {
    // Browsers limit its size, and how often it may change. The experiment itself is unharmed.
    if (!(error instanceof DOMException)) throw error;
  }
}

/** What the entry held when the page was loaded. Each is handed out once, and only at that address. */
const atLoad = { address: location.hash, held: new Map<string, unknown>(Object.entries(history.state ?? {})) };

export function takeFromEntry(name: Name): Experiment | undefined {
  const kept = atLoad.held.get(name);
  return atLoad.held.delete(name) && location.hash === atLoad.address ? readExperiment(kept) : undefined;
}
