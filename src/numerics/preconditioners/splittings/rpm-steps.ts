import type { Spec } from "../../core/parameters.ts";
import { adjointMap } from "../../core/plan.ts";
import { definePreconditioner } from "../../core/preconditioner.ts";
import type { Preconditioned } from "../../core/system.ts";
import { Refusal } from "../../errors.ts";
import { formatNumber, plural } from "../../format.ts";
import { LIMITS } from "../../limits.ts";
import type { Operator } from "../../linalg/operator.ts";
import type { LinearMap, Space } from "../../linalg/space.ts";
import { addWork } from "../../linalg/work.ts";
import type { Task } from "../../task.ts";
import { dominantBySweeps, exactDirections } from "../../toolkit/deflation/blocks.ts";
import { Iterate } from "../../toolkit/deflation/iterate.ts";
import { MOST_DEFLATED } from "../../toolkit/deflation/iteration-matrix.ts";
import { blockSearch } from "../../toolkit/deflation/searches.ts";
import { Splitting } from "../../toolkit/deflation/splitting.ts";
import { requireRoom, Subspace, type Frozen } from "../../toolkit/deflation/subspace.ts";
import { deflate, SEED } from "../../toolkit/parameters.ts";
import { RPM_SOURCES } from "../../toolkit/trials.ts";

const COUPLING = "reverse-gauss-seidel";
/** A subspace with a larger error than this gets a warning. */
const ROUGH = 0.1;
const isOneOf =
  (...modes: string[]) =>
  (values: Spec): boolean =>
    modes.includes(values.deflation as string);

/** A few steps of the recursive projection method from a zero start, as a preconditioner. */
export const rpmSteps = definePreconditioner({
  id: "rpm-steps",
  name: "RPM steps",
  family: "Splittings",
  summary: "A few steps of a splitting, with its slowest or diverging modes solved for directly.",
  parameters: {
    steps: {
      kind: "number",
      label: "Inner steps",
      integer: true,
      min: 1,
      max: MOST_DEFLATED,
      slider: [1, 20],
      default: 6,
    },
    deflation: {
      kind: "choice",
      label: "Deflation",
      help: "A frozen Z is found once, by sweeps or exactly. The thesis's literal method seeks one anew at every use, with as many vectors as it has steps.",
      options: { frozen: "Frozen", exact: "Frozen, exact", literal: "Literal", none: "None" },
      default: "frozen",
    },
    deflate: { ...deflate, applies: isOneOf("frozen", "exact") },
    sweeps: {
      kind: "number",
      label: "Sweeps for Z",
      help: "Steps of subspace iteration, each with r + 2 solves. They count as set-up.",
      integer: true,
      min: 0,
      max: LIMITS.iterations,
      slider: [0, 1000],
      logarithmic: true,
      default: 200,
      rare: true,
      applies: isOneOf("frozen"),
    },
    every: {
      kind: "number",
      label: "Grow Z every",
      integer: true,
      min: 1,
      max: MOST_DEFLATED,
      slider: [1, 10],
      default: 2,
      rare: true,
      applies: isOneOf("literal"),
    },
    seed: { ...SEED, applies: isOneOf("frozen", "literal") },
    base: {
      kind: "preconditioner",
      label: "On top of",
      help: "The M of the splitting A = M − N.",
      default: { id: "jacobi" },
    },
  },
  about: {
    idea: "k steps of a splitting leave an eigenvalue λ of H = I − M⁻¹A at 1 − λᵏ in the preconditioned matrix. If λ > 1 that is negative, and restarted GMRES can stall. The recursive projection method solves directly on the subspace Z of the largest eigenvalues, which moves them to 1. Once the rest lie inside the unit circle, enough steps bring the whole field of values into the right half-plane, and then every restart length converges.",
    formulas: [
      String.raw`z = (I - G_k)\,A^{-1}v, \qquad G_k = \begin{pmatrix} I & I \end{pmatrix} J^k \begin{pmatrix} ZZ^H \\ I - ZZ^H \end{pmatrix}`,
      String.raw`Z \text{ empty: } z = (I + H + \dots + H^{k-1})\,M^{-1}v`,
    ],
    fails:
      "With a Z it is not symmetric, so use GMRES and not CG. The literal method changes from step to step and needs FGMRES; it takes ten times the solves of no deflation, and usually more outer steps too. A frozen Z that misses some eigenvalues outside the circle can be worse than none.",
    cost: "k products with A, k + 1 solves with M and 2kr inner products. Finding a frozen Z can cost more than a solve, and pays over many right-hand sides.",
    sources: RPM_SOURCES,
    trial: {
      problem: { id: "helmholtz", grid: [10, 10], wavenumber: 7 },
      runs: ["none", "frozen"].map((deflation) => ({
        solver: { id: "fgmres", restart: 10 },
        preconditioner: { id: "rpm-steps", deflation, deflate: 6, base: { id: "line-jacobi" } },
      })),
      view: { panels: ["convergence", "spectrum"], run: 1 },
    },
  },
  label({ steps, deflation, deflate: r, base }, labelOf) {
    const mode = { none: "no deflation", literal: "literal", frozen: `frozen r = ${r}`, exact: `exact r = ${r}` }[
      deflation
    ];
    return `${plural(steps, "RPM step")}, ${mode}, on ${labelOf(undefined, base)}`;
  },
  picturedAs: ({ deflation, base }) => (deflation === "literal" ? { preconditioner: base } : undefined),

  *setUp(values, system) {
    const preconditioned = yield* system.setUp(values.base);
    const [{ plan: under }, { facts }] = [preconditioned, system];
    if (under.form === "changing") {
      throw new Refusal("RPM needs a fixed splitting under it, and this preconditioner changes from step to step.");
    }
    const sign = facts.sign * under.sign;
    const common = { base: under, isComplex: under.isComplex, sign: facts.sign };
    if (values.deflation === "literal") {
      return {
        ...common,
        form: "changing",
        isHermitian: false,
        bind: (space, A) => literal(space, A, under.bind(space, A), sign, values),
      };
    }
    const { frozen, error } = yield* findSubspace(
      preconditioned,
      sign,
      values.deflation === "none" ? 0 : values.deflate,
      values,
    );
    system.keep(frozen);
    const warning = `Z is far from invariant: ‖HZ − ZZᴴHZ‖ = ${formatNumber(error, 2)}. That can do harm.`;
    return {
      ...common,
      form: "fixed",
      report: error > ROUGH ? { notes: [warning] } : {},
      isHermitian: frozen.Z.length === 0 && preconditioned.isHermitian,
      bind: (space, A) => withFrozen(new Splitting(space, A, under.bind(space, A), sign), frozen, values.steps),
      *bindAdjoint(space, A) {
        const [adjoint, solve] = [yield* A.adjoint(), yield* adjointMap(under, space, A)];
        return adjointWithFrozen(space, adjoint, solve, sign, frozen, values.steps);
      },
    };
  },
});

