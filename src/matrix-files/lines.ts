import { InputError } from "../numerics/errors.ts";
import { formatCount } from "../numerics/format.ts";
import { LIMITS } from "../numerics/limits.ts";
import type { Task } from "../numerics/task.ts";
import { plainCharacters } from "./numbers.ts";

/** Room for a row with the greatest number of columns. */
const LONGEST_LINE = 64 * LIMITS.unknowns;

/** Yields from a loop along one line once in this many numbers. */
export const NUMBERS_PER_PAUSE = 4096;

/** The lines of a text that arrives in pieces, without blank lines and Markdown's code fences. */
export class Lines {
  /** The number of the line that `next` returned last. */
  number = 0;
  private ready: string[] = [];
  private at = 0;
  private unfinished = "";
  private endedInReturn = false;
  private hasEnded = false;

  constructor(
    readonly name: string,
    private readonly pieces: Iterator<string>,
  ) {}

  *next(): Task<string | undefined> {
    for (;;) {
      while (this.at < this.ready.length) {
        const line = this.ready[this.at++];
        this.number++;
        if (hasContent(line)) return line;
      }
      if (this.hasEnded) return undefined;
      yield;
      this.fill();
    }
  }

  /** The beginnings of the next few lines, which stay unread. */
  *preview(): Task<string[]> {
    if ((yield* this.next()) === undefined) return [];
    this.at--;
    this.number--;
    const ahead = this.ready.slice(this.at).filter(hasContent);
    return [...ahead.slice(0, 100), this.unfinished].map((line) => line.slice(0, 1000));
  }

  error(cause: string, line = this.number): InputError {
    return new InputError(`${this.name}${line > 0 ? `, line ${line}` : ""}: ${cause}`);
  }

  private fill(): void {
    const piece = this.pieces.next();
    this.at = 0;
    if (piece.done) {
      this.ready = this.unfinished ? [this.unfinished] : [];
      this.unfinished = "";
      this.hasEnded = true;
      return;
    }
    let text = this.endedInReturn ? piece.value.replace(/^\n/, "") : piece.value;
    this.endedInReturn = text.endsWith("\r");
    if (/[\u0080-\uffff]/.test(text)) text = plainCharacters(text);
    this.ready = text.split(text.includes("\r") ? /\r\n?|\n/ : "\n");
    if (text.includes("\0")) {
      const line = this.number + 1 + this.ready.findIndex((part) => part.includes("\0"));
      throw this.error("This is binary data, not text. Save the matrix as Matrix Market or CSV.", line);
    }
    this.ready[0] = this.unfinished + this.ready[0];
    if (this.ready[0].length > LONGEST_LINE) {
      throw this.error(
        `The line is longer than the limit of ${formatCount(LONGEST_LINE)} characters.`,
        this.number + 1,
      );
    }
    this.unfinished = this.ready.pop() ?? "";
  }
}

function hasContent(line: string): boolean {
  return line.trim() !== "" && !line.startsWith("```");
}
