import { useCallback, useMemo, type ReactNode } from "react";
import type { Spec } from "../../experiment/experiment.ts";
import { nameOf, presetOf } from "../../experiment/labels.ts";
import type { MatrixClass, MethodDescriptor, Preset } from "../../numerics/core/descriptor.ts";
import type { ProblemKind } from "../../numerics/core/kinds.ts";
import type { Registry } from "../../numerics/core/registry.ts";
import { useKind, useShownScene } from "../live/shown.ts";
import { otherNamesOf } from "../methods/names.ts";
import { useShown } from "../state/view.ts";
import { Picker, type Entry, type Group } from "../widgets/Picker.tsx";

type Method = MethodDescriptor & { readonly kinds?: readonly ProblemKind[] };

interface MethodPickerProps {
  readonly label: string;
  readonly help?: string;
  readonly path: string;
  readonly registry: Registry<Method>;
  readonly spec?: Spec;
  /** The name of the entry for no method at all, if there may be none. */
  readonly absent?: string;
  readonly onPick: (path: string, registry: Registry<Method>, id: string | undefined, preset?: Preset) => unknown;
}

const NONE = "none";

/** The few that suit the matrix come first, then the user's own, and the rest under their families. */
function groupsOf(
  methods: readonly Method[],
  matrixClass: MatrixClass | undefined,
  isWave: boolean,
  absent?: string,
): Group[] {
  const groups = new Map<string, Entry[]>([
    ["Common for this matrix", absent ? [{ key: NONE, name: absent, summary: "" }] : []],
  ]);
  const add = (heading: string, entry: Entry): unknown => groups.set(heading, [...(groups.get(heading) ?? []), entry]);
  const addPresets = (heading: string, id: string, presets: readonly Preset[]): void =>
    presets.forEach(({ name, summary }, i) => add(heading, { key: `${id} ${i}`, name, summary }));
  const isProblem = "create" in methods[0];
  if (!isProblem) groups.set("Your own", []);
  for (const method of methods) {
    const { id, name, summary, family, commonFor, presets = [] } = method;
    const isCommon = commonFor?.some((each) => (each === "waves" ? isWave : each === matrixClass));
    add(isCommon ? "Common for this matrix" : family, { key: id, name, summary, otherNames: otherNamesOf(method) });
    if (!isProblem) addPresets(family, id, presets);
  }
  // The worked examples are many, and must not push the problems out of sight.
  if (isProblem) for (const { id, family, presets = [] } of methods) addPresets(`Examples: ${family}`, id, presets);
  return [...groups].filter(([, entries]) => entries.length > 0).map(([heading, entries]) => ({ heading, entries }));
}

export function MethodPicker({ label, help, path, registry, spec, absent, onPick }: MethodPickerProps): ReactNode {
  const matrixClass = useShownScene(({ scene }) => scene.character?.matrixClass);
  const isWave = useShownScene(({ scene }) => scene.problem?.isWave ?? false);
  // An inner solver meets the square matrix of any kind of problem.
  const ofProblem = useKind();
  const kind = /preconditioner.*solver$/.test(path) ? "system" : ofProblem;
  const groups = useMemo(() => {
    const offered = registry.all.filter((method) => method.id === spec?.id || (method.kinds?.includes(kind) ?? true));
    return groupsOf(offered, matrixClass, isWave, absent);
  }, [registry, matrixClass, isWave, absent, kind, spec?.id]);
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
      <Picker label={label} help={help} value={value} shown={shown} groups={groups} onPick={pick} />
    )
  );
}
