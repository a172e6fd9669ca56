// A matrix is called definite or indefinite only where that is shown.
import { definitenessByEntries, type Definiteness } from "../../linalg/sparse/definiteness.ts";
import { extent, largestPart } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import type { System } from "../system.ts";
import { lanczosEstimate } from "./estimates.ts";
import { closedFormOf } from "./exact.ts";
import { LANCZOS_STEPS } from "./real-bounds.ts";
import { roundingIn, type Spectrum } from "./spectrum.ts";

type Found = Pick<Spectrum, "source" | "values">;

/** Ritz values lie between the ends of the spectrum, so they can show two signs but never one. */
function bySpectrum(spectrum: Found): Definiteness | undefined {
  const [[low, high], rounding] = [extent(spectrum.values.re), roundingIn(spectrum)];
  if (low < -rounding && high > rounding) return "indefinite";
  if (spectrum.source === "ritz" || largestPart(spectrum.values) === 0) return undefined;
  if (low > rounding || high < -rounding) return "definite";
  return spectrum.source === "closed-form" ? "semidefinite" : undefined;
}

/** Of a Hermitian A: what its entries show, its formula, and any eigenvalues or Ritz values of it that are at hand. */
export function definitenessOf(system: System, atHand?: Found): Task<Definiteness | undefined> {
  return system.with(undefined, function* (plain) {
    const { problem, facts } = plain.system;
    if (!facts.isHermitian) return undefined;
    const byEntries =
      problem.kind === "least-squares"
        ? "semidefinite"
        : yield* plain.system.once("definiteness", () => definitenessByEntries(problem.matrix));
    if (byEntries === "definite" || byEntries === "indefinite") return byEntries;
    const spectrum = atHand ?? (yield* closedFormOf(plain));
    const found = spectrum && bySpectrum(spectrum);
    return found === "definite" ? found : (byEntries ?? found);
  });
}

/** The same with a few steps of Lanczos, where the spectrum would take longer than the answer is worth. */
export function* roughDefiniteness(system: System): Task<Definiteness | undefined> {
  const known = yield* definitenessOf(system);
  const estimate = !known && (yield* system.with(undefined, (plain) => lanczosEstimate(plain, LANCZOS_STEPS)));
  return estimate ? bySpectrum({ source: "ritz", values: { re: estimate.values } }) : known;
}
