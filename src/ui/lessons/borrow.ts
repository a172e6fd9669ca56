import { create } from "zustand";
import { encodeLink } from "../../experiment/link.ts";
import { unrestricted } from "../../experiment/shown.ts";
import type { Changes } from "../../lessons/changes.ts";
import type { Step } from "../../lessons/lesson.ts";
import { keptWork } from "../../lessons/work.ts";
import { reporting } from "../files/attempt.ts";
import { goTo, useRoute } from "../state/address.ts";
import { takeFromEntry } from "../state/history-entry.ts";
import { useScreen, type ScreenState } from "../state/screen.ts";
import { currentExperiment, endGesture, replace, reset, useLab, type LabState } from "../state/store.ts";

/** What the user had in the lab before a lesson borrowed it. */
let own: { readonly lab: LabState; readonly zooms: ScreenState["zooms"] } | undefined;

/** The step whose experiment is in the lab. */
export const useBorrower = create<{ readonly step?: Step }>(() => ({}));

/**
 * While it is locked, the plots have nothing to drag. After a reload, it is as the student left it. A challenge opens with
 * the `work` that was kept of it.
 */
export function showStep(step: Step, isLocked = false, work: Changes = {}): void {
  endGesture();
  own ??= { lab: useLab.getState(), zooms: useScreen.getState().zooms };
  const [{ experiment }, changed] = [step, takeFromEntry("step")];
  if (isLocked) reset({ ...experiment, view: { ...experiment.view, controls: [] } });
  else reset(step.goals ? keptWork(step, work) : experiment);
  if (changed && !isLocked) replace(step.goals ? { ...currentExperiment(), view: changed.view } : changed);
  useScreen.setState({ zooms: {} });
  useBorrower.setState({ step });
}

// Not on unmounting: that comes after the new address has been followed.
useRoute.subscribe(({ isLab, isLive }) => {
  if (!own || (isLive && !isLab)) return;
  useBorrower.setState({ step: undefined });
  useLab.setState(own.lab, true);
  useScreen.setState({ zooms: own.zooms });
  own = undefined;
});

/** Undo there brings back what the user had. */
export function openInLab(): void {
  void reporting(async () => goTo(`#x=${encodeLink(unrestricted(currentExperiment()))}`));
}
