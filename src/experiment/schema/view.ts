import * as z from "zod/mini";
import { MEASURES } from "../../numerics/core/measures.ts";
import { PICTURE_IDS } from "../../numerics/core/picture.ts";
import { LIMITS } from "../../numerics/limits.ts";
import { TOP_LEVEL } from "../../numerics/preconditioners/cyclic-reduction/fit.ts";
import { MOST_LEVELS } from "../../numerics/preconditioners/multigrid/hierarchy.ts";
import type { Catalogue } from "../catalogue.ts";
import { costsIn, SCALING_MEASURES, sweepMeasuresIn } from "../costs.ts";
import { flag, keyOf, list, number, oneOf, partial, record, text, type Schema } from "./fields.ts";

export const PANEL_IDS = [
  "convergence",
  "polynomial",
  "spectrum",
  "solution",
  "eigenvectors",
  "sweep",
  "scaling",
  "cycle",
  "ritz",
  "basis",
  "iteration-matrix",
  "path",
  "pattern",
  "trace",
  "restorations",
  "filter",
  "factor",
  "rational-fit",
] as const;
export type PanelId = (typeof PANEL_IDS)[number];
export const FIRST_PANELS: readonly PanelId[] = ["convergence", "polynomial", "spectrum"];

const whole = (max: number): ReturnType<typeof number> => number({ integer: true, min: 0, max });
const names = list(text, "a list of control names", 0, 100);
const sweepAxis = record({ path: text, from: z.optional(number()), to: z.optional(number()) });

/** What changes no number. Every field is optional, and an absent one leaves the choice to the lab. */
const fieldsOf = (catalogue: Catalogue) => ({
  /** The selected run, counted from 0. */
  run: whole(LIMITS.runs - 1),
  step: whole(LIMITS.iterations),
  /** Each run's colour and dash pattern, so that it keeps them when another is removed. */
  styles: list(whole(LIMITS.runs - 1), "a list of style numbers", 0, LIMITS.runs),
  panels: list(oneOf(PANEL_IDS), "a list of panels", 1, PANEL_IDS.length),
  enlarged: oneOf(PANEL_IDS),
  /** Only these controls are shown. */
  controls: names,
  hidden: names,
  /** What one reduction costs, in products with A. */
  price: number({ min: 0, max: 1e9 }),
  /** What each further vector in a pass over A costs, in the same unit. */
  blockPrice: number({ min: 0, max: 1 }),
  /** Whether the λ axes are stretched near zero. */
  stretch: flag,
  /** With `costs`, the table of runs has times, fill and memory in place of the counts of work. */
  table: partial({ costs: flag }),
  convergence: partial({
    x: keyOf(costsIn(catalogue)),
    y: keyOf({ ...MEASURES, monitored: true }),
    ratio: flag,
    bounds: list(oneOf(catalogue.bounds.ids), "a list of bounds", 0, catalogue.bounds.all.length),
  }),
  polynomial: partial({
    of: oneOf(["preconditioner", "solve"]),
    form: oneOf(["residual", "product", "inverse"]),
    y: oneOf(["linear", "log"]),
    over: oneOf(["axis", "plane"]),
    /** Whose smoother is drawn. The finest is 1. */
    level: number({ integer: true, min: 1, max: MOST_LEVELS }),
  }),
  spectrum: partial({
    as: oneOf(["distribution", "cumulative", "sorted", "plane"]),
    /** With any of the flags, the plane shows one matrix: A, or what the selected run's solver sees. */
    of: oneOf(["run", "matrix"]),
    fieldOfValues: flag,
    pseudospectra: flag,
    ritz: flag,
    harmonicRitz: flag,
  }),
  solution: partial({ field: oneOf(["iterate", "error", "residual", ...PICTURE_IDS]) }),
  eigenvectors: partial({ field: oneOf(["error", "residual"]) }),
  basis: partial({ show: oneOf(["vectors", "orthogonality", "hessenberg", "powers"]) }),
  filter: partial({ show: oneOf(["filter", "gain", "coefficients"]) }),
  factor: partial({ as: oneOf(["pattern", "levels"]), rows: oneOf(["all", "first", "last"]) }),
  /** `level` is r, for the polynomial of degree 2^r. */
  rationalFit: partial({ show: oneOf(["fit", "poles"]), level: whole(TOP_LEVEL) }),
  trace: partial({ of: oneOf(catalogue.traces.ids) }),
  sweep: partial({ x: sweepAxis, y: sweepAxis, measure: keyOf(sweepMeasuresIn(catalogue)) }),
  cycle: partial({
    show: oneOf(["stages", "levels"]),
    start: oneOf(["random", "own"]),
    stage: whole(LIMITS.iterations),
    level: number({ integer: true, min: 1, max: MOST_LEVELS }),
  }),
  scaling: partial({
    measure: keyOf(SCALING_MEASURES),
    /** The most points along the grid's first axis. */
    largest: number({ integer: true, min: 1, max: LIMITS.unknowns }),
    /** What stays as it is on a finer grid: the equation, or its resolution, such as kh. */
    hold: oneOf(["equation", "resolution"]),
  }),
});

export type View = z.infer<ReturnType<typeof partial<ReturnType<typeof fieldsOf>>>>;

export function viewSchema(catalogue: Catalogue): Schema<View> {
  return partial(fieldsOf(catalogue));
}
