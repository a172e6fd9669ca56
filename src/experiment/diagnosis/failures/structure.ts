// A matrix that its pattern alone shows to be singular.
import { goalOf, type Problem } from "../../../numerics/core/problem.ts";
import type { Csr } from "../../../numerics/linalg/sparse/csr.ts";
import type { Task } from "../../../numerics/task.ts";
import { crowdOf, describeCrowd, type Crowd } from "../../../numerics/toolkit/graphs/structural-rank.ts";
import { defineCause } from "./failure.ts";

/** Few matrices need more than ten passes, and a small one can afford many. */
function quickCrowd(A: Csr): Task<Crowd | undefined> {
  return crowdOf(A, 10 + 1e8 / (A.rows + A.rowStart[A.rows]));
}

const wordsFor = (crowd: Crowd): string => `${describeCrowd(crowd)} There is a solution only if b is in its range.`;

/** It is said whatever else has gone wrong, since no method mends it. */
export const structurallySingular = defineCause({
  id: "structurally-singular",
  holds: () => true,
  finds: ({ system }) => system.once("crowd", () => quickCrowd(system.problem.matrix)),
  says: (_, crowd) => wordsFor(crowd),
  remedies: () => [],
});

/** The message of a refusal, with this finding if it holds. */
export function* withStructure(
  message: string,
  problem: Problem,
): Task<{ message: string; causes: { id: string; found: Crowd }[] }> {
  const crowd = goalOf(problem) ? undefined : yield* quickCrowd(problem.matrix);
  if (!crowd) return { message, causes: [] };
  const before = message === describeCrowd(crowd) ? "" : `${message} `;
  return { message: before + wordsFor(crowd), causes: [{ id: structurallySingular.id, found: crowd }] };
}
