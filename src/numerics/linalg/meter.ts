import type { Task } from "../task.ts";
import type { Tape } from "./tape.ts";
import type { InnerWork, Work } from "./work.ts";

/** What all the spaces of a run share. */
export interface Ledger {
  readonly work: Work;
  readonly inner: InnerWork[];
  tape: Tape | undefined;
  stored: number;
  /** Of the stored vectors: now, and at most. */
  bytes: number;
  mostBytes: number;
  depth: number;
  isAside: boolean;
}

export function ledgerOf(work: Work): Ledger {
  return { work, inner: [], tape: undefined, stored: 0, bytes: 0, mostBytes: 0, depth: 0, isAside: false };
}

/** The bookkeeping of a space. It counts the work, and passes each scalar through the tape, so that a run can be replayed. */
export class Meter {
  readonly work: Work;

  constructor(protected readonly ledger: Ledger) {
    this.work = ledger.work;
  }

  /** The part of the work that inner solves have done, by their depth. */
  get innerWork(): readonly InnerWork[] {
    return this.ledger.inner;
  }

  /** The most that the stored vectors took at once. */
  get vectorBytes(): number {
    return this.ledger.mostBytes;
  }

  get tape(): Tape | undefined {
    return this.ledger.tape;
  }

  set tape(tape: Tape | undefined) {
    this.ledger.tape = tape;
  }

  /** Adds to a counter that the method's descriptor declares. */
  count({ id }: { readonly id: string }, amount = 1): void {
    this.work[id] = (this.work[id] ?? 0) + amount;
  }

  /** Counts as one reduction some inner products of which none needs the result of another. */
  together<T>(products: () => T): T {
    const { reductions } = this.work;
    const results = products();
    this.work.reductions = reductions + 1;
    return results;
  }

  /** Runs a task that is no part of the algorithm, such as a check: off the tape, and uncounted. */
  *aside<T>(task: Task<T>): Task<T> {
    const { ledger } = this;
    const [{ tape, isAside }, before] = [ledger, { ...this.work }];
    [ledger.tape, ledger.isAside] = [undefined, true];
    try {
      return yield* task;
    } finally {
      [ledger.tape, ledger.isAside] = [tape, isAside];
      Object.assign(this.work, before);
    }
  }

  /** Runs a task that a replay will leave out. Its work counts. */
  *untaped(task: Task): Task {
    const { tape } = this;
    this.tape = undefined;
    try {
      yield* task;
    } finally {
      this.tape = tape;
    }
  }

  protected taped(value: number): number {
    return this.ledger.tape ? this.ledger.tape(value) : value;
  }

  /** Counts a solve, which returns its number of steps, as one level deeper. */
  protected *deeper(solve: Task<number>): Task {
    const { ledger, work } = this;
    const [before, depth] = [{ ...work }, ledger.depth++];
    try {
      const iterations = yield* solve;
      if (ledger.isAside) return;
      const total = (ledger.inner[depth] ??= { iterations: 0 });
      total.iterations += iterations;
      for (const name in work) if (name !== "vectors") total[name] = (total[name] ?? 0) + work[name] - before[name];
    } finally {
      ledger.depth--;
    }
  }
}
