import { likeMatrix } from "../../core/plan.ts";
import { definePreconditioner } from "../../core/preconditioner.ts";
import { Refusal } from "../../errors.ts";
import { formatNumber } from "../../format.ts";
import { LIMITS } from "../../limits.ts";
import { complex, mul } from "../../linalg/complex.ts";
import { factorBanded } from "../../linalg/dense/banded.ts";
import { largestEigenvalue } from "../../linalg/dense/largest-eigenvalue.ts";
import type { Lu } from "../../linalg/dense/lu.ts";
import { adjointOf, multiply, positionOf, type Csr } from "../../linalg/sparse/csr.ts";
import { keepEntries } from "../../linalg/sparse/submatrix.ts";
import { normOf, put, times, valueAt, type Values } from "../../linalg/values.ts";
import { Stopwatch } from "../../stopwatch.ts";
import { finish, type Task } from "../../task.ts";
import { bandedMap, keepFactors } from "../banded-solve.ts";

/** The convergence test takes some dozens of solves, so it is made only for factors of up to this many entries. */
const MOST_TESTED = 60_000;

export const banded = definePreconditioner({
  id: "banded",
  name: "Band",
  family: "Splittings",
  summary: "Solves exactly with the entries near the diagonal. The ordering decides what they are.",
  parameters: {
    width: {
      kind: "number",
      label: "Band width w",
      help: "M keeps the entries with |i − j| ≤ w. 0 is Jacobi.",
      integer: true,
      min: 0,
      max: LIMITS.unknowns,
      slider: [0, 40],
      default: 1,
    },
    shift: {
      kind: "number",
      label: "Shift",
      help: "This share of the diagonal is added to M.",
      min: 0,
      max: 1e6,
      slider: [0, 1],
      default: 0,
      rare: true,
      safer: (value) => [value + 0.1],
    },
  },
  about: {
    idea: "Split A into a band M around the diagonal and the rest, and solve with the band by elimination. What counts is how much of A's weight the band holds, and that depends on the order of the unknowns. The Fiedler vector of the matrix's graph gives an order in which heavy entries lie near the diagonal: see Ordering, under the problem.",
    formulas: [
      String.raw`A = M - N, \qquad m_{ij} = a_{ij} \text{ if } |i - j| \le w`,
      String.raw`\sigma_{\min}(M) > \|N\|_2 \;\Longrightarrow\; \rho(M^{-1}N) < 1`,
    ],
    fails: "The band of a regular matrix can be singular, and that of a definite one indefinite.",
    cost: "About 4nw² flops once, with row exchanges, and then 6nw for each solve.",
    sources: ["D. M. Imberti, Methods for Increasing Domains of Convergence in Iterative Linear System Solvers"],
    trial: {
      problem: { id: "weighted-grid", grid: [30, 20], ordering: "fiedler" },
      runs: [{ solver: { id: "gmres" } }, { solver: { id: "gmres" }, preconditioner: { id: "banded", width: 10 } }],
      view: { panels: ["pattern", "convergence", "spectrum"] },
    },
  },
  label: ({ width, shift }) => `Band, w = ${width}${shift ? `, shift ${formatNumber(shift)}` : ""}`,

  *setUp({ width, shift }, system) {
    const [A, { facts }] = [system.problem.matrix, system];
    const M = system.keep(yield* keepEntries(A, (i, j) => Math.abs(i - j) <= width));
    const N = yield* keepEntries(A, (i, j) => Math.abs(i - j) > width);
    for (let i = 0; shift > 0 && i < M.rows; i++) {
      const at = positionOf(M, i, i);
      if (at >= 0) put(M, at, mul(1 + shift, valueAt(M, at)));
    }
    const factors = keepFactors(yield* factorBand(M), system);
    const adjoint = system.lazily(function* () {
      return facts.isHermitian ? factors : yield* factorBand(yield* adjointOf(M));
    });
    const outside = normOf(N) / facts.frobeniusNorm;
    const isTested = !shift && outside > 0 && factors.entries <= MOST_TESTED;
    // The test is for the reader, and no cost of the method.
    const test = isTested
      ? yield* new Stopwatch().apart(convergenceTest(factors, adjoint, N, facts.frobeniusNorm))
      : undefined;
    return {
      ...likeMatrix(facts),
      report: { band: width, figures: { outside, ...test } },
      bind: (space) => bandedMap(factors, space),
      *bindAdjoint(space) {
        return bandedMap(yield* adjoint(), space);
      },
    };
  },
});

function* factorBand(M: Csr): Task<Lu> {
  try {
    return yield* factorBanded(M, complex(0));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(`The band cannot be factored. ${error.message}`);
  }
}

interface ConvergenceTest {
  readonly sigmaMin: number;
  readonly normOutside: number;
}

/** σ_min(M) and ‖N‖₂. Both are found for A in units of `unit`, so that their squares stay in range. */
function* convergenceTest(M: Lu, adjoint: () => Task<Lu>, N: Csr, unit: number): Task<ConvergenceTest> {
  const MH = yield* adjoint();
  function solve(factors: Lu, v: Values): Values {
    const x = times(unit, v);
    finish(factors.solve(x, x));
    return x;
  }
  const product = (v: Values, isAdjoint: boolean): Values => times(1 / unit, finish(multiply(N, v, isAdjoint)));
  function largestOf(map: (v: Values) => Values): Task<number> {
    const n = N.rows;
    function apply(x: Float64Array, out: Float64Array): void {
      const { re, im } = map({ re: x.subarray(0, n), im: N.im && x.subarray(n) });
      out.set(re);
      if (im) out.set(im, n);
    }
    return largestEigenvalue({ length: N.im ? 2 * n : n, flops: 8 * M.entries, apply }, 1e-3);
  }
  return {
    sigmaMin: unit / Math.sqrt(yield* largestOf((v) => solve(MH, solve(M, v)))),
    normOutside: unit * Math.sqrt(yield* largestOf((v) => product(product(v, false), true))),
  };
}
