// What the solver's own course shows, where nothing is wrong with the system.
import { eigenvalueRatio } from "../../../numerics/core/spectra/spectrum.ts";
import { log } from "../../../numerics/elementary/logarithms.ts";
import { pow } from "../../../numerics/elementary/powers.ts";
import type { Remedy } from "../../../numerics/errors.ts";
import { formatNumber, formatRate, plural, round } from "../../../numerics/format.ts";
import { LIMITS } from "../../../numerics/limits.ts";
import { modulusAt, normOf, type Values } from "../../../numerics/linalg/values.ts";
import type { Task } from "../../../numerics/task.ts";
import { endsWithTheSpace } from "../../../numerics/theory/bounds/premises.ts";
import { toLimit, toTolerance, WITH_JACOBI, WITHOUT_PRECONDITIONER } from "../../remedies/changes.ts";
import { residualOf } from "../../running/spectra.ts";
import { traitsOf } from "../bounds.ts";
import { iterationMatrix } from "../stationary.ts";
import { defineCause, retune, toGmres, type Cause, type Failure } from "./failure.ts";
import { quickSpectrum, SINGULAR_RATIO } from "./singularity.ts";

/** Up to this many unknowns, it is worth following every component of the residual. */
const FOLLOWED = 50_000;

/** The steps to go at the rate at which the smallest residual fell in the second half of the run. */
function extrapolated({ half, earlier, least, stop, reached, isLinear }: Failure): number | undefined {
  const more = Math.ceil((half * log(stop.tolerance / reached)) / log(least / earlier));
  return (half >= 5 || !isLinear) && more > 0 && more < Infinity ? round(more, 2) : undefined;
}

/** With room to spare, unless the most that the lab allows would not do. */
export function higherLimit(run: Failure, more = extrapolated(run) ?? 4 * run.steps): Remedy[] {
  return run.steps + more > LIMITS.iterations ? [] : [toLimit(run.steps + Math.max(run.steps, 2 * more))];
}

const stronger = (run: Failure): Remedy[] => [...retune(run, /\.(restart|tolerance|steps)$/), toGmres(run)];

/** The least k for which ‖Hᵏr‖ ≤ share · ‖r‖, for a normal H and the parts of r along its eigenvectors. */
function* stepsToShrink(H: Values, parts: Values, share: number, most: number): Task<number> {
  const size = normOf(parts);
  let [low, high] = [0, most];
  while (high - low > 1) {
    const k = Math.floor(low / 2 + high / 2);
    const left = H.re.map((_, i) => pow(modulusAt(H, i), k) * modulusAt(parts, i));
    if (normOf({ re: left }) <= share * size) high = k;
    else low = k;
    yield;
  }
  return high;
}

interface Radius {
  readonly name: string;
  readonly radius: number;
  /** The steps to go, if it will get there. */
  readonly more?: number;
}

function* radiusOf(failure: Failure): Task<Radius | undefined> {
  const { run, design, preconditioned, system, stop, reached, b, x } = failure;
  const spectrum = yield* quickSpectrum(preconditioned);
  if (!spectrum || spectrum.isSensitive) return undefined;
  const { name, radius, values } = iterationMatrix(run, design, spectrum.values, system.facts.sign);
  const more = Math.ceil(log(stop.tolerance / reached) / log(radius));
  if (!(radius < 1 && more < 1e15 && stop.tolerance > 100 * failure.rounding)) return { name, radius };
  const isFollowed =
    design.commutes && system.facts.isNormal && stop.criterion === "residual" && x.re.length <= FOLLOWED;
  const parts = isFollowed
    ? spectrum.project && (yield* spectrum.project(yield* residualOf(system.problem, b, x)))
    : undefined;
  return {
    name,
    radius,
    more: parts ? yield* stepsToShrink(values, parts, stop.tolerance / reached, more) : round(more, 2),
  };
}

const isStationary = ({ theory, isLinear }: Failure): boolean => isLinear && theory.rule === "stationary";

