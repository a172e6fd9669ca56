import type { Stall } from "../numerics/core/code/watchdog.ts";
import { InputError } from "../numerics/errors.ts";
import { LIMITS } from "../numerics/limits.ts";
import type { Held, Order, Reply, Request, Standing } from "./messages.ts";

export type Ending<Output = unknown> = { readonly output: Output } | { readonly error: string };

export interface Listening<Output = unknown, Partial = unknown> {
  onEnd(outcome: Ending<Output>): void;
  onPartial?(partial: Partial): void;
}

/** What a lane needs of a worker. */
export type Port = Pick<Worker, "onmessage" | "onerror" | "terminate"> & { postMessage(request: Request): void };

interface Pending {
  readonly request: Request;
  readonly listener: Listening;
  hasBeenRetried: boolean;
}

/** A worker that has jobs and says nothing in this many checks, a second apart, is stuck. */
const SILENT_CHECKS = 20;
/** A script is stopped from within in time, unless it is in one long operation. */
const SILENT_IN_SCRIPT = LIMITS.scriptSeconds + 1;
/** Milliseconds that a script which nobody wants any more may hold its worker. A new one takes about half as long to start. */
const GRACE = 700;

/** One worker, replaced if it crashes or hangs. Its jobs get a second try. */
export class Lane {
  private worker: Port;
  private readonly pending = new Map<number, Pending>();
  /** A worker that starts its jobs again need not wait for these again. */
  private readonly stalls: Stall[] = [];
  private readonly checks: ReturnType<typeof setInterval>;
  private told?: ReadonlyMap<number, Standing>;
  private held?: Held;
  private grace?: ReturnType<typeof setTimeout>;
  private silence = 0;
  private hasFailed = false;

  constructor(private readonly spawn: () => Port) {
    this.worker = this.connect();
    this.checks = setInterval(() => {
      this.silence = this.pending.size > 0 ? this.silence + 1 : 0;
      if (this.silence > (this.held ? SILENT_IN_SCRIPT : SILENT_CHECKS)) this.recover("stopped answering", "operation");
    }, 1000);
  }

  /** Returns a way to cancel the job, after which its listener hears nothing. */
  start(request: Order, listener: Listening): () => void {
    const { id } = request;
    if (this.hasFailed) this.replace();
    this.pending.set(id, { request, listener, hasBeenRetried: false });
    this.worker.postMessage(request);
    return () => {
      if (this.pending.delete(id)) this.worker.postMessage({ cancel: id });
      this.hold(this.held);
    };
  }

  /** The same as a promise. The signal cancels it. */
  promise(request: Order, signal?: AbortSignal, onPartial?: Listening["onPartial"]): Promise<unknown> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const cancel = this.start(request, {
        onPartial,
        onEnd: (outcome) => ("output" in outcome ? resolve(outcome.output) : reject(new InputError(outcome.error))),
      });
      signal?.addEventListener("abort", () => (cancel(), reject(signal.reason as Error)));
    });
  }

  /** Of each job that has lasted. Each counts the time that it gets, so together they take the sum. */
  get standings(): Standing[] {
    return [...(this.told ?? [])].filter(([id]) => this.pending.has(id)).map(([, standing]) => standing);
  }

  close(): void {
    clearInterval(this.checks);
    this.disconnect();
  }

  private connect(): Port {
    const worker = this.spawn();
    worker.onmessage = ({ data }: MessageEvent<Reply>) => this.receive(data);
    // An idle worker that fails is replaced at its next job, so that one that cannot load is not respawned for ever.
    worker.onerror = () => (this.pending.size > 0 ? this.recover("crashed", "memory") : (this.hasFailed = true));
    if (this.stalls.length > 0) worker.postMessage({ stalls: this.stalls });
    return worker;
  }

  private disconnect(): void {
    // Errors that it had already raised must not count against the next one.
    this.worker.onerror = this.worker.onmessage = null;
    this.worker.terminate();
    this.hold(undefined);
  }

  private receive(reply: Reply): void {
    this.silence = 0;
    if ("held" in reply) return this.hold(reply.held);
    if ("stall" in reply) return void this.stalls.push(reply.stall);
    if (!("partial" in reply)) this.hold(undefined);
    if (!("id" in reply)) {
      this.told = reply.standings ?? this.told;
      return;
    }
    const listener = this.pending.get(reply.id)?.listener;
    if ("partial" in reply) return listener?.onPartial?.(reply.partial);
    this.pending.delete(reply.id);
    listener?.onEnd(reply);
  }

  /** A worker in a script reads no messages, so only its end can cancel that job. */
  private hold(held: Held | undefined): void {
    this.held = held;
    if (held && !this.pending.has(held.id)) this.grace ??= setTimeout(() => this.replace(), GRACE);
    else {
      clearTimeout(this.grace);
      this.grace = undefined;
    }
  }

  /** If a script is to blame, the next worker is told, and ends it at that point with a message. */
  private recover(what: string, cause: Stall["cause"]): void {
    if (this.held) this.stalls.push({ ...this.held, cause });
    else {
      for (const [id, job] of this.pending) {
        const error = `The background worker ${what} twice on this job. Try a smaller problem, or reload the page.`;
        if (job.hasBeenRetried) this.receive({ id, error });
        job.hasBeenRetried = true;
      }
    }
    this.replace();
  }

  private replace(): void {
    this.disconnect();
    [this.worker, this.silence, this.hasFailed] = [this.connect(), 0, false];
    for (const { request } of this.pending.values()) this.worker.postMessage(request);
  }
}
