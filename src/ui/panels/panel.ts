import type { Table } from "../../experiment/csv.ts";
import type { Experiment } from "../../experiment/experiment.ts";
import type { ProblemKind } from "../../numerics/core/kinds.ts";
import type { Interval } from "../../numerics/linalg/values.ts";
import type { Input, JobKind, Output } from "../../workers/jobs.ts";
import { Frame, type AxisOptions } from "../figure/figure.ts";
import type { Size } from "../figure/layout.ts";
import { textWidth } from "../figure/text.ts";
import type { Ask } from "../live/asker.ts";
import type { Scene } from "../live/scene.ts";
import type { Notice } from "../state/screen.ts";
import type { Amount, Choice, Toggle } from "./options.ts";

/** All that a panel shows, as data. */
export interface PanelContent {
  readonly tabs?: Choice;
  /** Menus in place of tabs. */
  readonly menus?: readonly Choice[];
  /** Behind the panel's options button. */
  readonly options?: readonly (Choice | Toggle | Amount)[];
  readonly frames?: readonly Frame[];
  /** What the frames show, for those who cannot see them. */
  readonly description?: string;
  /** In place of a figure: why there is none. */
  readonly message?: string;
  readonly caption?: string;
  /** A button after the caption. */
  readonly offer?: Notice["action"];
  /** A slider in place of the caption. */
  readonly amount?: Amount;
  /** The data behind the figure, none of it thinned, clipped or scaled for the screen. It comes with every figure. */
  readonly table?: (fetch: Fetch) => Table | Promise<Table>;
}

/** Runs a job for data that the screen does not need. */
export type Fetch = <K extends JobKind>(kind: K, input: Input<K>) => Promise<Output<K>>;

/** A panel is prepared only once the system has been built. */
export type BuiltScene = Scene & Required<Pick<Scene, "source" | "problem">>;

export function isBuilt(scene: Scene): scene is BuiltScene {
  return scene.problem !== undefined;
}

export interface PanelContext {
  readonly scene: BuiltScene;
  readonly size: Size;
  readonly ask: Ask;
  /** Returns `value`, or during a drag what it was when the drag began. */
  readonly hold: <T>(name: string, value: T) => T;
  /** An axis that can be zoomed. Its range is the user's, or else `auto`, held. */
  readonly axis: (name: string, auto: Interval) => Required<Pick<AxisOptions, "name" | "range">>;
  /** The workers that can solve side by side. */
  readonly lanes: number;
}

export interface PanelDescriptor {
  readonly title: string;
  readonly summary: string;
  /** The kinds of problem for which the menu lists it, if not all. */
  readonly kinds?: readonly ProblemKind[];
  /** False where it would have nothing to show. The menu then leaves it out. */
  suits?(scene: Scene): boolean;
  /** True where it shows nothing of any solve, and so need not wait for them. */
  isWithoutSolves?(scene: BuiltScene): boolean;
  /** What decides the meaning of its axes, beside the problem. A zoom lapses when that changes. */
  axesOf?(experiment: Experiment): unknown;
  /** Asks for the jobs that it needs, on every change. The function that it returns is called at most once a frame. */
  prepare(context: PanelContext): () => PanelContent;
}

/** A caption, of the parts that apply. */
export function sentences(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" ");
}

/** Pixels. Under a narrower figure a caption has three lines, and else two. */
const NARROW = 280;

/** The first of some sentences, and as many of the next as fit before a button's words. */
export function captionFor({ width, zoom }: Size, parts: readonly string[], button = ""): string {
  // Its type is a little smaller than a figure's.
  const room = 1.05 * width * (width * zoom < NARROW ? 3 : 2);
  const fits = (last: number): boolean => textWidth(sentences(...parts.slice(0, last + 1), button)) < room;
  return sentences(...parts.filter((_, i) => i === 0 || fits(i)));
}
