// One run of one script, within its limits of time, memory and output.
import CRC32 from "crc-32";
import { Mistake, type Role, type Script, type Transcript } from "../numerics/core/code/script.ts";
import { watchdog } from "../numerics/core/code/watchdog.ts";
import { formatBytes, formatCount } from "../numerics/format.ts";
import { LIMITS } from "../numerics/limits.ts";
import { noWork, type Work } from "../numerics/linalg/work.ts";
import { charging } from "./allocations.ts";
import { countArithmetic, routeOperators } from "./arithmetic.ts";
import { Misfit } from "./convert.ts";
import { filesFor, functionsOf, supply } from "./library/library.ts";
import { heldBy, MemoryGuard, type Held } from "./memory.ts";
import { explainMismatches } from "./mismatches.ts";
import { execute, hook, MAIN, type Ended, type Runtime, type RuntimeValue } from "./numbl.ts";
import { keepProducts } from "./operator.ts";
import { textOf } from "./text.ts";
import { plainly } from "./words.ts";

/** Where a script's work and its output go. */
export interface Books {
  readonly work: Work;
  readonly transcript: Transcript;
}

export function blankBooks(): Books {
  return { work: noWork(), transcript: { printed: "" } };
}

/** A script that prints so many characters without a report is taken to print for ever. */
const FLOOD = 5e6;
const CUT = `\n[The output is cut after ${formatCount(LIMITS.printedCharacters)} characters.]\n`;
/** Milliseconds between two counts of the variables. Not every way of growing passes the guard. */
const RECOUNT_EVERY = 100;

/** Ends a script that has done nothing wrong. */
const ENOUGH = Symbol("enough");

export class Machine {
  private runtime?: Runtime;
  private setting = { text: "", given: [] as string[] };
  private ended?: Ended;
  private readonly dice = { seed: 0 };
  private readonly key: number;
  private readonly cancel = new Int32Array(2);
  private readonly guard = new MemoryGuard((words) => this.fail(words));
  /** Why it has been stopped. A `try` of its own cannot undo that. */
  private stopped?: { readonly by: unknown };
  private reports = 0;
  private deadline = 0;
  private recountAt = 0;
  private printed = 0;

  constructor(
    private readonly role: Role,
    private readonly script: Script,
    /** A preconditioner's are those of the run that is calling it. */
    public books: Books,
    /** Of the vectors whose inner products count. */
    private readonly lengths: readonly number[] = [],
    /** What else tells this run of the script from others. */
    setting?: unknown,
  ) {
    this.key = CRC32.str(JSON.stringify([role, script.code, script.values, lengths, setting]));
  }

  /** The variables that it leaves, or nothing if it was ended by `end`. */
  run(initialVariableValues: Record<string, RuntimeValue>): Record<string, RuntimeValue> | undefined {
    const cancelSAB = this.cancel.buffer as unknown as SharedArrayBuffer;
    const text = textOf(this.role, this.script);
    this.setting = { text, given: Object.keys(initialVariableValues) };
    this.ended = this.within(() =>
      execute(text, filesFor(text), { initialVariableValues, cancelSAB }, (runtime) => this.adopt(runtime)),
    );
    return this.ended?.variables;
  }

  /** A handle that the script has left in a variable, as a function. Its random numbers go on from the script's last. */
  callable(name: string, handle: RuntimeValue): (value: RuntimeValue) => RuntimeValue | undefined {
    // An anonymous function has no statements, and so no line of its own.
    const [runtime, place] = [this.runtime!, { $file: MAIN, $line: this.lineAssigning(name) }];
    const call = (value: RuntimeValue): RuntimeValue | undefined =>
      Object.assign(runtime, place).withScope(() => runtime.index(handle, [value], 1));
    const left = this.dice.seed;
    let seed = left;
    return (value) => {
      this.dice.seed = seed;
      try {
        return this.within(() => this.ended!.resume(() => call(value)));
      } finally {
        [seed, this.dice.seed] = [this.dice.seed, left];
      }
    };
  }

  /** Does the lab's work on behalf of the script. Whatever goes wrong in that ends the script. */
  serve<T>(action: () => T): T {
    this.runtime?.checkCancel();
    try {
      return charging(undefined, action);
    } catch (error) {
      return error instanceof Misfit ? this.fail(error.message) : this.stop(error);
    } finally {
      watchdog.onSign({ script: this.key, reports: this.reports });
    }
  }

  /** Gives it time for a further step. */
  hasReported(): void {
    this.reports++;
    this.wind();
  }

  end(): never {
    return this.stop(ENOUGH);
  }

  get held(): Held {
    return this.runtime ? heldBy(this.runtime) : { bytes: 0, arrays: [] };
  }

