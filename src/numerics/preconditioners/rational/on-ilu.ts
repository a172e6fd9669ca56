import { likeMatrix } from "../../core/plan.ts";
import { definePreconditioner } from "../../core/preconditioner.ts";
import { bindWithin } from "../../core/system.ts";
import { pow } from "../../elementary/powers.ts";
import { formatNumber, plural } from "../../format.ts";
import { requireMemory } from "../../limits.ts";
import type { Vector } from "../../linalg/space.ts";
import { Workspace } from "../../linalg/workspace.ts";
import { rationalMap, shiftsOf } from "../../polynomials/rational.ts";
import type { Task } from "../../task.ts";
import { GUILLAUME, PARAMETERS, unitOfShift } from "./shift.ts";
import { indicatorOf, shiftedBy, SHIFTED_ROWS, type Shifted } from "./shifted.ts";

/** A factorisation whose indicator is above this counts as unstable. */
const STABLE = 3;

/** The poles for one cycle of GMRES. The indicator is that of the last, which has the least shift. */
interface Stage {
  readonly poles: readonly Shifted[];
  readonly indicator: number;
}

export const rationalIlu = definePreconditioner({
  id: "rational-ilu",
  name: "Rational, on ILU",
  family: "Rational",
  summary: "For when ILU is unstable: factors A + αI instead, and undoes the shift.",
  parameters: {
    ...PARAMETERS,
    form: {
      kind: "choice",
      label: "Form",
      help: "The series needs only solves. The compound form corrects by true residuals, at one product with A for each degree.",
      options: { series: "Series", compound: "Compound" },
      default: "series",
    },
    factors: {
      kind: "preconditioner",
      label: "Factors",
      help: "What approximates the shifted matrix, such as ILUT or ARMS.",
      absent: "ILU(0)",
      isInLabel: true,
    },
    shiftedRows: {
      kind: "choice",
      label: "Shift",
      help: "Adds the same to every row, or α times each row's own diagonal entry, or that only in the rows that are not diagonally dominant.",
      options: SHIFTED_ROWS,
      default: "alike",
      isInLabel: true,
      rare: true,
    },
    halvings: {
      kind: "number",
      label: "Halvings of α",
      help: "At each restart of GMRES, halve α and factor again, up to this many times.",
      integer: true,
      min: 0,
      max: 12,
      slider: [0, 12],
      default: 0,
      rare: true,
    },
    guard: {
      kind: "flag",
      label: `Halve only while E ≤ ${STABLE}`,
      default: true,
      rare: true,
      applies: ({ halvings }) => halvings !== 0,
    },
    raiseDegree: { kind: "flag", label: "Raise the degree at each restart", default: false, rare: true },
  },
  about: {
    idea: "The ILU factors of an ill-conditioned matrix can amplify enormously. Those of A + αI are stable, but they approximate the wrong matrix. A few more solves with them carry the result back towards A⁻¹. The indicator E, the digits that one solve gains on a vector of ones, tells how small α may be. A diagonal matrix can take the place of αI, so that only the weak rows are shifted.",
    formulas: [
      String.raw`\text{series: } z = \sum_{i=0}^{d} \alpha^i M^{-(i+1)}v, \qquad \text{compound: } z \leftarrow z + M^{-1}(v - Az), \qquad M \approx A + \alpha I`,
      String.raw`E = \log_{10}\|M^{-1}\mathbf 1\|_\infty`,
    ],
    fails:
      "The series undoes the shift, but not what ILU dropped, so with a small α a higher degree can hurt. The compound form of odd degree is indefinite once M⁻¹A has an eigenvalue above 2. It saves outer steps and storage, not solves.",
    cost: "Degree + 1 pairs of triangular solves, and for the compound form as many products with A as the degree.",
    sources: [GUILLAUME],
    trial: {
      problem: { id: "plate" },
      runs: [
        { solver: { id: "gmres" } },
        { solver: { id: "gmres" }, preconditioner: { id: "rational-ilu", degree: 2 } },
      ],
    },
  },
  picturedAs: (values) =>
    values.halvings > 0 || values.raiseDegree
      ? { preconditioner: { ...values, id: "rational-ilu", halvings: 0, raiseDegree: false } }
      : undefined,

  *setUp({ degree, shift, ratio, form, factors = { id: "ilu" }, shiftedRows, halvings, guard, raiseDegree }, system) {
    const { facts, problem } = system;
    const count = (1 + halvings) * shiftsOf({ shift, ratio, degree }).length;
    requireMemory(24 * count * problem.matrix.re.length, plural(count, "factorisation"));
    const shifting = { rows: shiftedRows, unit: yield* unitOfShift(system), factors };
    const held: Workspace[] = [];
    function* stageAt(first: number): Task<Stage> {
      const poles: Shifted[] = [];
      for (const share of shiftsOf({ shift: first, ratio, degree })) {
        requireMemory(Workspace.bytesOf(held), `The first ${plural(held.length, "factorisation")}`);
        poles.push(yield* shiftedBy(share, shifting, system));
        held.push(poles[poles.length - 1].M.system);
      }
      return { poles, indicator: yield* indicatorOf(poles[poles.length - 1], shifting.unit) };
    }
    const stages: Stage[] = [];
    while (stages.length <= halvings) {
      const next = yield* stageAt(shift / pow(2, stages.length));
      if (stages.length > 0 && guard && !(next.indicator <= STABLE)) break;
      stages.push(next);
    }
    const [{ poles, indicator }, changes] = [stages[0], stages.length > 1 || raiseDegree];
    const { plan } = poles[0].M;
    const fill = poles.reduce((sum, { M }) => sum + (M.plan.report?.figures?.fill ?? 0), 0);
    return {
      ...likeMatrix(facts),
      isComplex: facts.isComplex || plan.isComplex,
      // The factors for two shifts do not commute.
      isHermitian: facts.isHermitian && plan.isHermitian && poles.length === 1,
      ...(changes && { form: "changing", isHermitian: false }),
      report: {
        figures: { indicator, ...(fill > 0 && { fill }) },
        factor: plan.report?.factor,
        notes: [
          `The indicator is E = ${formatNumber(indicator)}: ${indicator > STABLE ? "these factors may be unstable." : "these factors are stable."}`,
          ...(halvings > 0 ? [`At restarts α falls to ${formatNumber(shift / pow(2, stages.length - 1))}.`] : []),
        ],
      },
      bind(space, A) {
        const bound = stages.map((stage) => stage.poles.map((pole) => ({ ...pole, solve: bindWithin(space, pole.M) })));
        const [r, correction] = space.vectors(form === "series" ? 1 : 2);
        let cycle = 0;
        function* apply(v: Vector, z: Vector): Task {
          const [own, terms] = [bound[Math.min(cycle, stages.length - 1)], degree + (raiseDegree ? cycle : 0)];
          if (form === "series") return yield* rationalMap(own, terms, space, r)(v, z);
          yield* own[0].solve(v, z);
          for (let j = 1; j <= terms; j++) {
            A.residual(v, z, r);
            yield* own[Math.min(j, own.length - 1)].solve(r, correction);
            space.axpy(1, correction, z); // z += M⁻¹(v − Az)
          }
        }
        return Object.assign(apply, { restart: () => cycle++ });
      },
    };
  },
});
