// The recipe: for each class of matrix, the runs to try, from the lightest to the surest.
import type { MatrixClass } from "../../numerics/core/descriptor.ts";
import type { Status } from "../../numerics/core/iteration.ts";
import { isSame, type RunSpec } from "../experiment.ts";
import { readRun } from "../schema/read.ts";

export interface Step {
  readonly run: RunSpec;
  /** Why it is taken, given how the runs before it have ended. */
  readonly reason: (earlier: readonly Status[]) => string;
}

const [CG, GMRES] = [{ id: "cg" }, { id: "gmres", restart: 50 }];
const [LOOSE, TIGHT] = [1e-3, 1e-6];
const reorder = "minimum-degree";

const cholesky = (dropTolerance: number): RunSpec => ({
  solver: CG,
  preconditioner: { id: "ict", dropTolerance, reorder, relativeShift: "auto" },
});

const pivoted = (dropTolerance: number): RunSpec => ({
  solver: GMRES,
  preconditioner: { id: "ilut", dropTolerance, pivot: 0.1, balance: "matching", reorder },
});

const AFTER: Partial<Record<Status, string>> = {
  refused: "That could not be set up.",
  "indefinite-matrix": "CG met a wrong sign, but the recipe tries each of its factors before it gives CG up.",
};

const after = (earlier: readonly Status[]): string => AFTER[earlier.at(-1)!] ?? "That did not converge.";

const dropLess: Step["reason"] = (earlier) =>
  `${after(earlier)} The next factor has a drop tolerance a thousand times smaller, to come closer to A.`;

const STEPS: Record<MatrixClass, readonly Step[]> = {
  definite: [
    {
      run: { solver: CG, preconditioner: { id: "ic", relativeShift: "auto" } },
      reason: () => "First comes CG with the lightest factor, which has no fill.",
    },
    {
      run: cholesky(LOOSE),
      reason: (earlier) => `${after(earlier)} The next factor keeps the larger fill, in an order that makes little.`,
    },
    { run: cholesky(TIGHT), reason: dropLess },
    {
      run: pivoted(TIGHT),
      reason: (earlier) =>
        `${earlier.includes("indefinite-matrix") ? "CG has found that A is not definite after all" : "A may not be definite after all"}. GMRES with a pivoted factor does not need it to be.`,
    },
  ],
  indefinite: [
    {
      run: { solver: { id: "minres" }, preconditioner: { id: "jacobi", absolute: true } },
      reason: () => "First comes MINRES with a positive diagonal scaling, which needs no factor.",
    },
    {
      run: pivoted(LOOSE),
      reason: (earlier) =>
        `${after(earlier)} Next comes a factor with fill, after a matching has moved large entries to the diagonal. That factor is not symmetric, so GMRES takes over.`,
    },
    { run: pivoted(TIGHT), reason: dropLess },
  ],
  nonsymmetric: [
    {
      run: { solver: GMRES, preconditioner: { id: "ilu", balance: "matching" } },
      reason: () =>
        "First comes GMRES with a factor that has no fill, after a matching has moved large entries to the diagonal.",
    },
    {
      run: pivoted(LOOSE),
      reason: (earlier) =>
        `${after(earlier)} The next factor keeps the larger fill, in an order that makes little, and exchanges columns where a pivot is small.`,
    },
    { run: pivoted(TIGHT), reason: dropLess },
  ],
};

/** So that there is an x to show where no step of the recipe can be set up, as for a structurally singular matrix. */
const BARE: Step = {
  run: { solver: GMRES },
  reason: () => "That could not be set up. GMRES without a preconditioner needs no set-up.",
};

const filledIn = (step: Step): Step => ({ ...step, run: readRun(step.run) });

export const stepsFor = (matrixClass: MatrixClass): Step[] => STEPS[matrixClass].map(filledIn);

export const bareStep = (): Step => filledIn(BARE);

/** In order, with their defaults filled in. `classOf` in openings.ts gives a matrix's class. */
export function recipeFor(matrixClass: MatrixClass): RunSpec[] {
  return stepsFor(matrixClass).map(({ run }) => run);
}

/**
 * What may be cheaper than a run of the recipe: the one after it, a polynomial on top of its preconditioner, Jacobi with no
 * factor at all, and multigrid.
 */
export function rivalsOf(found: RunSpec, matrixClass: MatrixClass): RunSpec[] {
  const recipe = recipeFor(matrixClass);
  const index = recipe.findIndex((run) => isSame(run, found));
  const keepsCg = isSame(found.solver, recipeFor("definite")[0].solver);
  const [solver, polynomial] = keepsCg ? [CG, { id: "chebyshev" }] : [GMRES, { id: "gmres-polynomial" }];
  const others = [{ ...polynomial, base: found.preconditioner }, { id: "jacobi" }, { id: "multigrid" }];
  return [
    ...(index < 0 ? [] : recipe.slice(index + 1, index + 2)),
    ...others.map((preconditioner) => readRun({ solver, preconditioner })),
  ];
}

let all: Set<string> | undefined;

export function isOfRecipe(run: RunSpec): boolean {
  all ??= new Set([...Object.values(STEPS).flat(), BARE].map((step) => JSON.stringify(filledIn(step).run)));
  return all.has(JSON.stringify(run));
}
