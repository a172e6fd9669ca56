import type { InputOf, OutputOf, PartialOf } from "../workers/jobs.ts";
import { Lane } from "../workers/lane.ts";
import type { ThreadJobs } from "./jobs.ts";
import { spawn } from "./platform.ts";

export interface Following<Partial> {
  readonly onPartial?: (partial: Partial) => void;
  readonly signal?: AbortSignal;
}

/** A worker for the command or the library, with the page's own watchdog. It keeps a process alive until it is closed. */
export class Thread {
  private readonly lane: Lane;
  private lastId = 0;

  /** `url` is that of the built `entry.ts`. */
  constructor(url: URL) {
    this.lane = new Lane(() => spawn(url));
  }

  /** Bad input rejects with an `InputError`. */
  do<K extends keyof ThreadJobs>(
    kind: K,
    input: InputOf<ThreadJobs[K]>,
    { onPartial, signal }: Following<PartialOf<ThreadJobs[K]>> = {},
  ): Promise<OutputOf<ThreadJobs[K]>> {
    return this.lane.promise({ id: ++this.lastId, kind, input, isHeavy: false }, signal, onPartial as never) as never;
  }

  close(): void {
    this.lane.close();
  }
}

/** Lends a thread, and closes it however the work ends. */
export async function withThread<T>(url: URL, work: (thread: Thread) => Promise<T>): Promise<T> {
  const thread = new Thread(url);
  try {
    return await work(thread);
  } finally {
    thread.close();
  }
}
