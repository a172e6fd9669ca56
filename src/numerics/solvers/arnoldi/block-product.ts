import type { SolverContext } from "../../core/context.ts";
import { halvesOf, type Side } from "../../core/sides.ts";
import type { Vector } from "../../linalg/space.ts";
import type { Task } from "../../task.ts";

type BlockMap = (block: readonly Vector[], out: readonly Vector[]) => Task;

/** out = M₁⁻¹AM₂⁻¹ block, with one pass over A between the two halves of M. */
export function* sidedBlockProduct({ space, A, M }: SolverContext, wanted: Side): Task<BlockMap> {
  const { left, right } = yield* halvesOf(M, wanted);
  const spare: Vector[] = [];
  return function* (block, out) {
    while ((left ?? right) && spare.length < block.length) spare.push(space.vector());
    const between = spare.slice(0, block.length);
    const [lifted, product] = left ? [out, between] : [between, out];
    if (right) for (const [c, v] of block.entries()) yield* right.apply(v, lifted[c]);
    A.applyBlock(right ? lifted : block, product);
    if (left) for (const [c, v] of product.entries()) yield* left.apply(v, out[c]);
  };
}
