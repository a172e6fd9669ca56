import { likeMatrix, type Plan } from "../../core/plan.ts";
import { definePreconditioner } from "../../core/preconditioner.ts";
import type { System } from "../../core/system.ts";
import { log10 } from "../../elementary/logarithms.ts";
import { pow } from "../../elementary/powers.ts";
import { Refusal } from "../../errors.ts";
import { formatNumber, plural } from "../../format.ts";
import { requireMemory } from "../../limits.ts";
import type { Vector } from "../../linalg/space.ts";
import { moduliOf } from "../../linalg/values.ts";
import { rationalMap } from "../../polynomials/rational.ts";
import type { Task } from "../../task.ts";
import { ilu } from "../incomplete/ilu.ts";
import { GUILLAUME, PARAMETERS, unitOfShift } from "./shift.ts";

/** A factorisation whose indicator is above this counts as unstable. */
const STABLE = 3;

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
    idea: "The ILU factors of an ill-conditioned matrix can amplify enormously. Those of A + αI are stable, but they approximate the wrong matrix. A few more solves with them carry the result back towards A⁻¹. The indicator E, the digits that one solve gains on a vector of ones, tells how small α may be.",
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

  *setUp({ degree, shift, form, halvings, guard, raiseDegree }, system) {
    const { facts, problem } = system;
    requireMemory(24 * (1 + halvings) * problem.matrix.re.length, plural(1 + halvings, "factorisation"));
    const unit = yield* unitOfShift(system);
    const stages = [yield* stageAt(shift, unit, system)];
    while (stages.length <= halvings) {
      const next = yield* stageAt(shift / pow(2, stages.length), unit, system);
      if (guard && !(next.indicator <= STABLE)) break;
      stages.push(next);
    }
    const [{ indicator }, changes] = [stages[0], stages.length > 1 || raiseDegree];
    return {
      ...likeMatrix(facts),
      ...(changes && { form: "changing", isHermitian: false }),
      report: {
        figures: { indicator },
        notes: [
          `The indicator is E = ${formatNumber(indicator)}: ${indicator > STABLE ? "these factors may be unstable." : "these factors are stable."}`,
          ...(halvings > 0 ? [`At restarts α falls to ${formatNumber(shift / pow(2, stages.length - 1))}.`] : []),
        ],
      },
      bind(space, A) {
        const solves = stages.map(({ plan }) => plan.bind(space, A));
        const [r, correction] = space.vectors(form === "series" ? 1 : 2);
        let cycle = 0;
        function* apply(v: Vector, z: Vector): Task {
          const [stage, terms] = [Math.min(cycle, stages.length - 1), degree + (raiseDegree ? cycle : 0)];
          const [solve, alpha] = [solves[stage], facts.sign * stages[stage].shift];
          if (form === "series") return yield* rationalMap({ shift: alpha, degree: terms }, space, solve, r)(v, z);
          yield* solve(v, z);
          for (let i = 0; i < terms; i++) {
            A.residual(v, z, r);
            yield* solve(r, correction);
            space.axpy(1, correction, z); // z += M⁻¹(v − Az)
          }
        }
        return Object.assign(apply, { restart: () => cycle++ });
      },
    };
  },
});

function* stageAt(share: number, unit: number, system: System): Task<{ plan: Plan; shift: number; indicator: number }> {
  const { plan } = yield* system.setUp({ id: ilu.id, shift: share * unit });
  const largest = yield* system.lend(plan.isComplex, function* (space, A) {
    const z = space.vector();
    yield* plan.bind(space, A)(space.vectorOf({ re: new Float64Array(space.length).fill(unit) }), z);
    return moduliOf(space.read(z))[1];
  });
  if (!(largest > 0 && largest < Infinity)) throw new Refusal("The solves with these ILU factors overflow.");
  return { plan, shift: share * unit, indicator: log10(largest) };
}
