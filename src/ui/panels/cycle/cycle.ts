import type { LevelDesign } from "../../../experiment/running/design.ts";
import type { RunScene } from "../../live/run-scene.ts";
import { viewChoice } from "../options.ts";
import type { PanelDescriptor } from "../panel.ts";
import { prepareLevels } from "./levels.ts";
import { prepareStages } from "./stages.ts";

const levelsOf = (run: RunScene | undefined): readonly LevelDesign[] | undefined => run?.design?.levels;

export const cycle: PanelDescriptor = {
  title: "Cycle",
  summary: "One multigrid cycle, stage by stage, and the coarse nodes or aggregates of its levels.",
  suits: ({ runs }) => runs.some(levelsOf),
  isWithoutSolves: ({ runs }) => runs.some(levelsOf),

  prepare(context) {
    const { selected, runs, experiment } = context.scene;
    const { show = "stages" } = experiment.view.cycle ?? {};
    const tabs = viewChoice("Show", "cycle.show", show, { stages: "Stages", levels: "Levels" });
    // Until a run is set up, it is not known whether it has levels.
    const run = [selected, ...runs].find(
      (each) => levelsOf(each) || (each && !each.design && each.state === "solving"),
    );
    const levels = levelsOf(run);
    if (run && levels) {
      const draw = (show === "stages" ? prepareStages : prepareLevels)(context, run, levels);
      return () => ({ tabs, ...draw() });
    }
    if (run || !selected || (!selected.design && selected.state !== "solving")) return () => ({ tabs });
    return () => ({ message: "No run has a cycle to show. Pick Multigrid as a run's preconditioner." });
  },
};
