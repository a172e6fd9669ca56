import type { Raster } from "../../experiment/running/pictures.ts";
import type { Interval } from "../../numerics/linalg/values.ts";
import type { Colour } from "../theme.ts";
import { AXES, type Box, type Size } from "./layout.ts";
import { Scale, type ScaleKind } from "./scale.ts";
import { textWidth } from "./text.ts";
import { ticksOf, type Tick } from "./ticks.ts";

export interface Paint {
  readonly colour: Colour;
  readonly opacity?: number;
  /** Mixes the colour into the paper's, and stays opaque. */
  readonly tint?: number;
}

/** In the data's coordinates. NaN lifts the pen. */
export interface Points {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
}

export interface Series extends Points, Paint {
  /** A named series answers to hover. */
  readonly name?: string;
}

export interface Line extends Series {
  readonly kind: "line";
  readonly width: number;
  readonly dash?: readonly number[];
}

export interface Area extends Series {
  readonly kind: "area";
}

export interface Dots extends Series {
  readonly kind: "dots";
  readonly shape: "disc" | "ring" | "cross" | "up" | "down";
  readonly radius: number;
  /** What hover says of each dot, in place of its coordinates. */
  readonly hints?: readonly string[];
}

export type Ramp = "diverging" | "sequential" | "ink" | "heat" | "grey" | "fill" | "fault";

/** A raster that fills its frame. */
export interface Picture {
  readonly kind: "picture";
  readonly raster: Raster;
  readonly ramp: Ramp;
  /** From a cell to its place on the ramp, between 0 and 1. NaN leaves it blank. */
  readonly shade: (value: number) => number;
}

export type Mark = Line | Area | Dots | Picture;

/** Text at a place in the figure, centred on it vertically. */
export interface Label {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  readonly colour: Colour;
  readonly anchor: "left" | "center" | "right";
  readonly isBold?: boolean;
  readonly isUpright?: boolean;
  /** Of the usual type size. */
  readonly scale?: number;
  /** On a patch of paper, so that it reads over lines. */
  readonly isBacked?: boolean;
}

/** Something in a plot that can be dragged, or moved with the arrow keys. */
export interface Handle {
  readonly id: string;
  readonly name: string;
  readonly x: number;
  readonly y: number;
  readonly along: "x" | "y" | "both";
  readonly shape: "grip" | "dot" | "pin" | "square";
  readonly colour: Colour;
  /** Its value in words, for a screen reader. */
  readonly valueText: string;
  move(x: number, y: number): void;
  remove?(): void;
}

export interface AxisOptions {
  readonly range: Interval;
  readonly kind?: ScaleKind;
  readonly title?: string;
  /** The name under which a zoom is kept. Without one the axis does not zoom. */
  readonly name?: string;
  readonly ticks?: readonly Tick[] | "whole";
  readonly hasGrid?: boolean;
}

export class Axis extends Scale {
  constructor(
    readonly options: AxisOptions,
    ends: Interval,
    private readonly spacing: number,
  ) {
    super(options.range, ends, options.kind);
  }

  get ticks(): readonly Tick[] {
    const { ticks } = this.options;
    if (typeof ticks === "object") return ticks;
    const [from, to] = this.ends;
    // A label at the right end of a horizontal axis has only the margin to spill into.
    const fits = ({ value, label }: Tick): boolean =>
      from > to || this.positionOf(value) + textWidth(label) / 2 <= to + AXES.right;
    return ticksOf(this, this.spacing, ticks === "whole").filter(fits);
  }
}

/** One pair of axes, and what is drawn in them. */
export class Frame {
  readonly x: Axis;
  readonly y: Axis;
  readonly marks: Mark[] = [];
  readonly labels: Label[] = [];
  readonly handles: Handle[] = [];
  /** Equal for two frames that put every point in the same place. */
  readonly geometry: string;
  onClick?: (x: number, y: number) => void;

  constructor(
    readonly box: Box,
    x: AxisOptions,
    y: AxisOptions,
  ) {
    const { left, right, top, bottom } = box;
    this.x = new Axis(x, [left, right], 60);
    this.y = new Axis(y, [bottom, top], y.kind === "log" ? 44 : 62);
    this.geometry = JSON.stringify([box, x.range, x.kind, x.ticks, y.range, y.kind, y.ticks]);
    if (x.title) this.label(x.title, (left + right) / 2, bottom + 31);
    if (y.title) this.label(y.title, left - 44, (top + bottom) / 2, { isUpright: true });
  }

  /** Writes at a place in pixels: centred, and in ink, unless the style says otherwise. */
  label(text: string, x: number, y: number, style?: Partial<Label>): void {
    this.labels.push({ text, x, y, colour: "ink", anchor: "center", ...style });
  }

  /** A label that reads over lines. */
  tag(text: string, x: number, y: number, style?: Partial<Label>): void {
    this.label(text, x, y, { ...style, isBacked: true });
  }

  add(...marks: Mark[]): void {
    this.marks.push(...marks);
  }
}

/** A plot, described once as data. The canvas draws it while it moves, and Plotly once it has settled. */
export interface Figure {
  readonly size: Size;
  readonly frames: readonly Frame[];
  /** What it shows, for those who cannot see it. */
  readonly description: string;
}
