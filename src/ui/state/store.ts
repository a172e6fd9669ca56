import { createStore, useStore } from "zustand";
import { isSame, type Experiment } from "../../experiment/experiment.ts";
import { firstExperiment } from "../../experiment/openings.ts";
import { setAt } from "../../experiment/paths.ts";
import { readExperiment } from "../../experiment/schema/read.ts";
import { InputError } from "../../numerics/errors.ts";

/** A drag, a held key or a slider that plays. It is one step for undo. */
export interface Gesture {
  readonly from: Experiment;
  readonly freezesAxes: boolean;
  /** "pointer" is on a slider, and "handle" in a plot. */
  readonly by: "pointer" | "handle" | "key" | "play";
}

export interface LabState {
  readonly experiment: Experiment;
  readonly past: readonly Experiment[];
  readonly future: readonly Experiment[];
  readonly gesture?: Gesture;
  /**
   * What to do about the runs once the new matrix has been examined: replace them with runs that suit it, do so only
   * if a solver no longer applies, or just offer to.
   */
  readonly opening?: "replace" | "repair" | "offer";
}

const LONGEST_HISTORY = 200;

const lab = createStore<LabState>(() => ({ experiment: firstExperiment(), past: [], future: [] }));

/**
 * What React renders. After a handle or a key has moved, it waits for `catchUp`, so that the page's text changes
 * together with the results. Every frame in which it changes costs as much as drawing all the plots.
 */
const rendered = createStore<LabState>(() => lab.getState());

export function catchUp(): void {
  rendered.setState(lab.getState(), true);
}

lab.subscribe(({ gesture }, before) => {
  const isNudge = (gesture ?? before.gesture)?.by === "key";
  if (!isNudge && (gesture?.by !== "handle" || gesture !== before.gesture)) catchUp();
});

/** As a hook it follows `rendered`. Its methods are those of the store itself. */
export const useLab = Object.assign(function useLab<T>(select: (state: LabState) => T): T {
  return useStore(rendered, select);
}, lab);

export function currentExperiment(): Experiment {
  return useLab.getState().experiment;
}

function remembered(before: Experiment): Pick<LabState, "past" | "future"> {
  return { past: [...useLab.getState().past, before].slice(-LONGEST_HISTORY), future: [] };
}

let isPlaying = false;

/** Makes the changes of a slider that plays. The user's hands are free meanwhile, and any other change ends the play. */
export function play(change: () => unknown): void {
  isPlaying = true;
  try {
    change();
  } finally {
    isPlaying = false;
  }
}

/** Shows another experiment, as one step for undo. If it is not valid, nothing changes and the reason is returned. */
export function replace(json: unknown, more: Pick<LabState, "opening"> = {}): string | undefined {
  const before = currentExperiment();
  try {
    const experiment = readExperiment(json);
    const isNew = (Object.keys({ ...before, ...experiment }) as (keyof Experiment)[]).some(
      (key) => !isSame(before[key], experiment[key]),
    );
    if (isNew && !isPlaying && useLab.getState().gesture?.by === "play") endGesture();
    const { gesture } = useLab.getState();
    useLab.setState({ ...more, ...(isNew && { experiment, ...(!gesture && remembered(before)) }) });
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.message;
  }
}

/** Changes one value, at a path such as `runs.1.preconditioner.degree`. */
export function edit(path: string, value: unknown): string | undefined {
  return replace(setAt(currentExperiment(), path, value));
}

export function beginGesture(by: Gesture["by"], freezesAxes: boolean): void {
  endGesture();
  useLab.setState({ gesture: { from: currentExperiment(), freezesAxes, by } });
}

export function endGesture(): void {
  const { gesture, experiment } = useLab.getState();
  if (gesture) useLab.setState({ gesture: undefined, ...(gesture.from !== experiment && remembered(gesture.from)) });
}

export function undo(): void {
  endGesture();
  const { past, experiment, future } = useLab.getState();
  if (past.length === 0) return;
  useLab.setState({
    experiment: past[past.length - 1],
    past: past.slice(0, -1),
    future: [experiment, ...future],
    opening: undefined,
  });
}

export function redo(): void {
  endGesture();
  const { past, experiment, future } = useLab.getState();
  if (future.length === 0) return;
  useLab.setState({ experiment: future[0], past: [...past, experiment], future: future.slice(1), opening: undefined });
}

/** Starts afresh from an experiment, with nothing to undo. */
export function reset(experiment: Experiment): void {
  useLab.setState({ experiment, past: [], future: [], gesture: undefined, opening: undefined });
}
