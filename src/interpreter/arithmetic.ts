// Brings a script's arithmetic before the lab, and counts it.
import type { Work } from "../numerics/linalg/work.ts";
import { shapeOf } from "./convert.ts";
import { hook, isKind, override, type Runtime, type RuntimeValue } from "./numbl.ts";
import { isGiven } from "./operator.ts";
import { visitNodes, type Node } from "./tree.ts";

const WATCHED = new Set(["Add", "Sub", "Mul", "ElemMul", "Div", "ElemDiv"]);
const ROUTED = new Set([...WATCHED, "LeftDiv", "Pow", "ElemPow"]);

/** Puts a unary plus before the left operand of each routed operator, and takes away those that the user wrote. */
function markOperand(node: Node): void {
  const { type, op, span } = node;
  if (type === "Binary" && ROUTED.has(op!)) node.left = { type: "Unary", op: "Plus", operand: node.left, span };
  if (type === "Unary" && op === "Plus") Object.assign(node, { op: "Minus", operand: { ...node, op: "Minus" } });
}

/**
 * numbl asks its runtime for an operator only if an operand is an object of a class. So each left operand is disguised
 * as one, and the runtime's `binop` sees them all. Call this after any other hook on it.
 */
export function routeOperators(runtime: Runtime): void {
  visitNodes(runtime, markOperand);
  runtime.uplus = (disguised) => ({ kind: "class_instance", className: "operand", disguised }) as never;
  hook(runtime, "binop", (usual) => (operator, left, right) => {
    const { disguised = left } = left as { disguised?: RuntimeValue };
    return usual(operator, disguised, right);
  });
}

/** The real numbers that it stores. */
function storedIn(value: RuntimeValue): number {
  if (isKind(value, "tensor")) return value.data.length * (value.imag ? 2 : 1);
  return isKind(value, "sparse_matrix") && !isGiven(value as unknown) ? value.pr.length * (value.pi ? 2 : 1) : 0;
}

/** Functions that reduce vectors to a number, and their flops for each entry. */
const REDUCTIONS = { norm: 2, dot: 2, sum: 1 };

/** Counts flops, and inner products of vectors that have one of these `lengths`. Products with A count themselves. */
export function countArithmetic(runtime: Runtime, lengths: readonly number[], work: () => Work): void {
  function reduced(count: number): void {
    work().innerProducts += count;
    work().reductions++;
  }
  hook(runtime, "binop", (usual) => (operator, left, right) => {
    const result = usual(operator, left, right);
    if (!WATCHED.has(operator)) return result;
    const [[rows, inner], [length, cols]] = [shapeOf(left) ?? [0, 0], shapeOf(right) ?? [0, 0]];
    if (operator !== "Mul" || inner !== length || inner === 1) work().flops += storedIn(result);
    else if (!isGiven(left) && !isGiven(right)) {
      work().flops += 2 * Math.round((storedIn(left) * storedIn(right)) / (inner || 1));
      const isFull = isKind(left, "tensor") && isKind(right, "tensor");
      if (isFull && lengths.includes(inner) && !lengths.includes(rows) && !lengths.includes(cols)) reduced(rows * cols);
    }
    return result;
  });
  for (const [name, flops] of Object.entries(REDUCTIONS)) {
    override(runtime, name, (usual) => (outputs, values) => {
      const shape = shapeOf(values[0]);
      if (shape?.includes(1) && lengths.includes(shape[0] * shape[1])) {
        reduced(1);
        work().flops += flops * storedIn(values[0]);
      }
      return usual(outputs, values);
    });
  }
}
