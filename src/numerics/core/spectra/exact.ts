import { Refusal } from "../../errors.ts";
import { formatCount } from "../../format.ts";
import type { Interval, Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import type { Preconditioned } from "../system.ts";
import { DENSE_LIMITS, denseSpectrum } from "./dense-spectrum.ts";
import type { Spectrum } from "./spectrum.ts";

export function closedFormOf({ system, plan }: Preconditioned): Task<Spectrum | undefined> {
  const image = plan.known?.image;
  return system.once("closed form", function* () {
    const known = image && (yield* system.closedForm());
    if (!known) return undefined;
    const values = yield* image(known.values);
    return { source: "closed-form", isNormal: system.facts.isNormal, values, project: known.project };
  });
}

/** Bounds on the real parts that need no iteration, if the preconditioner has any. */
export function* enclosureOf({ system, plan: { known } }: Preconditioned): Task<Interval | undefined> {
  return known?.enclosure && (yield* system.once("enclosure", known.enclosure));
}

/** Every eigenvalue, if there is a formula or the matrix is small enough. */
export function* exactSpectrum(preconditioned: Preconditioned): Task<Spectrum | undefined> {
  const { system, plan } = preconditioned;
  if (plan.form === "changing") return undefined;
  const spectrum =
    (yield* closedFormOf(preconditioned)) ?? (yield* system.once("dense", () => denseSpectrum(system, plan)));
  if (spectrum && spectrum.source !== "closed-form") preconditioned.uncounted.add("exact eigenvalues");
  return spectrum;
}

/** For a method that cannot do without them. */
export function* allEigenvalues(preconditioned: Preconditioned): Task<Values> {
  const spectrum = yield* exactSpectrum(preconditioned);
  if (spectrum) return spectrum.values;
  if (preconditioned.plan.form === "changing")
    throw new Refusal("A preconditioner that changes has no exact eigenvalues.");
  // The higher limit needs a definite M too, and a smaller matrix that gets here has none.
  const isPastBoth = preconditioned.isHermitian && preconditioned.system.matrix.rows > DENSE_LIMITS.hermitian;
  const limit = formatCount(DENSE_LIMITS[isPastBoth ? "hermitian" : "general"]);
  throw new Refusal(`“Exact” needs every eigenvalue, and they are computed only up to ${limit} unknowns.`);
}
