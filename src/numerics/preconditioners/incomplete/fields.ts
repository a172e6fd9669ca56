// The fields that the incomplete factorisations share.
import type { Parameter } from "../../core/parameters.ts";
import type { System } from "../../core/system.ts";
import { sin } from "../../elementary/trigonometry.ts";
import type { Task } from "../../task.ts";
import { sample } from "../../toolkit/grids/grid.ts";
import type { Modification } from "../elimination.ts";

export const AXELSSON_LINDSKOG =
  "O. Axelsson and G. Lindskog, On the rate of convergence of the preconditioned conjugate gradient method";

export const SAAD = "Y. Saad, Iterative Methods for Sparse Linear Systems";
export const MANTEUFFEL =
  "T. A. Manteuffel, An incomplete factorization technique for positive definite linear systems";

export const level = {
  kind: "number",
  label: "Level",
  help: "Entries of A have level 0, the fill that they cause has level 1, and so on. Fill above this level is dropped.",
  integer: true,
  min: 0,
  max: 200,
  slider: [0, 8],
  default: 0,
  safer: (value) => [value + 1, value + 2],
} as const satisfies Parameter;

/** "IC(0)" at level 2 is "IC(2)". */
export function atLevel(name: string, values: Readonly<Record<string, unknown>>): string {
  return values.level ? `${name.replace("(0)", "")}(${values.level as number})` : name;
}

export const dropTolerance = {
  kind: "number",
  label: "Drop below",
  symbol: "τ",
  help: "An entry is dropped if it is at most this share of the norm of its row of A. At 0 the factorisation is complete.",
  min: 0,
  slider: [1e-6, 1],
  logarithmic: true,
  default: 0.001,
  safer: (value) => (value > 0 ? [value / 1000] : []),
} as const satisfies Parameter;

export const fill = {
  kind: "number",
  label: "Most per row",
  symbol: "p",
  help: "Each row of each factor keeps only this many entries beside the diagonal: the largest.",
  integer: true,
  min: 0,
  slider: [0, 50],
  initial: 10,
  absent: "All",
  rare: true,
} as const satisfies Parameter;

export const reorder = {
  kind: "choice",
  label: "Order",
  help: "The order in which the unknowns are eliminated. It stays inside the preconditioner: the problem does not change.",
  options: {
    none: "As they come",
    "reverse-cuthill-mckee": "Reverse Cuthill–McKee",
    "red-black": "Red–black",
    "minimum-degree": "Minimum degree",
    "nested-dissection": "Nested dissection",
  },
  default: "none",
  isInLabel: true,
} as const satisfies Parameter;

export const balance = {
  kind: "choice",
  label: "Balance",
  help: "Equilibration scales rows and columns to a largest entry near 1. A matching also permutes the rows, so that such an entry lies on the diagonal.",
  options: { none: "None", equilibrate: "Equilibration", matching: "Matching" },
  default: "none",
  isInLabel: true,
  safer: ["matching"],
} as const satisfies Parameter;

export const relativeShift = {
  kind: "number",
  label: "Relative shift",
  symbol: "α",
  help: "Multiplies the diagonal by 1 + α before factoring, which is Manteuffel's remedy for a bad pivot.",
  min: 0,
  slider: [0, 1],
  default: 0,
  auto: "Takes the first of 0, 0.001, 0.002, 0.004, … that gives sound factors.",
  rare: true,
} as const satisfies Parameter;

export const relaxation = {
  kind: "number",
  label: "Relaxation ω",
  symbol: "ω",
  help: "The share of each dropped entry that goes to the diagonal: 0 is the plain factorisation, 1 the modified one.",
  min: -1,
  max: 1,
  slider: [0, 1],
  default: 0,
} as const satisfies Parameter;

export const exactOn = {
  kind: "choice",
  label: "Exact on",
  help: "The vector v for which ω = 1 gives Mv = Av: ones, or sin πx · sin πy.",
  options: { ones: "Ones", sine: "Smoothest sine" },
  default: "ones",
  rare: true,
  applies: (values) => values.omega !== 0,
} as const satisfies Parameter;

export const diagonalShift = {
  kind: "number",
  label: "Shift σ",
  help: "Factors A + σI instead of A, which can mend a bad pivot. It takes the sign of the diagonal.",
  min: 0,
  slider: [0, 1],
  default: 0,
  rare: true,
  safer: (value, unit) => [0.001, 0.01, 0.1, 1].map((share) => share * unit).filter((shift) => shift > value),
} as const satisfies Parameter;

const smoothestSine = (x: readonly number[]): number => x.reduce((product, t) => product * sin(Math.PI * t), 1);

export function* modificationOf(
  { omega, vector }: { omega: number; vector?: keyof typeof exactOn.options },
  { problem, facts }: System,
): Task<Modification> {
  return {
    omega,
    vector: vector === "sine" ? yield* sample(problem.matrix, smoothestSine) : undefined,
    isHermitian: facts.isHermitian,
  };
}
