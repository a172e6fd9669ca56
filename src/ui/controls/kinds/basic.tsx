import type { ReactNode } from "react";
import { AXIS_NAMES, GRID_RANGE } from "../../../experiment/sweeps/variables.ts";
import { parseNumber } from "../../../matrix-files/numbers.ts";
import type { Kind, Parameter, ValueOfKind } from "../../../numerics/parameters.ts";
import { editParameter, setGrid } from "../../state/edits.ts";
import { isShown, useOffered } from "../../state/view.ts";
import { CheckRow, NumberRow, Select, SelectRow, typedNumber } from "../../widgets/rows.tsx";

export interface ControlProps<K extends Kind> {
  readonly path: string;
  readonly parameter: Parameter<K>;
  readonly value: ValueOfKind[K];
}

export function NumberControl({ path, parameter, value }: ControlProps<"number">): ReactNode {
  const { label, help, absent, slider } = parameter;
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
      value={isAbsent ? slider[1] : value}
      valueText={isAbsent ? absent : undefined}
      onChange={(to) => set(to === slider[1] ? undefined : to)}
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

/** By dimension: where the grid starts, and where its slider ends, at about a million unknowns in 2D and 3D. */
const GRIDS = [
  { start: [100], longest: 10_000 },
  { start: [32, 32], longest: 1024 },
  { start: [10, 10, 10], longest: 100 },
];

/** The slider keeps the grid's shape. The field takes one to three sizes. */
export function GridControl({ path, parameter: { label, help }, value: grid }: ControlProps<"grid">): ReactNode {
  const text = grid.join(grid.length < 3 && grid[0] < 100 ? " × " : "×");
  const resize = (first: number): string | undefined =>
    setGrid(
      path,
      grid.map((points) => Math.max(1, Math.round((points * first) / grid[0]))),
    );
  const commit = (typed: string): string | undefined => {
    const sizes = typed
      .split(/[\s×x*,;[\]]+/i)
      .filter(Boolean)
      .map(parseNumber);
    return setGrid(path, sizes.length === 1 ? grid.map(() => sizes[0]) : sizes);
  };
  const range = { ...GRID_RANGE, slider: [GRID_RANGE.slider[0], GRIDS[grid.length - 1].longest] } as const;
  return (
    <div className="grid-control">
      <NumberRow
        label={label}
        help={help}
        value={grid[0]}
        valueText={text}
        range={range}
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
      onChange={(to) => setGrid(path, GRIDS[Number(to) - 1].start)}
    />
  );
}
