import { readFileSync } from "node:fs";
import katex from "katex";
import { describe, expect, test } from "vitest";
import { CATALOGUE } from "../../src/experiment/catalogue.ts";
import { characterOf, openingRuns } from "../../src/experiment/openings.ts";
import { filesOf } from "../../src/experiment/running/files.ts";
import { LoadedProblem } from "../../src/experiment/running/loaded-problem.ts";
import { trialOf } from "../../src/experiment/trials.ts";
import { KINDS } from "../../src/numerics/core/kinds.ts";
import { roughDefiniteness } from "../../src/numerics/core/spectra/definiteness.ts";
import { finish } from "../../src/numerics/task.ts";
import { ENTRIES } from "../../src/ui/methods/catalogue.ts";
import { sourceOf } from "../../src/ui/methods/sources.ts";
import { backends } from "../support/backends.ts";
import { runExperiment } from "../support/run.ts";

/** The lab fills an empty list of runs once it has examined the matrix. */
function asOpened(experiment) {
  if (experiment.runs.length > 0) return experiment;
  const loaded = finish(
    LoadedProblem.load(experiment.problem, {
      backend: backends.wasm,
      files: filesOf(experiment),
      catalogue: CATALOGUE,
    }),
  );
  const definiteness = finish(roughDefiniteness(loaded.system));
  const { rows, rowStart } = loaded.problem.matrix;
  const known = { facts: loaded.facts, rows, nonzeros: rowStart[rows], isWave: loaded.problem.waveTerm !== undefined };
  loaded.release();
  return { ...experiment, runs: openingRuns(experiment.problem, characterOf(known, definiteness)) };
}

describe.each(ENTRIES.map((entry) => [`${entry.kind}: ${entry.method.id}`, entry]))("%s", (_, entry) => {
  const { kind, method } = entry;

  test("shows the file that defines it", () => {
    const { path, text } = sourceOf(method);
    expect(text).toBe(readFileSync(path, "utf8"));
    expect(text).toContain(`id: "${method.id}"`);
  });

  test("has formulas that KaTeX can set", () => {
    expect(method.about.formulas.length).toBeGreaterThan(0);
    for (const tex of method.about.formulas)
      expect(() => katex.renderToString(tex, { displayMode: true })).not.toThrow();
  });

  test("is tried in an experiment whose runs all converge", () => {
    const trial = asOpened(trialOf(entry));
    const { problem, runs } = runExperiment(trial);
    const { solver, preconditioner } = trial.runs.at(-1) ?? {};
    expect({ Problems: trial.problem, Solvers: solver, Preconditioners: preconditioner }[kind].id).toBe(method.id);
    expect(runs.length).toBeGreaterThan(0);
    const endings = KINDS[problem.kind ?? "system"].endsByCount ? ["converged", "limit"] : ["converged"];
    expect(runs.filter(({ status }) => !endings.includes(status)).map(({ message }) => message)).toEqual([]);
    if (kind === "Preconditioners") expect(runs.at(-1).iterations).toBeLessThan(runs[0].iterations);
  });
});

test("every entry is plain data, as the site's build writes it", () => {
  for (const { method } of ENTRIES) expect(JSON.parse(JSON.stringify(method.about)), method.id).toEqual(method.about);
});
