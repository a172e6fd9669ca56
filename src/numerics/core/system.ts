import { LIMITS } from "../limits.ts";
import type { Backend, Kernels } from "../linalg/kernels/kernels.ts";
import { Operator, type LoadedMatrix } from "../linalg/operator.ts";
import { Space, type LinearMap } from "../linalg/space.ts";
import type { Csr } from "../linalg/sparse/csr.ts";
import { factsOf, type KnownFacts, type MatrixFacts } from "../linalg/sparse/facts.ts";
import { noWork, type Work } from "../linalg/work.ts";
import { Workspace } from "../linalg/workspace.ts";
import type { Task } from "../task.ts";
import { Account, type Bill } from "./account.ts";
import { Cache, type Lease, type Room } from "./cache.ts";
import type { Counter } from "./descriptor.ts";
import { identityPlan } from "./identity.ts";
import type { Spec } from "./parameters.ts";
import type { Plan } from "./plan.ts";
import type { Eigensystem, Problem } from "./problem.ts";

/** Above this many nonzeros a problem is large: it stays in one worker, and little is cached beside it. */
export const LARGE = 500_000;

/** The latest idle plan stays whatever its size, so that the next step of a drag finds the base under it. */
function roomForPlans({ nonzeros }: LoadedMatrix): Room<Built> {
  return (idle, inUse) =>
    idle.length === 1 ||
    (idle.length + inUse <= (nonzeros > LARGE ? 5 : 25) &&
      Workspace.bytesOf(idle.map(({ system }) => system)) <= LIMITS.idlePlanBytes);
}

/** Something that has been set up on a system, with the handle that owns it and what it cost. */
interface Built<T = unknown> extends Bill {
  readonly system: System;
  readonly value: T;
}

/** A system with a preconditioner M, or with the identity. What is asked of the spectrum is that of M⁻¹A. */
export interface Preconditioned {
  /** It owns the plan's memory, and what has been computed of M⁻¹A. */
  readonly system: System;
  readonly spec: Spec | undefined;
  readonly plan: Plan;
  /** A and M both are, so the eigenvalues are real if either is definite. */
  readonly isHermitian: boolean;
  /** Its set-up, and what the estimates that its holder asks for would have cost alone. */
  readonly work: Work;
  /** What `work` leaves out, such as exact eigenvalues. */
  readonly uncounted: Set<string>;
  /** What the plan held once it was set up, with the plans under it and without A. */
  readonly bytes: number;
}

/** What all the systems of a problem have in common. */
export interface Surroundings {
  /** For sample points, which have a memory of their own. */
  readonly backend: Backend;
  readonly counters: readonly Counter[];
  readonly planOf: (spec: Spec, system: System) => Task<Plan>;
}

interface Loaded {
  readonly problem: Problem;
  readonly facts: MatrixFacts;
  readonly matrix: LoadedMatrix;
  readonly given: LoadedMatrix;
  readonly closedForm: () => Task<Eigensystem | undefined>;
  readonly plans: Cache<Built>;
}

/**
 * A matrix that is loaded and examined. It can be given any preconditioner, and derive further systems in the same
 * memory. Each set-up gets a handle of its own on it, which owns what the set-up loads, derives and sets up.
 */
export class System extends Workspace {
  readonly problem: Problem;
  readonly facts: MatrixFacts;
  readonly matrix: LoadedMatrix;
  /** A itself, also where `matrix` is AᴴA. */
  readonly given: LoadedMatrix;
  /** The problem's eigenvalues from its formula. */
  readonly closedForm: Loaded["closedForm"];
  readonly backend: Backend;
  private results?: Map<string, () => Task<unknown>>;

  private constructor(
    kernels: Kernels,
    private readonly loaded: Loaded,
    private readonly surroundings: Surroundings,
    /** Of the preconditioners that were set up through this handle, or on systems that it derived. */
    private readonly account = new Account(),
  ) {
    super(kernels);
    account.owners.push(this);
    ({ problem: this.problem, facts: this.facts, matrix: this.matrix, given: this.given } = loaded);
    [this.closedForm, this.backend] = [loaded.closedForm, surroundings.backend];
  }

  /** Loads a problem. It lasts as long as `owner`. */
  static *of(owner: Workspace, problem: Problem, surroundings: Surroundings): Task<System> {
    const products = problem.kind === "least-squares" ? 2 : 1;
    const system = yield* System.loadInto(owner, problem, yield* factsOf(problem.matrix), products, surroundings);
    Workspace.leaveOut(problem.matrix);
    return system;
  }

  private static *loadInto(
    owner: Workspace,
    problem: Problem,
    facts: MatrixFacts,
    products: number,
    surroundings: Surroundings,
    account?: Account,
  ): Task<System> {
    const matrix = yield* owner.load(problem.matrix, products);
    const given = problem.kind === "least-squares" ? yield* owner.load(problem.tall, 1) : matrix;
    const closedForm = owner.lazily(function* () {
      return problem.closedForm && (yield* problem.closedForm());
    });
    const plans = new Cache(roomForPlans(matrix), ({ system }) => system.free());
    const system = new System(
      owner.kernels,
      { problem, facts, matrix, given, closedForm, plans },
      surroundings,
      account,
    );
    system.include(() => [owner, ...plans.values.map((each) => each.system)]);
    owner.include(() => [system]);
    owner.onFree(() => plans.close());
    owner.onFree(() => system.free());
    // The spectrum of A itself is never dropped.
    system.lease(keyOf(undefined), (own) => own.planOf(undefined));
    return system;
  }

