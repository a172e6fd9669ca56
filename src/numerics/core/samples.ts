import type { Csr } from "../linalg/sparse/csr.ts";

/** A user's data: a row of features and a label for each sample. */
export interface Samples {
  readonly features: Csr;
  /** Words are numbered, in alphabetical order. */
  readonly labels: Float64Array;
  readonly words?: readonly string[];
  /** How the file was read. */
  readonly notes: readonly string[];
}
