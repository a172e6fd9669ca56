import { formatCount, plural } from "../../numerics/format.ts";
import { LIMITS } from "../../numerics/limits.ts";
import { CsrBuilder } from "../../numerics/linalg/sparse/builder.ts";
import type { Csr } from "../../numerics/linalg/sparse/csr.ts";
import type { Task } from "../../numerics/task.ts";
import { NumberReader } from "../cells.ts";
import type { Lines } from "../lines.ts";
import { isNumeric } from "../numbers.ts";
import { quote } from "../text.ts";

/** Beyond these sizes, sums of squares would leave the range of doubles. */
const [SMALLEST, LARGEST] = [1e-50, 1e50];

/** Text that is no number, not even a missing one. */
export function isText(cell: string): boolean {
  return cell !== "" && cell !== "?" && !isNumeric(cell);
}

/** Gathers the samples of a file, and holds them to the limits as they come. */
export class Collector {
  readonly numbers: NumberReader;
  private readonly starts = [0];
  private readonly columns: number[] = [];
  private readonly values: number[] = [];

  constructor(private readonly lines: Lines) {
    this.numbers = new NumberReader(lines);
  }

  read(cell: string, line: number): number {
    const value = this.numbers.real(cell, line);
    if (Math.abs(value) <= LARGEST) return value;
    throw this.lines.error(`${quote(cell)} is past the limit of 1e50. Rescale its column.`, line);
  }

  add(column: number, value: number, line: number): void {
    if (value === 0) return;
    if (this.values.length === LIMITS.sampleEntries) throw this.past(LIMITS.sampleEntries, "nonzeros", line);
    this.columns.push(column);
    this.values.push(value);
  }

  endSample(line: number): void {
    if (this.starts.push(this.values.length) > LIMITS.samples + 1) throw this.past(LIMITS.samples, "samples", line);
  }

  past(limit: number, what: string, line: number): Error {
    return this.lines.error(`The data pass the limit of ${formatCount(limit)} ${what}.`, line);
  }

  private entry(sample: number, column: number): number {
    const { starts, columns, values } = this;
    for (let at = starts[sample]; at < starts[sample + 1]; at++) if (columns[at] === column) return values[at];
    return 0;
  }

  column(index: number): Float64Array {
    return Float64Array.from({ length: this.starts.length - 1 }, (_, i) => this.entry(i, index));
  }

  hasTwoValues(column: number): boolean {
    const seen = new Set<number>();
    for (let i = 0; i < this.starts.length - 1 && seen.size < 3; i++) seen.add(this.entry(i, column));
    return seen.size === 2;
  }

  /** These columns as a matrix, with what there is to say of it. */
  *features(
    kept: readonly number[],
    format: string,
    nameOf: (column: number) => string,
  ): Task<{ features: Csr; notes: string[] }> {
    const { starts, columns, values, lines } = this;
    const [rows, places, sizes] = [starts.length - 1, new Map(kept.map((each, j) => [each, j])), kept.map(() => 0)];
    if (kept.length > LIMITS.features) throw this.past(LIMITS.features, "features", 0);
    const builder = new CsrBuilder({ rows, cols: kept.length, room: values.length });
    for (let i = 0; i < rows; i++) {
      if (i % 256 === 255) yield;
      for (let at = starts[i]; at < starts[i + 1]; at++) {
        const j = places.get(columns[at]);
        if (j === undefined) continue;
        builder.add(j, values[at]);
        sizes[j] = Math.max(sizes[j], Math.abs(values[at]));
      }
      builder.endRow();
    }
    const [empty, tiny] = [kept.filter((_, j) => sizes[j] === 0), kept.find((_, j) => sizes[j] && sizes[j] < SMALLEST)];
    if (empty.length === kept.length) throw lines.error("There is no feature beside the label, or all are 0.", 0);
    if (tiny !== undefined) throw lines.error(`All of ${nameOf(tiny)} is below the limit of 1e-50. Rescale it.`, 0);
    const notes = [`${format}: ${plural(rows, "sample")} with ${plural(kept.length, "feature")}.`];
    const others = empty.length > 1 ? ` and ${formatCount(empty.length - 1)} more` : "";
    if (empty.length > 0) notes.push(`Every sample has 0 in ${nameOf(empty[0])}${others}, so x stays 0 there.`);
    return { features: builder.matrix, notes };
  }
}

/** Numbers the words of a column as they come, whatever their case. */
export class Words {
  private readonly numbers = new Map<string, number>();
  readonly all: string[] = [];

  numberOf(word: string): number {
    const key = word.toLowerCase();
    if (!this.numbers.has(key)) this.numbers.set(key, this.all.push(word.slice(0, 40)) - 1);
    return this.numbers.get(key)!;
  }

  /** The same labels, numbered in alphabetical order, so that the order of the rows does not matter. */
  sorted(labels: Float64Array): { labels: Float64Array; words: string[] } {
    const order = [...this.numbers].sort(([p], [q]) => (p < q ? -1 : 1)).map(([, number]) => number);
    const places = new Map(order.map((number, place) => [number, place]));
    return { labels: labels.map((each) => places.get(each)!), words: order.map((number) => this.all[number]) };
  }
}
