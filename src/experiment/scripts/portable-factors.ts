import type { System } from "../../numerics/core/system.ts";
import { Refusal } from "../../numerics/errors.ts";
import { gathered } from "../../numerics/linalg/permutation.ts";
import { diagonalOf } from "../../numerics/linalg/sparse/csr.ts";
import { moduliOf } from "../../numerics/linalg/values.ts";
import { arrange, type Arranged, type Arranging } from "../../numerics/preconditioners/incomplete/arrangement.ts";
import type { Task } from "../../numerics/task.ts";
import type { Spec } from "../experiment.ts";
import { preconditionerName } from "../labels.ts";
import { preconditioners } from "../registries/preconditioners.ts";
import { KNOWN, requireKnown, unknownSetting } from "./known-fields.ts";
import type { Target } from "./targets.ts";
import { MOST_NUMBERS } from "./text.ts";

/** An incomplete factorisation of C = B + α diag(B), where B is A + σI in some order and scale. */
export interface PortableFactors {
  readonly id: "ic" | "ilu" | "ict" | "ilut";
  readonly level: number;
  readonly dropTolerance: number;
  readonly pivot: number;
  /** What is dropped goes to the diagonal. */
  readonly isModified: boolean;
  readonly shift: number;
  /** The number that the lab took. */
  readonly relativeShift: number;
  /** The target's name for an ordering of its own. */
  readonly order?: string;
  /** Or else the lab's balance and order, as numbers. */
  readonly arrangement?: Arrangement;
  readonly isComplex: boolean;
  /** It is PETSc's own preconditioner, in which each rank factors its block. */
  readonly isInBlocks: boolean;
  /** What the script does otherwise than the lab, to follow the words "Run 1". */
  readonly differences: readonly string[];
}

/** B[k, l] = r[k] · A[rows[k], columns[l]] · c[l], counted from 0. */
export interface Arrangement {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly scales?: readonly [r: Float64Array, c: Float64Array];
}

interface Offer {
  readonly name: string;
  readonly ids: readonly string[];
  readonly lacks: readonly string[];
  readonly orders: Partial<Record<Arranging["reorder"], string>>;
}

const OFFERS: Readonly<Record<string, Offer>> = {
  petsc: {
    name: "PETSc",
    ids: ["ic", "ilu"],
    lacks: ["omega"],
    orders: { "reverse-cuthill-mckee": "rcm", "minimum-degree": "qmd", "nested-dissection": "nd" },
  },
  matlab: {
    name: "MATLAB",
    ids: ["ic", "ilu", "ict", "ilut"],
    lacks: ["level"],
    orders: { "reverse-cuthill-mckee": "symrcm", "minimum-degree": "amd" },
  },
  scipy: { name: "SciPy", ids: ["ilut"], lacks: [], orders: { "minimum-degree": "MMD_AT_PLUS_A" } },
};

export const isFactorisation = ({ id }: Spec): boolean => Object.values(OFFERS).some(({ ids }) => ids.includes(id));

/** Refuses what the target does not have. A polynomial is made for the lab's very factors, so it takes no others. */
export function* portableFactors(
  target: Target,
  spec: Spec,
  system: System,
  isUnderPolynomial: boolean,
): Task<PortableFactors> {
  requireOffered(target, spec);
  const values = spec as Spec & Arranging & Partial<PortableFactors> & { omega?: number };
  const { id, level = 0, dropTolerance = 0, pivot = 0, omega, shift = 0, reorder, balance = "none" } = values;
  const relativeShift = yield* system.with(spec, function* ({ plan }) {
    return plan.report!.figures!.relativeShift;
  });
  const arranged = yield* system.briefly((own) => arrange(values, own));
  const hasZeroOnDiagonal = moduliOf(yield* diagonalOf(arranged.matrix))[0] === 0;
  // A rank's block of such a matrix may well be singular.
  const mustBeWhole = isUnderPolynomial || (target === "petsc" && hasZeroOnDiagonal);
  const order = balance === "none" && !mustBeWhole ? OFFERS[target].orders[reorder] : undefined;
  const isByLevel = id === "ic" || id === "ilu";
  if (target === "matlab" && isByLevel && hasZeroOnDiagonal)
    throw new Refusal("without fill, MATLAB's factors take no zero on the diagonal.");
  const losesZeros = target === "matlab" && isByLevel && moduliOf(arranged.matrix)[0] === 0;
  const others = [
    !isByLevel &&
      `${target === "scipy" ? "SuperLU's" : "the library's"} own rules for dropping${pivot ? " and pivoting" : ""}`,
    losesZeros && "no places for the stored zeros",
    order && "the library's own ordering",
  ].filter(Boolean);
  if (isUnderPolynomial && others.length > 0)
    throw new Refusal(`its polynomial was made for the lab's factors, and the script's would have ${others[0]}.`);
  const isInBlocks = target === "petsc" && !mustBeWhole && (order !== undefined || !arranged.rowOf);
  const differences = [
    others.length > 0 && `has ${others.join(", and ")} here, so its count may differ.`,
    isInBlocks && "factors each rank's block on its own here, so on several ranks its count may differ.",
  ];
  return {
    id,
    level,
    dropTolerance,
    pivot,
    isModified: omega === 1,
    shift,
    relativeShift,
    order,
    // Scales change the factors only where entries are compared, or added up along a row.
    arrangement: order ? undefined : arrangementOf(arranged, !isByLevel || omega === 1),
    isComplex: system.facts.isComplex,
    isInBlocks,
    differences: differences.filter((each) => typeof each === "string"),
  };
}

function requireOffered(target: Target, spec: Spec): void {
  const [{ name, ids, lacks }, descriptor] = [OFFERS[target], preconditioners.of(spec)];
  if (!ids.includes(spec.id)) {
    const others = Object.values(OFFERS).flatMap((offer) => (offer.ids.includes(spec.id) ? offer.name : []));
    throw new Refusal(`${name} has no ${preconditionerName(spec)}, unlike ${others.join(" and ")}.`);
  }
  const known = KNOWN[spec.id].filter((field) => !lacks.includes(field));
  requireKnown(descriptor, spec, known);
  if (spec.omega && spec.omega !== 1) throw unknownSetting(descriptor.parameters.omega.label);
  if (spec.omega && spec.vector === "sine") throw unknownSetting(descriptor.parameters.vector.label);
}

function arrangementOf(arranged: Arranged, needsScales: boolean): Arrangement | undefined {
  const { rowOf: rows, columnOf: columns, rowScale, columnScale } = arranged;
  if (!rows || !columns) return undefined;
  if (rows.length > MOST_NUMBERS) throw new Refusal("its balance or order is too long to be written into a script.");
  if (!needsScales || !rowScale || !columnScale) return { rows, columns };
  return { rows, columns, scales: [gathered({ re: rowScale }, rows).re, gathered({ re: columnScale }, columns).re] };
}
