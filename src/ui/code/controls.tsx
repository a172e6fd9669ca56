// A script among the controls: the way to the editor, and the sliders of its constants.
import type { ReactNode } from "react";
import type { Experiment } from "../../experiment/experiment.ts";
import { supplied } from "../../experiment/file-sources.ts";
import { getAt } from "../../experiment/paths.ts";
import { solvers } from "../../experiment/registries/solvers.ts";
import { readRun } from "../../experiment/schema/read.ts";
import { isShown } from "../../experiment/shown.ts";
import { slidersOf } from "../../numerics/core/code/sliders.ts";
import { LIMITS } from "../../numerics/limits.ts";
import type { ControlProps } from "../controls/kinds/basic.tsx";
import { useKind, useShownScene } from "../live/shown.ts";
import { editParameter, includeRun, indexOfRun } from "../state/edits.ts";
import { useScreen } from "../state/screen.ts";
import { edit, useLab } from "../state/store.ts";
import { useOffered, useShown } from "../state/view.ts";
import { Pill, TextButton } from "../widgets/buttons.tsx";
import { Advice, NumberRow } from "../widgets/rows.tsx";
import { closeEditor, openEditor } from "./focus.ts";
import { EXAMPLES } from "./examples.ts";
import { offeredScripts, scriptAt, shownScript, type Placed } from "./scripts.ts";
import { useIsEdited } from "./texts.ts";
import "./controls.css";

const ownerOf = (path: string): string => path.slice(0, path.lastIndexOf("."));

export function CodeControl(props: ControlProps<"code">): ReactNode {
  const [path, experiment] = [ownerOf(props.path), useLab((lab) => lab.experiment)];
  const editor = useScreen((screen) => screen.editor);
  const script = scriptAt(experiment, path);
  const offered = useOffered();
  const isOpen =
    shownScript(offeredScripts(experiment, offered, editor.path), editor.path)?.path === path && !editor.isClosed;
  const isEdited = useIsEdited(script);
  if (!script) return null;
  return (
    <>
      {/* A screen with a chosen few controls has no room for a second way to close it. */}
      <div className="code-control" hidden={isOpen && offered.controls !== undefined}>
        <Pill data-opens={path} aria-expanded={isOpen} onClick={() => (isOpen ? closeEditor : openEditor)(path)}>
          {isOpen ? "Hide" : "Edit"} the {script.label.toLowerCase()}'s code
        </Pill>
        {isEdited && !isOpen && <span className="note">Edited, not run yet</span>}
        <Comparison script={script} experiment={experiment} />
      </div>
      {script.role === "problem" && <OwnRightSide experiment={experiment} />}
    </>
  );
}

/** Offers the lab's own solver that the script began as, with the same preconditioner. */
function Comparison({
  script: { path, run, code },
  experiment,
}: {
  script: Placed;
  experiment: Experiment;
}): ReactNode {
  const [canAdd, kind] = [useShown("runs") && experiment.runs.length < LIMITS.runs, useKind()];
  if (!canAdd || path !== `runs.${run}.solver`) return null;
  const { like } = EXAMPLES.solver.find((each) => code.startsWith(each.code.split("\n")[0])) ?? EXAMPLES.solver[0];
  const { name, kinds, preconditioning } = solvers.of(like!);
  const preconditioner = preconditioning.takes === "any" ? experiment.runs[run!].preconditioner : undefined;
  const other = readRun({ solver: like, preconditioner });
  if (!kinds.includes(kind) || indexOfRun(experiment, other) >= 0) return null;
  return <TextButton onClick={() => includeRun(other, { selects: false })}>Compare with the lab's {name}</TextButton>;
}

/** The right-hand side is the experiment's choice, whatever the script leaves. */
function OwnRightSide({ experiment: { rhs } }: { experiment: Experiment }): ReactNode {
  const hasRhs = useShownScene(({ scene }) => scene.problem?.hasRhs);
  const lacksRhs = useShownScene(({ scene }) => scene.error?.startsWith("rhs:"));
  const isSupplied = rhs.id === supplied.id;
  if (isSupplied ? !lacksRhs : !hasRhs) return null;
  return (
    <Advice
      action={isSupplied ? "Use a random b" : "Use your b"}
      onAct={() => edit("rhs", isSupplied ? undefined : { id: supplied.id })}
    >
      {isSupplied ? "Your code leaves no b." : "Your code leaves a b, but the runs solve for another."}
    </Advice>
  );
}

export function ConstantsControl({ path, value: values }: ControlProps<"constants">): ReactNode {
  const code = useLab(({ experiment }) => getAt(experiment, `${ownerOf(path)}.code`) as string | undefined);
  const offered = useOffered();
  return slidersOf(code ?? "").map(
    ({ name, value, range }) =>
      isShown(offered, `${path}.${name}`) && (
        <NumberRow
          key={name}
          // A long name needs the line to itself.
          isMain={name.length > 11}
          label={name}
          range={range}
          value={(getAt(values, name) as number | undefined) ?? value}
          movesAxes={!path.startsWith("runs")}
          onChange={(to) => editParameter(`${path}.${name}`, to)}
        />
      ),
  );
}
