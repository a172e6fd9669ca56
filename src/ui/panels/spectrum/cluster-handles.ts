import { formatScalar } from "../../../experiment/diagnosis/formula.ts";
import type { Cluster } from "../../../numerics/core/parameters.ts";
import { formatNumber, round } from "../../../numerics/format.ts";
import { fromJson, type JsonScalar } from "../../../numerics/linalg/complex.ts";
import type { Frame } from "../../figure/figure.ts";
import { line } from "../../figure/marks.ts";
import type { Scene } from "../../live/scene.ts";
import { editParameter } from "../../state/edits.ts";
import { draggable } from "../draggable.ts";

/** Within this many pixels of the real axis, a point is real. One press of an arrow key goes further. */
const SNAP = 4;
/** The handle for a width keeps this far from the cluster's edge, so that it never hides the centre. */
const GAP = 18;

/** Of handles over a distribution. */
export const HEIGHT = 0.62;

export function pointIn(frame: Frame, x: number, y: number): JsonScalar {
  return Math.abs(frame.y.positionOf(y) - frame.y.positionOf(0)) < SNAP ? x : [x, y];
}

/** Handles for the problem's clusters, if it is made of some. Returns the caption. */
export function addClusterHandles(frame: Frame, scene: Scene, isInPlane: boolean): string | undefined {
  const { path, value: clusters } = draggable(scene, "clusters") ?? {};
  if (!path || !clusters) return undefined;
  const set = (changed: readonly Cluster[]): void => void editParameter(path, changed);
  frame.onClick = (x, y) => set([...clusters, { at: isInPlane ? pointIn(frame, x, y) : x, width: 0, count: 1 }]);
  clusters.forEach((cluster, i) => {
    const centre = fromJson(cluster.at);
    const name = `${cluster.count === 1 ? "Outlier" : "Cluster"} ${i + 1}`;
    const y = isInPlane ? centre.im : HEIGHT;
    const change = (part: Partial<Cluster>): void => set(clusters.with(i, { ...cluster, ...part }));
    frame.handles.push({
      id: `centre ${i}`,
      name,
      x: centre.re,
      y,
      along: isInPlane ? "both" : "x",
      shape: "dot",
      colour: "ink",
      valueText: formatScalar(centre),
      move: (x, to) => change({ at: isInPlane ? pointIn(frame, x, to) : centre.im === 0 ? x : [x, centre.im] }),
      remove: clusters.length > 1 ? () => set(clusters.toSpliced(i, 1)) : undefined,
    });
    if (cluster.count === 1) return;
    const edge = frame.x.valueAt(frame.x.positionOf(centre.re + cluster.width / 2) + GAP);
    frame.add(line([centre.re, edge], [y, y], { colour: "ink", opacity: 0.6 }));
    frame.handles.push({
      id: `width ${i}`,
      name: `Width of ${name.toLowerCase()}`,
      x: edge,
      y,
      along: "x",
      shape: "square",
      colour: "ink",
      valueText: formatNumber(cluster.width),
      move: (x) =>
        change({ width: Math.max(0, round(2 * (frame.x.valueAt(frame.x.positionOf(x) - GAP) - centre.re))) }),
    });
  });
  return `Drag a cluster or an outlier${isInPlane ? "; off the axis it gets a mirror image" : ""}. Click to add one.`;
}
