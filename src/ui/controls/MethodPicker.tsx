import { useCallback, useMemo, type ReactNode } from "react";
import type { Spec } from "../../experiment/experiment.ts";
import { nameOf, presetOf } from "../../experiment/labels.ts";
import type { Preset } from "../../numerics/core/descriptor.ts";
import type { Registry } from "../../numerics/core/registry.ts";
import { useKind, useShownScene } from "../live/shown.ts";
import { useShown } from "../state/view.ts";
import { Picker, type OtherWay } from "../widgets/Picker.tsx";
import { menuOf, NONE, type Method } from "./menus.ts";

interface MethodPickerProps {
  readonly label: string;
  readonly help?: string;
  readonly path: string;
  readonly registry: Registry<Method>;
  readonly spec?: Spec;
  /** The name of the entry for no method at all, if there may be none. */
  readonly absent?: string;
  readonly other?: OtherWay;
  readonly onPick: (path: string, registry: Registry<Method>, id: string | undefined, preset?: Preset) => unknown;
}

export function MethodPicker({
  label,
  help,
  path,
  registry,
  spec,
  absent,
  other,
  onPick,
}: MethodPickerProps): ReactNode {
  const matrixClass = useShownScene(({ scene }) => scene.character?.matrixClass);
  const hasZeroOnDiagonal = useShownScene(({ scene }) => scene.character?.hasZeroOnDiagonal);
  const isWave = useShownScene(({ scene }) => scene.problem?.isWave ?? false);
  // An inner solver meets the square matrix of any kind of problem.
  const ofProblem = useKind();
  const kind = /preconditioner.*solver$/.test(path) ? "system" : ofProblem;
  const menu = useMemo(() => {
    const offered = registry.all.filter((method) => method.id === spec?.id || (method.kinds?.includes(kind) ?? true));
    return menuOf(path, offered, { matrixClass, isWave, hasZeroOnDiagonal }, absent);
  }, [path, registry, matrixClass, isWave, hasZeroOnDiagonal, absent, kind, spec?.id]);
  const pick = useCallback(
    (key: string) => {
      const [id, preset] = key.split(" ");
      onPick(path, registry, id === NONE ? undefined : id, registry.find(id)?.presets?.[Number(preset)]);
    },
    [path, registry, onPick],
  );
  const descriptor = spec && registry.of(spec);
  const preset = descriptor && presetOf(descriptor, spec);
  const value = !spec ? NONE : preset ? `${spec.id} ${descriptor.presets?.indexOf(preset)}` : spec.id;
  const shown = descriptor && nameOf(descriptor, spec);
  return (
    useShown(`${path}.id`) && (
      <Picker label={label} help={help} value={value} shown={shown} menu={menu} other={other} onPick={pick} />
    )
  );
}
