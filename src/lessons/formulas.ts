import katex from "katex";
import { messageOf } from "../numerics/errors.ts";

const DEFINES = /\\(?:[gex]?def|(?:future)?let|(?:re)?newcommand|providecommand)(?![A-Za-z])/;
const [DEEPEST, MOST_EXPANSIONS] = [50, 20];

function depthOf(tex: string): number {
  let [depth, deepest] = [0, 0];
  for (const [mark] of tex.matchAll(/\\(?:[A-Za-z]+|[^])|[{}]/g)) {
    if (["{", "\\bgroup", "\\left", "\\begin"].includes(mark)) deepest = Math.max(deepest, ++depth);
    else if (["}", "\\egroup", "\\right", "\\end"].includes(mark)) depth--;
  }
  return deepest;
}

/** KaTeX's own limits let a few characters take minutes: by macros that multiply their text, or by a count of columns. */
function isRunaway(tex: string): boolean {
  const argumentsUsed = tex.replace(/\\[gex]?def\s*\\[A-Za-z]+(?:#\d)*/g, "").match(/#\s*\S/g) ?? [];
  return (
    depthOf(tex) > DEEPEST ||
    /align(?:ed)?at\*?\}(?!\s*(?:\d|\{\d\d?\}))/.test(tex) ||
    (DEFINES.test(tex) && new Set(argumentsUsed.map((each) => each.at(-1))).size < argumentsUsed.length)
  );
}

/** Why a formula cannot be typeset, if it cannot. Only one without a fault may go to the page. */
export function faultOfFormula(tex: string, displayMode: boolean): string | undefined {
  if (isRunaway(tex)) return "It is nested too deep, has too many columns, or has a macro that repeats its argument.";
  try {
    const limit = DEFINES.test(tex) && { maxExpand: MOST_EXPANSIONS };
    katex.renderToString(tex, { displayMode, strict: false, output: "mathml", ...limit });
    return undefined;
  } catch (error) {
    return messageOf(error)
      .replace("KaTeX parse error: ", "")
      .replace(/: infinite loop.*/, ".");
  }
}
