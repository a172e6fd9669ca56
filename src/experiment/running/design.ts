import { isMultilevel, type Coarsening, type Level } from "../../numerics/core/levels.ts";
import { isShares, type RunSpec, type Shares, type Spec } from "../../numerics/core/parameters.ts";
import type { Plan, Report, Traits } from "../../numerics/core/plan.ts";
import type { Preconditioned } from "../../numerics/core/system.ts";
import { Refusal } from "../../numerics/errors.ts";
import type { Work } from "../../numerics/linalg/work.ts";
import type { Guarantee, Region } from "../../numerics/polynomials/design.ts";
import type { Polynomial } from "../../numerics/polynomials/polynomial.ts";
import type { Task } from "../../numerics/task.ts";
import type { Catalogue } from "../catalogue.ts";
import { lookUp } from "../run-spec.ts";
import { LoadedProblem } from "./loaded-problem.ts";

/** An interval that has been given as shares, and what they are shares of. */
export interface SharesOfTop extends Shares {
  readonly top: number;
}

export interface LevelDesign {
  readonly unknowns: number;
  readonly nonzeros: number;
  readonly grid?: readonly number[];
  /** With “auto” as it has been understood. */
  readonly smoother?: Spec;
  /** If the smoother is a polynomial: that, its region, and its shares if it has any. */
  readonly polynomial?: Polynomial;
  readonly region?: Region;
  readonly shares?: SharesOfTop;
}

/** What is known of a run before it takes a step. */
export interface RunDesign {
  readonly traits: Traits;
  readonly unknowns: number;
  /** A and M both are. */
  readonly isHermitian: boolean;
  /** M is a function of A. */
  readonly commutes: boolean;
  /** The outermost preconditioner, if it is a polynomial. */
  readonly polynomial?: Polynomial;
  readonly guarantee?: Guarantee;
  /** A is Hermitian, and the preconditioner is fixed but is not. */
  readonly isLopsided?: boolean;
  /** The path of the outermost solver that takes a changing preconditioner to be fixed. */
  readonly inflexible?: string;
  /** The intervals and ellipses in use, by the path of their owner: "solver", "preconditioner", "preconditioner.base". */
  readonly regions: Readonly<Record<string, Region>>;
  /** For those of the intervals that are shares, by the same paths. Those of a smoother are for the finest level. */
  readonly shares: Readonly<Record<string, SharesOfTop>>;
  /** If the outermost preconditioner has levels: those, from the finest, and how they were made. */
  readonly levels?: readonly LevelDesign[];
  readonly coarsening?: Coarsening;
  /** The half-width of the band that a preconditioner keeps. */
  readonly band?: number;
  readonly notes: readonly string[];
  /** What a user's code has printed in the set-up. */
  readonly output?: string;
  readonly figures: Readonly<Record<string, number>>;
  readonly setup: Work;
  /** What the set-up made without counting its flops. */
  readonly uncounted: readonly string[];
}

export function designOf({ system, catalogue }: LoadedProblem, run: RunSpec): Task<RunDesign> {
  return system.with(lookUp(run, catalogue).preconditioner, (preconditioned) =>
    designRun(run, preconditioned, catalogue),
  );
}

export function* designRun(
  { solver }: RunSpec,
  preconditioned: Preconditioned,
  { solvers }: Catalogue,
): Task<RunDesign> {
  const regions: Record<string, Region> = {};
  const shares: Record<string, SharesOfTop> = {};
  const reports: Partial<Report>[] = [];
  const output: string[] = [];
  const failsToBear = (spec: Spec, { form }: Traits): boolean =>
    form === "changing" && !solvers.of(spec).theory(spec).isFlexible;
  let inflexible = failsToBear(solver, preconditioned.plan) ? "solver" : undefined;
  function place(path: string, region: Region, spec: Spec | undefined): void {
    regions[path] = region;
    const own = sharesOf(spec, region);
    if (own) shares[path] = own;
  }
  function visit(path: string, plan: Plan, spec: Spec | undefined, isOwn: boolean): void {
    const { design, inner, base, report = {} } = plan;
    if (design?.region) place(path, design.region, spec);
    if (inner && numbersOf(inner.region).length > 0) place(`${path}.solver`, inner.region, inner.solver);
    if (inner && failsToBear(inner.solver, base!)) inflexible ??= `${path}.solver`;
    if (isOwn) reports.push(report);
    output.push(report.output ?? "");
    const name = inner ? "preconditioner" : "base";
    if (base) visit(`${path}.${name}`, base, spec?.[name] as Spec | undefined, isOwn);
    if (!isMultilevel(plan)) return;
    // What these report is about one level, and not about the run's matrix.
    for (const [field, on] of [
      ["smoother", plan.levels[0].smoother],
      ["coarse", plan.levels.at(-1)!.coarse],
    ] as const)
      if (on) visit(`${path}.${field}`, on.plan, on.spec, false);
  }
  visit("preconditioner", preconditioned.plan, preconditioned.spec, true);
  const { region, notes = [], figures } = yield* solvers.of(solver).prepare(solver, preconditioned);
  if (region) place("solver", region, solver);
  if (!Object.values(regions).flatMap(numbersOf).every(Number.isFinite)) {
    throw new Refusal("The spectrum overflows, so no interval or ellipse can hold it.");
  }
  const { plan } = preconditioned;
  const { design, form, sign, known } = plan;
  return {
    traits: { form, sign },
    unknowns: preconditioned.system.matrix.cols,
    isHermitian: preconditioned.isHermitian,
    commutes: known?.image !== undefined,
    polynomial: design?.polynomial,
    guarantee: design?.guarantee,
    isLopsided: preconditioned.system.facts.isHermitian && !preconditioned.isHermitian && form !== "changing",
    inflexible,
    regions,
    shares,
    ...(isMultilevel(plan) && { levels: plan.levels.map(designOfLevel), coarsening: plan.coarsening }),
    band: reports.find(({ band }) => band !== undefined)?.band,
    notes: [...reports.flatMap((report) => report.notes ?? []), ...notes],
    output: output.join("") || undefined,
    // Of two figures with one name, the outer stands.
    figures: Object.assign({}, ...reports.toReversed().map((report) => report.figures), figures),
    setup: preconditioned.work,
    uncounted: [...preconditioned.uncounted],
  };
}

function sharesOf(spec: Spec | undefined, { interval }: Region = {}): SharesOfTop | undefined {
  if (!interval || !isShares(spec?.interval)) return undefined;
  const { shares } = spec.interval;
  // A negative top has turned the interval round.
  return { shares, top: interval[Number(interval[1] >= -interval[0])] / shares[1] };
}

function designOfLevel({ system: { matrix, problem }, smoother }: Level): LevelDesign {
  const { polynomial, region } = smoother?.plan.design ?? {};
  const sizes = { unknowns: matrix.rows, nonzeros: matrix.nonzeros, grid: problem.matrix.grid };
  return { ...sizes, smoother: smoother?.spec, polynomial, region, shares: sharesOf(smoother?.spec, region) };
}

function numbersOf({ interval, intervals = [], ellipse }: Region): number[] {
  return [...(interval ?? []), ...intervals.flat(), ...(ellipse ? [ellipse.centre, ...ellipse.semiAxes] : [])];
}
