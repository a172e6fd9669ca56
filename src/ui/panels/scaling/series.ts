// Each run on each grid: what is asked for, and what has come.
import {
  needsRetiming,
  SCALING_MEASURES,
  totalFlops,
  totalSeconds,
  type ScalingMeasure,
} from "../../../experiment/costs.ts";
import { onScreen } from "../../../experiment/schema/on-screen.ts";
import type { Timed } from "../../../experiment/sweeps/point.ts";
import { absenceOf, type Absence } from "../../../experiment/sweeps/samples.ts";
import { slopeOf } from "../../../experiment/sweeps/scaling.ts";
import { pointsOf } from "../../../numerics/toolkit/grids/grid.ts";
import type { Source } from "../../../workers/inputs.ts";
import { keyOf } from "../../live/answers.ts";
import type { Answer } from "../../live/asker.ts";
import type { RunScene } from "../../live/run-scene.ts";
import type { PanelContext } from "../panel.ts";
import { ofRun } from "../shared.ts";

export interface Rung {
  readonly grid: readonly number[];
  readonly source: Source;
  /** Its place along the horizontal axis. */
  readonly x: number;
}

export interface Point extends Rung {
  /** The run there, or why there is none. */
  readonly found: Timed | string;
  /** NaN where it has an absence. */
  readonly y: number;
  readonly absence?: Absence;
}

export interface Series {
  readonly run: RunScene;
  /** From the smallest grid on, without a gap. */
  readonly points: readonly Point[];
  /** "spared": the next grid would take long, and nobody has asked for it. */
  readonly state: "solving" | "stopped" | "spared" | "done";
  /** Once no more points will come. */
  readonly slope?: number;
}

/** Flops: about a second's work. Unless the user names the largest grid, no run is taken to one that would need more. */
const BUDGET = 1e10;
/** Grids of more nodes are solved in turn, and smaller ones overtake them. */
const HEAVY = 20_000;

const HEIGHTS = { iterations: ({ iterations }: Timed) => iterations, flops: totalFlops, seconds: totalSeconds };

/** If the work grows once more by the factor that it last did. */
function isCostly(points: readonly Point[]): boolean {
  const [before, last] = points.slice(-2).map(({ found }) => (typeof found === "string" ? 0 : totalFlops(found)));
  return before > 0 && (last * last) / before > BUDGET;
}

/** A grid is asked for once the one before it is there, and each point is cached by itself. */
export function askForSeries(
  { scene, ask }: PanelContext,
  run: RunScene,
  rungs: readonly Rung[],
  measure: ScalingMeasure,
): Series {
  const { experiment, catalogue } = scene;
  const points: Point[] = [];
  const ended = (state: Series["state"]): Series => {
    const [x, y] = [points.map((point) => point.x), points.map((point) => point.y)];
    return {
      run,
      points,
      state,
      slope: state === "solving" ? undefined : slopeOf(x, y, SCALING_MEASURES[measure].fitted),
    };
  };
  for (const rung of rungs) {
    if (experiment.view.scaling?.largest === undefined && isCostly(points)) return ended("spared");
    function askFor(isRepeated: boolean): Answer<"timed"> {
      const input = { ...ofRun(scene, run), source: rung.source, isRepeated };
      // In a family of its own, no point of another run stands in for it.
      const [family, isHeavy] = [keyOf("timed", input), pointsOf(rung.grid) > HEAVY];
      const options = { lane: "background", family, isHeavy, waitsForRelease: true } as const;
      return ask(`run ${run.index} ${rung.grid[0]} ${isRepeated}`, "timed", input, options);
    }
    const once = askFor(false);
    const isBrief = measure === "seconds" && once.output?.status === "converged" && needsRetiming(once.output);
    const { output, error, isStopped } = isBrief ? askFor(true) : once;
    const found = output ?? (error && onScreen(error, experiment, catalogue));
    if (!found) return ended(isStopped ? "stopped" : "solving");
    const height = output ? HEIGHTS[measure](output) : NaN;
    const absence = absenceOf(found) ?? (height > 0 ? undefined : "no value");
    const x = output && measure !== "iterations" ? output.unknowns : rung.x;
    points.push({ ...rung, x, found, y: absence ? NaN : height, absence });
  }
  return ended("done");
}
