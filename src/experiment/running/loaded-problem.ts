import { Cache, LATEST } from "../../numerics/core/cache.ts";
import { loadSystem } from "../../numerics/core/methods.ts";
import type { Ordering } from "../../numerics/core/ordering.ts";
import type { Files } from "../../numerics/core/problem-descriptor.ts";
import { givenMatrix, type Problem } from "../../numerics/core/problem.ts";
import type { System } from "../../numerics/core/system.ts";
import { InputError, Refusal } from "../../numerics/errors.ts";
import { formatCount, plural } from "../../numerics/format.ts";
import type { Backend } from "../../numerics/linalg/kernels/kernels.ts";
import { gathered } from "../../numerics/linalg/permutation.ts";
import { multiply } from "../../numerics/linalg/sparse/csr.ts";
import { factsOf, frobeniusNormOf, type MatrixFacts } from "../../numerics/linalg/sparse/facts.ts";
import { normOf, type Values } from "../../numerics/linalg/values.ts";
import { Workspace } from "../../numerics/linalg/workspace.ts";
import { reordered } from "../../numerics/orderings/reorder.ts";
import { asLeastSquares } from "../../numerics/problems/least-squares/normal-equations.ts";
import { Shared, type Task } from "../../numerics/task.ts";
import type { Catalogue } from "../catalogue.ts";
import type { Setting, Spec } from "../experiment.ts";

/** What the worker or the command line provides. */
export interface Host {
  readonly backend: Backend;
  readonly files: Files;
  readonly catalogue: Catalogue;
}

export interface Vectors {
  readonly b: Values;
  /** For least squares, where `b` is Aᴴ times this. */
  readonly tallB?: Values;
  readonly x0: Values;
  /** A⁻¹b, once something has asked for it. */
  solution?: Shared<Values>;
}

/** The problem of an experiment in a memory of its own, with the vectors that have been made for it. */
export class LoadedProblem {
  private readonly vectorCache = new Cache<Vectors>(LATEST, ({ solution }) => solution?.abandon());

  private constructor(
    readonly problem: Problem,
    readonly facts: MatrixFacts,
    readonly catalogue: Catalogue,
    /** Or why there is nothing to solve. */
    private readonly loaded: { readonly system: System; readonly workspace: Workspace } | Refusal,
  ) {}

  static *load(spec: Spec, host: Host): Task<LoadedProblem> {
    const descriptor = host.catalogue.problems.of(spec);
    const made = yield* descriptor.create(spec as never, host.files);
    const kind = descriptor.kind === "least-squares" ? "system" : (descriptor.kind ?? "system");
    return yield* LoadedProblem.of({ ...made, kind } as Problem, host, spec.ordering as Ordering);
  }

  static *of(
    given: Problem,
    { backend, catalogue }: Omit<Host, "files">,
    ordering: Ordering = "given",
  ): Task<LoadedProblem> {
    const { rows, cols } = given.matrix;
    if (!Number.isFinite(frobeniusNormOf(given.matrix)))
      throw new InputError("problem: the norm of the matrix overflows. Rescale it.");
    let problem: Problem;
    try {
      if (rows < cols) {
        throw new Refusal(
          `The matrix is ${formatCount(rows)} × ${formatCount(cols)}, and has fewer equations than unknowns. Open a square matrix, or one with more rows than columns.`,
        );
      }
      problem = yield* reordered(rows > cols ? yield* asLeastSquares(given) : given, ordering, backend, catalogue);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return new LoadedProblem(given, yield* factsOf(given.matrix), catalogue, error);
    }
    const workspace = Workspace.open(backend);
    let system: System | undefined;
    try {
      system = yield* loadSystem(workspace, problem, backend, catalogue);
      return new LoadedProblem(problem, system.facts, catalogue, { system, workspace });
    } finally {
      if (!system) workspace.free();
    }
  }

  /** Refuses if the matrix is one that nothing can solve. */
  get system(): System {
    if (this.loaded instanceof Refusal) throw this.loaded;
    return this.loaded.system;
  }

  /** `stamp` tells apart different files of the same name. */
  withVectors<T>({ rhs, x0 }: Setting, files: Files, stamp: string, action: (vectors: Vectors) => Task<T>): Task<T> {
    const { problem, catalogue } = this;
    const [given, isTall] = [givenMatrix(problem), problem.kind === "least-squares"];
    function* create(name: string, spec: Spec, length: number): Task<Values> {
      const source = problem.reordering?.given ?? problem;
      const values = yield* catalogue.rightHandSides
        .of(spec)
        .create(spec as never, { problem: { ...source, matrix: givenMatrix(source) }, length, files });
      if (values.re.length !== length) {
        const found = plural(values.re.length, "entry", "entries");
        throw new InputError(`${name}: it has ${found}, but the matrix needs ${formatCount(length)}.`);
      }
      if (!Number.isFinite(normOf(values))) throw new InputError(`${name}: its norm overflows. Rescale it.`);
      const moves = !spec.reordered && !(isTall && name === "rhs");
      return problem.reordering && moves ? gathered(values, problem.reordering.order) : values;
    }
    function* both(): Task<Vectors> {
      if ("start" in problem) return { b: problem.rhs ?? { re: new Float64Array(given.rows) }, x0: problem.start };
      const [start, b] = [yield* create("x0", x0, given.cols), yield* create("rhs", rhs, given.rows)];
      return isTall ? { b: yield* multiply(given, b, true), tallB: b, x0: start } : { b, x0: start };
    }
    return this.vectorCache.use(JSON.stringify([rhs, x0, stamp]), both, action);
  }

  /** Lends the same problem with nothing set up or computed on it. */
  afresh<T>(action: (fresh: LoadedProblem) => Task<T>): Task<T> {
    const { problem, facts, catalogue } = this;
    return this.system.briefly(function* (workspace) {
      const system = yield* loadSystem(workspace, problem, workspace.backend, catalogue);
      return yield* action(new LoadedProblem(problem, facts, catalogue, { system, workspace }));
    });
  }

  release(): void {
    this.vectorCache.close();
    if (!(this.loaded instanceof Refusal)) this.loaded.workspace.free();
  }
}
