import { formatNumber } from "../../../numerics/format.ts";
import { drawnTo } from "../../controls/drawing.ts";
import { line } from "../../figure/marks.ts";
import type { Room } from "../../figure/room.ts";
import type { Scene } from "../../live/scene.ts";
import { editParameter } from "../../state/edits.ts";
import { draggable } from "../draggable.ts";
import type { Axes } from "./curves.ts";

/** In pixels: the size of a handle, and the least distance between two. */
const [RADIUS, APART] = [7, 17];

/** The curve that the user has drawn for the problem, as shares of its first value, if these axes can show it. */
export function drawnCurve(scene: Scene, { cost, measure, criterion, isRatio }: Axes): number[] | undefined {
  const curve = draggable(scene, "curve")?.value;
  const isShown = cost === "iterations" && !isRatio && (measure ?? criterion) === "residual";
  return isShown ? curve?.map((f) => f / curve[0]) : undefined;
}

/** Where the points crowd, only some have a handle. Returns the caption. */
export function addCurveHandles({ frame, taken }: Room, scene: Scene, shares: readonly number[]): string {
  const { path, value: curve } = draggable(scene, "curve")!;
  const steps = [...shares.keys()];
  // It shows where no run follows it.
  frame.marks.unshift(line(steps, shares, { colour: "ink", width: 1, dash: [1, 3] }));
  const stride = Math.ceil(APART / (frame.x.positionOf(1) - frame.x.positionOf(0)));
  const last = steps.length - 1;
  for (const k of steps) {
    if (k === 0 || (last - k) % stride !== 0 || !frame.x.contains(k)) continue;
    const [across, down] = [frame.x.positionOf(k), frame.y.positionOf(shares[k])];
    taken.push({ left: across - RADIUS, right: across + RADIUS, top: down - RADIUS, bottom: down + RADIUS });
    frame.handles.push({
      id: `residual ${k}`,
      name: `Residual at step ${k}`,
      x: k,
      y: shares[k],
      along: "y",
      shape: "dot",
      colour: "ink",
      valueText: formatNumber(shares[k]),
      move: (_, y) => editParameter(path, drawnTo(curve!, k, y, Math.max(0, k - stride), Math.min(last, k + stride))),
    });
  }
  return `Drag the rings: A is rebuilt so that full GMRES follows them from b = e₁.${stride > 1 ? " Zoom in for more rings." : ""}`;
}
