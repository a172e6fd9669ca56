// What may be said of a matrix, given how its eigenvalues were found.
import type { Recording } from "../../numerics/core/driver/replay.ts";
import { KINDS } from "../../numerics/core/kinds.ts";
import { commutes } from "../../numerics/core/plan.ts";
import { effectiveSide, type Side } from "../../numerics/core/sides.ts";
import { areEnough, eigenvalueRatio, roundingIn, SINGULAR } from "../../numerics/core/spectra/spectrum.ts";
import { formatCount, formatNumber, formatRate, round } from "../../numerics/format.ts";
import { extent, moduliOf, type Values } from "../../numerics/linalg/values.ts";
import type { Catalogue } from "../catalogue.ts";
import { preconditionerName } from "../labels.ts";
import type { Run } from "../run-spec.ts";
import type { SeenMatrix } from "../running/edges.ts";
import type { SpectrumSummary } from "../running/spectra.ts";
import type { ProblemSummary } from "../running/summary.ts";

/** An eigenvalue this much smaller than the largest may be a rounded zero. */
const INDISTINCT = 10 * SINGULAR;
/** Rows that differ this much in size can hide a regular matrix's small eigenvalues in the rounding of its large ones. */
const UNEVEN = 1e6;

/** From its entries, and its spectrum once that is known. It is called definite or indefinite only where that is shown. */
export function describeMatrix({ facts, rows, cols, kind }: ProblemSummary, spectrum?: SpectrumSummary): string {
  if (rows !== cols) return kind === "least-squares" ? "least squares" : "rectangular";
  if (!facts.isHermitian)
    return facts.isComplex ? "complex, not Hermitian" : `nonsymmetric${facts.isNormal ? ", normal" : ", not normal"}`;
  const symmetry = facts.isComplex ? "Hermitian" : "symmetric";
  if (!spectrum) return symmetry;
  const [{ definiteness, source }, sign] = [spectrum, facts.sign > 0 ? "positive" : "negative"];
  if (definiteness) return `${symmetry} ${definiteness === "indefinite" ? "" : `${sign} `}${definiteness}`;
  if (!facts.hasOneSign) return `${symmetry}, not definite`;
  if (source === "ritz") return `${symmetry}, ${sign} diagonal`;
  // It has every eigenvalue, and some cannot be told from zero.
  return `${symmetry}, ${facts.rowSpread >= UNEVEN ? "badly scaled" : `${sign} semidefinite up to rounding`}`;
}

/** The ends of the spectrum. Ritz values of a Hermitian matrix lie between those, and others may lie anywhere near. */
export function describeSpan({ kind, facts }: ProblemSummary, spectrum: SpectrumSummary): string {
  const { values, source, isSensitive, definiteness } = spectrum;
  const [[low, high], { matrix }] = [extent(values.re), KINDS[kind]];
  const of = matrix === "A" ? "" : `(${matrix})`;
  const rounding = source === "closed-form" ? 0 : roundingIn(spectrum);
  const isNoise = moduliOf(values)[0] < rounding;
  const end = (x: number, digits: number): string =>
    isNoise && Math.abs(x) < rounding ? "about 0" : formatNumber(x, digits);
  const span = `from ${end(low, 3)} to ${end(high, 4)}`;
  if (source === "ritz") {
    const missed = definiteness === "indefinite" && (low > 0 ? "negative" : high < 0 ? "positive" : undefined);
    const doubt = missed
      ? `they miss the ${missed} λ`
      : `λ${of} may ${facts.isHermitian ? "come far closer to 0" : "lie elsewhere"}`;
    return `Ritz values${values.im ? ", real parts," : ""} ${span}; ${doubt}`;
  }
  return `${values.im ? "Re λ" : "λ"}${of} ${span} (${isSensitive || isNoise ? "computed, blurred by rounding" : "exact"})`;
}

/** How many eigenvalues lie left of zero, if some do and others do not. */
export function describeNegatives({ rows }: ProblemSummary, spectrum: SpectrumSummary): string | undefined {
  const { negatives, values, source } = spectrum;
  if (!negatives || negatives === rows) return undefined;
  const isBlurred = source === "dense" && moduliOf(values)[0] < roundingIn(spectrum);
  return `${isBlurred ? "at least " : ""}${formatCount(negatives)} ${values.im ? "with Re λ < 0" : "negative"}`;
}

export interface Condition {
  readonly name: string;
  /** For a table: the number, and after a tab a second line on how little it knows. */
  readonly value: string;
  /** "κ = 4", for a heading over a caption that says the rest. */
  readonly equation: string;
}

/** Ritz values of a Hermitian matrix lie between the ends of its spectrum. Their images under a polynomial need not. */
function liesWithin({ source, isNormal, values }: SpectrumSummary, image: Values): boolean {
  return source === "ritz" && isNormal && !image.im && image === values;
}

