import { likeMatrix, withSymmetricAdjoint } from "../../core/plan.ts";
import { definePreconditioner } from "../../core/preconditioner.ts";
import type { Factors } from "../../linalg/kernels/kernels.ts";
import { columnNormOf } from "../../linalg/sparse/column-norm.ts";
import { diagonalMatrix, diagonalOf, type Csr } from "../../linalg/sparse/csr.ts";
import { gershgorinInterval } from "../../linalg/sparse/gershgorin.ts";
import { miniatureOf } from "../../linalg/sparse/miniature.ts";
import { rowSizesOf, withoutZeros } from "../../linalg/sparse/sizes.ts";
import { modulusAt, times, type Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { inverseDiagonalOf, withHalves } from "../factored.ts";
import { emptyTriangle } from "../halves.ts";
import { multiplying, scaling } from "../scaling.ts";

/** The one real value that all entries have, if there is one. */
function constantOf({ re, im }: Values): number | undefined {
  for (let i = 1; i < re.length; i++) if (re[i] !== re[0]) return undefined;
  return im ? undefined : re[0];
}

/** diag(|a_ii|), with the largest modulus of its row in the place of a zero. An empty row gets the smallest other. */
function* sizesOnDiagonal(A: Csr): Task<Csr> {
  const [diagonal, rowSizes] = [yield* diagonalOf(A), yield* rowSizesOf(A)];
  return diagonalMatrix({ re: withoutZeros(rowSizes.map((size, i) => modulusAt(diagonal, i) || size)) });
}

export const jacobi = definePreconditioner({
  id: "jacobi",
  name: "Jacobi",
  family: "Splittings",
  summary: "Scales to a unit diagonal. Helps when rows differ in size.",
  parameters: {
    absolute: {
      kind: "flag",
      label: "Absolute values",
      help: "Takes |a_ii|, and for a zero the largest entry of its row. M is then positive definite, as MINRES needs.",
      default: false,
      rare: true,
    },
  },
  presets: [
    {
      name: "Absolute Jacobi",
      summary: "Scales by |diagonal|. It is positive definite for any matrix, so MINRES takes it.",
      values: { absolute: true },
    },
  ],
  about: {
    idea: "Keep only the diagonal D of A. A polynomial on top of it gives the same iterates as scaling A symmetrically to a unit diagonal, A = I − G, and taking the polynomial of that.",
    formulas: [String.raw`M = D, \qquad p(D^{-1}A)\,D^{-1} = D^{-1/2}\,p\!\left(D^{-1/2} A D^{-1/2}\right) D^{-1/2}`],
    fails:
      "It cannot be formed if a diagonal entry is zero, unless it takes absolute values. With a constant diagonal it changes only the units.",
    cost: "One multiplication for each unknown.",
    sources: [
      "O. G. Johnson, C. A. Micchelli and G. Paul, Polynomial preconditioners for conjugate gradient calculations",
    ],
  },

  *setUp(values, system) {
    const { problem, facts } = system;
    // A zero on the diagonal of B is an unknown that f does not depend on, so any positive scale will do there.
    const absolute = values.absolute || (problem.kind === "minimisation" && facts.diagonalSpread === Infinity);
    const miniature = miniatureOf(problem.matrix);
    // A refusal names a row of the matrix itself.
    const sample = facts.diagonalSpread < Infinity ? miniature : undefined;
    const A = sample ?? problem.matrix;
    const inverse = system.keep(yield* inverseDiagonalOf(absolute ? yield* sizesOnDiagonal(A) : A, "Jacobi"));
    const multiple = constantOf(inverse);
    const diagonal = diagonalMatrix(inverse);
    const whole = sample ? system.enlarge({ ...diagonal, grid: sample.grid }, problem.matrix.grid!) : diagonal;
    const loaded = multiple ?? (yield* system.load(whole));
    function* scaled(eigenvalues: Values): Task<Values> {
      return times(multiple!, eigenvalues);
    }
    const plan = withSymmetricAdjoint({
      ...likeMatrix(facts),
      ...(absolute && { isComplex: false, isHermitian: true, sign: 1 }),
      diagonal: loaded,
      bind: typeof loaded === "number" ? multiplying(loaded) : scaling(loaded),
      known: {
        image: multiple ? scaled : undefined,
        // These two take the diagonal of M⁻¹A to be 1.
        ...(!absolute && {
          columnNorm: () => columnNormOf(A, inverse),
          enclosure: () => gershgorinInterval(A, inverse),
        }),
      },
    });
    const factors = (): Factors => ({
      lower: emptyTriangle(whole),
      inverseDiagonal: { re: whole.re, im: whole.im },
      upper: emptyTriangle(whole),
    });
    return withHalves(plan, factors, system);
  },
});
