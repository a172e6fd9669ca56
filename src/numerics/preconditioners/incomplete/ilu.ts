import { definePreconditioner } from "../../core/preconditioner.ts";
import { withDiagonalChanged } from "../../linalg/sparse/diagonal.ts";
import { hasSymmetricPattern } from "../../linalg/sparse/mirror.ts";
import type { Task } from "../../task.ts";
import { againstZero, eliminateWithoutFill, type Objection } from "../elimination.ts";
import { arrange, rowNumber } from "./arrangement.ts";
import { incompletePlan, type Factorised } from "./factorisation.ts";
import { atLevel, balance, diagonalShift, level, relativeShift, relaxation, reorder, SAAD } from "./fields.ts";
import { withRoomForFill } from "./levels.ts";

export const ilu = definePreconditioner({
  id: "ilu",
  name: "ILU(0)",
  family: "Incomplete factorisations",
  summary: "Incomplete LU, for any matrix with good pivots. ILU(k) keeps some fill.",
  commonFor: ["nonsymmetric"],
  parameters: { level, balance, reorder, omega: relaxation, relativeShift, shift: diagonalShift },
  presets: [{ name: "MILU(0)", summary: "Modified incomplete LU: it keeps the row sums of A.", values: { omega: 1 } }],
  about: {
    idea: "Run Gaussian elimination without pivoting, and keep only the entries where A has one. The product of the factors agrees with A on that pattern. For a tridiagonal matrix nothing is dropped, and it is exact. ILU(k) also keeps the fill up to level k. Relaxation adds the share ω of each dropped entry to the diagonal.",
    formulas: [String.raw`M = (I+L)\,D\,(I+U), \qquad M_{ij} = A_{ij} \text{ wherever } A_{ij} \ne 0`],
    fails:
      "A pivot can be zero, and with zeros on the diagonal it needs a matching. Far from diagonal dominance the triangular solves can amplify enormously, which is worse than no preconditioner.",
    cost: "Two triangular solves, as much arithmetic as “fill” products with A. At level 0 that is one.",
    sources: ["A. H. Baker, J. M. Dennis and E. R. Jessup, An Efficient Block Variant of GMRES", SAAD],
  },

  nameWith: atLevel,

  *setUp(values, system) {
    const name = atLevel("ILU(0)", values);
    const arranged = yield* arrange(values, system);
    const B = yield* withRoomForFill(arranged.matrix, values.level, name);
    const isHermitian = system.facts.isHermitian && values.balance !== "matching" && (yield* hasSymmetricPattern(B));
    const objection: Objection = (pivot, isZero, row) =>
      isZero ? againstZero(name)(pivot, isZero, rowNumber(arranged, row - 1)) : undefined;
    function* factor(alpha: number): Task<Factorised> {
      const C = yield* withDiagonalChanged(B, 1 + alpha);
      return yield* eliminateWithoutFill(C, system, objection, { omega: values.omega, isHermitian });
    }
    return yield* incompletePlan({ name, kind: "LU", isHermitian, factor }, arranged, values.relativeShift, system);
  },
});
