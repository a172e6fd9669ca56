// What a view puts on the screen.
import { LIMITS } from "../numerics/limits.ts";
import { CATALOGUE } from "./catalogue.ts";
import type { Experiment } from "./experiment.ts";
import { FIRST_PANELS, type PanelId, type View } from "./schema/view.ts";

/** Early enough for the whole solve's polynomial to be easy to read. */
export const FIRST_STEP = 6;

/** Unless the view says otherwise, the first run with a polynomial or a smoother, since that one has something to drag. */
export function selectedRun({ runs, view }: Experiment, catalogue = CATALOGUE): number {
  const first = runs.findIndex(
    ({ preconditioner: spec }) => spec && (spec.smoother ?? catalogue.preconditioners.of(spec).shape),
  );
  return Math.max(0, Math.min(view.run ?? first, runs.length - 1));
}

/** A different style for each run. The first is grey, for the run that others are compared with, so a lone run skips it. */
export function stylesOf({ runs, view }: Pick<Experiment, "runs" | "view">): number[] {
  const all = Array.from({ length: LIMITS.runs }, (_, style) => style);
  return [...new Set([...(view.styles ?? (runs.length === 1 ? [1] : [])), ...all])].slice(0, runs.length);
}

/** Parts of the screen that a list of controls does not hide. They go only when `hidden` names them. */
export const FURNITURE = new Set(["table", "explanation", "tabs"]);

export function covers(above: string, path: string): boolean {
  return `${path}.`.startsWith(`${above}.`);
}

/** A control is named by its path, without `runs.N.` in front. */
export function controlName(path: string): string {
  return path.replace(/^runs\.\d+\./, "");
}

/** A name covers everything below it. */
export function isShown({ controls, hidden }: View, path: string): boolean {
  const name = controlName(path);
  if (hidden?.some((entry) => covers(entry, name))) return false;
  return !controls || FURNITURE.has(name) || controls.some((entry) => covers(entry, name) || covers(name, entry));
}

/** With every control. */
export function unrestricted(experiment: Experiment): Experiment {
  const { controls: _, hidden: __, ...view } = experiment.view;
  return { ...experiment, view };
}

/** Those that are open, whether or not one of them is enlarged. */
export function panelsOf(view: View): PanelId[] {
  return [...new Set(view.panels ?? FIRST_PANELS)];
}

export function visiblePanels(view: View): PanelId[] {
  return view.enlarged ? [view.enlarged] : panelsOf(view);
}

/** The tab of the Basis panel, if that is on the screen. */
export function basisShown(view: View): NonNullable<View["basis"]>["show"] {
  return visiblePanels(view).includes("basis") ? (view.basis?.show ?? "vectors") : undefined;
}
