import { definePreconditioner } from "../../core/preconditioner.ts";
import { indices } from "../../linalg/permutation.ts";
import { additivePlan } from "../additive.ts";
import { NOTAY } from "../changing/inexactness.ts";

export const components = definePreconditioner({
  id: "components",
  name: "By components",
  family: "Splittings",
  summary: "For several unknowns at each node: solves for each kind of unknown alone.",
  parameters: {
    block: {
      kind: "preconditioner",
      label: "Each by",
      help: "What stands for the inverse of each diagonal block, such as an inner solver or multigrid.",
      absent: "Exact solve",
      isInLabel: true,
    },
    count: {
      kind: "number",
      label: "Components",
      symbol: "count",
      integer: true,
      min: 1,
      max: 32,
      slider: [1, 8],
      default: 3,
      rare: true,
    },
    numbering: {
      kind: "choice",
      label: "Numbered",
      help: "The elastic cube has all of one component first. Most finite element programs write all the unknowns of one node first.",
      options: { blocks: "Component by component", nodes: "Node by node" },
      default: "blocks",
      isInLabel: true,
      rare: true,
    },
  },
  about: {
    idea: "Where each node has several unknowns, such as three displacements, drop every entry that joins two kinds of them. For elasticity each block that is left is much like Poisson's matrix, for which there are good methods, and the steps do not grow with the mesh. A rough inner solve of each block is enough, under a flexible solver.",
    formulas: [String.raw`M = \operatorname{diag}(A_{xx},\, A_{yy},\, A_{zz})`],
    fails:
      "It is only as good as the components are loosely tied. On a matrix that has no components it merely cuts the rows into equal parts.",
    cost: "A banded solve for each component, or whatever stands in for it.",
    sources: [NOTAY],
    trial: {
      problem: { id: "elasticity", cells: 8 },
      rhs: { id: "supplied" },
      runs: [{ solver: { id: "cg" } }, { solver: { id: "cg" }, preconditioner: { id: "components" } }],
    },
  },
  picturedAs: ({ block, count, numbering }, changes) =>
    block && changes(block) ? { preconditioner: { id: "components", count, numbering } } : undefined,

  *setUp({ block, count, numbering }, system) {
    const { matrix, reordering } = system.problem;
    const componentOf = (place: number): number => {
      const given = reordering ? reordering.order[place] : place;
      return numbering === "nodes" ? given % count : Math.floor((given * count) / matrix.rows);
    };
    const parts = Array.from({ length: count }, (_, own) => indices(matrix.rows).filter((i) => componentOf(i) === own));
    return yield* additivePlan(
      parts.filter(({ length }) => length > 0),
      block,
      "component",
      system,
    );
  },
});
