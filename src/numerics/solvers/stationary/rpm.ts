import type { Trace } from "../../core/descriptor.ts";
import type { Trouble } from "../../core/iteration.ts";
import type { Spec } from "../../core/parameters.ts";
import { defineSolver } from "../../core/solver.ts";
import { closedFormOf } from "../../core/spectra/exact.ts";
import type { Preconditioned } from "../../core/system.ts";
import { formatCount, plural } from "../../format.ts";
import type { Space, Vector } from "../../linalg/space.ts";
import type { Values } from "../../linalg/values.ts";
import { Stopwatch } from "../../stopwatch.ts";
import type { Task } from "../../task.ts";
import { exactDirections, fillRandomly, orthonormalise } from "../../toolkit/deflation/blocks.ts";
import { COUPLINGS, Iterate } from "../../toolkit/deflation/iterate.ts";
import { deflated, exactlyDominant, iterationValues, MOST_DEFLATED } from "../../toolkit/deflation/iteration-matrix.ts";
import { blockSearch, guardedSearch, windowSearch } from "../../toolkit/deflation/searches.ts";
import { Splitting } from "../../toolkit/deflation/splitting.ts";
import { requireRoom, Subspace } from "../../toolkit/deflation/subspace.ts";
import { deflate, SEED } from "../../toolkit/parameters.ts";
import { RPM_SOURCES } from "../../toolkit/trials.ts";

const count = { kind: "number", integer: true, min: 1, max: MOST_DEFLATED, slider: [1, 16], rare: true } as const;
const SEARCHES = { guarded: guardedSearch, window: windowSearch, block: blockSearch };
const from =
  (...sources: string[]) =>
  (values: Spec): boolean =>
    sources.includes(values.subspace as string);
const isSearching = from(...Object.keys(SEARCHES));

/** Up to this many unknowns, it is worth computing every eigenvalue before the first step. */
const QUICK = 128;

const SUBSPACE_ERROR: Trace = {
  id: "subspace-error",
  name: "Subspace error",
  axis: "‖HZ − ZZᴴHZ‖",
  meaning: "A dot each time that Z grows. For an invariant subspace of H it is 0.",
  reportedBy: "RPM, once it deflates",
  range: "logarithmic",
};

const APART =
  "RPM treats a subspace apart from the rest, so its residual is no polynomial in one matrix. Look at the panel “Iteration matrix”.";

const SINGULAR: Trouble = {
  status: "breakdown",
  message: "The small system on Z is singular: H has the Ritz value 1 there.",
};

