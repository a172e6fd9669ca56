// What came of running a script.
import { isSame } from "../../experiment/experiment.ts";
import { mistakeIn } from "../../numerics/core/code/script.ts";
import type { Scene } from "../live/scene.ts";
import { scriptsOf, type Placed } from "./scripts.ts";

export interface Outcome {
  /** "waiting": it has not run, since something that it needs has failed. */
  readonly state: "running" | "stopped" | "waiting" | "done";
  /** Its line is absent if it has none, or may be that of another script. */
  readonly mistake?: { readonly line?: number; readonly words: string };
  /** The scripts of one run print to one place. */
  readonly output?: string;
}

const PRINTED = "\nIt had printed:\n";

export function outcomeOf(scene: Scene, script: Placed): Outcome {
  const together = scriptsOf(scene.experiment).filter(({ run }) => run === script.run);
  if (!together.some((each) => isSame(each, script))) return { state: "running" };
  if (script.run === undefined) return problemOutcome(scene);
  const run = scene.runs.at(script.run);
  if (!run) return { state: scene.error ? "waiting" : "running" };
  if (run.state === "stopped") return { state: "stopped", output: run.design?.output };
  if (!run.solved && !run.error) return { state: "running", output: run.design?.output };
  const [found, output] = [mistakeIn(run.error ?? run.solved!.message), run.solved?.output];
  if (run.error && !found) return { state: "done", mistake: { words: run.error } };
  if (found?.role !== script.role) return { state: run.solved?.status === "refused" ? "waiting" : "done", output };
  const isAlone = together.filter(({ role }) => role === found.role).length === 1;
  const words =
    isAlone || !found.line ? found.words : `In line ${found.line} of one of the ${found.role}s: ${found.words}`;
  return { state: "done", mistake: { line: isAlone ? found.line : undefined, words }, output };
}

function problemOutcome({ problem, error, runs }: Scene): Outcome {
  if (problem) return { state: "done", output: problem.output };
  if (error === undefined) return { state: runs[0]?.state === "stopped" ? "stopped" : "running" };
  const found = mistakeIn(error);
  if (!found) return { state: "waiting" };
  const [words, ...printed] = found.words.split(PRINTED);
  return { state: "done", mistake: { line: found.line, words }, output: printed.join(PRINTED) || undefined };
}
