// What the command `solve` and the library's `solve` have in common.
import { formatSize } from "../../matrix-files/readings.ts";
import { InputError } from "../../numerics/errors.ts";
import { formatCount, plural } from "../../numerics/format.ts";
import type { Backend } from "../../numerics/linalg/kernels/kernels.ts";
import type { Csr } from "../../numerics/linalg/sparse/csr.ts";
import { valuesToJson, type Values } from "../../numerics/linalg/values.ts";
import { finish as finishAtOnce, type Task } from "../../numerics/task.ts";
import { CATALOGUE } from "../catalogue.ts";
import { DEFAULTS, type Experiment, type Spec } from "../experiment.ts";
import { fileProblem, fileVector, supplied } from "../file-sources.ts";
import type { Solution } from "../result.ts";
import { resultOf, type Watched } from "../run.ts";
import { filesOf } from "../running/files.ts";
import { LoadedProblem, type Vectors } from "../running/loaded-problem.ts";
import { problemResultOf } from "../running/summary.ts";
import { readExperiment } from "../schema/read.ts";
import { withoutDefaults } from "../schema/write.ts";
import { conclusionOf } from "./conclusion.ts";
import { findSolver } from "./search.ts";

/** Messages call it by its `name`, and the experiment that repeats the runs finds it under its `path`. */
export interface Named {
  readonly name: string;
  readonly path: string;
}

export interface GivenSystem {
  /** With any right-hand side that came in its file. */
  readonly A: Named & { readonly matrix: Csr; readonly rhs?: Values };
  readonly b?: Named & { readonly values: Values };
}

export interface SolveRequest extends Partial<Watched> {
  readonly backend: Backend;
  readonly tolerance?: number;
  readonly solution?: boolean;
}

export interface Solved {
  readonly result: Solution;
  /** Without the files, or their fingerprints. */
  readonly experiment: object;
  /** Only if a run has converged. */
  readonly x?: Values;
}

export function requireSquare({ rows, cols }: Csr, name: string): void {
  if (rows === cols) return;
  const hint =
    Math.min(rows, cols) === 1
      ? " The matrix comes first, and then the right-hand side."
      : rows > cols
        ? " For a least-squares fit, open it in the lab, or run an experiment with the solver “cgls”."
        : "";
  throw new InputError(`${name}: It is ${formatSize(rows, cols)}, and solve needs a square matrix.${hint}`);
}

/** Searches for a run that solves a system. Bad input throws an `InputError`. */
export function solve(given: GivenSystem, request: SolveRequest): Solved {
  const [{ A, b }, { backend, tolerance, solution, watch, finish = finishAtOnce }] = [given, request];
  requireSquare(A.matrix, A.name);
  if (b && b.values.re.length !== A.matrix.rows) {
    const found = plural(b.values.re.length, "entry", "entries");
    throw new InputError(`${b.name}: It has ${found}, but the matrix has ${formatCount(A.matrix.rows)} rows.`);
  }
  const inHand: Spec = b || A.rhs ? { id: supplied.id } : DEFAULTS.rhs;
  const setting = readExperiment({
    version: 1,
    problem: { id: fileProblem.id, path: A.path },
    rhs: b ? { id: fileVector.id, path: b.path } : inHand,
    stop: { tolerance },
    runs: [],
  });
  const problem = { kind: "system", matrix: A.matrix, rhs: b?.values ?? A.rhs } as const;
  const loaded = finish(LoadedProblem.of(problem, { backend, catalogue: CATALOGUE }));

  function* search(vectors: Vectors): Task<Solved> {
    const onRun = (index: number, count: number): void => watch?.beginRun(index, count);
    const found = yield* findSolver(loaded, vectors, setting.stop, { watch, onRun });
    const { attempts, best, isSolved } = found;
    const runs = attempts.map(({ run, reason, outcome }) => ({
      ...resultOf(run, outcome, CATALOGUE),
      reason,
      ...(solution && { solution: valuesToJson(outcome.x) }),
    }));
    const message = conclusionOf(found, `run ${best + 1}`);
    const experiment: Experiment = { ...setting, runs: attempts.map(({ run }) => run) };
    return {
      result: { problem: problemResultOf(loaded), runs, converged: isSolved, best, message },
      experiment: JSON.parse(JSON.stringify(withoutDefaults(experiment))) as object,
      x: isSolved ? attempts[best].outcome.x : undefined,
    };
  }
  try {
    return finish(loaded.withVectors({ ...setting, rhs: inHand }, filesOf(setting), "", search));
  } finally {
    loaded.release();
  }
}
