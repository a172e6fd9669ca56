// A line such as `omega = 1.2;  % slider 0 2` makes a constant of a script a parameter.
import type { NumberRange } from "../parameters.ts";

export interface Slider {
  readonly name: string;
  /** As the line has it. */
  readonly value: number;
  readonly range: NumberRange;
  /** Counted from 1. */
  readonly line: number;
}

const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?`;
const SLIDER = new RegExp(
  String.raw`^\s*([a-z]\w*)\s*=\s*(${NUMBER})\s*(?:/\s*(${NUMBER})\s*)?(?:;\s*)?[%#]+\s*slider[\s:]+(${NUMBER})[\s,]+(${NUMBER})(?![\w.])`,
  "i",
);

/** Of two with one name, the first. */
export function slidersOf(code: string): Slider[] {
  const found = new Map<string, Slider>();
  code.split("\n").forEach((text, i) => {
    const [, name, above, below, from, to] = SLIDER.exec(text.replaceAll("−", "-")) ?? [];
    const [value, ends] = [Number(above) / Number(below ?? 1), [Number(from), Number(to)] as const];
    if (found.has(name) || !Number.isFinite(value + ends[0] + ends[1]) || ends[0] >= ends[1]) return;
    const integer = !below && [above, from, to].every((each) => !each.includes(".") && Number.isInteger(Number(each)));
    found.set(name, { name, value, range: { slider: ends, integer }, line: i + 1 });
  });
  return [...found.values()];
}

/** The code with each value in the line of its slider. */
export function withValues({ code, values = {} }: { code: string; values?: Readonly<Record<string, number>> }): string {
  const lines = code.split("\n");
  for (const { name, line } of slidersOf(code))
    if (Object.hasOwn(values, name)) lines[line - 1] = lines[line - 1].replace(/=[^;%#]*/, `= ${values[name]}`);
  return lines.join("\n");
}
