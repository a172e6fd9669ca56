import type { Plan } from "../../core/plan.ts";
import { definePreconditioner } from "../../core/preconditioner.ts";
import { LIMITS } from "../../limits.ts";
import { applyLoaded, Operator } from "../../linalg/operator.ts";
import type { LinearMap, Space, Vector } from "../../linalg/space.ts";
import { selection } from "../../linalg/sparse/submatrix.ts";
import { partOf } from "../part.ts";
import { blocksOf, diagonalSchur, exactSchur } from "./blocks.ts";

const SCHUR = { exact: "exact S", identity: "S = I", diagonal: "S from diag(F)" };

export const block = definePreconditioner({
  id: "block",
  name: "Saddle-point blocks",
  family: "Solves of a simpler problem",
  summary: "For A = [F Bᵀ; B 0]: solves with F, and with a stand-in for the Schur complement.",
  kinds: ["system"],
  parameters: {
    form: {
      kind: "choice",
      label: "Form",
      help: "The diagonal form is symmetric, and suits MINRES. The triangular one needs GMRES, and about half the steps.",
      options: { diagonal: "Diagonal", triangular: "Triangular" },
      default: "diagonal",
    },
    schur: {
      kind: "choice",
      label: "Schur complement",
      help: "What stands for S = C + BF⁻¹Bᵀ. For Stokes flow the identity is the pressure's mass matrix.",
      options: { exact: "Exact", identity: "Identity", diagonal: "From diag(F)" },
      default: "exact",
      safer: ["identity", "diagonal"],
    },
    first: { kind: "preconditioner", label: "First block by", help: "What stands for F⁻¹.", absent: "Exact solve" },
    split: {
      kind: "number",
      label: "Order of F",
      help: "How many unknowns the first block has. The lab takes the velocities of Stokes flow, or else goes by the signs on the diagonal.",
      integer: true,
      min: 1,
      max: LIMITS.unknowns,
      slider: [1, 10_000],
      logarithmic: true,
      isFact: true,
      initial: 1,
      absent: "Auto",
      rare: true,
    },
  },
  about: {
    idea: "Eliminate the first block of a saddle point, and the Schur complement S is left. With F and S on the diagonal of M, the preconditioned matrix has three eigenvalues, so MINRES ends in three steps. With the block above them too, GMRES ends in two. Nobody can afford S itself, but anything close to it leaves a few tight clusters.",
    formulas: [
      String.raw`A = \begin{pmatrix} F & E \\ B & -C \end{pmatrix}, \qquad S = C + BF^{-1}E`,
      String.raw`M = \begin{pmatrix} F & 0 \\ 0 & S \end{pmatrix}: \; \lambda \in \Big\{1, \frac{1 \pm \sqrt5}{2}\Big\} \text{ if } C = 0, \qquad M = \begin{pmatrix} F & E \\ 0 & -S \end{pmatrix}: \; (AM^{-1} - I)^2 = 0`,
    ],
    fails:
      "The identity is close to S only for Stokes flow, and less so as the wind rises. The exact S is dense, and is refused above order 1,024.",
    cost: "A banded solve with F, or whatever stands in for it, and one with S.",
    sources: ["M. F. Murphy, G. H. Golub and A. J. Wathen, A note on preconditioning for indefinite linear systems"],
    trial: {
      problem: { id: "stokes", cells: 8 },
      rhs: { id: "supplied" },
      runs: [{ solver: { id: "minres" } }, { solver: { id: "minres" }, preconditioner: { id: "block" } }],
    },
  },
  label: ({ form, schur, first }, labelOf) =>
    `Block ${form}, ${SCHUR[schur]}${first ? `, F by ${labelOf(undefined, first)}` : ""}`,
  picturedAs: ({ first, ...exact }, changes) =>
    first && changes(first) ? { preconditioner: { ...exact, id: "block" } } : undefined,

  *setUp({ form, schur, first, split }, system) {
    const blocks = yield* blocksOf(system.problem, split);
    const [{ sets, sign }, { facts }, isTriangular] = [blocks, system, form === "triangular"];
    const complement =
      schur === "identity" ? undefined : yield* (schur === "exact" ? exactSchur : diagonalSchur)(blocks, system);
    const ofS = complement && (yield* partOf("the Schur complement", complement, undefined, system));
    const ofF = yield* partOf("the first block", blocks.F, first, system);
    const sorting = yield* system.load(selection(sets, system.matrix.cols));
    const [unsorting, E] = [yield* sorting.adjoint(), isTriangular ? yield* system.load(blocks.E) : undefined];
    const lengths = sets.map(({ length }) => length);

    /** Back substitution, or with `isAdjoint` forward. `coupling` takes the block that is found first to the other. */
    function bind(
      space: Space,
      solveF: LinearMap,
      solveS: LinearMap | undefined,
      coupling: Operator | undefined,
      isAdjoint = false,
    ): LinearMap {
      const halves = (v: Vector): Vector[] => [space.slice(v, 0, lengths[0]), space.slice(v, lengths[0], lengths[1])];
      const [sorted, solved, coupled] = [space.scratch(), space.scratch(), space.scratch()];
      const solves: LinearMap[] = [
        solveF,
        function* (r, z) {
          if (solveS) yield* solveS(r, z);
          space.scale((isTriangular ? -1 : 1) * (solveS ? 1 : sign), solveS ? z : r, z);
        },
      ];
      const [early, late] = isAdjoint ? [0, 1] : [1, 0];
      return function* (r, z) {
        applyLoaded(sorting, r, sorted);
        const [rs, zs, product] = [halves(sorted), halves(solved), halves(coupled)[late]];
        yield* solves[early](rs[early], zs[early]);
        coupling?.apply(zs[early], product);
        if (coupling) space.axpy(-1, product, rs[late]);
        yield* solves[late](rs[late], zs[late]);
        applyLoaded(unsorting, solved, z);
      };
    }

    const plan: Plan = {
      form: ofF.plan?.form === "changing" ? "changing" : "fixed",
      sign,
      isComplex: facts.isComplex || ofF.plan?.isComplex === true,
      isHermitian: facts.isHermitian && !isTriangular && ofF.plan?.isHermitian !== false,
      bind: (space) => bind(space, ofF.bind(space), ofS?.bind(space), E && new Operator(space, E)),
      *bindAdjoint(space) {
        const coupling = E && (yield* new Operator(space, E).adjoint());
        return bind(space, yield* ofF.bindAdjoint(space), ofS && (yield* ofS.bindAdjoint(space)), coupling, true);
      },
    };
    return plan;
  },
});
