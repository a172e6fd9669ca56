import { multiply } from "../linalg/csr.ts";
import { LAST_SEED, randomArray, stream } from "../linalg/random.ts";
import { valuesFromJson } from "../linalg/values.ts";
import type { Parameter } from "../parameters.ts";
import { defineVector } from "./problem.ts";

export const seed = {
  kind: "number",
  label: "Seed",
  integer: true,
  min: 1,
  max: LAST_SEED,
  slider: [1, 100],
  default: 1,
  rare: true,
} as const satisfies Parameter;

export const zero = defineVector({
  id: "zero",
  name: "Zero",
  summary: "Every entry is 0.",
  parameters: {},
  *create(_, { length }) {
    return { re: new Float64Array(length) };
  },
});

export const ones = defineVector({
  id: "ones",
  name: "Ones",
  summary: "Every entry is 1.",
  parameters: {},
  *create(_, { length }) {
    return { re: new Float64Array(length).fill(1) };
  },
});

export const random = defineVector({
  id: "random",
  name: "Random",
  summary: "Uniform in (−1, 1), so that every eigenvector takes part.",
  parameters: { seed: { ...seed, rare: false } },
  *create(values, { length }) {
    return { re: randomArray(length, stream(values.seed)) };
  },
});

export const golden = defineVector({
  id: "golden",
  name: "Golden ratio",
  summary: "The fractional part of i²(√5 − 1)/2: scattered over (0, 1), with no seed.",
  parameters: {},
  *create(_, { length }) {
    return { re: Float64Array.from({ length }, (_, i) => (((i + 1) ** 2 * (Math.sqrt(5) - 1)) / 2) % 1) };
  },
});

export const typed = defineVector({
  id: "values",
  name: "Typed values",
  summary: "One number for each unknown.",
  parameters: { values: { kind: "scalars", label: "Values", initial: [1] } },
  *create({ values }) {
    return valuesFromJson(values);
  },
});

export const solutionOnes = defineVector({
  id: "solution-ones",
  name: "A · ones",
  summary: "The solution is 1 everywhere.",
  parameters: {},
  onlyAsRhs: true,
  *create(_, { problem: { matrix } }) {
    return yield* multiply(matrix, { re: new Float64Array(matrix.cols).fill(1) });
  },
});

export const point = defineVector({
  id: "point",
  name: "Point source",
  summary: "A 1 at the middle node.",
  parameters: {},
  onlyAsRhs: true,
  *create(_, { problem: { matrix } }) {
    const middle = (matrix.grid ?? [matrix.rows]).reduceRight((index, points) => index * points + (points >> 1), 0);
    return { re: new Float64Array(matrix.rows).fill(1, middle, middle + 1) };
  },
});
