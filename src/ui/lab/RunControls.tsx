import type { ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import { canConvertToRoots } from "../../experiment/by-roots.ts";
import {
  flexibilityWarning,
  matrixWarning,
  preconditionerWarning,
  type Mismatch,
} from "../../experiment/diagnosis/needs.ts";
import { isSame, type RunSpec, type Spec } from "../../experiment/experiment.ts";
import { preconditionerName, presetOf } from "../../experiment/labels.ts";
import { openingRuns } from "../../experiment/openings.ts";
import { getAt } from "../../experiment/paths.ts";
import { preconditioners } from "../../experiment/registries/preconditioners.ts";
import { solvers } from "../../experiment/registries/solvers.ts";
import { lookUp } from "../../experiment/run-spec.ts";
import { selectedRun } from "../../experiment/shown.ts";
import { LIMITS } from "../../numerics/limits.ts";
import { MethodPicker } from "../controls/MethodPicker.tsx";
import { Outlined, Parameters } from "../controls/Parameters.tsx";
import { FindButton } from "../finder/FindButton.tsx";
import { useKind, useShownScene } from "../live/shown.ts";
import { addRun, adoptRuns, besideCode, chooseMethod, removeRun } from "../state/edits.ts";
import { edit, useLab } from "../state/store.ts";
import { useOffered, useShown } from "../state/view.ts";
import { TextField } from "../widgets/TextField.tsx";
import { IconButton, Pill, TextButton } from "../widgets/buttons.tsx";
import { Advice } from "../widgets/rows.tsx";
import { RunChips } from "./RunChips.tsx";
import { convertToRoots } from "./by-hand.ts";

export function RunControls(): ReactNode {
  const index = useLab(({ experiment }) => selectedRun(experiment));
  const run: RunSpec | undefined = useLab(({ experiment }) => experiment.runs[index]);
  const isFull = !useOffered().controls;
  const [hasChips, canConvert] = [useShown("runs"), useShown("by-hand")];
  if (!run) return null;
  const path = `runs.${index}`;
  const solver = solvers.of(run.solver);
  const preconditioner = run.preconditioner && preconditioners.of(run.preconditioner);
  const parameters = (owner: "solver" | "preconditioner", only: "common" | "rare"): ReactNode => {
    const [descriptor, spec] = [{ solver, preconditioner }[owner], run[owner]];
    return descriptor && <Parameters path={`${path}.${owner}`} descriptor={descriptor} spec={spec!} only={only} />;
  };
  const { preconditioning } = solver;
  const described = preconditioner ? (presetOf(preconditioner, run.preconditioner!) ?? preconditioner) : solver;
  return (
    <section className="controls" aria-label="Selected run">
      {hasChips && <Chips selected={index} />}
      {isFull && <Suggestion />}
      <MethodPicker label="Solver" path={`${path}.solver`} registry={solvers} spec={run.solver} onPick={chooseMethod} />
      {parameters("solver", "common")}
      {preconditioning.takes === "any" && (
        <MethodPicker
          label="Preconditioner"
          path={`${path}.preconditioner`}
          absent={preconditioning.fallback ? `Its own (${preconditionerName(preconditioning.fallback)})` : "None"}
          registry={preconditioners}
          spec={run.preconditioner}
          onPick={chooseMethod}
        />
      )}
      <Inflexible path={path} run={run} />
      {preconditioner && <Outlined descriptor={preconditioner}>{parameters("preconditioner", "common")}</Outlined>}
      <Notes path={path} />
      {isFull && (
        <details>
          <summary>More for this run</summary>
          {parameters("solver", "rare")}
          {parameters("preconditioner", "rare")}
          <div className="row" hidden={!hasChips}>
            <span className="label">Label</span>
            <TextField
              label="Label"
              text={run.label ?? ""}
              placeholder={lookUp({ ...run, label: undefined }).fullLabel}
              commit={(typed) => edit(`${path}.label`, typed.trim() || undefined)}
            />
          </div>
        </details>
      )}
      <p className="note about">
        {isFull && (
          <>
            <span>{described.summary}</span>
            <a href={`#methods=${(preconditioner ?? solver).id}`}>How it works</a>
          </>
        )}
        {canConvert && canConvertToRoots(lookUp(run)) && (
          <TextButton onClick={() => void convertToRoots(index)}>Move its roots by hand</TextButton>
        )}
      </p>
    </section>
  );
}

function Chips({ selected }: { selected: number }): ReactNode {
  const count = useLab(({ experiment }) => experiment.runs.length);
  return (
    <>
      <div className="title-row">
        <h2 className="heading">Runs</h2>
        <FindButton />
        {count > 1 && (
          <IconButton
            className="small"
            icon="close"
            label={`Remove run ${selected + 1}`}
            onClick={() => removeRun(selected)}
          />
        )}
      </div>
      <div className="buttons">
        <RunChips />
        {count < LIMITS.runs && <Pill onClick={addRun}>+ Compare</Pill>}
      </div>
    </>
  );
}

/** After a change of problem, or where a solver no longer applies: the runs that would suit, in one click. */
function Suggestion(): ReactNode {
  const isOffered = useLab(({ opening }) => opening === "offer");
  const warning = useShownScene(
    ({ scene: { selected, character } }) => selected && character && matrixWarning(selected, character),
  );
  const suitable = (): RunSpec[] | undefined => {
    const { experiment, character } = useShownScene.getState().scene;
    return character && besideCode(openingRuns(experiment.problem, character), experiment);
  };
  const differs = useShownScene(
    ({ scene }) => isOffered && scene.character !== undefined && !isSame(suitable(), scene.experiment.runs),
  );
  if (!warning && !differs) return null;
  return (
    <Advice action="Use runs that suit it" onAct={() => adoptRuns(suitable()!)}>
      {warning ?? "Your runs were made for another problem."}
    </Advice>
  );
}

/** `path` is that of the solver. */
function Cure({ path, warning, cure }: Mismatch & { path: string }): ReactNode {
  return (
    <Advice action={cure && `Use ${solvers.of(cure).name}`} onAct={() => edit(path, cure)}>
      {warning}
    </Advice>
  );
}

function Notes({ path }: { path: string }): ReactNode {
  const kind = useKind();
  const fault = useShownScene(
    useShallow(({ scene: { selected } }) => selected && preconditionerWarning(selected, selected.design, kind)),
  );
  const notes = useShownScene(({ scene }) => scene.selected?.design?.notes.join(" "));
  return (
    <>
      {fault && <Cure path={`${path}.solver`} {...fault} />}
      {notes && <Advice>{notes}</Advice>}
    </>
  );
}

function Inflexible({ path, run }: { path: string; run: RunSpec }): ReactNode {
  const where = useShownScene(({ scene }) => scene.selected?.design?.inflexible);
  const solver = where && (getAt(run, where) as Spec | undefined);
  const fault = solver && flexibilityWarning(solver, where !== "solver");
  return fault && <Cure path={`${path}.${where}`} {...fault} />;
}