  /** Checks what the script has left in a variable. A mistake is put on the last line that assigns to it. */
  inspect<T>(name: string, check: () => T): T {
    try {
      return check();
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      throw new Mistake(this.role, this.lineAssigning(name), error.message);
    }
  }

  lineAssigning(name: string): number {
    const assignment = new RegExp(String.raw`^[^%#]*\b${name}\s*(\([^=]{0,80}\)\s*)?=(?!=)`);
    return this.script.code.split("\n").findLastIndex((text) => assignment.test(text)) + 1;
  }

  private within<T>(action: () => T): T | undefined {
    [this.stopped, this.cancel[0]] = [undefined, 0];
    try {
      this.wind();
      const result = charging(this.guard.charge, action);
      if (!this.stopped) return result;
    } catch (error) {
      if (error instanceof Mistake) this.stopped ??= { by: error };
      if (!this.stopped) {
        const { words, line = this.lineOf(error) } = plainly(error, {
          ...this.setting,
          functions: functionsOf(this.runtime),
        });
        throw new Mistake(this.role, line, words);
      }
    }
    const { by } = this.stopped as { by: unknown };
    if (by === ENOUGH) return undefined;
    throw by;
  }

  private wind(): void {
    const { key: script, reports } = this;
    const stall = watchdog.stalls.find((each) => each.script === script && each.reports === reports);
    if (stall) {
      const words = {
        time: this.overtime,
        operation: `one operation went on for more than ${LIMITS.scriptSeconds} seconds, so the lab stopped it.`,
        memory: `it outgrew the memory limit of ${formatBytes(LIMITS.scriptBytes)}.`,
      };
      this.stop(new Mistake(this.role, stall.line, words[stall.cause]));
    }
    watchdog.onSign({ script, reports });
    const now = performance.now();
    [this.deadline, this.printed] = [now + 1000 * LIMITS.scriptSeconds, 0];
    this.recountAt ||= now + RECOUNT_EVERY;
  }

  private adopt(runtime: Runtime): void {
    this.runtime = runtime;
    // Names such as `constructor` are no functions of a script's.
    runtime.customBuiltins = Object.create(null) as Runtime["customBuiltins"];
    runtime.emitOutput = (text) => this.print(text);
    supply(runtime, this.dice);
    explainMismatches(runtime);
    keepProducts(runtime);
    countArithmetic(runtime, this.lengths, () => this.books.work);
    routeOperators(runtime);
    hook(runtime, "checkCancel", (usual) => () => {
      usual();
      this.checkLimits(runtime);
    });
    hook(runtime, "withScope", (usual) => (statement) => {
      if (this.stopped) runtime.checkCancel();
      this.guard.begin(runtime);
      return usual(statement);
    });
  }

  private get overtime(): string {
    const awaited = this.role === "solver" ? "a call of report(x)" : "coming to an end";
    return `it ran for ${LIMITS.scriptSeconds} seconds without ${awaited}, so the lab stopped it.`;
  }

  private checkLimits(runtime: Runtime): void {
    const now = performance.now();
    if (now > this.deadline) {
      watchdog.onStall({ script: this.key, reports: this.reports, cause: "time", line: this.lineOf() });
      this.fail(this.overtime);
    }
    if (now < this.recountAt) return;
    this.guard.recount(runtime);
    // However much there is to count, that takes no more than a tenth of the time.
    this.recountAt = now + Math.max(RECOUNT_EVERY, 10 * (performance.now() - now));
  }

  private print(text: string): void {
    const { transcript } = this.books;
    const room = LIMITS.printedCharacters - transcript.printed.length;
    if (room >= 0) transcript.printed += text.length > room ? text.slice(0, room) + CUT : text;
    if ((this.printed += text.length + 10) > FLOOD) this.fail("it prints without end, so the lab stopped it.");
  }

  /** In the user's text, also where a function of the library's is running. */
  private lineOf(error?: unknown): number | undefined {
    const { $file, $line, $callStack } = this.runtime ?? {};
    const { file = $file, line = $line, callStack = $callStack } = Object(error) as Placed;
    if ((file ?? $file) === MAIN) return line ?? $line;
    return callStack?.findLast(({ callerFile }) => callerFile === MAIN)?.callerLine;
  }

  private fail(words: string): never {
    return this.stop(new Mistake(this.role, this.lineOf(), words));
  }

  private stop(by: unknown): never {
    this.stopped ??= { by };
    this.cancel[0] = 1;
    throw new Error("The script has been stopped.");
  }
}

interface Placed {
  readonly file?: string | null;
  readonly line?: number | null;
  readonly callStack?: Runtime["$callStack"] | null;
}
