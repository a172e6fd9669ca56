import type { Parameter, ParameterSet, Spec, ValuesOf } from "../../core/parameters.ts";
import type { Made } from "../../core/problem.ts";
import { csrFromRows } from "../../linalg/sparse/builder.ts";
import type { Task } from "../../task.ts";
import { sineTransform } from "../../toolkit/grids/sine-transform.ts";
import { Fit } from "./fit.ts";
import { minimising } from "./objective.ts";

const RANGE = [1e-4, 1e8] as const;
const MOST_UNKNOWNS = 200;

const isBuilt = ({ eigenvalues }: Spec): boolean => eigenvalues === undefined;
const eigenvalue = {
  kind: "number",
  min: RANGE[0],
  max: RANGE[1],
  logarithmic: true,
  applies: isBuilt,
} as const satisfies Partial<Parameter>;

/** Two outliers over a bulk that begins at 1, or any list. */
export const SPECTRUM = {
  first: { ...eigenvalue, label: "Outlier λ₁", slider: [10, 1e4], default: 1000 },
  second: { ...eigenvalue, label: "Outlier λ₂", slider: [1, 1000], default: 100 },
  bulk: {
    ...eigenvalue,
    label: "Bulk up to",
    help: "The other eigenvalues are spread evenly from 1 to this.",
    slider: [1, 1000],
    default: 1,
    rare: true,
  },
  size: {
    kind: "number",
    label: "Unknowns",
    integer: true,
    min: 3,
    max: MOST_UNKNOWNS,
    slider: [5, 100],
    logarithmic: true,
    default: 20,
    rare: true,
    applies: isBuilt,
  },
  eigenvalues: {
    kind: "scalars",
    label: "Own eigenvalues",
    absent: "None",
    initial: [1000, 300, 100, 3, 2, 1],
    rare: true,
  },
} as const satisfies ParameterSet;

export function checkSpectrum({ eigenvalues = [] }: Spec): { field: string; message: string } | undefined {
  const list = eigenvalues as unknown[];
  const isSound = (lambda: unknown): boolean => typeof lambda === "number" && lambda >= RANGE[0] && lambda <= RANGE[1];
  if (list.length <= MOST_UNKNOWNS && list.every(isSound)) return undefined;
  return { field: "eigenvalues", message: `must be at most ${MOST_UNKNOWNS} real numbers from 1e-4 to 1e8` };
}

export function spectrumOf({ first, second, bulk, size, eigenvalues }: ValuesOf<typeof SPECTRUM>): Float64Array {
  if (eigenvalues) return Float64Array.from(eigenvalues as readonly number[]);
  const rest = Array.from({ length: size - 2 }, (_, i) => 1 + ((bulk - 1) * (size - 3 - i)) / Math.max(1, size - 3));
  return Float64Array.of(first, second, ...rest);
}

/**
 * A = U diag(√λ) V and b = U·ones, for the sine matrix V and a U with orthonormal columns, given by its rows. So B has
 * the eigenvalues λ, the fit is perfect, and every eigenvector starts with the same error in the norm of B.
 */
export function* withSpectrum(
  lambda: Float64Array,
  U: readonly Float64Array[],
  { loss, weight, l1 }: Pick<Fit, "loss" | "weight" | "l1">,
): Task<Made<"minimisation">> {
  const timesV = (re: Float64Array): ReturnType<typeof sineTransform> => sineTransform([lambda.length], { re });
  const rows: number[][] = [];
  for (const u of U) rows.push([...(yield* timesV(u.map((entry, j) => entry * Math.sqrt(lambda[j])))).re]);
  const b = Float64Array.from(U, (u) => u.reduce((sum, entry) => sum + entry));
  const minimiser = yield* timesV(lambda.map((each) => 1 / Math.sqrt(each)));
  return {
    ...(yield* minimising(new Fit(csrFromRows(rows), b, loss, weight, l1), minimiser.re)),
    *closedForm() {
      return { values: { re: lambda }, project: (v) => sineTransform([lambda.length], v) };
    },
  };
}
