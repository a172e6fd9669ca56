import type { ReactNode } from "react";
import { readMatrix, readVector } from "../../../matrix-files/read.ts";
import { formatCount } from "../../../numerics/format.ts";
import { fromJson, type JsonScalar } from "../../../numerics/linalg/complex.ts";
import { listOf, valueAt } from "../../../numerics/linalg/values.ts";
import { finish } from "../../../numerics/task.ts";
import { middleOfWidestGap } from "../../figure/scale.ts";
import { openText } from "../../files/open.ts";
import { editParameter } from "../../state/edits.ts";
import { TextField } from "../../widgets/TextField.tsx";
import { Pill } from "../../widgets/buttons.tsx";
import { typedNumber } from "../../widgets/rows.tsx";
import type { ControlProps } from "./basic.tsx";
import { toJson, typedScalar } from "./scalars.ts";

/** Longer text is read in a worker, and a larger matrix is kept as a file. */
const [LONGEST_TEXT, LARGEST_TYPED] = [200_000, 100];

type ListProps = Omit<ControlProps<"scalars" | "roots" | "curve" | "spectrum">, "value"> & {
  readonly value?: readonly JsonScalar[];
  readonly set?: (path: string, list: readonly JsonScalar[] | undefined) => string | undefined;
};

export function ScalarsControl({
  path,
  parameter: { label, absent },
  value = [],
  set = editParameter,
}: ListProps): ReactNode {
  function commit(typed: string): string | undefined {
    if (absent && typed.trim() === "") return set(path, undefined);
    if (typed.length > LONGEST_TEXT)
      return `This field takes ${formatCount(LONGEST_TEXT)} characters. Save a longer list as a file, and open that.`;
    return set(path, listOf(finish(readVector(typed, label))).map(toJson));
  }
  if (value.length > LONGEST_TEXT / 2)
    return <p className="note">{`${label}: ${formatCount(value.length)} numbers, too many to edit here.`}</p>;
  return (
    <div className="row stacked">
      <span className="label">{label}</span>
      <TextField
        label={label}
        lines={absent ? 2 : 3}
        placeholder={absent}
        text={value.map((each) => typedScalar(each)).join(", ")}
        commit={commit}
      />
    </div>
  );
}

export function RootsControl({ path, parameter, value }: ControlProps<"roots">): ReactNode {
  /** In the middle of the widest gap, so that it can be had without a pointer. */
  function add(): void {
    const middle = middleOfWidestGap([0, ...value.map((root) => fromJson(root).re)]);
    editParameter(path, [...value, Number(typedNumber(middle, 3)) || 1]);
  }
  return (
    <>
      <ScalarsControl path={path} parameter={parameter} value={value} />
      <Pill onClick={add}>+ Root</Pill>
    </>
  );
}

export function RowsControl({ path, parameter: { label }, value }: ControlProps<"rows">): ReactNode {
  function commit(typed: string): string | undefined {
    const matrix = typed.length > LONGEST_TEXT ? undefined : finish(readMatrix(typed, label)).matrix;
    if (!matrix || Math.max(matrix.rows, matrix.cols) > LARGEST_TYPED) return void openText(typed);
    const rows = Array.from({ length: matrix.rows }, (_, i) => {
      const row = Array<JsonScalar>(matrix.cols).fill(0);
      for (let at = matrix.rowStart[i]; at < matrix.rowStart[i + 1]; at++)
        row[matrix.column[at]] = toJson(valueAt(matrix, at));
      return row;
    });
    return editParameter(path, rows);
  }
  const cells = value.map((row) => row.map((each) => typedScalar(each)));
  const width = cells.reduce((most, row) => Math.max(most, ...row.map((cell) => cell.length)), 0);
  const text = `[${cells.map((row) => row.map((cell) => cell.padStart(width)).join(" ")).join("\n ")}]`;
  return (
    <div className="row stacked">
      <span className="label">{label}</span>
      <TextField label={label} className="matrix" lines={Math.min(7, value.length + 1)} text={text} commit={commit} />
    </div>
  );
}
