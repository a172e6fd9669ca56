export type Theme = "light" | "dark";

/** Okabe and Ito's colours, which stay apart for colour-blind eyes, adjusted to read as text on each background. */
const PALETTES = {
  light: {
    paper: "#ffffff",
    ink: "#16181d",
    muted: "#5a6270",
    rule: "#9aa1ad",
    grid: "#eceef2",
    /** Over a ramp of colours, which is the same in both themes. */
    onRamp: "#16181d",
    danger: "#c01c3c",
    run0: "#656d7b",
    run1: "#0072b2",
    run2: "#c45500",
    run3: "#00825e",
    run4: "#b04a84",
    run5: "#946c00",
    run6: "#6a4fc4",
    run7: "#22262e",
  },
  dark: {
    paper: "#1b1e24",
    ink: "#eceef2",
    muted: "#a6adba",
    rule: "#6b7380",
    grid: "#2a2e36",
    onRamp: "#16181d",
    danger: "#ff7d90",
    run0: "#a0a8b6",
    run1: "#56b4e9",
    run2: "#f58a3c",
    run3: "#2fc79b",
    run4: "#e394c0",
    run5: "#e6c435",
    run6: "#ab96f7",
    run7: "#f3f4f7",
  },
} as const;

export type Colour = keyof typeof PALETTES.light;
export type Palette = Readonly<Record<Colour, string>>;

export function paletteOf(theme: Theme): Palette {
  return PALETTES[theme];
}

export const FONT = '"Inter Variable", system-ui, "Helvetica Neue", Arial, sans-serif';

export interface RunStyle {
  readonly colour: Colour;
  readonly dash: readonly number[];
}

const DASHES = [[4, 3], [], [11, 3], [8, 3, 2, 3], [2, 2.5], [14, 3, 2, 3, 2, 3], [6, 6], [1.5, 5]];

export function runStyle(style: number): RunStyle {
  return { colour: `run${style}` as Colour, dash: DASHES[style] };
}

/** The style sheets take these colours from here, so that text and plots agree. */
export function applyTheme(theme: Theme): void {
  const root = document.documentElement;
  root.dataset.theme = theme;
  for (const [name, value] of Object.entries(PALETTES[theme])) root.style.setProperty(`--${name}`, value);
}

export function channelsOf(hex: string): number[] {
  return [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
}
