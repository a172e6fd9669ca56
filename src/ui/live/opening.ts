// The second half of a change of problem. Which runs suit a matrix is known only once a worker has examined it.
import { matrixWarning } from "../../experiment/diagnosis/needs.ts";
import { characterOf, openingRuns } from "../../experiment/openings.ts";
import { solvers } from "../../experiment/registries/solvers.ts";
import { lookUp } from "../../experiment/run-spec.ts";
import { hasCode } from "../../numerics/core/code/script.ts";
import { useLibrary } from "../files/library.ts";
import { openWith } from "../state/edits.ts";
import { useLab } from "../state/store.ts";
import type { Asker } from "./asker.ts";
import { sourceOf } from "./source.ts";

function finishOpening(asker: Asker): void {
  const { opening, experiment } = useLab.getState();
  const { runs } = experiment;
  if (!opening && runs.length > 0) return;
  const source = sourceOf(experiment, useLibrary.getState().files);
  const [problem, spectrum] = [asker.peek("problem", { source }), asker.peek("spectrum", { source })];
  if (!problem || !spectrum) return;
  const character = characterOf(problem, spectrum.definiteness);
  // Runs that were built for another kind of problem can only be refused, so an offer is not enough for them.
  // A user's code stays either way, so the others decide, if there are any.
  const deciding = runs.every(hasCode) ? runs : runs.filter((run) => !hasCode(run));
  if (opening === "offer" && deciding.some((run) => solvers.of(run.solver).kinds.includes(character.kind))) return;
  if (opening === "repair" && !runs.some((run) => matrixWarning(lookUp(run), character)))
    useLab.setState({ opening: undefined });
  else openWith(openingRuns(experiment.problem, character));
}

/** Puts in the runs when the examination ends, or at once if the matrix is known. Returns a way to stop. */
export function watchOpenings(asker: Asker): () => void {
  // The change that wakes it may have more steps.
  const wake = (): void => queueMicrotask(() => finishOpening(asker));
  const stops = [useLab.subscribe(wake), useLibrary.subscribe(wake), () => (asker.onAnswer = undefined)];
  asker.onAnswer = wake;
  return () => stops.forEach((stop) => stop());
}
