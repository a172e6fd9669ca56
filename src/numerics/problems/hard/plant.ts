import { defineProblem } from "../../core/problem-descriptor.ts";
import { pow } from "../../elementary/powers.ts";
import { sortedBy } from "../../linalg/permutation.ts";
import { randomArray, uniform } from "../../linalg/random.ts";
import { buildCsr } from "../../linalg/sparse/builder.ts";
import { adjointOf } from "../../linalg/sparse/csr.ts";

const SUBSTANCES = 4;
/** A recycle goes back by at most this many vessels. */
const REACH = 10;
/** The share of every flow that leaves the plant. It keeps the matrix regular. */
const PURGE = 0.01;

export const plant = defineProblem({
  id: "plant",
  name: "Plant with recycles",
  family: "Other equations",
  summary: "Made-up balances in mixed units, listed in no order: the diagonal is nearly all zero.",
  equation: "outflow − inflows = feed",
  parameters: {
    vessels: {
      kind: "number",
      label: "Vessels",
      help: "Each has four unknowns: the outflows of four substances.",
      integer: true,
      min: 1,
      max: 500_000,
      slider: [5, 500],
      logarithmic: true,
      default: 100,
    },
    decades: {
      kind: "number",
      label: "Unit spread",
      help: "Each equation and each unknown has a unit of its own, up to this many powers of ten larger or smaller.",
      integer: true,
      min: 0,
      max: 6,
      slider: [0, 6],
      default: 2,
    },
  },
  opening: {
    suits: "nonsymmetric",
    runs: [undefined, { id: "ilu", balance: "matching" }, { id: "ilut", balance: "matching" }].map(
      (preconditioner) => ({ solver: { id: "gmres" }, preconditioner }),
    ),
  },
  about: {
    idea: "A chain of vessels. Of each outflow, a share goes on and most of the rest goes back to an earlier vessel. On the way, some of every substance turns into the next one. The shares are random numbers, and model no real plant. As in the matrices of process simulators, the equations are listed in no relation to the unknowns, and all have their own units.",
    formulas: [String.raw`A = P\,D_1\,(I - T)\,D_2, \qquad T \ge 0, \quad \textstyle\sum_i T_{ij} \le 0.99`],
    fails:
      "The permutation P scatters the eigenvalues all round zero, and leaves zeros on the diagonal. GMRES needs about n steps, and ILU(0) a matching.",
    cost: "At most 5 entries a column.",
    sources: ["I. S. Duff and J. Koster, On algorithms for permuting large entries to the diagonal of a sparse matrix"],
  },

  *create({ vessels, decades }) {
    const [n, next] = [SUBSTANCES * vessels, uniform(1)];
    const unit = (): number => pow(10, Math.round(decades * (2 * next() - 1)));
    const rowOf = sortedBy(randomArray(n, next));
    const rowUnits = randomArray(n, unit);
    let [back, converted] = [0, 0];
    // Column j says where outflow j goes.
    const columns = yield* buildCsr({ rows: n, cols: n, room: 5 * n }, (column, j) => {
      const [vessel, substance] = [Math.floor(j / SUBSTANCES), j % SUBSTANCES];
      if (substance === 0) [back, converted] = [Math.max(0, vessel - 1 - Math.floor(REACH * next())), next() / 2];
      const [own, recycled] = [unit(), 0.1 + next() / 2];
      const add = (balance: number, share: number): void => column.add(rowOf[balance], share * own * rowUnits[balance]);
      function send(to: number, share: number): void {
        add(SUBSTANCES * to + substance, -share * (1 - PURGE) * (1 - converted));
        add(SUBSTANCES * to + ((substance + 1) % SUBSTANCES), -share * (1 - PURGE) * converted);
      }
      add(j, 1);
      if (vessel + 1 < vessels) send(vessel + 1, 1 - recycled);
      if (vessel > 0) send(back, recycled);
    });
    return { matrix: yield* adjointOf(columns) };
  },
});
