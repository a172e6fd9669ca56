import { Shared, type Task } from "../task.ts";

export interface Lease<T> {
  get(): Task<T>;
  release(): void;
}

/** Whether a cache may keep these idle results, oldest first, beside so many that are in use. */
export type Room<T> = (idle: readonly T[], inUse: number) => boolean;

/** Room for the latest result alone. */
export const LATEST: Room<unknown> = (idle, inUse) => idle.length + inUse <= 1;

/** Results that hold memory. One that is in use stays; of the others, the least recently used go first. */
export class Cache<T> {
  private readonly entries = new Map<string, { readonly result: Shared<T>; users: number }>();

  constructor(
    private hasRoom: Room<T>,
    private readonly dispose: (value: T) => void,
  ) {}

  /** Those that are finished. */
  get values(): T[] {
    return [...this.entries.values()].flatMap(({ result }) => result.value ?? []);
  }

  acquire(key: string, create: () => Task<T>): Lease<T> {
    const entry = this.entries.get(key) ?? { result: new Shared(create), users: 0 };
    entry.users++;
    this.entries.delete(key);
    this.entries.set(key, entry);
    this.trim();
    return {
      get: () => entry.result.get(),
      release: () => {
        if (--entry.users > 0) return;
        if (entry.result.value === undefined) {
          this.entries.delete(key);
          entry.result.abandon();
        }
        this.trim();
      },
    };
  }

  *use<R>(key: string, create: () => Task<T>, action: (value: T) => Task<R>): Task<R> {
    const lease = this.acquire(key, create);
    try {
      return yield* action(yield* lease.get());
    } finally {
      lease.release();
    }
  }

  /** Drops what is idle now, and the rest as it falls idle. */
  close(): void {
    this.hasRoom = () => false;
    this.trim();
  }

  private trim(): void {
    // To dispose of one result may leave another idle.
    for (;;) {
      const idle = [...this.entries].filter(([, { users }]) => users === 0);
      const values = idle.map(([, { result }]) => result.value!);
      if (idle.length === 0 || this.hasRoom(values, this.entries.size - idle.length)) return;
      this.entries.delete(idle[0][0]);
      this.dispose(values[0]);
    }
  }
}
