import { lazy, memo, Suspense, type ReactNode } from "react";
import { registryFor } from "../../experiment/catalogue.ts";
import type { Spec } from "../../experiment/experiment.ts";
import { nameOf } from "../../experiment/labels.ts";
import { preconditioners } from "../../experiment/registries/preconditioners.ts";
import { isShown } from "../../experiment/shown.ts";
import type { Descriptor, MethodDescriptor } from "../../numerics/core/descriptor.ts";
import type { Kind, Parameter } from "../../numerics/core/parameters.ts";
import type { Registry } from "../../numerics/core/registry.ts";
import { LIMITS } from "../../numerics/limits.ts";
import { chooseMethod } from "../state/edits.ts";
import { useLab } from "../state/store.ts";
import { useOffered } from "../state/view.ts";
import { Boundary } from "../widgets/Boundary.tsx";
import { MethodPicker } from "./MethodPicker.tsx";
import {
  ChoiceControl,
  FlagControl,
  GridControl,
  NameControl,
  NumberControl,
  PerAxisControl,
  type ControlProps,
} from "./kinds/basic.tsx";
import { ClustersControl } from "./kinds/clusters.tsx";
import { PathControl } from "./kinds/path.tsx";
import { RegionControl } from "./kinds/region.tsx";

// These bring the readers of every format, which the first screen does without.
const ScalarsControl = lazy(async () => ({ default: (await import("./kinds/lists.tsx")).ScalarsControl }));
const RowsControl = lazy(async () => ({ default: (await import("./kinds/lists.tsx")).RowsControl }));
const RootsControl = lazy(async () => ({ default: (await import("./kinds/lists.tsx")).RootsControl }));
const CurveControl = lazy(async () => ({ default: (await import("./kinds/curve.tsx")).CurveControl }));
const SpectrumControl = lazy(async () => ({ default: (await import("./kinds/curve.tsx")).SpectrumControl }));

const CodeControl = lazy(async () => ({ default: (await import("../code/controls.tsx")).CodeControl }));
const ConstantsControl = lazy(async () => ({ default: (await import("../code/controls.tsx")).ConstantsControl }));

const CONTROLS: { [K in Kind]: (props: ControlProps<K>) => ReactNode } = {
  number: NumberControl,
  choice: ChoiceControl,
  flag: FlagControl,
  path: PathControl,
  name: NameControl,
  grid: GridControl,
  "per-axis": PerAxisControl,
  scalars: ScalarsControl,
  rows: RowsControl,
  clusters: ClustersControl,
  curve: CurveControl,
  spectrum: SpectrumControl,
  interval: RegionControl,
  intervals: RegionControl,
  ellipse: RegionControl,
  roots: RootsControl,
  code: CodeControl,
  constants: ConstantsControl,
  preconditioner: NestedControl,
  solver: NestedControl,
};

const Control = memo(function Control(
  props: { path: string; parameter: Parameter; value: unknown } & Pick<ParametersProps, "only">,
): ReactNode {
  const Chosen = CONTROLS[props.parameter.kind] as (each: typeof props) => ReactNode;
  return (
    <Boundary>
      <Suspense>
        <Chosen {...props} />
      </Suspense>
    </Boundary>
  );
});

interface ParametersProps {
  readonly path: string;
  readonly descriptor: Descriptor;
  readonly spec: Spec;
  /** The rare ones go under a fold, and the others do not. Without this, both are shown. */
  readonly only?: "common" | "rare";
}

/** A control for each parameter that applies. A view that names its controls gets exactly those, with no fold. */
export function Parameters({ path, descriptor, spec, only }: ParametersProps): ReactNode {
  const view = useOffered();
  const isReordered = useLab(({ experiment }) => (experiment.problem.ordering ?? "given") !== "given");
  return Object.entries(descriptor.parameters).map(([name, parameter]) => {
    const [key, within] = [`${descriptor.id} ${name}`, spec[name] as Spec | undefined];
    const isHere = !only || (only === "rare") === (parameter.rare === true && !view.controls);
    const isIdle = parameter.applies?.(spec) === false || (parameter.onlyIfReordered && !isReordered);
    if (isIdle || !isShown(view, `${path}.${name}`)) return null;
    const nested = only && parameter.kind === "preconditioner" && !parameter.rare;
    if (isHere)
      return (
        <Control
          key={key}
          path={`${path}.${name}`}
          parameter={parameter}
          value={spec[name]}
          only={nested ? only : undefined}
        />
      );
    return nested && within && <RareWithin key={key} path={`${path}.${name}`} spec={within} />;
  });
}

/** The rare parameters of a preconditioner within another go under the same fold, by its name. */
function RareWithin({ path, spec }: { path: string; spec: Spec }): ReactNode {
  const descriptor = preconditioners.of(spec);
  return (
    <div className="nested named" role="group" aria-label={nameOf(descriptor, spec)}>
      <Parameters path={path} descriptor={descriptor} spec={spec} only="rare" />
    </div>
  );
}

/** A method within a method, with its own controls under it. */
function NestedControl({
  path,
  parameter,
  value,
  only,
}: (ControlProps<"preconditioner"> | ControlProps<"solver">) & Pick<ParametersProps, "only">): ReactNode {
  const registry: Registry<MethodDescriptor> = registryFor(parameter.kind);
  // The path of a run's own preconditioner has three parts.
  if (parameter.kind === "preconditioner" && path.split(".").length - 2 > LIMITS.nesting) return null;
  return (
    <>
      <MethodPicker
        label={parameter.label}
        help={parameter.help}
        absent={parameter.absent}
        path={path}
        registry={registry}
        spec={value}
        onPick={chooseMethod}
      />
      {value && (
        <Outlined descriptor={registry.of(value)} isIndented={parameter.kind === "preconditioner"}>
          <Parameters
            path={path}
            descriptor={registry.of(value)}
            spec={value}
            only={parameter.kind === "solver" ? "common" : only}
          />
        </Outlined>
      )}
    </>
  );
}

/** The controls of one method. If it holds a solver, they make a level of the outline, with a bar of their own. */
export function Outlined(props: { descriptor: Descriptor; isIndented?: boolean; children: ReactNode }): ReactNode {
  const { descriptor, isIndented, children } = props;
  const isLevel = Object.values(descriptor.parameters).some(({ kind }) => kind === "solver");
  if (!isLevel && !isIndented) return children;
  return (
    <div className={isLevel ? "nested level" : "nested"} role="group" aria-label={descriptor.name}>
      {children}
    </div>
  );
}
