import { create } from "zustand";
import type { PanelId, View } from "../../experiment/schema/view.ts";
import type { Interval } from "../../numerics/linalg/values.ts";
import type { Size } from "../figure/layout.ts";
import type { Theme } from "../theme.ts";

export interface Notice {
  readonly text: string;
  readonly isError?: boolean;
  readonly action?: { readonly label: string; readonly run: () => void };
}

/** What belongs to this screen and not to the experiment: it is in no link, and undo leaves it alone. */
export interface ScreenState {
  readonly theme: Theme;
  readonly isPresenting: boolean;
  /** The controls that a lecturer has chosen to present, in place of those that the view names. */
  readonly presented?: Pick<View, "controls" | "hidden">;
  /** The plot area of each panel that is on the page. */
  readonly sizes: Partial<Record<PanelId, Size>>;
  /** Ranges that the user has zoomed to, by the name of the axis, with a key for what they are ranges of. */
  readonly zooms: Partial<
    Record<PanelId, { readonly key: string; readonly ranges: Readonly<Record<string, Interval>> }>
  >;
  readonly notice?: Notice;
  /** The script that was last asked for, by the path of its spec. */
  readonly editor: { readonly path?: string; readonly isClosed?: boolean };
}

const THEME_KEY = "krylov-lab.theme";

/** The one that the user chose, or else the system's. */
export function firstTheme(): Theme {
  try {
    const chosen = localStorage.getItem(THEME_KEY);
    if (chosen === "light" || chosen === "dark") return chosen;
  } catch {
    // With storage blocked, the system's preference decides.
  }
  return matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
}

export const useScreen = create<ScreenState>(() => ({
  theme: "light",
  isPresenting: false,
  sizes: {},
  zooms: {},
  editor: {},
}));

export function chooseTheme(theme: Theme): void {
  useScreen.setState({ theme });
  try {
    localStorage.setItem(THEME_KEY, theme);
  } catch {
    // It then lasts until the page is closed.
  }
}

export function notify(notice: Notice | undefined): void {
  useScreen.setState({ notice });
}

export function complain(text: string): void {
  notify({ text, isError: true });
}

export function showScript(path: string | undefined): void {
  useScreen.setState({ editor: { path } });
}

export function setSize(panel: PanelId, size: Size | undefined): void {
  useScreen.setState(({ sizes }) => ({ sizes: { ...sizes, [panel]: size } }));
}
