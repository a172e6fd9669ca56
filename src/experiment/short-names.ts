// Names that tell runs apart in few words, for beside their curves.
import type { Run } from "./run-spec.ts";

type Named = Pick<Run, "spec" | "solverLabel" | "fullLabel">;

export interface ShortNames {
  /** For each run, from the fullest to the shortest. */
  readonly names: readonly (readonly string[])[];
  /** What the runs have in common, and their names leave out. */
  readonly shared: string;
}

/** "Chebyshev" and "degree 4". Its base is one part. */
function preconditionerParts({ spec, solverLabel, fullLabel }: Named): string[] {
  if (!spec.preconditioner) return [];
  // The user's label hides them, so it shares none.
  if (spec.label !== undefined) return [""];
  const [own, ...bases] = fullLabel.slice(`${solverLabel} · `.length).split(/, (?=on )/);
  return [...own.split(", "), bases.join(", ")].filter(Boolean);
}

export function shortNames(runs: readonly Named[]): ShortNames {
  const solver = runs[0]?.solverLabel;
  const isOneSolver = runs.every(({ solverLabel }) => solverLabel === solver);
  const lists = runs.map(preconditionerParts).filter(({ length }) => length > 0);
  // Without its method's name a setting would seem to be that of the plain run too.
  const isShared = (part: string, i: number): boolean =>
    part !== "" &&
    lists.length > 1 &&
    (i > 0 || lists.length === runs.length) &&
    lists.every((parts) => parts.includes(part));
  const names = runs.map((run) => {
    if (run.spec.label !== undefined) return [run.spec.label];
    const parts = preconditionerParts(run);
    if (parts.length === 0) {
      const isAlone = lists.some(([name]) => name) && isOneSolver && !run.solverLabel.includes(" + ");
      return [isAlone ? `${run.solverLabel} alone` : run.solverLabel];
    }
    const own = parts.filter((part, i) => !isShared(part, i));
    if (own.length === 0 && !isOneSolver) return [run.solverLabel];
    const wordings = own.length > 1 ? [own.join(", "), own[0]] : [own[0] ?? parts[0]];
    return wordings.map((words) => (isOneSolver ? words : `${run.solverLabel} · ${words}`));
  });
  const isUnique = (name: string, index: number): boolean =>
    names.every((other, i) => i === index || !other.includes(name));
  return {
    names: names.map((wordings, i) => {
      const unique = wordings.filter((name) => isUnique(name, i));
      return unique.length > 0 ? unique : [`Run ${i + 1}, ${wordings[0]}`, `Run ${i + 1}`];
    }),
    shared: [isOneSolver && solver, lists[0]?.filter(isShared).join(", ")].filter(Boolean).join(" · "),
  };
}