export const IN_COURSE: readonly Cause[] = [
  defineCause({
    id: "unstable-solver",
    holds: ({ hasGrown, solver, values }) => hasGrown && solver.caveat(values) !== undefined,
    says: ({ solver, values }) => solver.caveat(values)!,
    remedies: (run) => [...retune(run, /^solver/), ...toTolerance(run.least), toGmres(run), WITH_JACOBI],
  }),
  defineCause({
    id: "radius-not-below-one",
    holds: isStationary,
    *finds(run) {
      const found = yield* radiusOf(run);
      return found && found.radius >= 1 && found.radius < Infinity ? found : undefined;
    },
    says: (_, { name, radius }) =>
      `The spectral radius of ${name} is ${formatRate(radius)}, and only one below 1 makes the iteration converge from every start.`,
    remedies: (run) => [...retune(run, /^solver\.omega/), toGmres(run)],
  }),
  defineCause({
    id: "radius-sets-the-pace",
    holds: (run) => isStationary(run) && run.cause === "limit" && !run.hasGrown,
    *finds(run) {
      const { more, ...found } = (yield* radiusOf(run)) ?? {};
      return more ? { ...(found as Radius), more } : undefined;
    },
    says: (_, { name, radius, more }) =>
      `The spectral radius of ${name} is ${formatRate(radius)}, and at the pace that this sets it needs about ${plural(more, "more step")}.`,
    remedies: (run, { more }) => [...higherLimit(run, more), toGmres(run)],
  }),
  defineCause({
    id: "polynomial-exceeds-one",
    holds: ({ theory, hasGrown, design, system, last, first }) =>
      theory.rule === "fixed-polynomial" && hasGrown && last > first && design.commutes && system.facts.isNormal,
    says: () => "Its polynomial is fixed in advance, and exceeds 1 on part of the spectrum.",
    remedies: (run) => [...retune(run, /^solver/), toGmres(run)],
  }),
  defineCause({
    id: "residuals-have-parted",
    holds: ({ isLinear, history, trueResidual, last }) =>
      isLinear && history.measure === "residual" && trueResidual > 10 * last,
    says: ({ last }) =>
      `The solver's own residual, which its recurrence updates, is ${formatNumber(last, 2)}: rounding errors have parted it from b − Ax.`,
    remedies: (run) => [
      ...retune(run, /\.(degree|orthogonalisation)$/),
      WITHOUT_PRECONDITIONER,
      toGmres(run),
      ...toTolerance(run.reached),
    ],
  }),
  defineCause({
    id: "past-the-last-step",
    holds: ({ run, design, steps, isLinear, isCutShort }) =>
      isLinear && !isCutShort && steps > design.unknowns && endsWithTheSpace(traitsOf(run, design)),
    *finds({ preconditioned }) {
      const spectrum = yield* quickSpectrum(preconditioned);
      return (spectrum && !spectrum.isSensitive && eigenvalueRatio(spectrum.values) < SINGULAR_RATIO) || undefined;
    },
    says: ({ design }) =>
      `In exact arithmetic it would have solved the system within ${plural(design.unknowns, "step")}: rounding errors hold it up.`,
    remedies: (run) => [...retune(run, /^solver/), ...toTolerance(run.reached)],
  }),
  defineCause({
    id: "sees-another-norm",
    holds: ({ history, stop, reached, last, status }) =>
      status === "stagnated" && history.measure !== "residual" && stop.criterion === "residual" && reached > 10 * last,
    says: ({ last }) => `The solver measures the residual through M⁻¹, and so sees only ${formatNumber(last, 2)}.`,
    remedies: (run) => [...retune(run, /^solver\.side/), toGmres(run), WITHOUT_PRECONDITIONER],
  }),
  defineCause({
    id: "relapsed",
    holds: ({ isCutShort, least, first, last }) => !isCutShort && least < 0.01 * first && last > 10 * least,
    says: ({ least }) => `The residual was down to ${formatNumber(least, 2)}, and has climbed again.`,
    remedies: (run) => [...stronger(run), ...toTolerance(run.least)],
  }),
  defineCause({
    id: "growing",
    holds: ({ isCutShort, status, last, first }) =>
      !isCutShort && status === "limit" && last > 2 * first && last / first < Infinity,
    says: ({ last, first }) => `The curve ends ${formatNumber(last / first, 2)} times as high as it began.`,
    remedies: (run) => [...stronger(run), WITHOUT_PRECONDITIONER],
  }),
  defineCause({
    id: "wandering",
    holds: ({ cause, isWandering }) => cause === "limit" && isWandering,
    says({ lately }) {
      const [low, high] = lately.map((value) => formatNumber(value, 2));
      return `It shows no sign of settling: in the last quarter of its steps the curve ${low === high ? `stays at ${low}` : `moves between ${low} and ${high}`}.`;
    },
    remedies: (run) => retune(run, /^solver/),
  }),
  defineCause({
    id: "stalled",
    holds: ({ cause, half, least, earlier, isCutShort }) =>
      cause === "limit" && !isCutShort && half >= 5 && least >= 0.9 * earlier,
    says: ({ half }) => `Its last ${plural(half, "step")} have not gained a tenth on the best residual before them.`,
    remedies: stronger,
  }),
  defineCause({
    id: "extrapolated",
    holds: (run) => run.isCutShort && extrapolated(run) !== undefined,
    says: (run) =>
      `If it kept the rate of its last ${plural(run.half, "step")}, it would need about ${plural(extrapolated(run)!, "more step")}.`,
    remedies: (run) => [...higherLimit(run), ...retune(run, /\.(restart|tolerance|steps)$/)],
  }),
];

/** For a run of which nothing is known but how it ended. */
export function blindRemedies(run: Failure): Remedy[] {
  const floor = run.status === "stagnated" ? toTolerance(run.reached) : [];
  return [...retune(run, /\.(intervals?|ellipse)$/), ...stronger(run), ...floor, WITHOUT_PRECONDITIONER];
}
