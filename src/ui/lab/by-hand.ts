import { specByRoots } from "../../experiment/by-roots.ts";
import { messageOf } from "../../numerics/errors.ts";
import { pool } from "../live/loop.ts";
import { useShownScene } from "../live/shown.ts";
import { complain } from "../state/screen.ts";
import { currentExperiment, edit } from "../state/store.ts";

/** Replaces a run's polynomial by the same one, given by its roots. */
export async function convertToRoots(index: number): Promise<void> {
  const { source, runs } = useShownScene.getState().scene;
  const { preconditioner } = currentExperiment().runs[index];
  if (!source || !preconditioner) return;
  const isCurrent = (): boolean => currentExperiment().runs[index]?.preconditioner === preconditioner;
  const { options, design } = runs[index];
  const fault = await pool.run("roots", { source, preconditioner }, { ...options, isHeavy: false }).then(
    (roots) => isCurrent() && edit(`runs.${index}.preconditioner`, specByRoots(preconditioner, roots, design)),
    (error: unknown) => isCurrent() && messageOf(error),
  );
  if (fault) complain(fault);
}
