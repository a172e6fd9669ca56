import { abs, im, re } from "../linalg/complex.ts";
import { hessenbergEigenvalues } from "../linalg/dense/hessenberg.ts";
import { denseZeros } from "../linalg/dense/matrix.ts";
import { tridiagonalEigenvalues } from "../linalg/dense/tridiagonal.ts";
import type { Backend } from "../linalg/kernels/kernels.ts";
import type { Values } from "../linalg/values.ts";
import type { ProjectedColumn } from "../solvers/solver.ts";
import type { Task } from "../task.ts";
import { replay, type Recording, type Solvers } from "./replay.ts";

/** The eigenvalue problems of all steps together take about a tenth of a second up to these sizes. */
const MOST_STEPS = { symmetric: 200, general: 60 };

/**
 * The Ritz values after each step, from step 0, as far as they come cheaply. The projected matrix is made of recorded
 * scalars, so a replay on a single point gives it back.
 */
export function* ritzHistory(backend: Backend, solvers: Solvers, recording: Recording): Task<Values[]> {
  const columns: (ProjectedColumn | undefined)[] = [];
  const steps = Math.min(recording.steps, MOST_STEPS.symmetric);
  yield* replay(backend, solvers, recording, steps, { re: Float64Array.of(1) }, ({ column }) => columns.push(column));
  const history: Values[] = [{ re: new Float64Array(0) }];
  let cycle: ProjectedColumn[] = [];
  for (const column of columns) {
    cycle = !column ? [] : column.entries.length === 1 ? [column] : [...cycle, column];
    const values = yield* eigenvaluesOf(cycle);
    if (!values) break;
    history.push(values);
  }
  return history;
}

function* eigenvaluesOf(columns: readonly ProjectedColumn[]): Task<Values | undefined> {
  const m = columns.length;
  const all = columns.flatMap(({ entries, subdiagonal }) => [...entries, subdiagonal]);
  if (!all.every((entry) => Number.isFinite(abs(entry)))) return undefined;
  const isReal = all.every((entry) => im(entry) === 0);
  // A real tridiagonal matrix is similar to a symmetric one if its opposite entries agree in sign.
  const couplings = columns
    .slice(1)
    .map(({ entries: [above], subdiagonal }) =>
      re(above) * Math.sign(subdiagonal) < 0 ? NaN : Math.sqrt(abs(above)) * Math.sqrt(Math.abs(subdiagonal)),
    );
  if (isReal && columns.every(({ entries }) => entries.length <= 2) && !couplings.includes(NaN)) {
    return {
      re: yield* tridiagonalEigenvalues(
        columns.map(({ entries }) => re(entries[entries.length - 1])),
        couplings,
      ),
    };
  }
  if (m > MOST_STEPS.general) return undefined;
  const H = denseZeros(m, !isReal);
  columns.forEach(({ entries, subdiagonal }, j) => {
    entries.forEach((entry, i) => {
      const at = (j + 1 - entries.length + i) * m + j;
      H.re[at] = re(entry);
      if (H.im) H.im[at] = im(entry);
    });
    if (j > 0) H.re[j * m + j - 1] = subdiagonal;
  });
  return yield* hessenbergEigenvalues(H);
}
