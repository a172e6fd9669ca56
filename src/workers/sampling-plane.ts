import type { StandIn } from "../numerics/core/driver/replay.ts";
import { timesPoints } from "../numerics/polynomials/polynomial.ts";
import type { Task } from "../numerics/task.ts";
import { traceContours, type Contour, type Plane } from "./contours.ts";
import type { Evaluate, Subject } from "./sampling.ts";

/** Cells along each side of the plane. An odd number puts a row on the real axis, where the roots often are. */
const CELLS = 111;

function hasPoles({ polynomial, inner }: Pick<StandIn, "polynomial" | "inner">): boolean {
  return inner ? hasPoles(inner.under) : polynomial?.form === "rational";
}

export function* sampleContours(evaluate: Evaluate, subject: Subject, plane: Plane): Task<Contour[]> {
  // The outermost cells lie beyond the view, so that the rings close out of sight.
  const along = ([from, to]: readonly number[], cell: number): number =>
    from + ((to - from) * (cell - 1)) / (CELLS - 3);
  const points = { re: new Float64Array(CELLS ** 2), im: new Float64Array(CELLS ** 2) };
  for (let i = 0; i < CELLS ** 2; i++) {
    points.re[i] = along(plane.x, i % CELLS);
    points.im[i] = along(plane.y, Math.floor(i / CELLS));
  }
  const q = timesPoints(yield* evaluate(subject, points), points);
  const logs = q.re.map((re, i) => {
    const size = Math.hypot(1 - re, q.im?.[i] ?? 0);
    return size < 1e300 ? Math.log10(size + 1e-300) : 300;
  });
  // By the maximum principle these regions have holes only around a pole.
  const hasHoles = "run" in subject || hasPoles("polynomial" in subject ? subject : subject.recording.standIn);
  return yield* traceContours(plane, { width: CELLS, height: CELLS, logs, margin: 1, hasHoles });
}
