// Which bounds hold for a run, and what they promise it.
import type { MatrixClass } from "../../numerics/core/descriptor.ts";
import type { Solved } from "../../numerics/core/driver/request.ts";
import type { Measure } from "../../numerics/core/measures.ts";
import type { Spec } from "../../numerics/core/parameters.ts";
import type { Sign } from "../../numerics/linalg/sparse/facts.ts";
import { extent, normOf, type Interval, type Values } from "../../numerics/linalg/values.ts";
import { degreeOf } from "../../numerics/polynomials/polynomial.ts";
import type { Bound, BoundDescriptor, BoundInput } from "../../numerics/theory/bounds/bound.ts";
import { minimisedMeasures, onMatrices, type RunTraits } from "../../numerics/theory/bounds/premises.ts";
import type { Edges } from "../../numerics/theory/non-normal/field-of-values.ts";
import { isGivenByRoots } from "../by-roots.ts";
import { isSame } from "../experiment.ts";
import type { Run } from "../run-spec.ts";
import type { RunDesign } from "../running/design.ts";
import type { SpectrumSummary } from "../running/spectra.ts";
import { largestResidual } from "./excited.ts";
import { predictedRate } from "./stationary.ts";

/** A run, with what has been computed of it. */
export interface KnownRun extends Run {
  readonly design?: RunDesign;
  readonly solved?: Pick<Solved, "history">;
  /** Of the matrix that its polynomials are in: A, or M⁻¹A. */
  readonly spectrum?: SpectrumSummary;
  /** The eigenvalues of the preconditioned matrix, in the order of `spectrum`. */
  readonly image?: Values;
}

/** The curve that a bound is set against, and what the bound `asks` for. */
export interface Setting {
  readonly measure: Measure;
  readonly curve: readonly number[];
  readonly tolerance: number;
  /** That of A. */
  readonly sign: Sign;
  /** The runs of the same experiment. Of two that would serve a bound, the first does. */
  readonly runs: readonly KnownRun[];
  readonly onInterval?: Values;
  /** The Ritz values at one step. */
  readonly ritz?: { readonly step: number; readonly values: Values };
  readonly edges?: Edges | string;
}

function membersOf({ outermost, preconditioner }: Run): Spec[] | undefined {
  return outermost?.members?.(preconditioner as never);
}

export function traitsOf(run: Run, { traits: M, isHermitian, commutes, regions, figures }: RunDesign): RunTraits {
  return {
    isHermitian,
    theory: run.theory(M),
    needs: run.solver.needs,
    sweeps: Number(run.spec.solver.sweeps ?? 0),
    M: {
      ...M,
      commutes,
      isPolynomial: run.hasPolynomial,
      isRational: run.outermost?.shape === "rational",
      hasInterval: regions.preconditioner?.interval !== undefined,
      takesTurns: membersOf(run) !== undefined,
    },
    figures,
  };
}

/** The measures in which a bound holds for a run: none, if its premise fails. */
export function measuresFor(bound: BoundDescriptor, run: KnownRun): readonly Measure[] {
  const traits = run.design && traitsOf(run, run.design);
  return traits && bound.applies(traits) ? (bound.measures ?? minimisedMeasures(traits)) : [];
}

export function isOffered(
  { suits = onMatrices("definite") }: BoundDescriptor,
  run: KnownRun,
  matrixClass: MatrixClass | undefined,
): boolean {
  return run.design !== undefined && suits({ ...traitsOf(run, run.design), matrixClass });
}

/** The interval of a run's polynomial, if it holds the whole spectrum of a normal matrix. */
export function enclosingInterval({ design, spectrum }: KnownRun): Interval | undefined {
  const interval = design?.regions.preconditioner?.interval;
  if (!interval || !decides(spectrum) || spectrum.values.im || interval[0] === interval[1]) return undefined;
  const [low, high] = extent(spectrum.values.re);
  const slack = 1e-12 * Math.max(-low, high);
  return low < interval[0] - slack || high > interval[1] + slack ? undefined : interval;
}

