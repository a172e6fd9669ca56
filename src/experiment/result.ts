import type { History } from "../numerics/core/driver/history.ts";
import type { Status } from "../numerics/core/iteration.ts";
import type { ProblemKind } from "../numerics/core/kinds.ts";
import type { Reordering } from "../numerics/core/problem.ts";
import type { JsonScalar } from "../numerics/linalg/complex.ts";
import type { InnerWork, Work } from "../numerics/linalg/work.ts";
import type { Region } from "../numerics/polynomials/design.ts";
import type { Edges } from "../numerics/theory/non-normal/field-of-values.ts";
import type { Memory } from "./costs.ts";
import type { Warning } from "./diagnosis/warnings.ts";

export interface ProblemResult {
  readonly rows: number;
  readonly cols: number;
  readonly nonzeros: number;
  readonly frobeniusNorm: number;
  /** Absent for a square system. */
  readonly kind?: ProblemKind;
  readonly ordering?: Reordering["figures"];
  /** Of a minimisation: f*. */
  readonly minimum?: number;
  /** What the page says of the problem's solution and of its data. */
  readonly notes?: readonly string[];
  /** What a user's code has printed. */
  readonly output?: string;
}

/** docs/formats.md describes each field. */
export interface RunResult extends Region {
  readonly label: string;
  readonly status: Status;
  readonly message: string;
  /** Why a search has tried it. */
  readonly reason?: string;
  readonly warnings: readonly Warning[];
  readonly iterations: number;
  readonly measure: string;
  readonly residuals: readonly number[];
  readonly trueResidual: number;
  readonly misfit?: number;
  readonly error?: number;
  readonly figures?: Readonly<Record<string, number>>;
  readonly curves?: History["curves"];
  readonly marks?: History["marks"];
  readonly degree?: number;
  readonly solverRegion?: Region;
  readonly levels?: readonly { readonly unknowns: number; readonly nonzeros: number }[];
  readonly notes?: readonly string[];
  readonly output?: string;
  readonly comparison?: Comparison;
  readonly traces?: History["traces"];
  readonly work: Work;
  readonly inner?: readonly InnerWork[];
  readonly setup: Work;
  readonly uncounted?: readonly string[];
  readonly seconds: number;
  readonly setupSeconds: number;
  readonly prepareSeconds?: number;
  readonly memory: Memory;
  readonly fieldOfValues?: FieldOfValuesResult;
  readonly solution?: readonly JsonScalar[];
  readonly further?: readonly { readonly trueResidual: number; readonly solution?: readonly JsonScalar[] }[];
}

/** How a run with code compares with the run without that it follows longest. */
export interface Comparison {
  /** Counted from 0. */
  readonly run: number;
  /** Absent if it follows that run to the end. */
  readonly partsAt?: number;
  readonly message: string;
}

export interface Result {
  readonly problem: ProblemResult;
  readonly runs: readonly RunResult[];
}

/** Of a search for a run that converges. */
export interface Solution extends Result {
  readonly converged: boolean;
  /** The index of the run that has converged, or else of the one with the least true residual. */
  readonly best: number;
  readonly message: string;
}

export interface FieldOfValuesResult {
  readonly exact?: Edges;
  readonly estimated?: Edges;
  /** Why one is absent. */
  readonly notes: readonly string[];
}
