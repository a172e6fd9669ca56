// The interpreter's errors, in plain words.
import { closest, distance } from "fastest-levenshtein";

/** Functions that reach beyond a script. */
const OUTSIDE =
  /^(load|save|f(open|close|read|write|getl|gets|scanf)|(csv|dlm|mm|im|xls|text|url)(read|write)|read(matrix|table)|write(matrix|table)|importdata|system|unix|dos|keyboard|exit|quit|run|source|diary|saveas|ls|ssget)$/;
const NO_FILES = "the lab gives code no files, keyboard, network or system.";
const TOO_DEEP = "functions call one another too deeply. Does a recursion lack its last case?";

/** Names from elsewhere, with what is meant. */
const MEANT = new Map(
  Object.entries({
    len: "length",
    print: "disp",
    ln: "log",
    True: "true",
    False: "false",
    range: "1:n",
    I: "speye(n)",
  }),
);

/** numbl's messages, and those of the engine beneath it. The first that matches is said. */
const WORDS: readonly (readonly [RegExp, string])[] = [
  [/not available in this environment/, NO_FILES],
  [/^Invalid string length/, "this text outgrows the memory limit."],
  [/^Maximum call stack|too much recursion/, TOO_DEEP],
  [/^(?:\w+: )?matrix is singular/i, "the matrix is singular, so there is nothing to solve with."],
  [/^Matrix must be positive definite/, "chol needs a positive definite matrix, and this one is not."],
  [/^(?:Input m|M)atrix must be square/, "a function here needs a square matrix, and this one is not."],
  [/^Not enough input arguments/, "a function here is given too few inputs."],
  [/^Too many input arguments/, "a function here is given too many inputs."],
  [/^Too many output arguments/, "a function here is asked for more results than it returns."],
  [/^Output argument '(\w+)'.* call to '(\w+)'/, "the function $2 ends without giving its result $1 a value."],
  [
    /left side is (\d+)-by-(\d+) .*right side is (\d+)-by-(\d+)/,
    "the sizes do not fit: the left of “=” is $1 × $2, and the right is $3 × $4.",
  ],
  [/^Arrays have incompatible sizes/, "two arrays here must have the same size, and they do not."],
  [/^dot: .*same length/, "dot takes two vectors of the same length."],
  [/^Cell index exceeds bounds/, "the cell array has no such entry. Its indices begin at 1."],
  [/^Cell indexing on non-cell/, "braces index a cell array. For a vector or a matrix, use round brackets."],
  [/^No field '(\w+)'/, "the struct has no field “$1”."],
  [
    /^Cannot access field (\w+)/,
    "only a struct has fields such as “.$1”. Call a function as $1(x), and multiply entries with “.*”.",
  ],
  [
    /^Invalid data type|^Data type not|operands must be numeric|^Cannot convert (cell|struct|function)/,
    "something here must be a number or a text, and it is a cell array, a struct or a function.",
  ],
  [/^Cannot convert \w+ to number/, "something here must be one number, and it is not."],
  [/^Size inputs must/, "a size must be a whole number."],
  [/^Sparse matrix indices must/, "an index given to sparse is not a whole number from 1 on."],
  [/^Attempt to grow array/, "one index past the end cannot make a matrix grow. Give a row and a column."],
  [/^A null assignment/, "“= []” takes away whole rows or columns only, as in A(2, :) = []."],
  [/^Assertion failed/, "an assertion has failed."],
  [/^Invalid regular expression/, "the regular expression is not well formed."],
  [/^(?:unexpected|expected|Invalid token|invalid lvalue)/, "the text given to eval or str2func is not well formed."],
  [
    /Cannot (read|set) prop|can't access prop|is not (a function|iterable|an object|defined)|is undefined|Invalid (typed array|array) length|out of bounds|internal error|runtime value|refcount|LAPACK|\[object /,
    "the lab's interpreter cannot do this with these values.",
  ],
];

