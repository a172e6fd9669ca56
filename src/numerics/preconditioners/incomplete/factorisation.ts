// From the factors of an arranged matrix to a plan, with the search for a relative shift.
import type { Plan } from "../../core/plan.ts";
import type { System } from "../../core/system.ts";
import { Refusal } from "../../errors.ts";
import { formatNumber, plural } from "../../format.ts";
import type { Factors } from "../../linalg/kernels/kernels.ts";
import { indices, scattered } from "../../linalg/permutation.ts";
import { diagonalOf, multiply, type Csr } from "../../linalg/sparse/csr.ts";
import { permuted } from "../../linalg/sparse/permuted.ts";
import { modulusAt, moduliOf, partsOf, type Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { BadFactors } from "../elimination.ts";
import { factoredPlan } from "../factored.ts";
import { framed } from "../framed.ts";
import { framingOf, type Arranged } from "./arrangement.ts";

export interface Factorised extends Factors {
  /** If columns were exchanged: the one of B that stands in each place. */
  readonly columnAt?: Int32Array;
  readonly figures?: Readonly<Record<string, number>>;
  readonly notes?: readonly string[];
}

export interface Factoriser {
  readonly name: string;
  /** Its M is. */
  readonly isHermitian: boolean;
  /** Cholesky's pivots show when its factors are of no use. Those of LU do not, so a search also tries a solve. */
  readonly kind: "Cholesky" | "LU";
  /** The factors of B + α diag(B). Throws `BadFactors` where another α may do. */
  factor(alpha: number): Task<Factorised>;
}

/** What "auto" tries: 0, then 0.001 doubled up to 65.536. */
const [FIRST_SHIFT, LAST_SHIFT] = [0.001, 65.536];
/** The most by which stable factors may miss: ‖B M⁻¹1‖∞, which is 1 for exact ones. */
const STABLE = 1000;

export function* incompletePlan(
  method: Factoriser,
  arranged: Arranged,
  wanted: number | "auto",
  system: System,
): Task<Plan> {
  const B = arranged.matrix;
  const { alpha, factors } = yield* withShift(method, arranged, wanted, system);
  const { lower, inverseDiagonal, upper, columnAt, figures, notes = [] } = factors;
  const plan = yield* factoredPlan({ lower, inverseDiagonal, upper }, system);
  const fill = (lower.re.length + B.rows + upper.re.length) / Math.max(1, system.matrix.nonzeros);
  const gave = method.kind === "LU" ? "stable factors" : "pivots of one sign";
  const chosen = `The relative shift is ${formatNumber(alpha, 5)}, the first that gave ${gave}.`;
  system.keep([B, columnAt]);
  return {
    ...(yield* framed({ ...plan, isHermitian: method.isHermitian }, framingOf(arranged, columnAt), system)),
    report: {
      figures: { fill, relativeShift: alpha, ...figures },
      notes: wanted === "auto" && alpha > 0 ? [chosen, ...notes] : notes,
      factor: {
        lower,
        upper,
        *of() {
          return columnAt ? yield* permuted(B, indices(B.rows), columnAt) : B;
        },
      },
    },
  };
}

function* withShift(
  method: Factoriser,
  { matrix: B }: Arranged,
  wanted: number | "auto",
  system: System,
): Task<{ alpha: number; factors: Factorised }> {
  for (let alpha = wanted === "auto" ? 0 : wanted; ; alpha = 2 * alpha || FIRST_SHIFT) {
    try {
      const factors = yield* method.factor(alpha);
      if (![factors.lower, factors.inverseDiagonal, factors.upper].every(isAllFinite))
        throw new BadFactors(`The factors of ${method.name} overflow.`);
      if (wanted === "auto" && method.kind === "LU") yield* requireStable(method.name, B, factors, system);
      return { alpha, factors };
    } catch (error) {
      if (!(error instanceof BadFactors)) throw error;
      if (wanted !== "auto" || alpha >= LAST_SHIFT) throw yield* explained(error, method, B, wanted === "auto");
    }
  }
}

function isAllFinite(values: Values): boolean {
  for (const part of partsOf(values)) for (let i = 0; i < part.length; i++) if (!Number.isFinite(part[i])) return false;
  return true;
}

function* requireStable(name: string, B: Csr, factors: Factorised, system: System): Task {
  const kernel = yield* system.kernels.loadFactors(factors);
  try {
    const z = yield* system.lend(false, function* (space) {
      const solved = space.vector();
      kernel.solve(space.vectorOf({ re: new Float64Array(B.rows).fill(1) }), solved);
      return space.read(solved);
    });
    const [, largest] = moduliOf(yield* multiply(B, factors.columnAt ? scattered(z, factors.columnAt) : z));
    system.countFlops((B.im ? 8 : 2) * (factors.lower.re.length + factors.upper.re.length + B.re.length));
    if (!(largest <= STABLE)) throw new BadFactors(`The solves with the factors of ${name} are unstable.`);
  } finally {
    kernel.free();
  }
}

/** Adds what was tried, and the zeros on the diagonal, which no relative shift can move. */
function* explained({ message }: BadFactors, { kind }: Factoriser, B: Csr, hasSearched: boolean): Task<Refusal> {
  const diagonal = yield* diagonalOf(B);
  let zeros = 0;
  for (let i = 0; i < B.rows; i++) if (modulusAt(diagonal, i) === 0) zeros++;
  const sentences = [
    hasSearched ? `No relative shift up to ${LAST_SHIFT} helps. At that one: ${message}` : message,
    ...(zeros > 0
      ? [`The diagonal has ${plural(zeros, "zero")}, which no relative shift or ordering can change.`]
      : []),
  ];
  const matching = { words: "Set “Balance” to “Matching”", changes: { "preconditioner.balance": "matching" } };
  return new Refusal(sentences.join(" "), zeros > 0 && kind === "LU" ? matching : undefined);
}
