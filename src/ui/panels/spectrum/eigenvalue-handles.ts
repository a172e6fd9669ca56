import { formatScalar } from "../../../experiment/diagnosis/formula.ts";
import { fromJson, type JsonScalar } from "../../../numerics/linalg/complex.ts";
import { eigenvalueAt } from "../../controls/drawing.ts";
import type { Frame } from "../../figure/figure.ts";
import { editParameter } from "../../state/edits.ts";
import { draggable } from "../draggable.ts";
import type { BuiltScene } from "../panel.ts";
import { HEIGHT, pointIn } from "./cluster-handles.ts";

/** More handles than this are drawn small. */
const FEW = 24;

/** A handle for each eigenvalue, if the problem lets the user list them. Returns the caption. */
export function addEigenvalueHandles(frame: Frame, scene: BuiltScene, isInPlane: boolean): string | undefined {
  const found = draggable(scene, "spectrum");
  if (!found) return undefined;
  const list = found.value ?? Array<JsonScalar>(scene.problem.rows).fill(1);
  const places = list.map(String);
  list.forEach((value, i) => {
    const { re, im } = fromJson(value);
    const y = isInPlane ? im : HEIGHT;
    frame.handles.push({
      id: `eigenvalue ${i}`,
      name: `Eigenvalue ${i + 1}`,
      x: re,
      y,
      along: isInPlane ? "both" : "x",
      shape: list.length > FEW ? "pin" : "dot",
      colour: "ink",
      valueText: formatScalar({ re, im }),
      move: (x, to) =>
        editParameter(found.path, list.with(i, eigenvalueAt(isInPlane ? pointIn(frame, x, to) : [x, im]))),
    });
    const count = places.filter((place) => place === places[i]).length;
    if (count > 1 && places.indexOf(places[i]) === i)
      frame.tag(`${count} times`, frame.x.positionOf(re), frame.y.positionOf(y) - 19);
  });
  return "Drag an eigenvalue: A is rebuilt so that the curve stays.";
}