  /** A box, a block or a coarse level. Its products count as flops, and as so many `products` with A. */
  *derive(matrix: Csr, products = 0, known?: KnownFacts): Task<System> {
    const facts = yield* factsOf(matrix, known);
    return yield* System.loadInto(this, { kind: "system", matrix }, facts, products, this.surroundings, this.account);
  }

  /** A handle on a system that another has derived. What is set up through it counts here, and goes with this one. */
  borrow({ loaded }: System): System {
    const handle = new System(this.kernels, loaded, this.surroundings, this.account);
    this.include(() => [handle]);
    this.onFree(() => handle.free());
    return handle;
  }

  /** A matrix that takes this one's place, and is like it in all but its values: a later Jacobian. */
  withValues(matrix: Csr): Task<System> {
    const { facts, surroundings, account } = this;
    return System.loadInto(this, { kind: "system", matrix }, facts, this.matrix.products, surroundings, account);
  }

  /** Any preconditioner, or none. It is set up once, however many ask for it. */
  *setUp(spec: Spec | undefined): Task<Preconditioned> {
    const { system, value: plan, work, uncounted, holdings } = yield* this.take(keyOf(spec), (own) => own.planOf(spec));
    const bytes = spec ? holdings.reduce((sum, each) => sum + each.bytes, 0) : 0;
    return { system, spec, plan, isHermitian: this.facts.isHermitian && plan.isHermitian, work, uncounted, bytes };
  }

  /** What several plans can rest on, such as a coarser level. It is cached as they are, by a name that says all of it. */
  *share<T>(name: string, build: (system: System) => Task<T>): Task<T> {
    return (yield* this.take(name, build)).value;
  }

  /** Counts the arithmetic of a set-up that goes through no space, such as a factorisation. */
  countFlops(flops: number): void {
    this.countWork({ ...noWork(), flops });
  }

  /** And that of a space which it has borrowed. */
  countWork(work: Work): void {
    this.account.add({ work });
  }

  /** Names what a set-up makes without counting its flops, so that a plot of flops can say so. */
  leaveUncounted(what: string): void {
    this.account.add({ uncounted: new Set([what]) });
  }

  /** Gives `action` a handle of its own, and frees that however the task ends. */
  *briefly<T>(action: (system: System) => Task<T>): Task<T> {
    const system = this.handle();
    try {
      return yield* action(system);
    } finally {
      system.free();
    }
  }

  /** Sets up a preconditioner, or none, and keeps it while `action` runs. */
  with<T>(spec: Spec | undefined, action: (preconditioned: Preconditioned) => Task<T>): Task<T> {
    return this.briefly(function* (system) {
      return yield* action(yield* system.setUp(spec));
    });
  }

  /** A result that this handle computes once, and keeps. */
  once<T>(name: string, start: () => Task<T>): Task<T> {
    const results = (this.results ??= new Map());
    if (!results.has(name)) results.set(name, this.lazily(start));
    return results.get(name)!() as Task<T>;
  }

  /** Lends `action` a fresh space, with counters of its own. */
  lend<T>(isComplex: boolean, action: (space: Space, A: Operator) => Task<T>): Task<T> {
    return this.lendFor(this.matrix, isComplex, noWork(this.surroundings.counters), action);
  }

  private handle(): System {
    return new System(this.kernels, this.loaded, this.surroundings);
  }

  private *take<T>(key: string, build: (system: System) => Task<T>): Task<Built<T>> {
    const built = yield* this.lease(key, build).get();
    this.include(() => [built.system]);
    return { ...built, ...this.account.add(built) };
  }

  private lease<T>(key: string, build: (system: System) => Task<T>): Lease<Built<T>> {
    const lease = this.loaded.plans.acquire(key, () => this.handle().prepare(build));
    this.onFree(() => lease.release());
    return lease as Lease<Built<T>>;
  }

  protected *planOf(spec: Spec | undefined): Task<Plan> {
    return spec ? yield* this.surroundings.planOf(spec, this) : identityPlan(this.problem.matrix);
  }

  protected *prepare<T>(build: (system: System) => Task<T>): Task<Built<T>> {
    let built: Built<T> | undefined;
    try {
      const value = this.keep(yield* build(this));
      return (built = { system: this, value, ...this.account.close(this.surroundings.counters) });
    } finally {
      if (!built) this.free();
    }
  }
}

function keyOf(spec: Spec | undefined): string {
  return JSON.stringify(spec ?? null);
}

/** r ↦ M⁻¹r for a derived system, within a run of the system that it came from. */
export function bindWithin(outer: Space, { system, plan }: Preconditioned): LinearMap {
  const space = outer.beside(system.matrix.cols);
  return plan.bind(space, new Operator(space, system.matrix));
}
