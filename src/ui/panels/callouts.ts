import { shortNames } from "../../experiment/short-names.ts";
import type { Callout } from "../figure/callouts.ts";
import type { Points } from "../figure/figure.ts";
import type { RunScene } from "../live/run-scene.ts";
import type { Scene } from "../live/scene.ts";
import { memoised } from "../memo.ts";

export const namesOf = memoised((runs: Scene["runs"]) => shortNames(runs.map(({ answered }) => answered)).names);

/** The name of a run, for its curve. */
export function calloutOf({ runs, selected }: Scene, run: RunScene, curve: Points): Callout {
  return { curve, names: namesOf(runs)[run.index], colour: run.colour, isBold: run === selected };
}
