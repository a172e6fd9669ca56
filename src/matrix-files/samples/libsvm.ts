import { LIMITS } from "../../numerics/limits.ts";
import type { Samples } from "../../numerics/core/samples.ts";
import type { Task } from "../../numerics/task.ts";
import { isComment } from "../cells.ts";
import type { Lines } from "../lines.ts";
import { quote } from "../text.ts";
import { Collector, isText, Words } from "./collector.ts";

const tokensOf = (line: string): string[] => line.split("#", 1)[0].match(/[^\s:]+(?::[ \t]?[^\s:]+(?!\S))?\S*/g) ?? [];

/** Whether most of these lines are a label and then only pairs index:value. The last of a line may be cut short. */
export function isLibsvm(preview: readonly string[]): boolean {
  const rows = preview.filter((line) => !isComment(line)).map((line) => tokensOf(line).slice(1, 6));
  const filled = rows.filter((pairs) => pairs.length > 0);
  const sound = filled.filter((pairs) => pairs.every((pair) => /^(?:\d+|qid):[^:]+$/i.test(pair)));
  return 2 * sound.length > filled.length;
}

/** A line for each sample: `label [qid:n] index:value … [# comment]`. Indices count from 0 if a 0 occurs. */
export function* readLibsvm(lines: Lines): Task<Samples> {
  const [collector, words, labels] = [new Collector(lines), new Words(), [] as number[]];
  const latest = new Int32Array(LIMITS.features + 1);
  let [base, last, hasWords] = [1, 0, false];
  for (let text; (text = yield* lines.next()) !== undefined;) {
    if (isComment(text)) continue;
    const [[label = "", ...pairs], line] = [tokensOf(text), lines.number];
    if (label.includes(":")) throw lines.error(`The label is missing before ${quote(label)}.`);
    if (/^\d+(?:,\d+)+$/.test(label))
      throw lines.error(`${quote(label)} may be several labels. A sample has one, with a point as its decimal mark.`);
    if (labels.length === 0) hasWords = isText(label);
    if (hasWords && !isText(label)) throw lines.error(`The label ${quote(label)} is no word, as the first one is.`);
    labels.push(hasWords ? words.numberOf(label) : collector.read(label, line));
    for (const pair of pairs) {
      const [, name, value] = /^(\d+|qid):\s?(.+)$/i.exec(pair) ?? [];
      if (!name) throw lines.error(`${quote(pair)} is not a pair index:value.`);
      if (/^q/i.test(name)) continue;
      const index = Number(name);
      if (index > LIMITS.features) throw collector.past(LIMITS.features, "features", line);
      if (latest[index] === line) throw lines.error(`The index ${index} occurs twice.`);
      [latest[index], base, last] = [line, Math.min(base, index), Math.max(last, index)];
      collector.add(index, collector.read(value, line), line);
    }
    collector.endSample(line);
  }
  collector.numbers.finish();
  const kept = Array.from({ length: last + 1 - base }, (_, j) => base + j);
  const { features, notes } = yield* collector.features(kept, "LIBSVM", (index) => `feature ${index}`);
  if (base === 0) notes.push("Its indices count from 0.");
  const numbers = Float64Array.from(labels);
  return { features, notes, ...(hasWords ? words.sorted(numbers) : { labels: numbers }) };
}
