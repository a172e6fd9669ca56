import type { Interval, Values } from "../linalg/values.ts";
import type { Task } from "../task.ts";

/** Numbers on a rectangle of cells, row by row from the bottom. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  readonly cells: Float64Array;
}

export type Places = Readonly<Record<"x" | "y", Float64Array>>;

interface Common {
  readonly axes: Readonly<Record<"x" | "y", { readonly title: string; readonly range: Interval }>>;
  /** What the cells or the curves hold. */
  readonly quantity: string;
  /** How to read it. */
  readonly caption: string;
}

/** Its axes have one unit. */
export interface RasterPicture extends Common {
  readonly raster: Raster;
  /** On a mesh that is fitted to a body: where each value lies. Otherwise the raster fills the axes. */
  readonly places?: Places;
  /** The outline of that body. */
  readonly body?: Places;
  /** On such a mesh, lines of equal value. */
  readonly contours?: { readonly spacing: number; readonly bold?: number };
  /** Colours for a size, which start at 0; for a signed value, which centre on 0; or the greys of a photo. */
  readonly tone: "size" | "signed" | "grey";
  /** The ends of the colour key. Without them it follows the largest cell. */
  readonly range?: Interval;
  /** A direction field: its two components in each cell. Only their ratios matter. */
  readonly arrows?: Places;
}

/** Its vertical axis grows where the curves need that. */
export interface CurvePicture extends Common {
  readonly curves: readonly (Places & { readonly name: string })[];
}

/** What a vector means in a problem's own terms, as plain data. */
export type VectorPicture = RasterPicture | CurvePicture;

/** What a view calls a problem's pictures, in their order. */
export const PICTURE_IDS = ["picture", "picture-2", "picture-3", "picture-4"] as const;

export interface Portrayal {
  /** A word or two, such as "Current". */
  readonly name: string;
  draw(x: Values): Task<VectorPicture>;
}
