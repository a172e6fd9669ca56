import type { PropsWithChildren, ReactNode } from "react";
import { onScreen } from "../../experiment/schema/on-screen.ts";
import { parseNumber } from "../../matrix-files/numbers.ts";
import { round } from "../../numerics/format.ts";
import { complain } from "../state/screen.ts";
import { currentExperiment } from "../state/store.ts";
import { PlayButton, Slider, type SliderProps } from "./Slider.tsx";
import { TextField } from "./TextField.tsx";
import { TextButton } from "./buttons.tsx";

/** A number for a field: short, and with nothing in it that would be read back differently. */
export function typedNumber(value: number, digits = 4): string {
  const size = Math.abs(value);
  if (Number.isInteger(value) && size < 1e10) return String(value);
  const rounded = round(value, digits);
  return size < 1e-3 || size >= 1e6 ? rounded.toExponential().replace("e+", "e") : String(rounded);
}

/** As many digits as a slider's field has room for. */
function fitted(value: number): string {
  if (Math.abs(value) >= 1e6 && round(value, 3) === value) return value.toExponential().replace("e+", "e");
  return typedNumber(value, [4, 3].find((digits) => typedNumber(value, digits).length <= 7) ?? 2);
}

interface NumberRowProps extends SliderProps {
  readonly onChange: (value: number) => string | undefined;
  readonly help?: string;
  /** In place of the number: what the field shows, and how it reads what is typed. */
  readonly field?: {
    readonly text: string;
    readonly placeholder?: string;
    readonly commit: (typed: string) => string | undefined;
  };
  /** One of the few sliders that get a line of their own where there is room. */
  readonly isMain?: boolean;
}

export function NumberRow({ help, field, isMain, ...slider }: NumberRowProps): ReactNode {
  const { label, value, onChange } = slider;

  return (
    <div className={`row number ${isMain ? "main" : ""} ${label.length <= 7 ? "short" : ""}`}>
      <span className="label" title={help}>
        {label}
        <PlayButton {...slider} className="play" />
      </span>
      <Slider {...slider} />
      <TextField
        label={`${label}, typed`}
        {...(field ?? { text: fitted(value), commit: (typed) => onChange(parseNumber(typed)) })}
      />
    </div>
  );
}

interface RowProps<T> {
  readonly label: string;
  readonly help?: string;
  readonly value: T;
  readonly onChange: (value: T) => unknown;
}

interface SelectProps extends RowProps<string> {
  readonly options: Readonly<Record<string, string>>;
}

/** If `onChange` refuses a choice, it returns the reason. */
export function Select({ label, value, options, onChange }: SelectProps): ReactNode {
  function choose(id: string): void {
    const fault = onChange(id);
    if (typeof fault === "string") complain(onScreen(fault, currentExperiment()));
  }
  return (
    <select className="field" aria-label={label} value={value} onChange={(event) => choose(event.target.value)}>
      {Object.entries(options).map(([id, name]) => (
        <option key={id} value={id}>
          {name}
        </option>
      ))}
    </select>
  );
}

export function SelectRow({ help, ...select }: SelectProps): ReactNode {
  return (
    <div className="row">
      <span className="label" title={help}>
        {select.label}
      </span>
      <Select {...select} />
    </div>
  );
}

export function CheckRow({ label, help, value, onChange }: RowProps<boolean>): ReactNode {
  return (
    <label className="check" title={help}>
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.target.checked)} />
      {label}
    </label>
  );
}

/** Something that the user should know, and the one click that mends it. */
export function Advice({
  children,
  action,
  onAct,
}: PropsWithChildren<{ action?: string; onAct?: () => void }>): ReactNode {
  return (
    <p className="advice" role="status">
      {children} {action && <TextButton onClick={onAct}>{action}</TextButton>}
    </p>
  );
}
