import { Watch } from "../experiment/time-left/watch.ts";
import { jobSeconds, resumeClockAt } from "../numerics/clock.ts";
import { watched, type Sign, type Stall, type Watchdog } from "../numerics/core/code/watchdog.ts";
import { messageOf } from "../numerics/errors.ts";
import type { Task } from "../numerics/task.ts";
import type { Held, Reply, Request } from "./messages.ts";

/** A task for each kind of job. */
export type Jobs = Readonly<
  Record<string, (input: never, tell: (partial: unknown) => void, watch: Watch) => Task<unknown>>
>;

/** Milliseconds. After a slice the worker reads its messages, so a newer request waits about this long. */
const SLICE = 3;
const REPORT_EVERY = 50;
const HEARTBEAT_EVERY = 500;
const HEAVY_AT_ONCE = 2;

interface Active {
  readonly task: Task<unknown>;
  readonly isHeavy: boolean;
  readonly watch: Watch;
  readonly startedAt: number;
  /** With its reports and the pauses after its slices. */
  spent: number;
  /** Its own clock, as it stood when its last slice ended. */
  seconds: number;
  partial?: unknown;
  reportedAt: number;
}

/** Runs jobs in slices. The one that has had the least time goes first, so quick jobs overtake slow ones. */
export class Scheduler {
  private readonly jobs = new Map<number, Active>();
  private isRunning = false;
  private heartbeatAt = 0;
  /** What the lane has last been told of a script, while that stands. */
  private held?: Held;
  private stalls: readonly Stall[] = [];

  constructor(
    private readonly handlers: Jobs,
    private readonly reply: (reply: Reply) => void,
    private readonly pause: () => Promise<void>,
    /** Fetches the jobs of any other kind. */
    private readonly further?: () => Task<Jobs>,
  ) {}

  receive(request: Request): void {
    if ("stalls" in request) {
      this.stalls = request.stalls;
      return;
    }
    if ("cancel" in request) {
      this.jobs.get(request.cancel)?.task.return(undefined);
      this.jobs.delete(request.cancel);
      if (this.held) this.release({ isAlive: true });
      return;
    }
    const { id, kind, input, isHeavy } = request;
    const [watch, now] = [new Watch(() => job.spent / 1000), performance.now()];
    const task = this.begin(kind, input as never, (partial: unknown) => (job.partial = partial), watch);
    const job: Active = { task, isHeavy, watch, startedAt: now, spent: 0, seconds: 0, reportedAt: now };
    this.jobs.set(id, job);
    if (!this.isRunning) void this.run();
  }

  private *begin(kind: string, ...given: Parameters<Jobs[string]>): Task<unknown> {
    const handlers = kind in this.handlers ? this.handlers : yield* this.further!();
    return yield* handlers[kind](...given);
  }

  private async run(): Promise<void> {
    this.isRunning = true;
    while (this.jobs.size > 0) {
      let heavy = 0;
      const ready = [...this.jobs].filter(([, job]) => !job.isHeavy || ++heavy <= HEAVY_AT_ONCE);
      const [id, job] = ready.reduce((first, other) => (other[1].spent < first[1].spent ? other : first));
      const start = performance.now();
      watched(this.watchdogOf(id, job), () => this.advance(id, job));
      await this.pause();
      job.spent += performance.now() - start;
    }
    this.isRunning = false;
  }

  private advance(id: number, job: Active): void {
    const start = performance.now();
    let now = start;
    resumeClockAt(job.seconds);
    try {
      // Reading the clock costs more than a step of a tiny problem, so it is read less often while it hardly moves.
      for (let stride = 1; now - start < SLICE;) {
        for (let i = 0; i < stride; i++) {
          const next = job.task.next();
          if (!next.done) continue;
          this.jobs.delete(id);
          return this.release({ id, output: next.value });
        }
        const before = now;
        now = performance.now();
        stride = now - before < 0.05 ? Math.min(4, 2 * stride) : 1;
      }
    } catch (error) {
      this.jobs.delete(id);
      return this.release({
        id,
        error: error instanceof RangeError ? `The browser ran out of memory: ${error.message}.` : messageOf(error),
      });
    }
    job.seconds = jobSeconds();
    this.report(id, job, now);
    if (now - this.heartbeatAt > HEARTBEAT_EVERY) {
      this.heartbeatAt = now;
      const lasting = [...this.jobs].filter(([, { startedAt }]) => now - startedAt > HEARTBEAT_EVERY);
      const standings = lasting.map(
        ([each, { watch }]) => [each, { left: watch.estimate(), stage: watch.place.stage }] as const,
      );
      this.release({ isAlive: true, standings: new Map(standings) });
    }
  }

  private report(id: number, job: Active, now: number): void {
    if (job.partial === undefined || now - job.reportedAt <= REPORT_EVERY) return;
    job.reportedAt = now;
    this.reply({ id, partial: job.partial });
  }

  private watchdogOf(id: number, job: Active): Watchdog {
    return {
      stalls: this.stalls,
      onSign: (sign) => this.hearFrom(id, job, sign),
      onStall: (stall) => this.reply({ stall }),
    };
  }

  /** A script does not pause, so its curve goes out from within it. */
  private hearFrom(id: number, job: Active, sign: Sign): void {
    const { held } = this;
    if (held?.id === id && held.script === sign.script && held.reports === sign.reports) return;
    this.reply({ held: (this.held = { id, ...sign }) });
    this.report(id, job, performance.now());
  }

  /** These replies also tell the lane that no script has the worker. */
  private release(reply: Reply): void {
    this.held = undefined;
    this.reply(reply);
  }
}