/** Only then do the eigenvalues bound what a polynomial does. */
function decides(spectrum: SpectrumSummary | undefined): spectrum is SpectrumSummary {
  return spectrum !== undefined && spectrum.isNormal && spectrum.source !== "ritz";
}

function placedByHand(base: Spec | undefined, runs: readonly KnownRun[]): BoundInput["byHand"] {
  const { design, spectrum, image } = runs.find((other) => isGivenByRoots(other) && isSame(other.base, base)) ?? {};
  if (!design?.polynomial || !decides(spectrum) || !image) return undefined;
  return { degree: degreeOf(design.polynomial) + 1, largest: largestResidual(spectrum, image) };
}

/** r = Ae, so an eigenvector with the share s of ‖r₀‖² has the error √s/λ, and the energy √(s/λ). */
function errorComponents(
  { shares, values }: SpectrumSummary,
  measure: Measure,
  fallen: number,
): Float64Array | undefined {
  const re = shares?.map((share, i) => Math.sqrt(share) / Math.abs(values.re[i]) ** (measure === "error" ? 1 : 0.5));
  const whole = re ? normOf({ re }) * fallen : NaN;
  return re?.map((size) => size / whole);
}

/** What follows from a run's spectrum. */
function spectralInput(run: KnownRun, traits: RunTraits, setting: Setting): Partial<BoundInput> {
  const [{ base, design, spectrum, image }, { measure, curve }] = [run, setting];
  // The spectrum of a fixed stand-in says nothing of the run, unless it is known how far from that its M strays.
  if (!spectrum || (run.isPicturedIndirectly && traits.figures.inexactness === undefined)) return {};
  return {
    eigenvalues: decides(spectrum) ? image : undefined,
    original: decides(spectrum) ? spectrum.values : undefined,
    spectrum: image && spectrum.isWhole && spectrum.source !== "ritz" ? { ...spectrum, values: image } : undefined,
    isWhole: spectrum.isWhole,
    byHand: placedByHand(base, setting.runs),
    rate: traits.theory.rule === "deflates" ? predictedRate(run, setting.sign) : undefined,
    components:
      measure === "error" && base ? undefined : errorComponents(spectrum, measure, curve[traits.sweeps] / curve[0]),
    guarantee:
      design?.guarantee && decides(spectrum) && !base
        ? { ...design.guarantee, eigenvalues: spectrum.values }
        : undefined,
  };
}

export interface Promised {
  /** In the steps and units of the run's curve; or why the bound says nothing. */
  readonly bound: Bound | string;
  readonly readOut?: string;
}

/** For a bound that applies to the run. Undefined until the run is through its sweeps. */
export function promiseOf(descriptor: BoundDescriptor, run: KnownRun, setting: Setting): Promised | undefined {
  const { curve, ritz, runs } = setting;
  const traits = run.design && traitsOf(run, run.design);
  if (!traits || curve.length <= traits.sweeps) return undefined;
  const [{ sweeps }, start] = [traits, curve[traits.sweeps]];
  const input: BoundInput = {
    ...traits,
    ...spectralInput(run, traits, setting),
    fallen: start / curve[0],
    tolerance: (setting.tolerance * curve[0]) / start,
    onInterval: setting.onInterval,
    edges: setting.edges,
    now: ritz && { step: ritz.step - sweeps, reached: curve[ritz.step] / start, ritz: ritz.values },
    members: membersOf(run)?.map(
      (member) => runs.find(({ spec }) => isSame(spec.preconditioner, member))?.solved?.history.residuals,
    ),
  };
  const bound = descriptor.curve(input);
  if (typeof bound === "string") return { bound };
  return {
    bound:
      typeof bound === "function"
        ? (step) => (step < sweeps ? NaN : start * bound(step - sweeps))
        : { steps: sweeps + bound.steps },
    readOut: descriptor.readOut?.(input),
  };
}
