import { problems } from "../../experiment/registries/problems.ts";
import { isShown } from "../../experiment/shown.ts";
import type { Kind, ValueOfKind } from "../../numerics/core/parameters.ts";
import type { Scene } from "../live/scene.ts";

/** The problem's parameter of a kind that has handles, if it has one and the view offers it. */
export function draggable<K extends Kind>(
  { experiment: { problem, view } }: Scene,
  kind: K,
): { path: string; value?: ValueOfKind[K] } | undefined {
  const name = Object.entries(problems.of(problem).parameters).find(([, each]) => each.kind === kind)?.[0];
  const path = `problem.${name}`;
  return name && isShown(view, path) ? { path, value: problem[name] as ValueOfKind[K] } : undefined;
}

/** Whether the user places the eigenvalues of A. */
export function isDesigned(scene: Scene): boolean {
  return (draggable(scene, "clusters") ?? draggable(scene, "spectrum")) !== undefined;
}
