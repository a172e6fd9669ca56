import { innerMap } from "../../core/driver/inner.ts";
import { bindPlan, type Plan } from "../../core/plan.ts";
import { definePreconditioner } from "../../core/preconditioner.ts";
import { formatNumber } from "../../format.ts";
import { Operator, type LoadedMatrix } from "../../linalg/operator.ts";
import { diagonalMatrix } from "../../linalg/sparse/csr.ts";
import type { Task } from "../../task.ts";
import { scaling } from "../scaling.ts";
import { inexactness, NOTAY } from "./inexactness.ts";

export const roughIdentity = definePreconditioner({
  id: "rough-identity",
  name: "Inner CG on the identity",
  family: "Changing from step to step",
  summary: "A test case: an inner solve whose exact answer would change nothing.",
  parameters: {
    tolerance: {
      ...inexactness,
      label: "Inner tolerance",
      help: "The inner CG stops at ‖r − w‖ ≤ ε‖r‖.",
      default: 0.1,
    },
  },
  about: {
    idea: "Solve I w = r by CG, with a deliberately poor diagonal preconditioner, and stop early. The exact answer is r itself, so whatever the outer solver loses comes from the inexact solve alone. Unlike noise, this error has the structure that a real inner iteration leaves.",
    formulas: [
      String.raw`\|r - w\| \le \varepsilon\,\|r\|, \qquad \text{inner } M^{-1} = \operatorname{diag}(1, \dots, 10)`,
    ],
    fails: "It preconditions nothing. It is there to measure what inexactness costs.",
    cost: "A few inner steps of CG, without any product with A.",
    sources: [NOTAY],
    trial: {
      problem: { id: "spectrum", size: 1000, to: 50 },
      rhs: { id: "ones" },
      runs: ["cg", "fcg"].map((id) => ({ solver: { id }, preconditioner: { id: "rough-identity", tolerance: 0.5 } })),
    },
  },
  label: ({ tolerance }) => `inner CG on I, to ${formatNumber(tolerance)}`,
  picturedAs: () => ({}),

  *setUp({ tolerance }, system, { solvers }) {
    const n = system.matrix.rows;
    const diagonal = (entry: (i: number) => number): Task<LoadedMatrix> =>
      system.load(diagonalMatrix({ re: Float64Array.from({ length: n }, (_, i) => entry(i)) }));
    const [identity, ramp] = [yield* diagonal(() => 1), yield* diagonal((i) => 1 + (9 * i) / Math.max(1, n - 1))];
    const poor: Plan = { form: "fixed", isComplex: false, isHermitian: true, sign: 1, bind: scaling(ramp) };
    const inner = { solver: { id: "cg" }, region: {}, sign: 1, tolerance, maxIterations: 100 } as const;
    return {
      ...poor,
      form: "changing",
      isHermitian: false,
      report: { figures: { inexactness: tolerance } },
      bind(space) {
        const A = new Operator(space, identity);
        return innerMap(inner, solvers.of(inner.solver), { space, A, M: bindPlan(poor, space, A) });
      },
    };
  },
});
