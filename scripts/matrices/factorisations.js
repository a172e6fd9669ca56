// Incomplete factors of some Harwell-Boeing and SPARSKIT matrices, against values that were computed independently.
// All runs have the default b, x0 and tolerance, and GMRES is full.
import { compare, compareWithin, lab, nameOf, withLoaded } from "./lab.js";

const MATCHED_ILUT = { id: "ilut", balance: "matching" };

/** `pivot` is the last one, `residuals` are those of steps 1 and 2, and `fill` is a range. Entries may be off by 1%. */
// prettier-ignore
const REFERENCE = {
  sherman1: [["cg", { id: "ict" }, { entries: 11054, pivot: -0.1428865, residuals: [0.0292393, 0.00637949], steps: 6 }]],
  bcsstk13: [["cg", { id: "ict", relativeShift: "auto" }, { alpha: 0.001, entries: 148087, pivot: 935786, residuals: [7.81892, 1.67519], steps: 36 }]],
  orsreg_1: [["gmres", { id: "ilut", balance: "equilibrate" }, { entries: 11718, pivot: -0.006907475, residuals: [0.166472, 0.0918632], steps: 19 }]],
  e05r0500: [["gmres", { id: "ilut", pivot: 0.1 }, { entries: 19634, pivot: -0.001188468, residuals: [0.999504, 0.999402], steps: 18 }]],
  e20r0000: [["minres", { id: "jacobi", absolute: true }, { residuals: [0.834139, 1.5229], steps: 662 }]],
  bcsstk14: [
    ["cg", { id: "ic" }, { refusedIn: 595 }],
    ["cg", { id: "ic", relativeShift: "auto" }, { alpha: 0.008, steps: 86 }],
  ],
  west0479: [
    ["gmres", undefined, { steps: 479 }],
    ["gmres", { id: "ilu" }, { refusedIn: 1 }],
    ["gmres", { id: "ilu", relativeShift: "auto" }, { refusedIn: 1 }],
    ["gmres", { id: "ilu", reorder: "minimum-degree" }, { refusedIn: "any" }],
    ["gmres", { id: "ilu", balance: "matching" }, { steps: 45 }],
    ["gmres", MATCHED_ILUT, { steps: 5, fill: [3.45, 3.55] }],
    ["gmres", { ...MATCHED_ILUT, reorder: "minimum-degree" }, { steps: 5, fill: [1.55, 1.85] }],
  ],
};

const sumOf = (numbers) => numbers.reduce((sum, each) => sum + each, 0);

/**
 * With factors (I + L) D (I + U), M⁻¹eₙ is (I + U)⁻¹eₙ / dₙ, but for the scales of a balance and the exchanges of
 * columns. A sum does not see the exchanges.
 */
function* lastPivotOf({ system, plan }, { balance = "none" }) {
  const [A, { upper }] = [system.problem.matrix, plan.report.factor];
  const last = lab.unitVector(A.rows, A.rows - 1);
  const solved = yield* system.lend(false, function* (space, operator) {
    const z = space.vector();
    yield* plan.bind(space, operator)(space.vectorOf(last), z);
    return space.read(z).re;
  });
  const scales = balance === "none" ? undefined : yield* lab.balanceOf(A, balance);
  const w = last.re.slice();
  for (let i = A.rows - 2; i >= 0; i--) w[i] = -lab.rowTimes(upper, i, w);
  return sumOf(w) / sumOf(solved.map((z, j) => (scales ? z / scales.columnScale[j] / scales.rowScale.at(-1) : z)));
}

function checkRun(problem, host, [solver, preconditioner, expected]) {
  const { entries, pivot, residuals = [], steps, alpha, fill, refusedIn } = expected;
  const result = lab.run({ version: 1, problem, runs: [{ solver: { id: solver }, preconditioner }] }, host);
  const { label, status, message, iterations, figures, residuals: found } = result.runs[0];
  if (status !== (refusedIn ? "refused" : "converged")) throw new Error(`${label} has ended ${status}. ${message}`);
  if (refusedIn) {
    const row = Number(/in row (\d+)/.exec(message)?.[1]);
    return compare(`${label}, refused in row`, row, refusedIn === "any" ? undefined : refusedIn, 0);
  }
  compare(`${label}, relative shift`, figures?.relativeShift, alpha, 0);
  compare(`${label}, entries`, figures?.fill * result.problem.nonzeros, entries, 0.01 * entries);
  if (fill) compareWithin(`${label}, fill`, figures.fill, [0.99 * fill[0], 1.01 * fill[1]]);
  if (pivot) {
    const spec = lab.readRun({ solver: { id: solver }, preconditioner }).preconditioner;
    const own = withLoaded(problem, host, ({ system }) => system.with(spec, (set) => lastPivotOf(set, spec)));
    compare(`${label}, last pivot`, own, pivot, 1e-4 * Math.abs(pivot));
  }
  residuals.forEach((value, k) => compare(`${label}, residual ${k + 1}`, found[k + 1], value, 1e-4 * value));
  compare(`${label}, steps`, iterations, steps, steps > 50 ? 0.05 * steps : 1);
}

function* checkWestsBalance({ problem: { matrix: A } }) {
  const near = (what, found, expected) => compare(what, found, expected, 1e-7 * Math.abs(expected));
  const normAfter = ({ rowScale, columnScale }) =>
    lab.normOf(
      lab.weighted(
        lab.withRowsWeighted(A, rowScale),
        Float64Array.from(A.column, (j) => columnScale[j]),
      ),
    );
  const matched = yield* lab.balanceOf(A, "matching");
  const entries = Array.from(matched.rowOf, (i, j) => Math.abs(A.re[lab.positionOf(A, i, j)]));
  compare("Zeros on the diagonal", (yield* lab.diagonalOf(A)).re.filter((entry) => entry === 0).length, 471, 0);
  near("Σ ln |a| over the matching", sumOf(entries.map(Math.log)), 325.66424);
  near("Σ ln r", sumOf(matched.rowScale.map(Math.log)), -2456.2902);
  near("The Frobenius norm after a matching", normAfter(matched), 32.845007);
  near("The Frobenius norm after equilibration", normAfter(yield* lab.balanceOf(A, "equilibrate")), 30.162619);
}

export function checkFactorisations(problem, host) {
  const name = nameOf(problem);
  if (name === "west0479") withLoaded(problem, host, checkWestsBalance);
  if (Object.hasOwn(REFERENCE, name)) for (const row of REFERENCE[name]) checkRun(problem, host, row);
}