/** What is known of a script, beside its error. */
export interface Setting {
  /** As the interpreter has it, without comments. */
  readonly text: string;
  /** The variables that it was given. */
  readonly given: readonly string[];
  readonly functions: readonly string[];
}

interface Raised extends Error {
  readonly line?: number | null;
  readonly foundToken?: string | null;
  readonly callStack?: readonly { readonly name: string }[] | null;
  /** The script has called `error`, so the words are its own. */
  readonly isOwn?: boolean;
}

function unknownName(name: string, within: string | undefined, { text, given, functions }: Setting): string {
  const has = (pattern: string): boolean => new RegExp(pattern, "m").test(text);
  if (within && !has(String.raw`^\s*function\b.*\b${within}\b`)) return `${within} is given too few inputs.`;
  if (within && has(String.raw`\bfunction\b.*\b${within}\s*\(.*\b${name}\b`))
    return `the function ${within} was called without its input ${name}.`;
  const assigned = [...text.matchAll(/(?<![\w.])(\w+)\s*=(?!=)|\[([\w\s,~]{1,200})\]\s*=(?!=)/g)];
  const variables = [...given, ...assigned.flatMap(([, one, list]) => (one ?? list).match(/\w+/g) ?? [])];
  if (variables.includes(name)) {
    if (within) return `${name} has no value in the function ${within}, which sees only its own inputs and variables.`;
    return `${name} has no value ${given.includes(name) ? "any more: “clear” has removed it" : "yet"}.`;
  }
  if (has(String.raw`@\s*\([^)]*\b${name}\b`))
    return `${name} has no value here. Is a handle called with too few inputs?`;
  if (OUTSIDE.test(name)) return `there is no ${name}: ${NO_FILES}`;
  const nearOf = (names: readonly string[], slips: number): string[] =>
    names.filter(
      (other) => other.toLowerCase() === name.toLowerCase() || distance(name, other) <= slips || isSwapped(name, other),
    );
  const own = [...text.matchAll(/\bfunction\b(?:.*?=)?\s*(\w+)/g)].map(([, each]) => each);
  // Among a thousand functions, some are near any short name.
  const near = [nearOf([...variables, ...own], Math.min(2, name.length / 2)), nearOf(functions, name.length / 4)].find(
    (names) => names.length > 0,
  );
  const meant = MEANT.get(name) ?? (near && (near.find((other) => isSwapped(name, other)) ?? closest(name, near)));
  return `“${name}” is no variable, and no function that the lab has.${meant ? ` Do you mean ${meant}?` : ""}`;
}

/** Two neighbours have changed places. */
function isSwapped(name: string, other: string): boolean {
  const at = name.split("").findIndex((letter, i) => letter !== other[i]);
  return at >= 0 && other === name.slice(0, at) + name[at + 1] + name[at] + name.slice(at + 2);
}

/** What is wrong, as the end of a sentence, and its line if the error knows it better than the runtime does. */
export function plainly(error: unknown, setting: Setting): { words: string; line?: number } {
  const { name, message, line, foundToken, callStack, isOwn } = error as Raised;
  if (isOwn) return { words: message };
  if (name === "SyntaxError" && line) {
    const near = foundToken?.trim() ? ` near “${foundToken}”` : "";
    return { words: `the lab cannot read this statement${near}.`, line };
  }
  const unknown = /^Undefined function or variable:? '([\w.]+)'/.exec(message);
  if (unknown) return { words: unknownName(unknown[1], callStack?.at(-1)?.name, setting) };
  for (const [pattern, words] of WORDS) {
    const found = pattern.exec(message);
    if (found) return { words: found[0].replace(pattern, words) };
  }
  const words = message
    .replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase())
    .replace(/\b(sparse|complex|class)_(matrix|number|instance)\b/g, "$1 $2")
    .replace(/\btensor\b/g, "array");
  return { words: /[.?]$/.test(words) ? words : `${words}.` };
}
