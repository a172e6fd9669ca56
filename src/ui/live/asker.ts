import type { Input, JobKind, Output, PartialOutput } from "../../workers/jobs.ts";
import type { Outcome, Pool, Route } from "../../workers/pool.ts";
import { isSameList } from "../memo.ts";
import { createAnswers, keyOf } from "./answers.ts";

/** What a job has returned or reported, with the input that it answers. */
export interface Result<K extends JobKind> {
  readonly input?: Input<K>;
  readonly output?: Output<K>;
  readonly partial?: PartialOutput<K>;
  readonly error?: string;
  readonly isStopped?: boolean;
}

/** What there is of a question's result. It is empty until its job has something to tell. */
export interface Answer<K extends JobKind> extends Result<K> {
  /** Nothing more will come for this question. */
  readonly isSettled: boolean;
  /** It answers the question of a moment ago. That happens only in a drag, which results cannot keep up with. */
  readonly isLate?: boolean;
  /** While it is empty: the result of an earlier question, which may be drawn as a ghost and must not be quoted. */
  readonly earlier?: Result<K>;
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
  readonly kind: JobKind;
  readonly startedAt: number;
  readonly lane: Route["lane"];
  readonly cancel: () => void;
}

interface Slot {
  question: Question;
  pass: number;
  /** When the question last changed. */
  askedAt: number;
  /** The latest news, and the key of the question that it is for. */
  last?: { readonly key: string; readonly result: Result<JobKind>; readonly isEnd: boolean; freshAt: number };
  job?: Job;
}

function isSettled({ last, question }: Slot): boolean {
  return last?.key === question.key && last.isEnd;
}

/** In a drag, a job younger than this is left to finish, or a steady hand would never see a curve. */
const YOUNG = 120;

/** In a drag, a result stands for this long after it came or its question changed. By then a young job has replaced it. */
const MOMENT = 1.25 * YOUNG;

/** A heavy job would not end before its question changes again, so it leaves the processor to the others until the hand rests. */
function isRestless({ question, askedAt }: Slot): boolean {
  return question.options.isHeavy === true && performance.now() - askedAt < YOUNG;
}

/** Jobs whose results most others wait for. The rest are seen to once a frame. */
const PREMISES = new Set<JobKind>(["problem", "spectrum", "design"]);

/** A value that was derived from answers, and what it rests on. */
interface Derived {
  readonly inputs: readonly unknown[];
  readonly answers: readonly { readonly name: string; readonly last: Slot["last"] }[];
  readonly value: unknown;
}

/** Turns the questions of each pass over the scene into jobs, and cancels the jobs that nobody asks for any more. */
export class Asker {
  private readonly slots = new Map<string, Slot>();
  private readonly jobs = new Map<string, Job>();
  private readonly answers = createAnswers();
  private readonly derived = new Map<string, Derived>();
  private asked: string[] = [];
  private pass = 0;
  private hasLateAnswer = false;
  private timer?: ReturnType<typeof setTimeout>;
  /** Of this pass. */
  isDragging = false;
  /** Hears that a job has ended, and `peek` has its result. */
  onAnswer?: () => void;

  constructor(
    private readonly pool: Pick<Pool, "start" | "size">,
    /** Not urgent if no other job waits for it, so that it can wait for the next frame. */
    private readonly onChange: (isUrgent: boolean) => void,
    /** Another asker, whose finished results serve this one too. */
    private readonly lender?: Asker,
  ) {}

  /** The workers that can solve side by side. */
  get lanes(): number {
    return this.pool.size;
  }

  /** Begins a pass. Without this, nothing is being dragged. */
  begin(isDragging: boolean): void {
    this.isDragging = isDragging;
  }

  readonly ask: Ask = (name, kind, input, options) => {
    const question = { key: keyOf(kind, input), kind, input, options } as Question;
    const now = performance.now();
    this.asked.push(name);
    let slot = this.slots.get(name);
    if (!slot || slot.question.options.family !== options.family)
      this.slots.set(name, (slot = { question, pass: 0, askedAt: -Infinity }));
    if (slot.question.key !== question.key) {
      if (slot.last?.key === slot.question.key) slot.last.freshAt = now;
      slot.askedAt = now;
    }
    [slot.question, slot.pass] = [question, this.pass];
    const known = this.answers.get(question.key) ?? this.lender?.answers.get(question.key);
    if (known && !isSettled(slot))
      slot.last = { key: question.key, result: { input: question.input, ...known }, isEnd: true, freshAt: now };
    return this.answerOf(slot) as Answer<typeof kind>;
  };

