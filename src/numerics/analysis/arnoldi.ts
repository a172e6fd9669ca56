import { Refusal } from "../errors.ts";
import { requireMemory } from "../limits.ts";
import { denseZeros, type Dense } from "../linalg/dense/matrix.ts";
import { gramSchmidt, type Column } from "../linalg/gram-schmidt.ts";
import { randomArray, stream } from "../linalg/random.ts";
import type { Values } from "../linalg/values.ts";
import type { Work } from "../linalg/work.ts";
import type { Plan, System } from "../preconditioners/preconditioner.ts";
import type { Task } from "../task.ts";

/** The Hessenberg matrix of AM⁻¹, column by column. Its leading columns are those of fewer steps. */
export interface Arnoldi {
  readonly columns: readonly Column[];
  /** The work up to each column. */
  readonly work: readonly Work[];
  /** The orthonormal basis, if it is complete. */
  readonly basis: readonly Values[];
}

/** The Arnoldi process from a random vector. A complete one goes on past invariant subspaces, to n steps. */
export function arnoldi(system: System, plan: Plan, wanted: number | "complete", seed: number): Task<Arnoldi> {
  return system.workspace.lend(plan.isComplex, function* (space, A) {
    const isComplete = wanted === "complete";
    const steps = isComplete ? space.length : Math.min(wanted, space.length);
    requireMemory((steps + 1) * space.bytesPerVector, `A basis for ${steps} Arnoldi steps`, "Lower the degree.");
    const solve = plan.bind(space, A);
    const orthogonalise = gramSchmidt(space, 0);
    const random = stream(seed);
    const z = space.vector();
    const basis = [];
    const [columns, work]: [Column[], Work[]] = [[], []];
    let w = space.vector();
    for (let column: Column | undefined; columns.length < steps && (isComplete || !column?.isLast);) {
      if (column && !column.isLast) space.scale(1 / column.norm, w);
      else {
        space.write({ re: randomArray(space.length, random) }, w);
        space.scale(1 / (column ? orthogonalise(basis, w).norm : space.norm(w)), w);
      }
      basis.push(w);
      yield* solve(w, z);
      A.apply(z, (w = space.vector()));
      column = orthogonalise(basis, w);
      if (!Number.isFinite(column.size))
        throw new Refusal("The preconditioned matrix overflows. Try another preconditioner.");
      columns.push(column.isLast ? { ...column, norm: 0 } : column);
      work.push({ ...space.work });
    }
    return { columns, work, basis: isComplete ? basis.map((v) => space.read(v)) : [] };
  });
}

/** The square Hessenberg matrix of some columns. With `isReal`, imaginary parts are rounding and are dropped. */
export function hessenbergOf(columns: readonly Column[], isReal = false): Dense {
  const m = columns.length;
  const H = denseZeros(m, !isReal && columns.some(({ h }) => h.some((entry) => entry.im !== 0)));
  columns.forEach(({ h, norm }, j) => {
    h.forEach((entry, i) => {
      H.re[i * m + j] = entry.re;
      if (H.im) H.im[i * m + j] = entry.im;
    });
    if (j + 1 < m) H.re[(j + 1) * m + j] = norm;
  });
  return H;
}
