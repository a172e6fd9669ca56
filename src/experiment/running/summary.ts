import type { ProblemKind } from "../../numerics/core/kinds.ts";
import { givenMatrix, goalOf, truthOf, waveTermOf } from "../../numerics/core/problem.ts";
import type { MatrixFacts } from "../../numerics/linalg/sparse/facts.ts";
import { normOf } from "../../numerics/linalg/values.ts";
import type { Task } from "../../numerics/task.ts";
import type { ProblemResult } from "../result.ts";
import { LoadedProblem } from "./loaded-problem.ts";
import { gridOf } from "./pictures.ts";

/** What the screen knows of a problem. */
export interface ProblemSummary extends ProblemResult {
  readonly kind: ProblemKind;
  readonly facts: MatrixFacts;
  readonly grid?: readonly number[];
  readonly regime?: string;
  readonly isWave: boolean;
  readonly hasRhs: boolean;
  /** There is a solution to measure an error against. */
  readonly hasError: boolean;
  /** The names of its own pictures of a solution. */
  readonly pictures: readonly string[];
}

export function problemResultOf({ problem, facts }: LoadedProblem): ProblemResult {
  const given = givenMatrix(problem);
  return {
    rows: given.rows,
    cols: given.cols,
    nonzeros: given.rowStart[given.rows],
    frobeniusNorm: problem.kind === "least-squares" ? normOf(given) : facts.frobeniusNorm,
    ...(problem.kind !== "system" && { kind: problem.kind }),
    ...(problem.reordering && { ordering: problem.reordering.figures }),
    ...(problem.kind === "minimisation" && { minimum: problem.objective.minimum }),
    ...((problem.kind === "minimisation" || problem.kind === "fixed-point") && { notes: problem.display?.notes }),
    ...(problem.display?.output && { output: problem.display.output }),
  };
}

export function* summaryOf(loaded: LoadedProblem): Task<ProblemSummary> {
  const { problem, facts } = loaded;
  const { regime, notes, pictures = [] } = problem.display ?? {};
  return {
    ...problemResultOf(loaded),
    kind: problem.kind,
    facts,
    grid: gridOf(problem),
    regime,
    notes,
    isWave: waveTermOf(problem) !== undefined,
    hasRhs: problem.rhs !== undefined,
    hasError: !goalOf(problem) || truthOf(problem) !== undefined,
    pictures: pictures.map(({ name }) => name),
  };
}
