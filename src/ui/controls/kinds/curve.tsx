// The typed side of a drawn curve and its eigenvalues. Their sliders are the handles in the plots.
import type { ReactNode } from "react";
import { isSame, type Spec } from "../../../experiment/experiment.ts";
import { problems } from "../../../experiment/registries/problems.ts";
import { round } from "../../../numerics/format.ts";
import { fromJson, type JsonScalar } from "../../../numerics/linalg/complex.ts";
import { editParameter } from "../../state/edits.ts";
import { currentExperiment, useLab } from "../../state/store.ts";
import { useOffered } from "../../state/view.ts";
import { Pill } from "../../widgets/buttons.tsx";
import { NumberRow } from "../../widgets/rows.tsx";
import { between, eigenvalueAt } from "../drawing.ts";
import type { ControlProps } from "./basic.tsx";
import { ScalarsControl } from "./lists.tsx";

type Shapes<T> = Readonly<Record<string, (k: number, n: number) => T>>;

const CURVES: Shapes<number> = {
  Halving: (k) => Math.max(round(2 ** -k, 6), 1e-10),
  Stairs: (k, n) => round(30 ** -Math.floor((4 * k) / n)),
  Flat: () => 1,
};

const SPECTRA: Shapes<JsonScalar> = {
  "All 1": () => 1,
  "1 to n": (k) => k + 1,
  Circle: (k, n) => eigenvalueAt([toFixed(Math.cos((2 * Math.PI * k) / n)), toFixed(Math.sin((2 * Math.PI * k) / n))]),
};

const toFixed = (x: number): number => Number(x.toFixed(3)) + 0;

const listOf = <T,>(shape: Shapes<T>[string], length: number): T[] =>
  Array.from({ length }, (_, k) => shape(k, length));

/** A list of another length: the same one of `shapes`, or else one with the same ends and the same course between them. */
function resampled<T>(
  list: readonly T[],
  length: number,
  shapes: Shapes<T>,
  mix: (from: T, to: T, t: number) => T,
): T[] {
  const shape = Object.values(shapes).find((each) => isSame(listOf(each, list.length), list));
  if (shape) return listOf(shape, length);
  return Array.from({ length }, (_, k) => {
    const at = (k * (list.length - 1)) / (length - 1 || 1);
    const below = Math.floor(at);
    return at === below ? list[below] : mix(list[below], list[below + 1], at - below);
  });
}

function mixed(from: JsonScalar, to: JsonScalar, t: number): JsonScalar {
  const [p, q] = [fromJson(from), fromJson(to)];
  return eigenvalueAt([round(p.re + t * (q.re - p.re)), round(p.im + t * (q.im - p.im))]);
}

/** The problem with all its drawn lists at one length. */
function withLength(problem: Spec, length: number): Spec {
  const lists = Object.entries(problems.of(problem).parameters).flatMap(([name, { kind }]) => {
    if (kind === "curve") return [[name, resampled(problem[name] as number[], length, CURVES, between)]];
    return kind === "spectrum" && problem[name]
      ? [[name, resampled(problem[name] as JsonScalar[], length, SPECTRA, mixed)]]
      : [];
  });
  return { ...problem, ...Object.fromEntries(lists) };
}

/** A drag of the slider always starts from what was drawn, which many small changes would blur. */
function setLength(length: number): string | undefined {
  const { gesture, experiment } = useLab.getState();
  return editParameter("problem", withLength((gesture?.from ?? experiment).problem, length));
}

/** A list of another length takes the other list along. */
function setList(path: string, list: readonly JsonScalar[] | undefined): string | undefined {
  const { problem } = currentExperiment();
  const fitted = list ? withLength(problem, list.length) : problem;
  return editParameter("problem", { ...fitted, [path.replace("problem.", "")]: list });
}

function lengthOf(problem: Spec): number {
  const [name] = Object.entries(problems.of(problem).parameters).find(([, { kind }]) => kind === "curve")!;
  return (problem[name] as number[]).length;
}

/** A view that names its controls gets the buttons alone. */
function ShapedList({
  shapes,
  ...list
}: ControlProps<"curve" | "spectrum"> & { shapes: Shapes<JsonScalar> }): ReactNode {
  const { label } = list.parameter;
  const pick = (name: string): unknown =>
    editParameter(list.path, listOf(shapes[name], lengthOf(currentExperiment().problem)));
  return (
    <>
      {!useOffered().controls && <ScalarsControl {...list} set={setList} />}
      <div className="buttons" role="group" aria-label={`Shapes for the ${label.toLowerCase()}`}>
        {Object.keys(shapes).map((name) => (
          <Pill key={name} onClick={() => pick(name)}>
            {name}
          </Pill>
        ))}
      </div>
    </>
  );
}

export function CurveControl(props: ControlProps<"curve">): ReactNode {
  const range = { integer: true, slider: [2, props.parameter.longest], logarithmic: true } as const;
  function change(length: number): string | undefined {
    const isFit = Number.isInteger(length) && length >= 1 && length <= props.parameter.longest;
    return isFit ? setLength(length) : `Steps must be a whole number from 1 to ${props.parameter.longest}.`;
  }
  return (
    <>
      {!useOffered().controls && (
        <NumberRow
          label="Steps"
          help="The order n of the matrix. The curve and the eigenvalues keep their shapes."
          value={props.value.length}
          range={range}
          movesAxes
          onChange={change}
        />
      )}
      <ShapedList {...props} shapes={CURVES} />
    </>
  );
}

export function SpectrumControl(props: ControlProps<"spectrum">): ReactNode {
  return <ShapedList {...props} shapes={SPECTRA} />;
}