  /** Calls `derive`, which may ask. Once all its questions are settled, its value stands for as long as `inputs` do. */
  remember<T>(name: string, inputs: readonly unknown[], derive: () => T): T {
    const kept = this.derived.get(name);
    const stands = ({ name: asked, last }: Derived["answers"][number]): boolean => {
      const slot = this.slots.get(asked);
      return slot !== undefined && slot.last === last && isSettled(slot);
    };
    if (kept && isSameList(inputs, kept.inputs) && kept.answers.every(stands)) {
      for (const answer of kept.answers) this.slots.get(answer.name)!.pass = this.pass;
      this.asked.push(...kept.answers.map((answer) => answer.name));
      return kept.value as T;
    }
    const first = this.asked.length;
    const value = derive();
    const answers = this.asked.slice(first).map((asked) => ({ name: asked, last: this.slots.get(asked)!.last }));
    if (answers.every(stands)) this.derived.set(name, { inputs, answers, value });
    else this.derived.delete(name);
    return value;
  }

  /** The kinds of the questions that this pass has asked so far, and that are open. */
  get pending(): JobKind[] {
    return this.asked
      .map((name) => this.slots.get(name)!)
      .flatMap((slot) => (isSettled(slot) ? [] : slot.question.kind));
  }

  private answerOf({ last, question }: Slot): Answer<JobKind> {
    if (last?.key === question.key) return { ...last.result, isSettled: last.isEnd };
    if (!last || last.result.isStopped) return { isSettled: false };
    if (!this.isDragging || performance.now() - last.freshAt > MOMENT)
      return { isSettled: false, earlier: last.result };
    this.hasLateAnswer = true;
    return { ...last.result, isSettled: false, isLate: true };
  }

  /** A result that is already there. It starts nothing. */
  peek<K extends JobKind>(kind: K, input: Input<K>): Output<K> | undefined {
    const known = this.answers.get(keyOf(kind, input));
    return known && "output" in known ? (known.output as Output<K>) : undefined;
  }

  /** Ends a pass. Returns whether any question is still open. */
  dispatch(): boolean {
    const { isDragging } = this;
    const open: Slot[] = [];
    for (const [name, slot] of this.slots) {
      if (slot.pass !== this.pass) this.slots.delete(name);
      else if (!isSettled(slot)) open.push(slot);
      else slot.job = undefined;
    }
    this.pass++;
    this.asked = [];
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
    // Time alone ends a wait for the hand, the sparing of a job, and the standing of a late result.
    const isWaiting = (slot: Slot): boolean => (slot.job ? slot.job.key !== slot.question.key : isRestless(slot));
    if (open.some(isWaiting) || this.hasLateAnswer) this.timer = setTimeout(() => this.onChange(true), YOUNG / 4);
    this.hasLateAnswer = false;
    return open.length > 0;
  }

  /** Gives up on every open question. What has been reported of each stays. */
  stop(): void {
    for (const slot of this.slots.values()) {
      if (isSettled(slot)) continue;
      const { key, input } = slot.question;
      const partial = slot.last?.key === key ? slot.last.result.partial : undefined;
      slot.last = { key, result: { input, partial, isStopped: true }, isEnd: true, freshAt: 0 };
    }
    this.onChange(true);
  }

  resume(): void {
    for (const slot of this.slots.values()) if (slot.last?.result.isStopped) slot.last = undefined;
    this.onChange(true);
  }

  /** But for those in the background. */
  get running(): JobKind[] {
    return [...this.jobs.values()].flatMap(({ kind, lane }) => (lane === "background" ? [] : kind));
  }

  /** Some open question is not for the background. */
  get isWaiting(): boolean {
    return [...this.slots.values()].some((slot) => !isSettled(slot) && slot.question.options.lane !== "background");
  }

  get hasStopped(): boolean {
    return [...this.slots.values()].some((slot) => isSettled(slot) && slot.last?.result.isStopped);
  }

  private start({ key, kind, input, options }: Question): Job {
    const tell = (news: Outcome<JobKind> | { partial: PartialOutput<JobKind> }): void => {
      const isEnd = !("partial" in news);
      let isPremise = PREMISES.has(kind);
      for (const slot of this.slots.values()) {
        if (slot.job !== job) continue;
        // A newer question is waiting for its turn.
        isPremise ||= slot.question.key !== key;
        slot.last = { key, result: { input, ...news }, isEnd, freshAt: performance.now() };
        if (isEnd) slot.job = undefined;
      }
      this.onChange(isEnd && isPremise);
    };
    const cancel = this.pool.start(kind, input, options, {
      onPartial: (partial) => tell({ partial }),
      onEnd: (outcome) => {
        this.jobs.delete(key);
        this.answers.set(key, outcome);
        this.onAnswer?.();
        tell(outcome);
      },
    });
    const job = { key, kind, lane: options.lane, startedAt: performance.now(), cancel };
    this.jobs.set(key, job);
    return job;
  }
}
