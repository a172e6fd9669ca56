import { definePreconditioner } from "../../core/preconditioner.ts";
import { gathered } from "../../linalg/permutation.ts";
import { withDiagonalChanged } from "../../linalg/sparse/diagonal.ts";
import { withSymmetricPattern } from "../../linalg/sparse/mirror.ts";
import type { Task } from "../../task.ts";
import { eliminateWithoutFill, type Objection } from "../elimination.ts";
import { arrange, rowNumber } from "./arrangement.ts";
import { requireHermitian, wrongPivot } from "./cholesky.ts";
import { incompletePlan, type Factorised } from "./factorisation.ts";
import {
  atLevel,
  AXELSSON_LINDSKOG,
  diagonalShift,
  exactOn,
  level,
  MANTEUFFEL,
  modificationOf,
  relativeShift,
  relaxation,
  reorder,
  SAAD,
} from "./fields.ts";
import { ilu } from "./ilu.ts";
import { withRoomForFill } from "./levels.ts";

export const ic = definePreconditioner({
  id: "ic",
  name: "IC(0)",
  family: "Incomplete factorisations",
  summary: "Incomplete Cholesky for symmetric definite matrices: plain, relaxed, or IC(k) with fill.",
  commonFor: ["definite"],
  parameters: { level, reorder, omega: relaxation, vector: exactOn, relativeShift, shift: diagonalShift },
  presets: [
    {
      name: "MIC(0)",
      summary: "Modified incomplete Cholesky: what is dropped goes to the diagonal.",
      values: { omega: 1, vector: "ones" },
    },
    {
      name: "Generalised MIC",
      summary: "Modified so that it is exact on the smoothest sine.",
      values: { omega: 1, vector: "sine" },
    },
  ],
  about: {
    idea: "Run Cholesky's factorisation, but keep only the entries where A has one. The product of the factors agrees with A on that pattern. IC(k) also keeps the fill up to level k. On a diffusion problem most eigenvalues of M⁻¹A end up near 1, with a tail of small ones. Relaxation adds the share ω of each dropped entry to the diagonal. At ω = 1 the small eigenvalues are gone, and a tail of large ones takes their place.",
    formulas: [
      String.raw`M = (I+L)\,D\,(I+L)^H, \qquad M_{ij} = A_{ij} \text{ wherever } A_{ij} \ne 0`,
      String.raw`\text{relaxed: a fill } f \text{ dropped at } (i,j) \text{ adds } \omega f\,v_j/v_i \text{ to } M_{ii}, \qquad \omega = 1:\; Mv = Av`,
    ],
    fails:
      "Dropping entries can make a pivot negative, even for a positive definite matrix. Unrelaxed, it never does for a diagonally dominant one, so a large enough shift repairs it.",
    cost: "Two triangular solves, as much arithmetic as “fill” products with A. At level 0 that is one.",
    sources: [
      "H. Voss, Iterative Projection Methods for Sparse Linear Systems and Eigenproblems",
      AXELSSON_LINDSKOG,
      SAAD,
      MANTEUFFEL,
    ],
  },

  nameWith: atLevel,

  *setUp(values, system) {
    const [name, { sign }] = [atLevel("IC(0)", values), system.facts];
    requireHermitian(name, system.facts, ilu);
    const arranged = yield* arrange(values, system);
    const B = yield* withRoomForFill(yield* withSymmetricPattern(arranged.matrix), values.level, name);
    const { vector, ...modification } = yield* modificationOf(values, system);
    const inOrder = vector && arranged.rowOf ? gathered({ re: vector }, arranged.rowOf).re : vector;
    const objection: Objection = (pivot, isZero, row) =>
      isZero || sign * pivot.re < 0
        ? wrongPivot(name, isZero ? 0 : pivot.re, rowNumber(arranged, row - 1), sign)
        : undefined;
    function* factor(alpha: number): Task<Factorised> {
      const C = yield* withDiagonalChanged(B, 1 + alpha);
      return yield* eliminateWithoutFill(C, system, objection, { ...modification, vector: inOrder });
    }
    const method = { name, kind: "Cholesky", isHermitian: true, factor } as const;
    return yield* incompletePlan(method, arranged, values.relativeShift, system);
  },
});
