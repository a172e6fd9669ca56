import type { RunSpec, Spec } from "../../core/parameters.ts";
import { defineProblem, type ProblemPreset } from "../../core/problem-descriptor.ts";
import { randomArray, stream } from "../../linalg/random.ts";
import { SEED } from "../../toolkit/parameters.ts";
import { MATRICES } from "./gallery-matrices.ts";

type Name = keyof typeof MATRICES;

const [cg, gmres, cgnr, cgs] = ["cg", "gmres", "cgnr", "cgs"].map((id) => ({ solver: { id } }));
const THREE = [cgnr, gmres, cgs];

/** Its name, its size in the book, what it shows, and the runs that show it. */
const ENTRIES: Record<Name, readonly [string, number, string, readonly RunSpec[]]> = {
  "tb-35.1": ["A disc of eigenvalues", 200, "Radius ½ about 2: GMRES gains a factor 4 a step.", [gmres]],
  "tb-35.2": ["An arc round zero", 200, "The same disc, bent round the origin.", [gmres]],
  "tb-38.1": ["Random and sparse", 500, "More entries, slower CG, and at last an indefinite matrix.", [cg]],
  "tb-40.1": [
    "A growing diagonal",
    1000,
    "Jacobi's scaling more than halves the steps.",
    [cg, { ...cg, preconditioner: { id: "jacobi" } }],
  ],
  grcar: ["Grcar's matrix", 100, "Far from normal, with tame singular values.", [gmres, cgnr]],
  strakos: [
    "Strakoš's spectrum",
    48,
    "Rounding errors delay CG.",
    [cg, { solver: { id: "cg", reorthogonalise: true } }],
  ],
  "nrt-i": ["The identity", 40, "All methods win.", THREE],
  "nrt-r": ["A random matrix", 40, "All methods lose: they need n steps or more.", THREE],
  "nrt-c": ["A circular shift", 40, "CGNR wins: every singular value is 1.", THREE],
  "nrt-b1": ["Jordan blocks", 40, "CGNR loses: one eigenvalue, and singular values far apart.", THREE],
  "nrt-b-pm1": ["Eigenvalues ±1", 40, "GMRES wins: CGNR is slow, and CGS breaks down.", THREE],
  "nrt-d": ["A filled interval", 400, "CGS wins: on Chebyshev points its squared polynomial halves the steps.", THREE],
  "nrt-s": ["Quarter turns", 40, "CGS loses: A is skew-symmetric, so bᵀAb = 0.", THREE],
  "nrt-b-kappa": ["Two singular values", 400, "CGNR wins, with eigenvalues all over [1, κ].", THREE],
};

const IN_BLOCKS = /^nrt-(b|s)/;
const only = (names: RegExp) => (values: Spec) => names.test(values.name as string);

const presets = Object.entries(ENTRIES).map(([id, [name, , summary, runs]]): ProblemPreset => ({
  name,
  summary,
  values: { name: id },
  rhs: { id: "supplied" },
  stop: { tolerance: id.startsWith("nrt") ? 1e-10 : 1e-8 },
  runs,
  view: id.startsWith("tb-35") ? { spectrum: { as: "plane" } } : undefined,
}));

export const gallery = defineProblem({
  id: "gallery",
  name: "Textbook matrices",
  family: "Spectra and counterexamples",
  summary: "Trefethen and Bau's examples, Grcar's and Strakoš's, and eight on which no method always wins.",
  equation: "A x = b",
  parameters: {
    name: {
      kind: "choice",
      label: "Matrix",
      options: Object.fromEntries(Object.entries(ENTRIES).map(([id, [name]]) => [id, name])) as Record<Name, string>,
      default: "tb-35.1",
    },
    size: {
      kind: "number",
      label: "Unknowns",
      integer: true,
      min: 4,
      max: 1000,
      slider: [4, 1000],
      logarithmic: true,
      initial: 100,
      absent: "As in the book",
      rare: true,
    },
    seed: { ...SEED, applies: only(/^tb-3|^nrt-r/) },
    tau: {
      kind: "number",
      label: "Threshold τ",
      help: "Random entries of a larger modulus are dropped.",
      min: 0,
      max: 1,
      slider: [0, 0.25],
      default: 0.05,
      applies: only(/^tb-38/),
    },
    rho: {
      kind: "number",
      label: "Crowding ρ",
      help: "At 1 the eigenvalues are evenly spaced. Below, they crowd at the lower end.",
      above: 0,
      max: 1,
      slider: [0.4, 1],
      default: 0.8,
      applies: only(/^strakos/),
    },
  },
  presets,
  opening: { suits: "nonsymmetric", rhs: { id: "supplied" }, runs: [gmres] },
  about: {
    idea: "Small matrices from the textbooks, each made to show one thing. Four are examples 35.1, 35.2, 38.1 and 40.1 of Trefethen and Bau, with the lab's own random numbers. Eight are after Nachtigal, Reddy and Trefethen: CGNR goes by singular values, GMRES and CGS by eigenvalues, and each can beat the others.",
    formulas: [
      String.raw`\text{disc: } A = 2I + \frac{G}{2\sqrt n}, \qquad \text{Strakoš: } \lambda_k = 0.1 + 99.9\,\frac{k-1}{n-1}\,\rho^{\,n-k}`,
    ],
    fails: "The sizes and right-hand sides are the lab's, so its counts are near those of the books and not the same.",
    cost: "The random ones are dense. The others have up to five entries a row.",
    sources: [
      "L. N. Trefethen and D. Bau, Numerical Linear Algebra",
      "N. M. Nachtigal, S. C. Reddy and L. N. Trefethen, How fast are nonsymmetric matrix iterations?",
      "Z. Strakoš, On the real convergence rate of the conjugate gradient method",
    ],
  },

  check: ({ name, size }) =>
    IN_BLOCKS.test(name as string) && (size as number) % 2 === 1
      ? { field: "size", message: "this matrix is made of blocks of two, so its size must be even" }
      : undefined,

  *create({ name, size: n = ENTRIES[name][1], seed, tau, rho }) {
    const matrix = yield* MATRICES[name]({ n, seed, tau, rho });
    const b = /^nrt|^tb-38/.test(name) ? randomArray(n, stream(12_345)) : new Float64Array(n).fill(1);
    // With these signs bᵀAb = 0.
    return { matrix, rhs: { re: name === "nrt-b-pm1" ? b.map((_, i) => ([3, 5].includes(i % 8) ? -1 : 1)) : b } };
  },
});
