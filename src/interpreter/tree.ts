// numbl's syntax trees, which the lab changes before a script's first statement.
import type { Runtime } from "./numbl.ts";

export interface Node {
  type?: string;
  name?: string;
  op?: string;
  left?: Node;
  right?: Node;
  operand?: Node;
  expr?: Node;
  end?: Node;
  args?: Node[];
  cond?: Node;
  elseifBlocks?: { cond: Node; body: Node[] }[];
  thenBody?: Node[];
  elseBody?: Node[] | null;
  span?: { readonly file: string };
}

/** Of all files. The parts of a node are those that it had before its visit. */
export function visitNodes(runtime: Runtime, visit: (node: Node) => void): void {
  for (const open = [...runtime.codeSite().code.fileASTCache.values()] as Node[]; open.length > 0;) {
    const node = open.pop()!;
    for (const part of Object.values(node))
      if (typeof part === "object" && part && part !== node.span) open.push(part as Node);
    visit(node);
  }
}
