import type { Experiment } from "../../../experiment/experiment.ts";
import { getAt, setAt } from "../../../experiment/paths.ts";
import { controlName } from "../../../experiment/shown.ts";
import type { NamedAxis } from "../../../experiment/sweeps/samples.ts";
import { variableAt, variablesOf, withRegionFixed, type Variable } from "../../../experiment/sweeps/variables.ts";
import { KINDS } from "../../../numerics/core/kinds.ts";
import type { NumberRange } from "../../../numerics/core/parameters.ts";
import { round } from "../../../numerics/format.ts";
import type { Interval, Values } from "../../../numerics/linalg/values.ts";
import { partRange } from "../../controls/region-ranges.ts";
import { Scale } from "../../figure/scale.ts";
import { unlabelled, type RunScene } from "../../live/run-scene.ts";
import type { Scene } from "../../live/scene.ts";
import { extentOf } from "../shared.ts";

export interface PlannedAxis extends NamedAxis {
  readonly scale: Scale;
  /** Its value in the experiment, if it has one. */
  readonly current?: number;
}

export interface Plan {
  readonly variables: readonly Variable[];
  readonly axes: readonly PlannedAxis[];
  /** The paths in the view that name no number of this experiment. */
  readonly absent: readonly string[];
  /** The experiment, with any automatic region that the sweep varies fixed where it is. */
  readonly fixed: Experiment;
  /** The same without what the sweep does not depend on, so that adopting a point does not start it again. */
  readonly neutral: Experiment;
  /** It varies a region, whose place and range are not known yet. */
  readonly isWaiting: boolean;
}

/** Points along a line, and along the two sides of a heat map. */
const POINTS = [[41], [21, 15]];
const WHOLE_SPAN = 40;

export function planSweep({ experiment, catalogue }: Scene, run: RunScene): Plan {
  const { hasOwnData } = KINDS[catalogue.problems.of(experiment.problem).kind ?? "system"];
  const usual = variablesOf(experiment, [run.index], catalogue).filter(
    ({ path }) => !(hasOwnData && /^(rhs|x0)\./.test(path)),
  );
  const { x, y } = experiment.view.sweep ?? {};
  // A path in the view stands for the same number of whichever run is selected.
  const find = (name: string): Variable | undefined =>
    variableAt(experiment, `runs.${run.index}.${name}`, catalogue) ?? variableAt(experiment, name, catalogue);
  const [first, second] = [x, y].map((axis) => axis && find(controlName(axis.path)));
  const absent = [!first && x, !second && y].flatMap((axis) => (axis ? controlName(axis.path) : []));
  const opening = usual[0].range?.isFact ? usual.find(({ path }) => !path.startsWith("runs."))! : usual[0];
  const chosen = [{ variable: first ?? opening, given: first && x }];
  if (second && second.path !== chosen[0].variable.path) chosen.push({ variable: second, given: y });
  const variables = [...usual, ...chosen.map(({ variable }) => variable)];
  const fixed = chosen.reduce(
    (each, { variable }) => withRegionFixed(each, variable, run.design?.regions ?? {}),
    experiment,
  );

  const axes = chosen.map(({ variable, given }, i): PlannedAxis => {
    const range = rangeOf(variable, run);
    const ends = [given?.from ?? range.slider[0], given?.to ?? range.slider[1]].sort((p, q) => p - q);
    const isLog = range.logarithmic && ends[0] > 0 && !range.integer;
    const scale = new Scale(ends[0] < ends[1] ? [ends[0], ends[1]] : range.slider, [0, 1], isLog ? "log" : "linear");
    const count = POINTS[chosen.length - 1][i];
    const values = Array.from({ length: count }, (_, j) => scale.valueAt(j / (count - 1))).map((value) =>
      range.integer
        ? Math.round(value)
        : isLog
          ? round(value, 2)
          : scale.roundedAt(scale.positionOf(value), 0.1 / count),
    );
    const now = (getAt(fixed, variable.path) ?? variable.given) as number | number[] | undefined;
    return {
      path: variable.path,
      label: variable.label,
      values: [...new Set(values)],
      scale,
      isWhole: range.integer ?? false,
      current: Array.isArray(now) ? now[0] : now,
      shape: Array.isArray(now) ? now.map((points) => points / now[0]) : undefined,
      isOfRun: variable.path.startsWith("runs."),
    };
  });

  // Only the selected run counts; a placeholder keeps its place in the list.
  const runs = fixed.runs
    .slice(0, run.index + 1)
    .map((each, i) => (i === run.index ? unlabelled(each) : { solver: { id: "cg" } }));
  const neutral = axes.reduce<Experiment>(
    (each, { path }) =>
      setAt(each, path, Array.isArray(getAt(each, path)) ? (getAt(each, path) as number[]).map(() => 0) : 0),
    { ...fixed, runs, view: {}, files: undefined },
  );
  const isWaiting = chosen.some(({ variable: { partOf } }) => {
    const isAutomatic = partOf && typeof getAt(fixed, `${partOf.owner}.${partOf.kind}`) === "string";
    return partOf && (isAutomatic || !eigenvaluesFor(partOf, run));
  });
  return { variables, axes, absent, fixed, neutral, isWaiting };
}

function eigenvaluesFor({ owner }: Required<Variable>["partOf"], run: RunScene): Values | undefined {
  return owner.endsWith("solver") && run.hasPolynomial ? run.image : run.spectrum?.values;
}

function rangeOf({ range, partOf, path }: Variable, run: RunScene): NumberRange {
  if (range) {
    const [from, to] = range.slider;
    return range.integer ? { ...range, slider: [from, Math.min(to, from + WHOLE_SPAN)] } : range;
  }
  const values = eigenvaluesFor(partOf!, run);
  const ends: Interval = values ? extentOf(values.re) : [0, 1];
  const { kind, owner } = partOf!;
  const part = partRange(kind, path.slice(`${owner}.${kind}.`.length), ends);
  const far = round(ends[1] >= -ends[0] ? ends[1] : ends[0], 1);
  if (kind !== "interval") return { ...part, logarithmic: false };
  if (part.logarithmic)
    return far > 0 ? { slider: [far / 1000, far / 2], logarithmic: true } : { slider: [far / 2, 0] };
  return { slider: far > 0 ? [0.75 * far, 1.5 * far] : [1.5 * far, 0.75 * far] };
}
