// What is said under the table of the selected run, and the jobs that this takes.
import { explain, type Explanation } from "../../experiment/diagnosis/explanations/explain.ts";
import type { Observed } from "../../experiment/diagnosis/explanations/finding.ts";
import { twinOf } from "../../experiment/diagnosis/explanations/non-normal.ts";
import { comparisonOf } from "../../experiment/diagnosis/parting.ts";
import type { Character } from "../../experiment/openings.ts";
import { wantsRemedy } from "../../experiment/run-spec.ts";
import type { Source } from "../../workers/inputs.ts";
import type { Input } from "../../workers/jobs.ts";
import type { Asker } from "./asker.ts";
import { unlabelled, type RunScene } from "./run-scene.ts";

function observedIn({ solved, answered, twin }: RunScene): Observed | undefined {
  const { stop, spectrum, image } = answered;
  return solved && spectrum && image && { run: answered, stop, outcome: solved, spectrum, image, twin };
}

export function askForTwin({ ask }: Asker, run: RunScene): RunScene {
  const observed = observedIn(run);
  const request = observed && twinOf(observed);
  const twin = request && ask("twin", "twin", request, { ...run.options, waitsForRelease: true });
  return twin?.isSettled ? { ...run, twin: twin.output } : run;
}

/** A run with a user's code is also compared with the others that have ended. */
export function verdictOn(run: RunScene, runs: readonly RunScene[] = [run]): Explanation {
  const compared = runs.map(({ answered: { spec }, solved }) => ({ spec, history: solved?.history }));
  const [alone, comparison] = [verdictAlone(run), compared[run.index] && comparisonOf(compared, run.index)];
  return comparison ? { ...alone, words: `${alone.words} ${comparison.message}` } : alone;
}

function verdictAlone(run: RunScene): Explanation {
  const [{ solved, error, state }, observed] = [run, observedIn(run)];
  // Why it was quick is beside the point if x is wrong.
  if (solved?.warnings.length) return { words: [solved, ...solved.warnings].map(({ message }) => message).join(" ") };
  if (observed) return explain(observed);
  return { words: solved?.message ?? error ?? (state === "stopped" ? "You stopped it." : "Solving…") };
}

/** The search for a remedy, if the run has failed. */
export function searchFor(
  { solved, answered: { stop, spec } }: RunScene,
  source: Source,
  character: Character | undefined,
): Input<"remedy"> | undefined {
  if (!solved || !wantsRemedy(spec, solved)) return undefined;
  return { source, stop, run: unlabelled(spec), outcome: { status: solved.status, leads: solved.leads }, character };
}
