import { Refusal } from "../../errors.ts";
import { formatNumber } from "../../format.ts";
import { extent, listOf, valuesOf, type Interval } from "../../linalg/values.ts";
import { fitEllipse } from "../../polynomials/ellipse-fit.ts";
import type { Task } from "../../task.ts";
import { isShares, type ValueOfKind } from "../parameters.ts";
import type { Preconditioned } from "../system.ts";
import { estimateColumnNorm } from "./column-norm.ts";
import { enclosureOf } from "./exact.ts";
import { nonzeroEigenvalues, nonzeroRitzValues } from "./null-space.ts";
import { lanczosBounds, nonzeroBounds, RITZ_STEPS, withOuterMargin } from "./real-bounds.ts";
import { timesTop, topOf } from "./top.ts";

/**
 * Works out an interval from its source. For "auto", `choose` gets the near and the far end of the spectrum, with the
 * far one positive, and returns those of the interval. The near end is negative if the spectrum is indefinite.
 */
export function* resolveInterval(
  value: ValueOfKind["interval"],
  preconditioned: Preconditioned,
  choose: (bounds: Interval) => Interval = ([near, far]) => [Math.max(0, near), far],
): Task<Interval> {
  if (isShares(value)) return timesTop(value.shares, yield* topOf(preconditioned));
  if (typeof value !== "string") return value;
  if (value === "exact") return extent((yield* nonzeroEigenvalues(preconditioned)).re);
  if (value === "gershgorin") return yield* gershgorin(preconditioned);
  if (value === "column-norm") return yield* aroundOne(preconditioned);
  if (value === "lanczos") return (yield* lanczosBounds(preconditioned)) ?? (yield* ritzBounds(preconditioned));
  return onLongerSide((yield* nonzeroBounds(preconditioned)) ?? (yield* bestFoci(preconditioned)), choose);
}

/** Lets `choose` work on a spectrum that reaches furthest on the positive side, by mirroring one that does not. */
export function onLongerSide([low, high]: Interval, choose: (bounds: Interval) => Interval): Interval {
  if (high >= -low) return choose([low, high]);
  const [near, far] = choose([-high, -low]);
  return [-far, 0 - near];
}

/** One interval on each side of zero that has eigenvalues. */
export function* resolveIntervals(
  value: ValueOfKind["intervals"],
  preconditioned: Preconditioned,
): Task<readonly Interval[]> {
  if (typeof value !== "string") return value;
  if (value === "exact") {
    const { re } = yield* nonzeroEigenvalues(preconditioned);
    const sides = [re.filter((x) => x < 0), re.filter((x) => x >= 0)];
    return sides.filter((side) => side.length > 0).map(extent);
  }
  const [low, high] = (yield* nonzeroBounds(preconditioned)) ?? (yield* ritzBounds(preconditioned));
  if (low >= 0 || high <= 0) return [[low, high]];
  // Ritz values say nothing of the gap around zero, and the polynomial hardly depends on it.
  const gap = Math.min(-low / 3, high / 3, (high - low) / 160);
  return [
    [low, -gap],
    [gap, high],
  ];
}

function* ritzBounds(preconditioned: Preconditioned): Task<Interval> {
  return extent(withOuterMargin(yield* nonzeroRitzValues(preconditioned, RITZ_STEPS)).re);
}

/** For a complex spectrum, the interval between the foci of the best ellipse that has them on the real axis. */
function* bestFoci(preconditioned: Preconditioned): Task<Interval> {
  const points = withOuterMargin(yield* nonzeroRitzValues(preconditioned, RITZ_STEPS));
  const side = Math.sign(points.re[points.re.length - 1]);
  if (side === 0) return [0, 0];
  const { centre, semiAxes } = yield* fitEllipse(valuesOf(listOf(points).filter((z) => z.re * side > 0)), true);
  const [wide, tall] = semiAxes.map((axis) => axis / centre);
  // Foci that meet would leave one handle on top of the other.
  const focus = Math.abs(centre) * Math.max(0.1, Math.sqrt(Math.max(0, wide ** 2 - tall ** 2)));
  return [centre - focus, centre + focus];
}

/** The discs of a definite matrix often reach across zero, where it has no eigenvalue. */
function* gershgorin(preconditioned: Preconditioned): Task<Interval> {
  const enclosure = yield* enclosureOf(preconditioned);
  if (!enclosure) {
    throw new Refusal("Gershgorin's discs need the entries of M⁻¹A, which this preconditioner does not give.");
  }
  const [low, high] = enclosure;
  const bounds = low < 0 && high > 0 ? yield* nonzeroBounds(preconditioned) : undefined;
  if (low === -Infinity) return [Math.min(0, (bounds ?? (yield* ritzBounds(preconditioned)))[0]), high];
  return [bounds && bounds[0] > 0 ? 0 : low, bounds && bounds[1] < 0 ? 0 : high];
}

/** 1 ± ρ with ρ = ‖I − AM⁻¹‖₁, for a splitting that converges. The eigenvalues lie in that disc, but need not be real. */
function* aroundOne({ system, plan }: Preconditioned): Task<Interval> {
  const rho = yield* plan.known?.columnNorm?.() ?? estimateColumnNorm(system, plan);
  if (rho < 1 - 1e-12) return [1 - rho, 1 + rho];
  throw new Refusal(`The column norm ‖I − AM⁻¹‖₁ is ${formatNumber(rho)}, and must be below 1.`);
}
