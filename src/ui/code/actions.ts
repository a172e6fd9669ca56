import type { Spec } from "../../experiment/experiment.ts";
import { getAt, setAt } from "../../experiment/paths.ts";
import { isShown, selectedRun } from "../../experiment/shown.ts";
import { formatCount } from "../../numerics/format.ts";
import { LIMITS } from "../../numerics/limits.ts";
import { asker } from "../live/loop.ts";
import { useRoute } from "../state/address.ts";
import { editParameter } from "../state/edits.ts";
import { complain, notify, showScript, useScreen } from "../state/screen.ts";
import { currentExperiment, useLab } from "../state/store.ts";
import { edited, scriptAt } from "./scripts.ts";
import { makeWay, noteTyped, scopeOf, textOf } from "./texts.ts";

export const TOO_LONG = `A script may have ${formatCount(LIMITS.scriptCharacters)} characters.`;

/** What the editor shows for the script at a path. */
export function textAt(path: string): string | undefined {
  const script = scriptAt(currentExperiment(), path);
  return script && textOf(script);
}

let hasWarned = false;

export function noteText(path: string, text: string): void {
  const script = scriptAt(currentExperiment(), path);
  if (!script || noteTyped(script, text) || hasWarned) return;
  hasWarned = true;
  complain("This browser will not store your text. Run it before you reload, and the address will hold it.");
}

/** Runs the text in the editor, or another in its place. It is one step for the lab's Undo. */
export function runText(path: string, text = textAt(path)): void {
  const script = scriptAt(currentExperiment(), path);
  if (!script || text === undefined) return;
  if (text.length > LIMITS.scriptCharacters) return complain(TOO_LONG);
  const isLeftBehind = makeWay(script, text);
  editParameter(path, { ...(getAt(currentExperiment(), path) as Spec), ...edited(script, text) });
  // The sentence and the polynomial are those of the selected run.
  const experiment = currentExperiment();
  if (script.run !== undefined && script.run !== selectedRun(experiment) && isShown(experiment.view, "runs"))
    useLab.setState({ experiment: setAt(experiment, "view.run", script.run) });
  asker.resume();
  if (isLeftBehind) announceKept();
}

function announceKept(): void {
  const notice = { text: "The text that you had is kept, in the editor's menu under “Your earlier texts”." };
  notify(notice);
  setTimeout(() => useScreen.getState().notice === notice && notify(undefined), 8000);
}

/** Goes back to the text that the plots show. */
export function discardEdits(path: string): void {
  const script = scriptAt(currentExperiment(), path);
  if (script && makeWay(script, script.code)) announceKept();
}

// A link or a step of a lesson opens the editor again.
useRoute.subscribe((now, before) => {
  if (now.fields.has("x") || scopeOf(now) !== scopeOf(before)) showScript(undefined);
});
