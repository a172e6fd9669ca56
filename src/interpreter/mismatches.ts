// Where sizes or indices do not fit, numbl says only that. The lab has the values at hand, and says what they are.
import { formatCount } from "../numerics/format.ts";
import { describe, entriesOf, shapeOf } from "./convert.ts";
import { hook, isKind, RuntimeError, type Runtime, type RuntimeValue } from "./numbl.ts";

const SIGNS: Readonly<Record<string, string>> = {
  Add: "+",
  Sub: "-",
  Mul: "*",
  Div: "/",
  LeftDiv: "\\",
  Pow: "^",
  ElemMul: ".*",
  ElemDiv: "./",
  ElemPow: ".^",
};

const sizeOf = (value: RuntimeValue): string =>
  shapeOf(value)
    ?.map((each) => formatCount(each))
    .join(" × ") ?? describe(value);

/** `explain` is given numbl's words, and may have better ones. */
function explaining<Given extends unknown[], T>(
  usual: (...given: Given) => T,
  explain: (words: string, ...given: Given) => string | false | undefined,
): (...given: Given) => T {
  return (...given) => {
    try {
      return usual(...given);
    } catch (error) {
      const words = error instanceof RuntimeError && explain(error.message, ...given);
      throw words ? new RuntimeError(words) : error;
    }
  };
}

function ofOperator(words: string, operator: string, left: RuntimeValue, right: RuntimeValue): string | undefined {
  const [sign, first, second] = [SIGNS[operator], shapeOf(left), shapeOf(right)];
  const handle = [left, right].some((each) => isKind(each, "function"));
  if (handle) return `“${sign}” takes numbers, and here it has a function. Call that, as in f(x).`;
  if (!sign || !first || !second || !/dimensions|sizes|but B has/.test(words)) return undefined;
  if (sign === "^")
    return `“^” takes a square matrix and a number, and here it has ${sizeOf(left)} and ${sizeOf(right)}. For each entry, use “.^”.`;
  const areColumns = first[1] === 1 && second[1] === 1 && first[0] === second[0];
  const advice = sign === "*" && areColumns ? " An inner product is u'*v, and a product of entries is u.*v." : "";
  return `the sizes do not fit: ${sizeOf(left)} ${sign} ${sizeOf(right)}.${advice}`;
}

function nameOf(runtime: Runtime, value: RuntimeValue): string {
  const names = [...runtime.codeSite().env.vars].filter(([name, held]) => held === value && /^(?!ans$)\w/.test(name));
  return names.length === 1 ? names[0][0] : "the array";
}

function ofIndices(words: string, name: string, base: RuntimeValue, indices: RuntimeValue[]): string | undefined {
  const shape = shapeOf(base) ?? [0, 0];
  const isPast = /^Index .*exceeds/.test(words);
  if (!isPast && !/indices must be positive/.test(words)) return undefined;
  for (const [axis, index] of indices.entries()) {
    if (!shapeOf(index) || typeof index === "boolean" || (isKind(index, "tensor") && index.cls === "logical")) continue;
    const most = indices.length === 1 ? shape[0] * shape[1] : (shape[axis] ?? 1);
    const wrong = entriesOf(index).re.find((i) => (isPast ? i > most : !(Number.isInteger(i) && i > 0)));
    if (wrong === undefined) continue;
    if (!isPast) return `an index of ${name} is ${wrong}. Indices are whole numbers, and begin at 1.`;
    if (!shapeOf(base)) return undefined;
    const what = indices.length === 1 ? "entry" : (["row", "column"][axis] ?? "page");
    return `${name} has no ${what} ${formatCount(wrong)}: it is ${describe(base)}.`;
  }
  return undefined;
}

export function explainMismatches(runtime: Runtime): void {
  hook(runtime, "binop", (usual) => explaining(usual, ofOperator));
  for (const [name, way] of [
    ["horzcat", "side by side"],
    ["vertcat", "one above the other"],
  ] as const) {
    hook(runtime, name, (usual) =>
      explaining(usual, (words, parts) => {
        const sizes = [...new Set(parts.flat().map(sizeOf))].slice(0, 4);
        return /^Dimensions/.test(words) && `the sizes do not fit ${way}: ${sizes.join(" and ")}.`;
      }),
    );
  }
  hook(runtime, "index", (usual) =>
    explaining(
      usual,
      (words, base, indices) => !isKind(base, "function") && ofIndices(words, nameOf(runtime, base), base, indices),
    ),
  );
  hook(runtime, "indexStore", (usual) =>
    explaining(usual, (words, base, indices, value) => {
      if (!/^Unable to perform assignment.* different number/.test(words))
        return ofIndices(words, nameOf(runtime, base), base, indices);
      const places = typeof indices[0] === "symbol" ? shapeOf(base) : shapeOf(indices[0]);
      const left = places && formatCount(places[0] * places[1]);
      return left && `the sizes do not fit: the left of “=” has room for ${left}, and the right is ${describe(value)}.`;
    }),
  );
}
