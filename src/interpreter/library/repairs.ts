// Where numbl reads a script otherwise than MATLAB does, or loses its line.
import { entriesOf, fromEntries } from "../convert.ts";
import { hook, isKind, MAIN, override, type Builtin, type Runtime, type RuntimeValue } from "../numbl.ts";
import { visitNodes, type Node } from "../tree.ts";

const call = (name: string, node: Node): Node => ({ type: "FuncCall", name, args: [node], span: node.span });

function mend(node: Node): void {
  // Only the user's statements have a line, so an error in the library is put on the line that called it.
  if (node.span && node.span.file !== MAIN) node.span = undefined;
  if (node.type === "For") {
    if (node.expr!.type === "Range") node.expr!.end = call("lab_finite", node.expr!.end!);
    else node.expr = call("lab_full", node.expr!);
  }
  if (node.op === "BitAnd" || node.op === "BitOr")
    for (const side of ["left", "right"] as const)
      if (!node[side]!.op?.startsWith("Bit")) node[side] = call("lab_full", node[side]!);
  // As a statement of its own, an `elseif` has a line.
  for (const { cond, body } of node.elseifBlocks?.splice(0).reverse() ?? [])
    node.elseBody = [
      { type: "If", cond, thenBody: body, elseifBlocks: [], elseBody: node.elseBody, span: node.span && cond.span },
    ];
}

export function fullOf(value: RuntimeValue): RuntimeValue {
  return isKind(value, "sparse_matrix") ? fromEntries(entriesOf(value), value.m, value.n) : value;
}

export function repair(runtime: Runtime, define: (name: string, call: Builtin) => void): void {
  visitNodes(runtime, mend);
  // numbl takes no turn of `for k = 1:Inf`, and takes a sparse matrix for one value in a loop and under & and |.
  define("lab_finite", (_, [end]) => (end === Infinity || end === -Infinity ? Math.sign(end) * 2 ** 52 : end));
  define("lab_full", (_, [value]) => fullOf(value));
  // After a call, or the body of a loop, the line is again that of the statement around it.
  hook(runtime, "withScope", (usual) => (statement) => {
    const { $line } = runtime;
    const result = usual(statement);
    if ($line > 0) runtime.$line = $line;
    return result;
  });
  override(runtime, "error", (usual) => (outputs, values) => {
    try {
      return usual(outputs, values);
    } catch (error) {
      throw Object.assign(error as Error, { isOwn: true });
    }
  });
}
