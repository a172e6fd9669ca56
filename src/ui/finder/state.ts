// What the page knows of a search for a solver. Its code is fetched with the first search.
import { create } from "zustand";
import type { Report } from "../../experiment/recipe/report.ts";
import type { View } from "../../experiment/schema/view.ts";
import { isShown } from "../../experiment/shown.ts";
import { messageOf } from "../../numerics/errors.ts";
import { complain } from "../state/screen.ts";
import { useLab } from "../state/store.ts";

/** It belongs to one system and one stopping rule, and goes when either changes. It is in no link. */
export interface Finder extends Report {
  /** "waiting" is for the runs that a matrix has opened with, and shows nothing. */
  readonly phase: "waiting" | "searching" | "ended";
  /** Why the worker could not go on. */
  readonly error?: string;
  readonly controller: AbortController;
}

export const useFinder = create<{ readonly finder?: Finder }>(() => ({}));

/** A screen with chosen controls, such as a lesson's, keeps to its own runs. */
export function offersSearch(view: View): boolean {
  return !view.controls && ["runs", "table"].every((part) => isShown(view, part));
}

/** What has been found so far stays. */
export function stopFinder(): void {
  const { finder } = useFinder.getState();
  if (finder?.search) useFinder.setState({ finder: { ...finder, phase: "ended", trying: undefined } });
  else dismissFinder();
}

export function dismissFinder(): void {
  useFinder.getState().finder?.controller.abort();
  useFinder.setState({ finder: undefined });
}

/** After an opening, it searches only if none of the runs converges. */
export function findSolver(cause: "button" | "opening"): void {
  dismissFinder();
  const [controller, from] = [new AbortController(), useLab.getState()];
  useFinder.setState({ finder: { phase: cause === "button" ? "searching" : "waiting", controller } });
  import("./follow.ts")
    .then(({ follow }) => follow(from, controller.signal, cause))
    .catch((error: unknown) => {
      if (controller.signal.aborted) return;
      dismissFinder();
      complain(`The search for a solver has failed. ${messageOf(error)}`);
    });
}

/** The recipe is at work, or may soon be. */
export function isFinding({ finder }: { readonly finder?: Finder }): boolean {
  return finder !== undefined && finder.phase !== "ended" && !finder.search;
}