/** κ, or for a matrix that is not normal the ratio that must not be called so. */
export function describeCondition(spectrum: SpectrumSummary, image: Values): Condition | undefined {
  const [[low, high], isRitz] = [extent(spectrum.values.re), spectrum.source === "ritz"];
  // In the gap round zero a Ritz value may lie anywhere.
  if (isRitz && ((low < 0 && high > 0) || spectrum.definiteness === "indefinite")) return undefined;
  const [name, ratio] = [spectrum.isNormal ? "κ" : "|λ| ratio", eigenvalueRatio(image)];
  const isRough = isRitz || spectrum.isSensitive || (!spectrum.isWhole && image !== spectrum.values);
  // Only a formula shows that an eigenvalue is zero, and not merely too small to tell.
  const isBeyond = ratio === Infinity && !(spectrum.source === "closed-form" && moduliOf(image)[0] === 0);
  const relation = isBeyond ? ">" : liesWithin(spectrum, image) ? "≥" : isRough ? "≈" : "=";
  const number = formatNumber(isBeyond ? 1 / INDISTINCT : ratio);
  const isConditional = relation === "≥" && !spectrum.definiteness;
  const remark =
    !isRitz || ratio === Infinity
      ? ""
      : isConditional
        ? "\tif A is definite"
        : relation === "≥" && !areEnough(spectrum.values)
          ? "\tmaybe far more"
          : "\tof Ritz values";
  return {
    name,
    value: `${relation === "=" ? "" : `${relation} `}${number}${remark}`,
    equation: `${name} ${relation} ${number}${isConditional ? " if definite" : ""}`,
  };
}

/** Where the eigenvalues in a picture come from, and how far they can be trusted. */
export function describeSources(spectra: readonly SpectrumSummary[]): string {
  const sources = new Set(spectra.map(({ source }) => source));
  const exact = [sources.has("closed-form") && "from a formula", sources.has("dense") && "computed"].filter(Boolean);
  if (spectra.some(({ isSensitive }) => isSensitive)) {
    const advice = sources.has("ritz") ? ". Crosses are Ritz values" : ", so do not trust the details";
    return `Computed eigenvalues. Rounding errors move them visibly${advice}.`;
  }
  if (!sources.has("ritz")) return `Exact eigenvalues, ${exact.join(" or ")}.`;
  const estimates = spectra.filter(({ source }) => source === "ritz");
  const doubt = !estimates.every(({ isNormal }) => isNormal)
    ? "may lie far from any eigenvalue"
    : estimates.every(({ values }) => areEnough(values))
      ? "are fewer than the eigenvalues"
      : "can miss the least |λ|: κ may be far larger";
  return `${exact.length > 0 ? "Exact, but for the crosses:" : "Crosses are"} Ritz values, which ${doubt}.`;
}

/** A spectral radius this close to 1 cannot be told from it. */
const MARGIN = 1e-12;

function paceOf(rate: number): string {
  if (rate > 1 + MARGIN) return "it diverges from almost every start";
  if (rate > 1 - MARGIN) return "some part of the error does not shrink";
  const steps = round(-1 / Math.log10(rate), 2);
  return steps < 1
    ? "a step gains more than a digit"
    : `a digit takes about ${formatNumber(steps)} ${steps === 1 ? "step" : "steps"}`;
}

/** What the largest modulus `rate` in an iteration matrix says of a run, beside the `deflated` largest ones. */
export function describeRate(
  run: Run & { readonly spectrum: SpectrumSummary; readonly image: Values },
  rate: number,
  deflated: number,
): string {
  const { spectrum, image, isPicturedIndirectly } = run;
  const [{ rule }, rho] = [run.theory(), formatRate(rate)];
  const isOwn = (rule === "stationary" || rule === "deflates") && !isPicturedIndirectly;
  const other = isOwn ? undefined : "The run is not this iteration, so ρ does not set its speed.";
  if (spectrum.source === "ritz") {
    const isBound = liesWithin(spectrum, image) && deflated === 0;
    const told = isBound ? `They show only that ρ ≥ ${rho}.` : "They do not tell the spectral radius ρ.";
    return `Crosses: Ritz values, not eigenvalues. ${other ?? told}`;
  }
  const dashed =
    deflated > 0
      ? `Grey: the ${formatCount(deflated)} that Z is to hold. Dashed: the largest of the rest`
      : "Dashed: the spectral radius";
  if (spectrum.isSensitive)
    return `${dashed}, as computed. ${other ?? "Rounding moves these eigenvalues, so it may be wrong."}`;
  const premise = deflated === 0 ? "In the long run" : rate < 1 ? "With an exact Z" : "Even with an exact Z";
  const relation = spectrum.isWhole || image === spectrum.values ? "=" : "≈";
  return `${dashed}, ρ ${relation} ${rho}. ${other ?? `${premise} ${paceOf(rate)}.`}`;
}

const NAMES: Record<Side, string> = {
  right: "AM⁻¹",
  left: "M⁻¹A",
  split: "M₁⁻¹AM₂⁻¹",
  "split-lu": "M₁⁻¹AM₂⁻¹",
  weighted: "M⁻¹A in the norm of M",
};

/** The matrix that a solver sees. Its recording tells which side the preconditioner could take. */
export function nameOfSeen(
  { preconditioner, side }: SeenMatrix,
  recording: Recording | undefined,
  catalogue: Catalogue,
): string {
  const traits = recording?.standIn;
  if (!preconditioner) return "A";
  const name = traits && commutes(traits) ? "p(A)A" : NAMES[traits ? effectiveSide(side, traits) : side];
  return `${name}, ${preconditionerName(preconditioner, catalogue)}`;
}

/** From the figures of a band preconditioner. Its two norms are estimates, so a near tie says nothing. */
export function describeBand({ outside, sigmaMin, normOutside }: Readonly<Record<string, number>>): string {
  const share = `The band M leaves out ${formatNumber(100 * outside)}% of the Frobenius norm of A.`;
  return sigmaMin > 1.01 * normOutside ? `${share} ‖M⁻¹‖‖A − M‖ < 1, so even its plain iteration converges.` : share;
}
