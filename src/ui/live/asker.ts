import type { Input, JobKind, Output, PartialOutput } from "../../workers/jobs.ts";
import type { Outcome, Pool, Route } from "../../workers/pool.ts";
import { Answers, keyOf } from "./answers.ts";

/** The best there is for a question: its result, a part of that, or else the result of an earlier question. */
export interface Answer<K extends JobKind> {
  /** The question that this answers. */
  readonly input?: Input<K>;
  readonly output?: Output<K>;
  readonly partial?: PartialOutput<K>;
  readonly error?: string;
  readonly isCurrent: boolean;
  readonly isStopped?: boolean;
}

export interface AskOptions extends Route {
  /** An earlier result stands in only while this stays the same. */
  readonly family?: string;
  /** Too costly to follow a drag. */
  readonly waitsForRelease?: boolean;
}

/** Asks for a job's result under a name. Asking again under that name withdraws the earlier question. */
export type Ask = <K extends JobKind>(name: string, kind: K, input: Input<K>, options: AskOptions) => Answer<K>;

interface Question {
  readonly key: string;
  readonly kind: JobKind;
  readonly input: Input<JobKind>;
  readonly options: AskOptions;
}

interface Job {
  readonly key: string;
  readonly startedAt: number;
  readonly cancel: () => void;
}

interface Slot {
  question: Question;
  pass: number;
  /** When the question last changed. */
  askedAt: number;
  last?: Omit<Answer<JobKind>, "isCurrent">;
  /** The key of the question that `last` settles. */
  settled?: string;
  job?: Job;
}

/** In a drag, a job younger than this is left to finish, or a steady hand would never see a curve. */
const YOUNG = 120;

/** A heavy job would not end before its question changes again, so it leaves the processor to the others until the hand rests. */
function isRestless({ question, askedAt }: Slot): boolean {
  return question.options.isHeavy === true && performance.now() - askedAt < YOUNG;
}

/** Jobs whose results are only drawn. */
const LEAVES = new Set<JobKind>([
  "image",
  "curve",
  "contours",
  "roots",
  "field",
  "components",
  "sweep",
  "pattern",
  "path",
  "ritz",
  "ritz-at",
  "edges",
  "estimated-edges",
  "pseudospectra",
]);

/** Turns the questions of each pass over the scene into jobs, and cancels the jobs that nobody asks for any more. */
export class Asker {
  private readonly slots = new Map<string, Slot>();
  private readonly jobs = new Map<string, Job>();
  private readonly answers = new Answers();
  private pass = 0;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly pool: Pick<Pool, "start">,
    /** Not urgent if no other job waits for it, so that it can wait for the next frame. */
    private readonly onChange: (isUrgent?: boolean) => void,
  ) {}

  readonly ask: Ask = (name, kind, input, options) => {
    const question = { key: keyOf(kind, input), kind, input, options } as Question;
    let slot = this.slots.get(name);
    if (!slot || slot.question.options.family !== options.family)
      this.slots.set(name, (slot = { question, pass: 0, askedAt: -Infinity }));
    if (slot.question.key !== question.key) slot.askedAt = performance.now();
    [slot.question, slot.pass] = [question, this.pass];
    const known = this.answers.get(question.key);
    if (known && slot.settled !== question.key)
      [slot.last, slot.settled] = [{ input: question.input, ...known }, question.key];
    const isCurrent = slot.settled === question.key;
    return { ...slot.last, isCurrent, isStopped: isCurrent && slot.last?.isStopped } as Answer<typeof kind>;
  };

  /** A result that is already there. It starts nothing. */
  peek<K extends JobKind>(kind: K, input: Input<K>): Output<K> | undefined {
    const known = this.answers.get(keyOf(kind, input));
    return known && "output" in known ? known.output : undefined;
  }

  /** Ends a pass. Returns whether any question is still open. */
  dispatch(isDragging: boolean): boolean {
    const open: Slot[] = [];
    for (const [name, slot] of this.slots) {
      if (slot.pass !== this.pass) this.slots.delete(name);
      else if (slot.settled !== slot.question.key) open.push(slot);
      else slot.job = undefined;
    }
    this.pass++;
    clearTimeout(this.timer);
    for (const slot of open) {
      if (!slot.job || slot.job.key === slot.question.key) continue;
      const isSpared =
        isDragging && !slot.question.options.waitsForRelease && performance.now() - slot.job.startedAt < YOUNG;
      if (!isSpared) slot.job = undefined;
    }
    for (const job of this.jobs.values()) {
      if (open.some((slot) => slot.job === job || slot.question.key === job.key)) continue;
      job.cancel();
      this.jobs.delete(job.key);
    }
    for (const slot of open) {
      if (isDragging && (slot.question.options.waitsForRelease || isRestless(slot))) continue;
      slot.job ??= this.jobs.get(slot.question.key) ?? this.start(slot.question);
    }
    if (open.some((slot) => (slot.job ? slot.job.key !== slot.question.key : isRestless(slot))))
      this.timer = setTimeout(this.onChange, YOUNG / 4);
    return open.length > 0;
  }

  /** Gives up on every open question. What has been reported of each stays. */
  stop(): void {
    for (const slot of this.slots.values()) {
      if (slot.settled === slot.question.key) continue;
      const partial =
        slot.last?.input && keyOf(slot.question.kind, slot.last.input) === slot.question.key
          ? slot.last.partial
          : undefined;
      [slot.last, slot.settled] = [{ input: slot.question.input, partial, isStopped: true }, slot.question.key];
    }
    this.onChange();
  }

  resume(): void {
    for (const slot of this.slots.values()) if (slot.last?.isStopped) slot.settled = undefined;
    this.onChange();
  }

  get hasStopped(): boolean {
    return [...this.slots.values()].some(({ last, settled, question }) => last?.isStopped && settled === question.key);
  }

  private start({ key, kind, input, options }: Question): Job {
    const tell = (news: Outcome<JobKind> | { partial: PartialOutput<JobKind> }): void => {
      const isEnd = !("partial" in news);
      let isUrgent = isEnd && !LEAVES.has(kind);
      for (const slot of this.slots.values()) {
        if (slot.job !== job) continue;
        isUrgent ||= isEnd && slot.question.key !== key;
        [slot.last, slot.settled, slot.job] = [{ input, ...news }, isEnd ? key : undefined, isEnd ? undefined : job];
      }
      this.onChange(isUrgent);
    };
    const cancel = this.pool.start(kind, input, options, {
      onPartial: (partial) => tell({ partial }),
      onEnd: (outcome) => {
        this.jobs.delete(key);
        this.answers.set(key, outcome);
        tell(outcome);
      },
    });
    const job = { key, startedAt: performance.now(), cancel };
    this.jobs.set(key, job);
    return job;
  }
}
