import { max, median } from "d3-array";
import { CATALOGUE } from "../experiment/catalogue.ts";
import type { Bases } from "../experiment/running/basis.ts";
import type { Powers } from "../numerics/theory/powers.ts";
import type { SpectrumSummary } from "../experiment/running/spectra.ts";
import { eigenvalueRatio } from "../numerics/core/spectra/spectrum.ts";
import { extent, listOf, type Values } from "../numerics/linalg/values.ts";
import { degreeOf } from "../numerics/polynomials/polynomial.ts";
import { GAINS } from "../numerics/theory/bounds/field-of-values.ts";
import type { Edges } from "../numerics/theory/non-normal/field-of-values.ts";
import type { SolvedRun } from "../workers/handlers.ts";

/** What the lab has computed of one run. */
export interface RunFacts {
  readonly solved?: SolvedRun;
  /** Why it could not be solved. */
  readonly error?: string;
  readonly spectrum?: SpectrumSummary;
  /** The eigenvalues of the preconditioned matrix, in the order of `spectrum`. */
  readonly image?: Values;
  readonly edges?: Edges | string;
  readonly estimatedEdges?: Edges | string;
  readonly basis?: Bases | string;
  readonly powers?: Powers | string;
}

interface Definition {
  readonly name: string;
  /** What must be computed for it, besides the solve. */
  readonly needs?: "image" | "edges" | "estimatedEdges" | "basis" | "powers";
  /** Nothing, if the run has no such number. */
  readonly of: (run: RunFacts) => number | undefined;
}

/** What a run has spent says nothing unless it converged. */
function spent(name: string, of: (solved: SolvedRun) => number): Definition {
  return { name, of: ({ solved }) => (solved?.status === "converged" ? of(solved) : undefined) };
}

/** Ritz values are only a few of the eigenvalues. */
function spectral(name: string, of: (image: Values, counts: Float64Array) => number): Definition {
  return {
    name,
    needs: "image",
    of: ({ image, spectrum }) =>
      image && spectrum && spectrum.source !== "ritz" ? of(image, spectrum.counts) : undefined,
  };
}

const factorOf = (gain?: number): number | undefined => gain && Math.sqrt(1 - gain);

function ofField(
  name: string,
  which: "edges" | "estimatedEdges",
  of: (edges: Edges) => number | undefined,
): Definition {
  return { name, needs: which, of: ({ [which]: edges }) => (typeof edges === "object" ? of(edges) : undefined) };
}

/** For k the number of steps that the run took. */
function ofPowers(name: string, list: "angles" | "conditions"): Definition {
  return {
    name,
    needs: "powers",
    of: ({ solved, powers }) =>
      solved && typeof powers === "object" ? powers[list][solved.history.residuals.length - 1] : undefined,
  };
}

