import type { ReactNode } from "react";
import { stopWork, useIsLong } from "../lab/Progress.tsx";
import { PushButton, TextButton } from "../widgets/buttons.tsx";
import { discardEdits, runText } from "./actions.ts";
import type { Outcome } from "./outcome.ts";

const KEYS = /Mac|iPhone|iPad/.test(navigator.userAgent) ? "⌘ Enter" : "Ctrl+Enter";

function wordsFor({ state, mistake }: Outcome, isLong: boolean): ReactNode {
  if (mistake?.line)
    return (
      <span className="fault">
        A mistake in line {mistake.line}
        <span className="unseen">: {mistake.words}</span>
      </span>
    );
  if (state === "running") return isLong && "Running…";
  if (state === "stopped") return "Stopped.";
  return state === "waiting" ? "No result, but no mistake was found here." : !mistake && "The plots show this text.";
}

/** Run and Stop, and whether the plots are those of the text in the editor. */
export function Status({ path, outcome, isEdited }: { path: string; outcome: Outcome; isEdited: boolean }): ReactNode {
  const isLong = useIsLong(outcome.state === "running");
  return (
    <div className="code-status">
      <PushButton
        isPrimary={isEdited || outcome.state === "stopped"}
        aria-keyshortcuts="Control+Enter Meta+Enter"
        onClick={() => runText(path)}
      >
        Run <kbd aria-hidden>{KEYS}</kbd>
      </PushButton>
      {isLong && <PushButton onClick={stopWork}>Stop</PushButton>}
      <span className="grow" role="status">
        {isEdited ? <strong>Edited, not run yet.</strong> : wordsFor(outcome, isLong)}
      </span>
      {isEdited && (
        <TextButton title="Back to the text that the plots show" onClick={() => discardEdits(path)}>
          Revert
        </TextButton>
      )}
    </div>
  );
}
