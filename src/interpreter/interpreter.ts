// All that a worker fetches when it first meets a user's code.
export { secondRun } from "./polynomial.ts";
export { planOf } from "./preconditioner.ts";
export { problemOf } from "./problem.ts";
export { iterationOf } from "./solver.ts";
