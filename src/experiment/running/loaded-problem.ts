import { Pencil } from "../../numerics/analysis/pencil.ts";
import { InputError, Refusal } from "../../numerics/errors.ts";
import { formatCount, plural } from "../../numerics/format.ts";
import { factsOf, type MatrixFacts } from "../../numerics/linalg/facts.ts";
import type { Backend } from "../../numerics/linalg/kernels/kernels.ts";
import { Workspace } from "../../numerics/linalg/operator.ts";
import { normOf, type Values } from "../../numerics/linalg/values.ts";
import { identityPlan } from "../../numerics/preconditioners/identity.ts";
import type { System } from "../../numerics/preconditioners/preconditioner.ts";
import type { Files, Problem } from "../../numerics/problems/problem.ts";
import { Shared, type Task } from "../../numerics/task.ts";
import type { Setting, Spec } from "../experiment.ts";
import { preconditioners, problems, rightHandSides, solvers } from "../registries.ts";
import { Cache, type Lease } from "./cache.ts";

/** Above this many nonzeros a problem is large: it stays in one worker, and little is cached beside it. */
export const LARGE = 500_000;

/** What the worker or the command line provides. */
export interface Host {
  readonly backend: Backend;
  readonly files: Files;
}

export interface Vectors {
  readonly b: Values;
  readonly x0: Values;
  /** A⁻¹b, once something has asked for it. */
  solution?: Shared<Values>;
}

interface Prepared {
  readonly pencil: Pencil;
  /** The preconditioners under it, which must outlive it. */
  readonly bases: readonly Lease<Prepared>[];
}

/** A matrix in the kernels' memory, with the preconditioners, spectra and vectors that have been computed for it. */
export class LoadedProblem {
  private readonly plans: Cache<Prepared>;
  private readonly vectorCache = new Cache<Vectors>(1, ({ solution }) => solution?.abandon());
  private readonly root?: Pencil;

  private constructor(
    readonly problem: Problem,
    readonly facts: MatrixFacts,
    backend: Backend,
    workspace?: Workspace,
  ) {
    const closedForm = new Shared(function* () {
      return problem.closedForm && (yield* problem.closedForm());
    });
    const system = workspace && { problem, facts, backend, workspace, closedForm: () => closedForm.get() };
    this.root = system && new Pencil(system, identityPlan(problem.matrix));
    this.plans = new Cache(problem.matrix.re.length > LARGE ? 4 : 24, ({ pencil, bases }) => {
      pencil.abandon();
      pencil.plan.free?.();
      for (const base of bases) base.release();
    });
  }

  static *load(spec: Spec, host: Host): Task<LoadedProblem> {
    return yield* LoadedProblem.of(yield* problems.of(spec).create(spec as never, host.files), host.backend);
  }

  static *of(problem: Problem, backend: Backend): Task<LoadedProblem> {
    const { matrix } = problem;
    const facts = yield* factsOf(matrix);
    if (!Number.isFinite(facts.frobeniusNorm))
      throw new InputError("problem: the norm of the matrix overflows. Rescale it.");
    const workspace = matrix.rows === matrix.cols ? yield* Workspace.load(backend, matrix) : undefined;
    return new LoadedProblem(problem, facts, backend, workspace);
  }

  /** Refuses if the matrix is not square. */
  get system(): System {
    if (this.root) return this.root.system;
    const [rows, cols] = [this.problem.matrix.rows, this.problem.matrix.cols].map(formatCount);
    throw new Refusal(`The matrix is ${rows} × ${cols}, and these solvers need a square one. Open a square matrix.`);
  }

  /** Sets up a preconditioner, or none, and keeps it while `action` runs. */
  *withPencil<T>(spec: Spec | undefined, action: (pencil: Pencil) => Task<T>): Task<T> {
    const { system } = this;
    if (!spec) return yield* action(this.root!.fork());
    return yield* this.plans.use(
      JSON.stringify(spec),
      () => this.setUp(spec, system),
      ({ pencil }) => action(pencil.fork()),
    );
  }

  /** `stamp` tells apart different files of the same name. */
  withVectors<T>({ rhs, x0 }: Setting, files: Files, stamp: string, action: (vectors: Vectors) => Task<T>): Task<T> {
    const { problem } = this;
    function* create(name: string, spec: Spec, length: number): Task<Values> {
      const values = yield* rightHandSides.of(spec).create(spec as never, { problem, length, files });
      if (values.re.length !== length) {
        const found = plural(values.re.length, "entry", "entries");
        throw new InputError(`${name}: it has ${found}, but the matrix needs ${formatCount(length)}.`);
      }
      if (!Number.isFinite(normOf(values))) throw new InputError(`${name}: its norm overflows. Rescale it.`);
      return values;
    }
    function* both(): Task<Vectors> {
      return { b: yield* create("rhs", rhs, problem.matrix.rows), x0: yield* create("x0", x0, problem.matrix.cols) };
    }
    return this.vectorCache.use(JSON.stringify([rhs, x0, stamp]), both, action);
  }

  release(): void {
    this.vectorCache.trim(0);
    this.root?.abandon();
    this.root?.system.workspace.release();
  }

  private *setUp(spec: Spec, system: System): Task<Prepared> {
    const bases: Lease<Prepared>[] = [];
    const { root, plans } = this;
    const setUp = this.setUp.bind(this);
    function* pencil(base: Spec | undefined): Task<Pencil> {
      if (!base) return root!.fork();
      bases.push(plans.acquire(JSON.stringify(base), () => setUp(base, system)));
      return (yield* bases[bases.length - 1].get()).pencil.fork();
    }
    let prepared: Prepared | undefined;
    try {
      const plan = yield* preconditioners
        .of(spec)
        .setUp(spec as never, { ...system, pencil, solver: (inner) => solvers.of(inner) });
      return (prepared = { pencil: new Pencil(system, plan), bases });
    } finally {
      if (!prepared) for (const base of bases) base.release();
    }
  }
}
