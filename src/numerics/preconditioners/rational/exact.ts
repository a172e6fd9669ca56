import { likeMatrix, type Plan, type Report } from "../../core/plan.ts";
import { definePreconditioner } from "../../core/preconditioner.ts";
import { exactSpectrum } from "../../core/spectra/exact.ts";
import { realBounds } from "../../core/spectra/real-bounds.ts";
import type { System } from "../../core/system.ts";
import { Refusal } from "../../errors.ts";
import { formatNumber, plural } from "../../format.ts";
import { requireMemory } from "../../limits.ts";
import { complex } from "../../linalg/complex.ts";
import { bandedCost, factorBanded } from "../../linalg/dense/banded.ts";
import { extent } from "../../linalg/values.ts";
import { imageUnder } from "../../polynomials/polynomial.ts";
import { rationalMap, shiftsOf } from "../../polynomials/rational.ts";
import type { Task } from "../../task.ts";
import { bandedMap, keepFactors } from "../banded-solve.ts";
import { recommendedShift, workRatio } from "./cost-model.ts";
import { GUILLAUME, PARAMETERS, unitOfShift } from "./shift.ts";

export const rational = definePreconditioner({
  id: "rational",
  name: "Rational",
  family: "Rational",
  summary: "Solves with A + αI exactly, and undoes the shift term by term.",
  shape: "rational",
  parameters: {
    ...PARAMETERS,
    shift: {
      ...PARAMETERS.shift,
      auto: "Takes the shift that the paper's cost model recommends for a tolerance of 10⁻⁶: about the largest eigenvalue over n.",
    },
  },
  about: {
    idea: "1/λ is a geometric series in α/(λ + α). Cut it off, and it is a polynomial in 1/(λ + α), which takes only solves with the shifted matrix. Every eigenvalue well above α lands next to 1. For a definite A it is definite too, so CG applies. With several poles, each solve has a smaller shift than the last, and reaches further towards zero.",
    formulas: [
      String.raw`p(\lambda) = \sum_{i=0}^{d} \frac{\alpha^i}{(\lambda+\alpha)^{i+1}}, \qquad 1 - \lambda p(\lambda) = \left(\frac{\alpha}{\lambda+\alpha}\right)^{d+1}`,
      String.raw`\text{several poles: } 1 - \lambda p(\lambda) = \prod_{j=0}^{d} \frac{\alpha_j}{\lambda+\alpha_j}`,
    ],
    fails:
      "Eigenvalues within α of −α are made worse. And a matrix that can be factored when shifted could be factored as it is: this is the ideal that the version on ILU imitates.",
    cost: "One banded factorisation for each pole, then degree + 1 banded solves in each application.",
    sources: [GUILLAUME],
    trial: {
      problem: { id: "plate" },
      runs: [{ solver: { id: "cg" } }, { solver: { id: "cg" }, preconditioner: { id: "rational", degree: 2 } }],
    },
  },

  *setUp({ degree, shift: wanted, ratio }, system) {
    const { problem, facts, backend } = system;
    const unit = yield* unitOfShift(system);
    const advice = wanted === "auto" ? yield* adviceFor(system, degree + 1, unit) : undefined;
    const share = advice?.figures.shift ?? (wanted as number);
    const p = { form: "rational", degree, ratio, shift: facts.sign * share * unit } as const;
    let bind: Plan["bind"];
    if (degree === 0) {
      const factors = keepFactors(yield* factorBanded(problem.matrix, complex(p.shift)), system);
      bind = (space) => bandedMap(factors, space);
    } else {
      const [shifts, plans] = [shiftsOf(p), [] as Plan[]];
      requireMemory(shifts.length * bandedCost(problem.matrix).bytes, plural(shifts.length, "banded factorisation"));
      // All degrees rest on plans of degree 0, so that a drag does not factor again.
      for (const shift of shiftsOf({ ...p, shift: share }))
        plans.push((yield* system.setUp({ id: "rational", degree: 0, shift })).plan);
      bind = (space, A) =>
        rationalMap(
          plans.map((plan, j) => ({ shift: shifts[j], solve: plan.bind(space, A) })),
          degree,
          space,
        );
    }
    return {
      design: {
        polynomial: p,
        *roots() {
          return { re: new Float64Array(0) };
        },
      },
      ...likeMatrix(facts),
      form: "commuting",
      bind,
      known: { image: (eigenvalues) => imageUnder(backend, p, eigenvalues) },
      report: advice,
    };
  },
});

/** The accuracies of the paper's Figure 5. */
const ACCURACIES = { tolerance: 1e-6, innerTolerance: 1e-10 };

function* adviceFor(system: System, solves: number, unit: number): Task<Pick<Report, "figures" | "notes">> {
  const plain = yield* system.setUp(undefined);
  const exact = plain.isHermitian ? yield* exactSpectrum(plain) : undefined;
  const ends = exact ? extent(exact.values.re) : yield* realBounds(plain);
  if (!ends || !(ends[0] > 0 || ends[1] < 0))
    throw new Refusal("The recommended shift is for a symmetric definite matrix.");
  const [low, top] = ends.map(Math.abs).sort((a, b) => a - b);
  const model = { unknowns: system.matrix.rows, lowest: low / top, solves, ...ACCURACIES };
  const best = recommendedShift(model);
  const [shift, ratio] = [(best * top) / unit, workRatio(best, model)];
  // The model counts the eigenvalues below the shift.
  const hasRatio = best > model.lowest && ratio > 0 && ratio < Infinity;
  const notes = [
    `The recommended α is ${formatNumber(shift)}${exact ? "" : ", from estimated eigenvalues"}.`,
    hasRatio &&
      `If CG made the shifted solves, the model expects ${formatNumber(ratio, 2)} times the work of plain CG.`,
  ];
  return { figures: { shift, ...(hasRatio && { workRatio: ratio }) }, notes: [notes.filter(Boolean).join(" ")] };
}
