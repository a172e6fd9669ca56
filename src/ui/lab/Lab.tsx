import { lazy, Suspense, useEffect, type ReactNode } from "react";
import { experimentHasCode } from "../../experiment/experiment.ts";
import { Trouble } from "../files/Trouble.tsx";
import { Panels } from "../panels/Panels.tsx";
import { useLab } from "../state/store.ts";
import { Boundary } from "../widgets/Boundary.tsx";
import { followUndoKeys } from "../widgets/undo-keys.ts";
import { ProblemControls } from "./ProblemControls.tsx";
import { RunControls } from "./RunControls.tsx";
import { RunsTable } from "./RunsTable.tsx";
import { StepBar } from "./StepBar.tsx";

const Editor = lazy(async () => ({ default: (await import("../code/Editor.tsx")).Editor }));

/** The controls that the experiment's view asks for. */
export function Controls(): ReactNode {
  return <Boundary retryOn={useLab(({ experiment }) => experiment)}>{CONTROLS}</Boundary>;
}

// Constant elements, which React passes over when only the boundary around them renders again.
const CONTROLS = (
  <>
    <ProblemControls />
    <RunControls />
  </>
);

/** The live lab. `side` is what stands beside the plots: the controls, or a lesson with some of them. */
export function Lab({ side = <Controls />, className = "" }: { side?: ReactNode; className?: string }): ReactNode {
  useEffect(() => {
    addEventListener("keydown", undoKeys);
    return () => removeEventListener("keydown", undoKeys);
  }, []);
  const isScripted = useLab(({ experiment }) => experimentHasCode(experiment));
  return (
    <main className={`lab ${className}`}>
      <div className="side">{side}</div>
      <div className="stage">
        <Trouble />
        {isScripted && (
          <Boundary>
            <Suspense>
              <Editor />
            </Suspense>
          </Boundary>
        )}
        <Panels />
        <StepBar />
        <Boundary retryOn={useLab(({ past }) => past)}>
          <RunsTable />
        </Boundary>
      </div>
    </main>
  );
}

/** A text field has an undo of its own. */
function undoKeys(event: KeyboardEvent): void {
  const isTyping =
    event.target instanceof Element &&
    event.target.matches("textarea, [contenteditable], input:not([type=range], [type=checkbox], [type=radio])");
  if (!isTyping) followUndoKeys(event);
}
