import type { Descriptor, MatrixClass } from "../numerics/core/descriptor.ts";
import type { ProblemKind } from "../numerics/core/kinds.ts";
import type { Definiteness } from "../numerics/linalg/sparse/definiteness.ts";
import type { MatrixFacts } from "../numerics/linalg/sparse/facts.ts";
import { CATALOGUE } from "./catalogue.ts";
import type { Experiment, RunSpec, Spec } from "./experiment.ts";
import { isOfRecipe } from "./recipe/runs.ts";
import { problems } from "./registries/problems.ts";
import { readExperiment, readRun } from "./schema/read.ts";

/** What the choice of runs depends on. */
export interface Character {
  readonly kind: ProblemKind;
  /** What the matrix is taken for. It chooses methods, and is no ground for a sentence. */
  readonly matrixClass: MatrixClass;
  /** What is shown. */
  readonly definiteness?: Definiteness;
  /** Jacobi can be formed, and is neither idle nor exact. */
  readonly gainsFromScaling: boolean;
  /** ILU(0) would meet a zero pivot, or is likely to. */
  readonly hasZeroOnDiagonal?: boolean;
  readonly isWave: boolean;
  /** Small enough for GMRES to keep its whole basis. */
  readonly isSmall: boolean;
}

/** By its entries alone: a Hermitian matrix is taken to be definite if its diagonal has one strict sign. */
export function classOf({ isHermitian, hasOneSign }: MatrixFacts): MatrixClass {
  return !isHermitian ? "nonsymmetric" : hasOneSign ? "definite" : "indefinite";
}

/** Its class is that of its entries, unless it is shown to be indefinite. */
export function characterOf(
  {
    facts,
    rows,
    nonzeros,
    isWave,
    kind = "system",
  }: { facts: MatrixFacts; kind?: ProblemKind; rows: number; nonzeros: number; isWave: boolean },
  definiteness: Definiteness | undefined,
): Character {
  return {
    kind,
    matrixClass: kind === "least-squares" ? "definite" : definiteness === "indefinite" ? definiteness : classOf(facts),
    definiteness,
    gainsFromScaling: facts.diagonalSpread > 2 && facts.diagonalSpread < Infinity && nonzeros > 2 * rows,
    hasZeroOnDiagonal: facts.diagonalSpread === Infinity,
    isWave,
    isSmall: rows <= SMALL,
  };
}

const LEAST_SQUARES = [undefined, { id: "jacobi" }, { id: "miqr" }].map((preconditioner) => ({
  solver: { id: "cgls" },
  preconditioner,
}));

/** Up to this many unknowns GMRES keeps its whole basis. */
const SMALL = 20_000;

const gmresFor = (isSmall: boolean): Spec => (isSmall ? { id: "gmres" } : { id: "gmres", restart: 30 });

/** The solver that asks nothing of a square matrix, or of a fixed preconditioner. */
export function anyMatrixSolver(rows: number): Spec {
  return gmresFor(rows <= SMALL);
}

function runsFor({ kind, matrixClass, gainsFromScaling, hasZeroOnDiagonal, isWave, isSmall }: Character): RunSpec[] {
  if (kind === "least-squares") return LEAST_SQUARES;
  const base = gainsFromScaling ? { id: "jacobi" } : undefined;
  const gmres = gmresFor(isSmall);
  const learnt = { solver: gmres, preconditioner: { id: "gmres-polynomial", degree: 9, base } };
  const [cg, minres] = [{ id: "cg" }, { id: "minres" }];
  switch (matrixClass) {
    case "definite":
      return [
        { solver: cg },
        ...(base ? [{ solver: cg, preconditioner: base }] : []),
        { solver: cg, preconditioner: { id: "chebyshev", base } },
        ...(base ? [] : [{ solver: cg, preconditioner: { id: "least-squares" } }]),
      ];
    case "indefinite":
      return [{ solver: minres }, { solver: minres, preconditioner: { id: "two-intervals", degree: 9 } }, learnt];
    case "nonsymmetric": {
      if (hasZeroOnDiagonal) return [{ solver: gmres }, learnt];
      const third = isWave ? { id: "shifted-laplacian-polynomial", degree: 19 } : { id: "ilu" };
      return [{ solver: gmres }, learnt, { solver: gmres, preconditioner: third }];
    }
  }
}

/** The runs that a problem opens with. Those of its descriptor are tuned to two dimensions. */
export function openingRuns(problem: Spec, character: Character, catalogue = CATALOGUE): RunSpec[] {
  const { opening, kind } = catalogue.problems.of(problem);
  const fits =
    opening &&
    (kind || (opening.suits === character.matrixClass && ((problem.grid as number[] | undefined)?.length ?? 2) === 2));
  return (fits ? opening.runs : runsFor(character)).map((each) => readRun(each, ["run"], catalogue));
}

let openings: Set<string> | undefined;

function allOpenings(): Set<string> {
  const general = (["definite", "indefinite", "nonsymmetric"] as const).flatMap((matrixClass) =>
    Array.from({ length: 16 }, (_, bits) => {
      const [gainsFromScaling, isWave, isSmall, hasZeroOnDiagonal] = [1, 2, 4, 8].map((bit) => (bits & bit) > 0);
      return runsFor({ kind: "system", matrixClass, gainsFromScaling, isWave, isSmall, hasZeroOnDiagonal });
    }),
  );
  const examples = problems.all.flatMap(({ opening, presets = [] }) =>
    [opening, ...presets].map((each) => each?.runs ?? []),
  );
  const lists = [...examples, ...general, LEAST_SQUARES];
  return new Set(lists.map((runs) => JSON.stringify(runs.map((spec) => readRun(spec)))));
}

/** Whether these runs are as the lab would open some problem, perhaps with a search's after them, and so not the user's own work. */
export function isOpening(runs: readonly RunSpec[]): boolean {
  if ((openings ??= allOpenings()).has(JSON.stringify(runs))) return true;
  return runs.length > 1 && isOfRecipe(runs.at(-1)!) && isOpening(runs.slice(0, -1));
}

/** A problem, solver or preconditioner as the controls start it. */
export function initialSpec({ id, parameters }: Descriptor): Spec {
  const required = Object.entries(parameters).filter(([, { absent, initial }]) => !absent && initial !== undefined);
  return { id, ...Object.fromEntries(required.map(([name, { initial }]) => [name, initial])) };
}

/** What a first visit shows. */
export function firstExperiment(): Experiment {
  const [first] = problems.all;
  return readExperiment({ version: 1, problem: initialSpec(first), runs: first.opening?.runs });
}
