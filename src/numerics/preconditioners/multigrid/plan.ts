import type { Level, Multilevel, Observer } from "../../core/levels.ts";
import type { Spec } from "../../core/parameters.ts";
import { adjointMap, type Plan, type Report } from "../../core/plan.ts";
import type { Methods } from "../../core/preconditioner.ts";
import type { System } from "../../core/system.ts";
import { Refusal } from "../../errors.ts";
import { formatNumber } from "../../format.ts";
import { Operator } from "../../linalg/operator.ts";
import type { LinearMap, Space } from "../../linalg/space.ts";
import type { Task } from "../../task.ts";
import { cycleMap, type BoundLevel, type Shape } from "./cycle.ts";
import { exactPlan } from "./exact.ts";
import { hierarchyOf, onLevel, type Hierarchy, type Settings } from "./hierarchy.ts";
import { adjointOfPlan, asSmoother, reversed } from "./smoothers.ts";

/** A cycle that visits more entries than so many products with A would is refused. */
const MOST_PRODUCTS = 1e4;

export interface Recipe extends Settings, Shape {
  readonly smoother: Spec;
  readonly coarse: Spec | undefined;
}

/** A level with the plans that a `BoundLevel` applies. */
interface Equipped extends Level, Partial<Record<"down" | "up" | "solve", Plan>> {}

export function* multigridPlan(system: System, recipe: Recipe, methods: Methods): Task<Multilevel> {
  const hierarchy = yield* hierarchyOf(system, recipe);
  requireAffordable(hierarchy, recipe);
  const finest = hierarchy.levels[0].system;
  const smoother = asSmoother(recipe.smoother, methods);

  function* equip(level: Level): Task<Equipped> {
    const on = level.system;
    if (!level.transfer && !hierarchy.isStuck) {
      const coarse = recipe.coarse && (yield* on.setUp(recipe.coarse));
      return { ...level, coarse, solve: coarse?.plan ?? (yield* on.share("exact", (own) => exactPlan(own, finest))) };
    }
    const given = yield* on.setUp(smoother);
    const down = given.plan;
    if (down.form === "changing") return { ...level, smoother: given, down, up: down };
    // The adjoint makes the cycle Hermitian. For any other matrix it would be a smoother for Aᴴ.
    const adjoint = finest.facts.isHermitian ? yield* adjointOfPlan(down, on) : undefined;
    const backwards = reversed(smoother, methods);
    const isSame = JSON.stringify(backwards) === JSON.stringify(smoother);
    return { ...level, smoother: given, down, up: adjoint ?? (isSame ? down : (yield* on.setUp(backwards)).plan) };
  }

  const levels: Equipped[] = [];
  for (const [k, level] of hierarchy.levels.entries()) levels.push(yield* onLevel(k, level.system, equip(level)));

  /** The finest level of a wave equation is not the problem's own matrix. */
  function within(outer: Space, A: Operator, { system: on }: Level): Pick<BoundLevel, "space" | "A"> {
    if (on === system) return { space: outer, A };
    const space = outer.beside(on.matrix.cols);
    return { space, A: new Operator(space, on.matrix) };
  }

  function bind(outer: Space, outerA: Operator, observe?: Observer): LinearMap {
    const bound = levels.map((level): BoundLevel => {
      const { space, A } = within(outer, outerA, level);
      const [down, solve] = [level.down?.bind(space, A), level.solve?.bind(space, A)];
      const up = level.up === level.down ? down : level.up!.bind(space, A);
      return { space, A, transfer: level.transfer, down, up, solve };
    });
    return cycleMap(bound, recipe, observe);
  }

  /** The same cycle for Aᴴ, with the adjoints of its steps in the opposite order. */
  function* bindAdjoint(outer: Space, outerA: Operator): Task<LinearMap> {
    const bound: BoundLevel[] = [];
    for (const level of levels) {
      const { space, A } = within(outer, outerA, level);
      const maps = [];
      for (const plan of [level.up, level.down, level.solve]) maps.push(plan && (yield* adjointMap(plan, space, A)));
      const [down, up, solve] = maps;
      bound.push({ space, A: yield* A.adjoint(), transfer: level.transfer, down, up, solve });
    }
    return cycleMap(bound, { ...recipe, before: recipe.after, after: recipe.before });
  }

  const plans = levels.flatMap(({ down, solve }) => (down ?? solve)!);
  const hasAdjoint = (plan: Plan): boolean => plan.isHermitian || plan.bindAdjoint !== undefined;
  const isMirrored = ({ down, solve }: Equipped): boolean =>
    solve ? solve.isHermitian : recipe.before === recipe.after && hasAdjoint(down!);
  return {
    form: plans.some(({ form }) => form === "changing") ? "changing" : "fixed",
    sign: system.facts.sign,
    isComplex: finest.facts.isComplex || plans.some(({ isComplex }) => isComplex),
    isHermitian: finest.facts.isHermitian && levels.every(isMirrored),
    coarsening: recipe.coarsening,
    levels,
    bind,
    bindObserved: bind,
    ...(plans.every(hasAdjoint) && { bindAdjoint }),
    report: reportOn(hierarchy, plans),
  };
}

/** A W doubles the visits from level to level, so levels that hardly shrink make it endless. */
function requireAffordable({ levels }: Hierarchy, { visits }: Shape): void {
  const sizes = levels.map(({ system }) => system.matrix.nonzeros);
  // The last level is called once by each visit to the one above.
  const products =
    sizes.reduceRight((below, own, k) => own + (k + 2 < sizes.length ? visits : 1) * below, 0) / sizes[0];
  if (!(products > MOST_PRODUCTS)) return;
  throw new Refusal(
    `The ${levels.length} levels shrink so slowly that a W-cycle would visit ${formatNumber(products, 2)} times the entries of A.`,
  );
}

function reportOn({ levels, isStuck }: Hierarchy, plans: readonly Plan[]): Partial<Report> {
  const sizes = levels.map(({ system }) => system.matrix);
  const stuck = `${levels.length === 1 ? "This matrix" : `Level ${levels.length}`} cannot be coarsened: no entry off the diagonal has the opposite sign to that on it. It is only smoothed.`;
  const ends = new Set([plans[0], plans.at(-1)!].flatMap(({ report }) => report?.notes ?? []));
  return {
    notes: [...(isStuck ? [stuck] : []), ...ends],
    figures: {
      levels: levels.length,
      complexity: sizes.reduce((sum, { nonzeros }) => sum + nonzeros, 0) / (sizes[0].nonzeros || 1),
    },
  };
}