/** The numbers that a figure can quote and a goal can ask for. docs/teaching.md lists them. */
export const QUANTITIES: Readonly<Record<string, Definition>> = {
  iterations: spent("Iterations", ({ history }) => history.residuals.length - 1),
  products: spent("Products with A", ({ work }) => work.matvecs),
  innerProducts: spent("Inner products", ({ work }) => work.innerProducts),
  reductions: spent("Reductions", ({ work }) => work.reductions),
  passes: spent("Passes over A", ({ work }) => work.passes),
  solves: spent("Solves with M", ({ work }) => work.solves),
  flops: spent("Flops", ({ work }) => work.flops),
  totalFlops: spent("Flops with the set-up", ({ work, design }) => work.flops + design!.setup.flops),
  vectors: spent("Stored vectors", ({ work }) => work.vectors),
  ...Object.fromEntries(CATALOGUE.counters.map(({ id, name }) => [id, spent(name, ({ work }) => work[id])])),
  fitError: { name: "Error of the fit", of: ({ solved }) => solved?.design?.figures.fitError },
  innerSteps: spent("Inner steps", ({ inner }) => inner?.[0]?.iterations ?? 0),
  residual: { name: "True residual", of: ({ solved }) => solved?.trueResidual },
  error: { name: "Error", of: ({ solved }) => solved?.error },
  steps: { name: "Steps taken", of: ({ solved }) => solved && solved.history.residuals.length - 1 },
  band: { name: "Band width", of: ({ solved }) => solved?.design?.band },
  outside: { name: "Share outside the band", of: ({ solved }) => solved?.design?.figures.outside },
  fill: { name: "Fill", of: ({ solved }) => solved?.design?.figures.fill },
  columnsLeft: { name: "Columns left", of: ({ solved }) => solved?.design?.figures.columnsLeft },
  levels: { name: "Levels", of: ({ solved }) => solved?.design?.figures.levels },
  complexity: { name: "Entries of all levels over A's", of: ({ solved }) => solved?.design?.figures.complexity },
  angle: {
    name: "Median restart angle",
    of: ({ solved }) => median(solved?.history.traces["restart-angle"]?.values ?? []),
  },
  drift: { name: "Drift at the last step", of: ({ solved }) => solved?.history.traces.drift?.values.at(-1) },
  xi: { name: "Gain ξ", of: ({ solved }) => solved?.design?.figures.xi },
  indicator: { name: "Stability indicator", of: ({ solved }) => solved?.design?.figures.indicator },
  rate: { name: "Predicted rate", of: ({ solved }) => solved?.design?.figures.rate },
  unstable: { name: "Eigenvalues outside the circle", of: ({ solved }) => solved?.design?.figures.unstable },
  gain: { name: "‖R(A) b‖ / ‖b‖", of: ({ solved }) => solved?.gain },
  roots: { name: "Roots", of: ({ solved }) => solved?.design?.polynomial && degreeOf(solved.design.polynomial) + 1 },
  tau: ofField("τ", "edges", ({ tau }) => tau),
  tauInverse: ofField("τ̃", "edges", ({ tauInverse }) => tauInverse),
  fomTau: ofField("τ for FOM", "edges", ({ galerkin }) => galerkin?.tau),
  fomTauInverse: ofField("τ̃ for FOM", "edges", ({ galerkin }) => galerkin?.tauInverse),
  tauEstimate: ofField("Estimate of τ", "estimatedEdges", ({ tau }) => tau),
  tauInverseEstimate: ofField("Estimate of τ̃", "estimatedEdges", ({ tauInverse }) => tauInverse),
  starke: ofField("Starke's factor", "edges", (edges) => factorOf(GAINS.starke(edges))),
  elman: ofField("Elman's factor", "edges", (edges) => factorOf(GAINS.elman(edges))),
  loss: {
    name: "Loss of orthogonality",
    needs: "basis",
    of: ({ basis }) =>
      typeof basis === "object" && !basis.cutAt ? max(basis.cycles, ({ losses }) => losses.at(-1)) : undefined,
  },
  powerAngle: ofPowers("Angle between two powers", "angles"),
  powerCondition: ofPowers("Condition of the powers", "conditions"),
  kappa: spectral("κ", eigenvalueRatio),
  worst: spectral("Largest |R| at an eigenvalue", (image) =>
    listOf(image).reduce((most, { re, im }) => Math.max(most, Math.hypot(1 - re, im)), 0),
  ),
  lowest: spectral("Lowest eigenvalue", ({ re }) => extent(re)[0]),
  highest: spectral("Highest eigenvalue", ({ re }) => extent(re)[1]),
  tallest: spectral("Largest imaginary part", ({ im }) => (im ? extent(im)[1] : 0)),
  eigenvalues: spectral("Eigenvalues", (_, counts) => counts.reduce((sum, count) => sum + count, 0)),
  negatives: spectral("Negative eigenvalues", ({ re }, counts) =>
    re.reduce((sum, x, i) => sum + (x < 0 ? counts[i] : 0), 0),
  ),
};

/** A key of `QUANTITIES`. */
export type Quantity = string;