/** Its work is added to the preconditioned's. */
function findSubspace(
  preconditioned: Preconditioned,
  sign: number,
  count: number,
  values: { deflation: string; sweeps: number; seed: number },
): Task<{ frozen: Frozen; error: number }> {
  return preconditioned.system.lend(preconditioned.plan.isComplex, function* (space, A) {
    const subspace = new Subspace(space);
    if (count === 0) return { frozen: subspace.freeze(), error: 0 };
    requireRoom(space, count, 2 * (count + 2));
    const H = new Splitting(space, A, preconditioned.plan.bind(space, A), sign);
    const Z =
      values.deflation === "exact"
        ? yield* exactDirections(space, preconditioned, count)
        : yield* dominantBySweeps(H, count, values.sweeps, values.seed);
    subspace.Z.push(...Z);
    if (!(yield* subspace.factor(H))) {
      throw new Refusal("The small system on Z is singular, so A is too, or Z is poor.");
    }
    addWork(preconditioned.work, space.work);
    return { frozen: subspace.freeze(), error: yield* subspace.error(space.scratch()) };
  });
}

function withFrozen(H: Splitting, frozen: Frozen, steps: number): LinearMap {
  const { space } = H;
  const y = space.vector();
  const iterate = new Iterate(H, Subspace.thaw(frozen, space), COUPLING, y, y);
  return function* (v, z) {
    space.zero(y);
    iterate.start(v, v);
    for (let k = 0; k < steps; k++) yield* iterate.step();
    space.copy(y, z);
  };
}

/** The same steps, read backwards. `A` and `solve` are the adjoints. */
function adjointWithFrozen(
  space: Space,
  A: Operator,
  solve: LinearMap,
  sign: number,
  frozen: Frozen,
  steps: number,
): LinearMap {
  const [subspace, [q, t, w]] = [Subspace.thaw(frozen, space), space.vectors(3)];
  return function* (v, z) {
    let u = subspace.along(v);
    space.copy(v, q);
    for (const each of [t, z]) space.zero(each);
    for (let k = steps; ; k--) {
      if (k > 0) subspace.add(subspace.solve(u, true), t);
      yield* solve(t, w);
      space.axpy(sign, w, z);
      if (k === 0) return;
      A.recur({ a: -sign, b: 0, c: 1, d: 1 }, w, q, t); // t = q + Hᴴt
      subspace.remove(t);
      u = subspace.along(t, subspace.HZ);
      space.zero(q);
    }
  };
}

/** Imberti's Algorithm 11: the block search, from nothing, at every use. */
function literal(
  outer: Space,
  A: Operator,
  solve: LinearMap,
  sign: number,
  { steps, every, seed }: { steps: number; every: number; seed: number },
): LinearMap {
  requireRoom(outer, steps, 7 * steps);
  const settings = { deflate: steps, width: steps, add: 2, every, seed, coupling: COUPLING } as const;
  return (v, z) =>
    outer.nested(function* (space) {
      const [H, subspace] = [new Splitting(space, A, solve, sign), new Subspace(space)];
      const iterate = new Iterate(H, subspace, COUPLING, v, z);
      space.zero(z);
      iterate.start(v);
      const search = blockSearch(H, subspace, iterate, settings);
      for (let k = 1; k <= steps; k++) {
        if (subspace.hasGrown) {
          // After a breakdown, the iterate so far is the answer.
          if (!(yield* subspace.factor(H))) return k - 1;
          iterate.split();
        }
        yield* iterate.step();
        if (subspace.Z.length < steps) yield* search(k);
      }
      return steps;
    });
}
