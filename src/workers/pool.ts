import { inTurn, sideBySide, type Estimate } from "../experiment/time-left/estimate.ts";
import { InputError } from "../numerics/errors.ts";
import type { Stage } from "../numerics/stopwatch.ts";
import type { Input, JobKind, Output, PartialOutput, Reply, Request, Standing } from "./jobs.ts";

export type Outcome<K extends JobKind> = { readonly output: Output<K> } | { readonly error: string };

export interface Listener<K extends JobKind> {
  onEnd(outcome: Outcome<K>): void;
  onPartial?(partial: PartialOutput<K>): void;
}

/**
 * Which worker takes a job. A lane keeps its problem loaded, and the "light" one only samples polynomials. The
 * "background" one is for work on other problems, which the rest of the page does not wait for.
 */
export interface Route {
  readonly lane: number | "light" | "background";
  readonly isHeavy?: boolean;
}

interface Pending {
  readonly request: Request;
  readonly listener: Listener<JobKind>;
  hasBeenRetried: boolean;
}

/** A worker that has jobs and says nothing in this many checks, a second apart, is stuck. */
const SILENT_CHECKS = 20;

/** One worker, replaced if it crashes or hangs. Its jobs get a second try. */
class Lane {
  private worker: Worker;
  private readonly pending = new Map<number, Pending>();
  private told?: ReadonlyMap<number, Standing>;
  private silence = 0;
  private hasFailed = false;

  constructor(private readonly spawn: () => Worker) {
    this.worker = this.connect();
    setInterval(() => {
      this.silence = this.pending.size > 0 ? this.silence + 1 : 0;
      if (this.silence > SILENT_CHECKS) this.replace("stopped answering");
    }, 1000);
  }

  start(id: number, request: Request, listener: Listener<JobKind>): void {
    if (this.hasFailed) this.replace("crashed");
    this.pending.set(id, { request, listener, hasBeenRetried: false });
    this.worker.postMessage(request);
  }

  cancel(id: number): void {
    if (this.pending.delete(id)) this.worker.postMessage({ cancel: id } satisfies Request);
  }

  /** Of each job that has lasted. Each counts the time that it gets, so together they take the sum. */
  get standings(): Standing[] {
    return [...(this.told ?? [])].filter(([id]) => this.pending.has(id)).map(([, standing]) => standing);
  }

  private connect(): Worker {
    const worker = this.spawn();
    worker.onmessage = ({ data }: MessageEvent<Reply>) => this.receive(data);
    // An idle worker that fails is replaced at its next job, so that one that cannot load is not respawned for ever.
    worker.onerror = () => (this.pending.size > 0 ? this.replace("crashed") : (this.hasFailed = true));
    return worker;
  }

  private receive(reply: Reply): void {
    this.silence = 0;
    if (!("id" in reply)) {
      this.told = reply.standings;
      return;
    }
    const listener = this.pending.get(reply.id)?.listener;
    if ("partial" in reply) return listener?.onPartial?.(reply.partial as never);
    this.pending.delete(reply.id);
    listener?.onEnd(reply as Outcome<JobKind>);
  }

  private replace(cause: string): void {
    // Errors that it had already raised must not count against the next one.
    this.worker.onerror = this.worker.onmessage = null;
    this.worker.terminate();
    [this.worker, this.silence, this.hasFailed] = [this.connect(), 0, false];
    for (const [id, job] of this.pending) {
      if (job.hasBeenRetried)
        this.receive({
          id,
          error: `The background worker ${cause} twice on this job. Try a smaller problem, or reload the page.`,
        });
      else this.worker.postMessage(job.request);
      job.hasBeenRetried = true;
    }
  }
}

/** Workers that stay alive: some lanes for problems and solves, and a light one that a long solve never holds up. */
export class Pool {
  private readonly lanes: Lane[];
  private lastId = 0;

  constructor(
    readonly size: number,
    private readonly spawn: () => Worker = () =>
      new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }),
  ) {
    this.lanes = Array.from({ length: size + 1 }, () => new Lane(spawn));
  }

  /** Until all the jobs have ended. */
  get timeLeft(): Estimate | undefined {
    const busy = this.lanes.map(({ standings }) => standings).filter(({ length }) => length > 0);
    return sideBySide(busy.map((standings) => inTurn(standings.map(({ left }) => left))));
  }

  /** That of a set-up which is under way. */
  get stage(): Stage | undefined {
    return this.lanes.flatMap(({ standings }) => standings).find(({ stage }) => stage)?.stage;
  }

  private laneOf({ lane }: Route): Lane {
    if (lane === "background") return (this.lanes[this.size + 1] ??= new Lane(this.spawn));
    return this.lanes[lane === "light" ? this.size : lane % this.size];
  }

  /** Returns a way to cancel the job, after which its listener hears nothing. */
  start<K extends JobKind>(kind: K, input: Input<K>, route: Route, listener: Listener<K>): () => void {
    const [id, lane] = [++this.lastId, this.laneOf(route)];
    lane.start(id, { id, kind, input, isHeavy: route.isHeavy ?? false }, listener as Listener<JobKind>);
    return () => lane.cancel(id);
  }

  /** One job by itself, as a promise. The signal cancels it. */
  run<K extends JobKind>(
    kind: K,
    input: Input<K>,
    route: Route,
    signal?: AbortSignal,
    onPartial?: Listener<K>["onPartial"],
  ): Promise<Output<K>> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const cancel = this.start(kind, input, route, {
        onPartial,
        onEnd: (outcome) => ("output" in outcome ? resolve(outcome.output) : reject(new InputError(outcome.error))),
      });
      signal?.addEventListener("abort", () => (cancel(), reject(signal.reason as Error)));
    });
  }
}