/** The recursive projection method: x += M⁻¹(b − Ax), with a direct solve on the subspace where that is slowest. */
export const rpm = defineSolver({
  id: "rpm",
  name: "RPM",
  family: "Splittings",
  summary: "Recursive projection: iterates on any splitting, and solves directly for its slowest modes.",
  needs: {},
  parameters: {
    deflate,
    subspace: {
      kind: "choice",
      label: "Subspace Z",
      help: "Window and block are the paper's, and take their directions on trust. The guarded search tests them first.",
      options: { guarded: "Guarded", exact: "Exact", window: "Window", block: "Block" },
      default: "guarded",
    },
    every: {
      kind: "number",
      label: "Grow Z every",
      help: "The steps between two attempts to add to Z.",
      integer: true,
      min: 1,
      max: 10_000,
      slider: [1, 40],
      default: 2,
      applies: isSearching,
    },
    coupling: {
      kind: "choice",
      label: "Coupling",
      help: "Gauss–Seidel solves on Z first, its reverse last, and Jacobi does both parts from the old values. With an exact Z they are equally fast.",
      options: COUPLINGS,
      default: "reverse-gauss-seidel",
      rare: true,
    },
    add: { ...count, label: "Add at a time", default: 2, applies: isSearching },
    block: { ...count, label: "Block size", default: 8, applies: from("guarded", "block") },
    window: { ...count, label: "Window", default: 2, applies: from("window") },
    guard: {
      kind: "number",
      label: "Guard τ",
      help: "How far from invariant a direction may be, against the distance of its eigenvalue from 1.",
      min: 0,
      max: 1e6,
      slider: [1e-4, 10],
      logarithmic: true,
      default: 0.1,
      rare: true,
      applies: from("guarded"),
    },
    spoil: {
      kind: "number",
      label: "Spoil Z by",
      help: "Adds random numbers up to this size to the entries of Z. The couplings then differ.",
      min: 0,
      max: 1e6,
      slider: [0, 0.1],
      default: 0,
      rare: true,
      applies: from("exact"),
    },
    seed: { ...SEED, applies: from("guarded", "block", "exact") },
  },
  presets: [
    {
      name: "RPM as printed",
      summary: "A block of four that adds to Z at every step, before its directions have settled.",
      values: { subspace: "block", block: 4, every: 1 },
    },
  ],
  about: {
    idea: "The run's preconditioner, by default Jacobi, is a splitting A = M − N, whose iteration multiplies the error by H = M⁻¹N. A few large eigenvalues of H make that slow, or make it diverge. The recursive projection method gathers their invariant subspace in r orthonormal columns Z, solves an r × r system there, and iterates only on the rest. With an exact Z the rate falls to the modulus of eigenvalue r + 1, whatever the coupling. With any other, the two Gauss–Seidel couplings share a rate, and Jacobi has another.",
    formulas: [
      String.raw`x = Zu + q, \qquad Q = I - ZZ^H, \qquad W = I - Z^H H Z, \qquad c = M^{-1}b`,
      String.raw`q \leftarrow Q\,(c + Hq + HZu), \qquad u \leftarrow W^{-1} Z^H (c + Hq)`,
      String.raw`E = QHZZ^H, \qquad B = QHQ, \qquad C = ZW^{-1}Z^H HQ`,
      String.raw`J_{\text{Jacobi}} = \begin{pmatrix} 0 & C \\ E & B \end{pmatrix}, \quad J_{\text{GS}} = \begin{pmatrix} 0 & C \\ 0 & EC + B \end{pmatrix}, \quad J_{\text{reverse}} = \begin{pmatrix} CE & CB \\ E & B \end{pmatrix}`,
    ],
    fails:
      "It diverges if more than r eigenvalues lie outside the unit circle. The window and the block never revise a direction, so one that is taken too early wastes its place in Z, or does harm. The guarded search waits, and may still lose the race against dozens of growing modes.",
    cost: "One product with A, one application of M⁻¹, 2r inner products and 4r updates. Until Z is full, each vector of a block takes a product and an M⁻¹ too.",
    sources: [
      ...RPM_SOURCES,
      "K. Burrage, J. Erhel, B. Pohl and A. Williams, A deflation technique for linear systems of equations",
    ],
    trial: {
      problem: { id: "poisson", grid: [10, 10] },
      runs: [0, 2, 8].map((r) => ({ solver: { id: "rpm", deflate: r }, preconditioner: { id: "line-jacobi" } })),
      view: { panels: ["convergence", "iteration-matrix"], run: 2, convergence: { bounds: ["deflated-rate"] } },
    },
  },
  theory: ({ deflate: count, subspace }) => ({
    rule: "deflates",
    count,
    isExact: subspace === "exact",
    polynomialIn: count > 0 ? { none: APART } : "A",
  }),
  traces: [SUBSPACE_ERROR],
  label: ({ deflate: r, subspace, coupling }) =>
    `RPM, r = ${r}${r > 0 ? `, ${subspace}` : ""}${coupling === "reverse-gauss-seidel" ? "" : `, ${COUPLINGS[coupling]} coupling`}`,
  // With M = I the iteration would diverge or crawl, as the units of A decide.
  preconditioning: { takes: "any", fallback: { id: "jacobi" } },
  caveat: ({ subspace }) =>
    `Z must hold every eigenvalue of H outside the unit circle${subspace === "window" || subspace === "block" ? ", and this search takes directions on trust" : ""}.`,

  *prepare(values, preconditioned) {
    const known = yield* eigenvaluesOfH(preconditioned, values.subspace === "exact" && values.deflate > 0);
    if (!known) return {};
    const { places, rate, outside } = deflated(known, values.deflate);
    const warning = `H has ${plural(outside, "eigenvalue")} on or outside the unit circle, and Z has room for ${formatCount(places.size)}.`;
    return {
      figures: Number.isFinite(rate) ? { rate, unstable: outside } : undefined,
      notes: outside > places.size ? [warning] : [],
    };
  },

  *iterate({ space, A, M, b, x, r, sign, preconditioned, trace }, values) {
    const { subspace: source, coupling, deflate: most } = values;
    const width = source === "window" ? values.window : values.block;
    if (most > 0) requireRoom(space, most, source === "block" ? 7 * width : 2 * width);
    const [H, subspace] = [new Splitting(space, A, M.apply, sign * M.sign), new Subspace(space)];
    const iterate = new Iterate(H, subspace, coupling, b, x);
    iterate.start(r);
    const search = most > 0 && source !== "exact" && SEARCHES[source](H, subspace, iterate, { ...values, width });
    if (most > 0 && source === "exact")
      subspace.Z.push(...(yield* spoilt(space, yield* exactDirections(space, preconditioned!, most), values)));
    for (let k = 1; ; k++) {
      if (subspace.hasGrown) {
        if (!(yield* subspace.factor(H))) return yield SINGULAR;
        trace?.(SUBSPACE_ERROR, yield* space.aside(subspace.error(r)));
        iterate.split();
      }
      yield* iterate.step();
      yield { residualNorm: iterate.residual(r) };
      if (search && subspace.Z.length < most) yield* search(k);
    }
  },
});

/** If they are needed anyway, or come cheaply. Then they are for the reader, and no cost of the method. */
function* eigenvaluesOfH(preconditioned: Preconditioned, isNeeded: boolean): Task<Values | undefined> {
  const { system, plan } = preconditioned;
  const spectrum = isNeeded ? undefined : yield* closedFormOf(preconditioned);
  if (spectrum) return iterationValues(spectrum.values, system.facts.sign * plan.sign);
  const isQuick = system.problem.matrix.rows <= QUICK && plan.form !== "changing";
  if (!isNeeded) return isQuick ? (yield* new Stopwatch().apart(exactlyDominant(preconditioned))).values : undefined;
  preconditioned.uncounted.add("exact eigenvectors");
  return (yield* exactlyDominant(preconditioned)).values;
}

function* spoilt(space: Space, Z: Vector[], { spoil, seed }: { spoil: number; seed: number }): Task<Vector[]> {
  if (spoil === 0) return Z;
  const errors = Z.map(() => space.scratch());
  fillRandomly(space, errors, seed);
  Z.forEach((z, j) => space.axpy(spoil, errors[j], z));
  return yield* orthonormalise(space, Z);
}
