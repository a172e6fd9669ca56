import { readExperiment } from "../../src/experiment/schema/read.ts";
import { exportAs } from "../../src/experiment/scripts/export.ts";
import { withSetting } from "../support/numerics.ts";

/** GMRES with a preconditioner, beside a run that every script has. */
export function exportedWith(target, spec, problem: object = { id: "poisson", grid: [15, 15] }) {
  const runs = [spec, undefined].map((preconditioner) => ({ solver: { id: "gmres" }, preconditioner }));
  const experiment = readExperiment({ version: 1, problem, runs });
  const { text, notes } = withSetting({ problem }, (loaded, vectors) => exportAs(target, experiment, loaded, vectors));
  return { script: text.join(""), notes };
}
