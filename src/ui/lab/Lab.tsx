import { useEffect, type ReactNode } from "react";
import { uncarriedPaths } from "../files/content.ts";
import { useLibrary } from "../files/library.ts";
import { chooseFiles, supplyFile } from "../files/open.ts";
import { useShownScene } from "../live/loop.ts";
import { Panels } from "../panels/Panels.tsx";
import { redo, undo, useLab } from "../state/store.ts";
import { Boundary } from "../widgets/Boundary.tsx";
import { ProblemControls } from "./ProblemControls.tsx";
import { RunControls } from "./RunControls.tsx";
import { RunsTable } from "./RunsTable.tsx";
import { StepBar } from "./StepBar.tsx";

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
  return (
    <main className={`lab ${className}`}>
      <div className="side">{side}</div>
      <div className="stage">
        <Trouble />
        <Panels />
        <StepBar />
        <Boundary retryOn={useLab(({ past }) => past)}>
          <RunsTable />
        </Boundary>
      </div>
    </main>
  );
}

function undoKeys(event: KeyboardEvent): void {
  const isTyping =
    event.target instanceof Element &&
    event.target.matches("textarea, input:not([type=range], [type=checkbox], [type=radio])");
  const key = event.key.toLowerCase();
  if (isTyping || !(event.ctrlKey || event.metaKey) || (key !== "z" && key !== "y")) return;
  event.preventDefault();
  if (key === "y" || event.shiftKey) redo();
  else undo();
}

/** Why there is no system to solve. */
function Trouble(): ReactNode {
  const error = useShownScene(({ scene }) => scene.error);
  const files = useLibrary((library) => library.files);
  const missing = useLab(({ experiment }) => uncarriedPaths(experiment).find((path) => !files.has(path)));
  if (!error) return null;
  return (
    <div className="card trouble" role="alert">
      <span className="grow">
        {missing ? `This experiment needs the file “${missing}”, which is not in this browser.` : error}
      </span>
      {missing && (
        <button
          type="button"
          className="button primary"
          onClick={() => chooseFiles(([file]) => supplyFile(missing, file))}
        >
          Choose the file…
        </button>
      )}
    </div>
  );
}
