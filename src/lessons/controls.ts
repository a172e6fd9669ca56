import { preconditioners, problems, rightHandSides, solvers, starts } from "../experiment/registries.ts";

const OWNERS = { preconditioner: preconditioners, solver: solvers, problem: problems, rhs: rightHandSides, x0: starts };
const STOP = ["stop", "stop.tolerance", "stop.maxIterations", "stop.criterion"];
const SCREEN = [
  "step",
  "runs",
  "panels",
  "by-hand",
  "price",
  "block-price",
  "tabs",
  "table",
  "explanation",
  "problem.dimension",
];

/** What `view.controls` may name, down to a parameter. */
export function controlNames(): string[] {
  const owned = Object.entries(OWNERS).flatMap(([owner, { all }]) => [
    owner,
    ...["id", ...all.flatMap(({ parameters }) => Object.keys(parameters))].map((name) => `${owner}.${name}`),
  ]);
  return [...new Set([...owned, ...STOP, ...SCREEN])];
}
