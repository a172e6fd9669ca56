import { useRef, type ReactNode } from "react";
import { isSame } from "../../../experiment/experiment.ts";
import { isShown } from "../../../experiment/shown.ts";
import { AXIS_NAMES, resized } from "../../../experiment/sweeps/variables.ts";
import { parseNumber } from "../../../matrix-files/numbers.ts";
import type { Kind, Parameter, ValueOfKind } from "../../../numerics/core/parameters.ts";
import { editParameter, setDimension, setGrid } from "../../state/edits.ts";
import { useOffered } from "../../state/view.ts";
import { useTrack } from "../../widgets/Slider.tsx";
import { TextField } from "../../widgets/TextField.tsx";
import { CheckRow, NumberRow, Select, SelectRow, typedNumber } from "../../widgets/rows.tsx";
import { gridRange, GRIDS } from "../grid-ranges.ts";

export interface ControlProps<K extends Kind> {
  readonly path: string;
  readonly parameter: Parameter<K>;
  readonly value: ValueOfKind[K];
}

/** One that the method can choose has a tick for that, and a slider only without it. */
export function NumberControl(props: ControlProps<"number">): ReactNode {
  const { path, parameter, value } = props;
  if (!parameter.auto) return <GivenNumber {...props} />;
  const isAuto = typeof value !== "number";
  return (
    <>
      <CheckRow
        label={`${parameter.label}: auto`}
        help={parameter.auto}
        value={isAuto}
        onChange={(to) => editParameter(path, to ? "auto" : parameter.default)}
      />
      {!isAuto && <GivenNumber {...props} />}
    </>
  );
}

function GivenNumber({ path, parameter, value }: ControlProps<"number">): ReactNode {
  const { label, help, absent } = parameter;
  const [, farEnd] = useTrack(label, parameter).ends;
  const set = (to: number | undefined): string | undefined => editParameter(path, to);
  const common = {
    label,
    help,
    range: parameter,
    movesAxes: !path.startsWith("runs"),
    isMain: path.endsWith("preconditioner.degree"),
  };
  if (!absent) return <NumberRow {...common} value={value} onChange={set} />;
  // The far end of the track, or an empty field, leaves it out.
  const isAbsent = (value as number | undefined) === undefined;
  const commit = (typed: string): string | undefined =>
    set(["", absent.toLowerCase()].includes(typed.trim().toLowerCase()) ? undefined : parseNumber(typed));
  return (
    <NumberRow
      {...common}
      value={isAbsent ? farEnd : value}
      valueText={isAbsent ? absent : undefined}
      onChange={(to) => set(to === farEnd ? undefined : to)}
      field={{ text: isAbsent ? "" : typedNumber(value), placeholder: absent, commit }}
    />
  );
}

export function ChoiceControl({ path, parameter: { label, help, options }, value }: ControlProps<"choice">): ReactNode {
  return (
    <SelectRow label={label} help={help} value={value} options={options} onChange={(to) => editParameter(path, to)} />
  );
}

export function FlagControl({ path, parameter: { label, help }, value }: ControlProps<"flag">): ReactNode {
  return <CheckRow label={label} help={help} value={value} onChange={(to) => editParameter(path, to)} />;
}

export function NameControl({ path, parameter: { label, help, absent }, value }: ControlProps<"name">): ReactNode {
  const commit = (typed: string): string | undefined => editParameter(path, typed.trim() || undefined);
  return (
    <div className="row">
      <span className="label" title={help}>
        {label}
      </span>
      <TextField label={label} text={String(value ?? "")} placeholder={absent} commit={commit} />
    </div>
  );
}

export function PerAxisControl({ path, parameter, value }: ControlProps<"per-axis">): ReactNode {
  const offered = useOffered();
  return value.map(
    (each, axis) =>
      isShown(offered, `${path}.${axis}`) && (
        <NumberRow
          key={axis}
          label={`${parameter.label} ${AXIS_NAMES[axis]}`}
          range={parameter}
          value={each}
          movesAxes
          onChange={(to) => editParameter(`${path}.${axis}`, to)}
        />
      ),
  );
}

/** The slider keeps the grid's shape. The field takes one to three sizes. */
export function GridControl({ path, parameter: { label, help }, value: grid }: ControlProps<"grid">): ReactNode {
  const text = grid.join(grid.length < 3 && grid[0] < 100 ? " × " : "×");
  // Scaling from one size to the next would round the shape away: 40 × 30 would become 80 × 70.
  const shape = useRef(grid);
  function resize(first: number): string | undefined {
    if (!isSame(resized(shape.current, grid[0]), grid)) shape.current = grid;
    return setGrid(path, resized(shape.current, first));
  }
  const commit = (typed: string): string | undefined => {
    const sizes = typed
      .split(/[\s×x*,;[\]]+/i)
      .filter(Boolean)
      .map(parseNumber);
    return setGrid(path, sizes.length === 1 ? grid.map(() => sizes[0]) : sizes);
  };
  return (
    <div className="grid-control">
      <NumberRow
        label={label}
        help={help}
        value={grid[0]}
        valueText={text}
        range={gridRange(grid)}
        movesAxes
        onChange={resize}
        field={{ text, commit }}
      />
    </div>
  );
}

export function DimensionSelect({ path, grid }: { path: string; grid: readonly number[] }): ReactNode {
  return (
    <Select
      label="Dimension"
      value={String(grid.length)}
      options={{ 1: "1D", 2: "2D", 3: "3D" }}
      onChange={(to) => setDimension(path, GRIDS[Number(to) - 1].start)}
    />
  );
}
