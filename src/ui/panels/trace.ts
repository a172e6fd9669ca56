import { nice } from "d3-array";
import { formatNumber } from "../../numerics/format.ts";
import { extent } from "../../numerics/linalg/values.ts";
import { addCallouts } from "../figure/callouts.ts";
import { Frame } from "../figure/figure.ts";
import { plotBox } from "../figure/layout.ts";
import { dots, thinned, verticalRule } from "../figure/marks.ts";
import { calloutOf } from "./callouts.ts";
import { runColumns, tableOf } from "./columns.ts";
import { FLOOR } from "./convergence/curves.ts";
import { viewChoice } from "./options.ts";
import type { PanelDescriptor } from "./panel.ts";

/** Up to this many points of a trace, each gets a dot. */
const SPARSE = 80;

export const trace: PanelDescriptor = {
  title: "Inside the solver",
  summary: "What a solver reports beside its residual, such as the angle between the residuals at its restarts.",
  suits: ({ runs }) => runs.some(({ history }) => Object.keys(history?.traces ?? {}).length > 0),

  prepare: (context) => () => {
    const { scene, size, axis } = context;
    const { traces } = scene.catalogue;
    const names = traces.ids;
    const reported = [scene.selected, ...scene.runs].flatMap((run) =>
      names.filter((name) => run?.history?.traces[name]),
    );
    const of = scene.experiment.view.trace?.of ?? reported[0] ?? names[0];
    const { axis: title, meaning, reportedBy, range: scale } = traces.of({ id: of });
    const fixed = scale === "logarithmic" ? undefined : scale;
    const menus = [
      viewChoice("Trace", "trace.of", of, Object.fromEntries(traces.all.map(({ id, name }) => [id, name]))),
    ];
    const series = scene.runs.flatMap((run) => {
      const found = run.history?.traces[of];
      return found
        ? [{ run, x: found.steps, y: found.values.map((value) => (fixed ? value : Math.max(value, FLOOR))) }]
        : [];
    });
    const areDone = scene.runs.every(({ state }) => state === "done");
    if (series.length === 0)
      return { menus, message: areDone ? `No run has this. It comes from ${reportedBy}.` : undefined };
    const [low, high] = extent(series.flatMap(({ y }) => extent(y)));
    const frame = new Frame(
      plotBox(size),
      { ...axis("x", [0, nice(0, 1.02 * scene.lastStep, 20)[1]]), title: "iterations", ticks: "whole", hasGrid: true },
      {
        ...axis(of, fixed ? [fixed[0], 1.04 * fixed[1]] : [low / 3, 3 * high]),
        kind: fixed ? "linear" : "log",
        title,
        hasGrid: true,
      },
    );
    frame.add(verticalRule(frame, scene.step, { colour: "rule" }));
    for (const { run, ...points } of series) {
      const { colour, dash, label } = run;
      frame.add(thinned(frame, points, { colour, dash, width: run === scene.selected ? 2.5 : 1.5, name: label }));
      if (points.x.length <= SPARSE) frame.add(dots(points.x, points.y, { colour, shape: "disc", radius: 2.5 }));
    }
    addCallouts(
      frame,
      series.map(({ run, ...points }) => calloutOf(scene, run, points)),
    );
    const medians = series.map(
      ({ run, y }) => `${run.label}: median ${formatNumber(y.toSorted((p, q) => p - q)[y.length >> 1], 2)}.`,
    );
    return {
      menus,
      frames: [frame],
      description: `${title}. ${medians.join(" ")}`,
      caption: meaning,
      table: () =>
        tableOf(
          ...series.map(({ run, x }) => ({ ...runColumns(run), step: x, [of]: run.history!.traces[of]!.values })),
        ),
    };
  },
};
