import { outlineOf } from "../numerics/core/code/outline.ts";
import { Mistake, type Role, type Script } from "../numerics/core/code/script.ts";
import { slidersOf, withValues } from "../numerics/core/code/sliders.ts";
import { checkGrammar } from "../numerics/core/code/grammar.ts";
import { asMatlab } from "./spelling.ts";

/** The text that the interpreter is given. Its lines are the user's lines. */
export function textOf(role: Role, script: Script): string {
  function complain(line: number, words: string): never {
    throw new Mistake(role, line, words);
  }
  const made = new Set(slidersOf(script.code).map(({ line }) => line));
  const meant = /^\s*\w+\s*=[^%#]*[%#]+\s*slider\b/i;
  const line = script.code.split("\n").findIndex((text, i) => meant.test(text) && !made.has(i + 1)) + 1;
  if (line > 0) {
    complain(
      line,
      "a slider takes a name of its own, one number, and its two ends with the lower first, as in “omega = 1.2;  % slider 0 2”.",
    );
  }
  const outline = outlineOf(withValues(script), complain);
  checkGrammar(outline, complain);
  return asMatlab(outline);
}
